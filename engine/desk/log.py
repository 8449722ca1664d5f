"""The event log: every event that matters to a person, and a window on the rest of the market."""

from bisect import bisect_left
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import islice
from operator import attrgetter
from typing import Generic, NamedTuple, TypeVar, overload

from ladderlab.engine.desk.history import Place, Problem
from ladderlab.engine.model.commands import CROWD
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.views import Top
from ladderlab.engine.script.record import Fill

WINDOW = 1_000
"""How many of the latest events are held whatever they are."""

Item = TypeVar("Item")


class Entry(NamedTuple):
    event: Event
    nbbo: Top | None
    """The NBBO that a person's order or replace met, and for anything else the NBBO just after it.

    None for the comings and goings of the simulated or recorded market, other than its trades.
    """
    serial: int
    """Counts every event of the branch from 0, so it stays the same as the window moves on."""
    acts: int

    @property
    def place(self) -> Place:
        """Where to go to see it happen."""
        return Place(self.event.time, self.acts)


def is_personal(event: Event) -> bool:
    """Whether it concerns the order of a person, not only those of the simulated or recorded market."""
    return bool(event.orders) and any(trader and trader[0] != CROWD for trader in event.traders)


class Tape(Generic[Item]):
    """A list that can be wound back. What lies beyond ``count`` stays, for a jump forward to find."""

    def __init__(self) -> None:
        self.items: list[Item] = []
        self.count = 0

    def add(self, item: Item) -> None:
        self.items[self.count : self.count + 1] = (item,)
        self.count += 1

    def backwards(self, before: int | None = None) -> Iterator[Item]:
        return map(self.items.__getitem__, reversed(range(self.count if before is None else before)))

    def played(self) -> list[Item]:
        return self.items[: self.count]


class LogMark(NamedTuple):
    serial: int
    counts: tuple[int, ...]


class Log(Sequence[Entry]):
    """Oldest first: the kept entries from before the window, then the window."""

    def __init__(self) -> None:
        self.serial = 0
        """How many events there have been."""
        self.window: deque[Entry] = deque(maxlen=WINDOW)
        self.kept = Tape[Entry]()
        """What people and scripts did, what happened to their orders, and changes of state."""
        self.trades = Tape[Event]()
        """The trades of people's orders."""
        self.fills = Tape[Fill]()
        self.problems = Tape[Problem]()
        self.tap: list[Event] | None = None
        """When set, gathers every event for a reader who empties it."""
        self._latest: dict[str | None, dict[tuple[Kind, str], Event]] = {}
        self._indexed = 0

    def mark(self) -> LogMark:
        return LogMark(
            self.serial, (self.kept.count, self.trades.count, self.fills.count, self.problems.count)
        )

    def wind_to(self, mark: LogMark) -> None:
        """The window is left empty: it is full again once `WINDOW` events have been played."""
        self.serial = mark.serial
        self.kept.count, self.trades.count, self.fills.count, self.problems.count = mark.counts
        self.window.clear()
        if self._indexed > self.kept.count:
            self._latest, self._indexed = {}, 0

    def take_up(self, other: "Log", mark: LogMark) -> None:
        """Become what another log was at a mark, but for its window."""
        self.kept.items, self.trades.items = other.kept.items.copy(), other.trades.items.copy()
        self.fills.items, self.problems.items = other.fills.items.copy(), other.problems.items.copy()
        self.wind_to(mark)

    def latest(self, id: str | None) -> Iterator[Event]:
        """The last event of each kind and rule for a person's order; with None, the window's and anything's.

        The index is brought up to date here, so a session that never asks pays nothing for it.
        """
        for entry in self.kept.items[self._indexed : self.kept.count]:
            event = entry.event
            for key in (None, *event.orders):
                self._latest.setdefault(key, {})[event.kind, event.rule] = event
        self._indexed = self.kept.count
        if id is None:
            yield from (entry.event for entry in reversed(self.window))
        yield from reversed(self._latest.get(id, {}).values())

    @property
    def whole(self) -> bool:
        return len(self.window) == min(WINDOW, self.serial)

    def since(self, serial: int) -> list[Entry]:
        """The entries from that serial number on, as far as they are held."""
        found = []
        for entry in reversed(self):
            if entry.serial < serial:
                break
            found.append(entry)
        return found[::-1]

    def __len__(self) -> int:
        return self._older() + len(self.window)

    def __iter__(self) -> Iterator[Entry]:
        yield from islice(self.kept.items, self._older())
        yield from tuple(self.window)

    def __reversed__(self) -> Iterator[Entry]:
        yield from reversed(self.window)
        yield from self.kept.backwards(self._older())

    @overload
    def __getitem__(self, index: int) -> Entry: ...
    @overload
    def __getitem__(self, index: slice) -> list[Entry]: ...
    def __getitem__(self, index: int | slice) -> Entry | list[Entry]:
        older = self._older()
        chosen = range(older + len(self.window))[index]
        if isinstance(chosen, range):
            return [self[each] for each in chosen]
        return self.kept.items[chosen] if chosen < older else self.window[chosen - older]

    def _older(self) -> int:
        first = self.serial - len(self.window)
        return bisect_left(self.kept.items, first, hi=self.kept.count, key=attrgetter("serial"))
