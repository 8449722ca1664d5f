"""A journal's record of results: each branch's fills as they happened, and the accounts where it was left.

It only ever grows. Playing a stretch again adds no fill, so nothing recorded is replaced by a new outcome.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ladderlab.engine.desk.history import History, Place
from ladderlab.engine.script.record import Balance, Fill, Results


class Release(NamedTuple):
    """The release that wrote what follows."""

    name: str


class Outcome(NamedTuple):
    """How things stood at a place on a branch, as a change from what was recorded before."""

    branch: int | None
    """None for the current one."""
    place: Place
    filled: int
    """How many fills there had been by then."""
    fills: tuple[Fill, ...]
    """Those that the branch's record lacked."""
    accounts: tuple[Balance, ...]
    """Those that differ from when they were last written."""


class Standing(NamedTuple):
    branch: int
    place: Place
    filled: int
    accounts: dict[tuple[str, str], Balance]


class Played(NamedTuple):
    """What a branch gave when a journal was opened again."""

    branch: int
    place: Place
    results: Results


@dataclass
class _Branch:
    fills: list[Fill]
    furthest: Standing | None = None


class Record:
    def __init__(self, history: History) -> None:
        self.release = ""
        """The last to write to it. It found that all before its own part played as recorded."""
        self.latest: Standing | None = None
        self._history = history
        self._branches: dict[int, _Branch] = {}

    def outcome(
        self,
        place: Place,
        fills: Sequence[Fill],
        count: int,
        accounts: Sequence[Balance],
        on: int | None = None,
    ) -> Outcome:
        """What to add for a session that is at a place, with the first ``count`` of these fills."""
        known = len(self._branch(on or self._history.branch.number).fills)
        written = self.latest.accounts if self.latest else {}
        changed = tuple(each for each in accounts if written.get(each[:2]) != each)
        return Outcome(on, place, count, tuple(fills[known:count]), changed)

    def admits(self, outcome: Outcome) -> bool:
        """Whether it could have followed the rest, as one from a damaged journal may not."""
        branches, number = self._history.branches, outcome.branch or self._history.branch.number
        if not 1 <= number <= len(branches):
            return False
        total = len(self._branch(number).fills) + len(outcome.fills)
        counted = outcome.filled == total if outcome.fills else 0 <= outcome.filled <= total
        return counted and branches[number - 1].nearest(outcome.place) == outcome.place

    def add(self, outcome: Outcome) -> None:
        number = outcome.branch or self._history.branch.number
        branch = self._branch(number)
        branch.fills += outcome.fills
        accounts = self.latest.accounts if self.latest else {}
        if outcome.accounts:
            accounts = accounts | {each[:2]: each for each in outcome.accounts}
        self.latest = Standing(number, outcome.place, outcome.filled, accounts)
        if branch.furthest is None or outcome.place >= branch.furthest.place:
            branch.furthest = self.latest

    def furthest(self, number: int) -> Standing | None:
        """The end of a branch's record, if it has one."""
        return self._branches[number].furthest if number in self._branches else None

    def results(self, standing: Standing) -> Results:
        fills = tuple(self._branches[standing.branch].fills[: standing.filled])
        held = dict.fromkeys((fill.trader, fill.symbol) for fill in fills)
        accounts = tuple(standing.accounts[key] for key in held if key in standing.accounts)
        return Results(self.release or "unknown", fills, accounts)

    def _branch(self, number: int) -> _Branch:
        """A new one begins with its parent's fills from before the time of the fork."""
        if number not in self._branches:
            branch, fills = self._history.branches[number - 1], []
            if branch.fork and branch.parent in self._branches:
                fills = [fill for fill in self._branches[branch.parent].fills if fill.time < branch.fork.time]
            self._branches[number] = _Branch(fills)
        return self._branches[number]
