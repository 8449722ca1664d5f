"""What people and scripts did, and when: with the setup, all that is needed to play a session again.

An act at a time comes after every market record of that time. So a `Place`, a time and a count of
acts, fixes the whole state. History only ever grows, by the changes that the journal writes down.
"""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any, NamedTuple

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import DAY, format_time
from ladderlab.engine.script.actions import Directive, Feed, Market, Remark, directive
from ladderlab.engine.script.statements import Action, Statement, is_action
from ladderlab.engine.script.writer import action_text, is_writable


class Setup(NamedTuple):
    rulebook: str
    seed: int
    start: int


class Place(NamedTuple):
    """A point in a branch of history. Later places compare greater."""

    time: int
    acts: int


@directive
class Load(Remark):
    """Queue statements, ahead of any that are still to be played."""

    statements: tuple[Statement, ...]
    symbol: str


@directive
class Skip(Directive):
    """Pass a statement that belongs to a higher layer."""


@directive
class Problem(Remark):
    """An expectation that failed, or a statement that could not be carried out."""

    cause: str
    file: str = ""
    line: int = 0
    error: bool = False
    """False for a failed expectation."""

    def __str__(self) -> str:
        return str(InputError(self.cause, self.file, self.line))

    @property
    def note(self) -> str:
        """What the log says of it."""
        return f"{'Skipped' if self.error else 'Not as expected'}: {self}"[:2000]


class Act(NamedTuple):
    time: int
    action: Action
    """With its symbol, prices and id spelled out."""
    scripted: bool = False
    """Whether it was the queued script's next statement."""


class Bookmark(NamedTuple):
    """Where the person was, and how far the branch had been played."""

    place: Place
    end: int


class Fork(NamedTuple):
    place: Place


class Switch(NamedTuple):
    number: int


class Memo(NamedTuple):
    """What a higher layer wants journalled in step with the acts. It has no part in playing them."""

    data: dict[str, Any]


Change = Setup | Act | Bookmark | Fork | Switch | Memo


@dataclass
class Branch:
    number: int
    """From 1."""
    end: int
    """The latest time that it has been played to."""
    acts: list[Act] = field(default_factory=list)
    parent: int | None = None
    fork: Place | None = None
    """Where it left its parent."""

    @property
    def tip(self) -> Place:
        return Place(self.end, len(self.acts))

    def nearest(self, place: Place) -> Place:
        """The place if this branch passes through it, and otherwise the closest one that it does."""
        time = min(place.time, self.end)
        fewest, most = (
            count(self.acts, time, key=attrgetter("time")) for count in (bisect_left, bisect_right)
        )
        return Place(time, min(max(place.acts, fewest), most))

    def parting(self, other: "Branch") -> Place:
        """The last place that it shares with another."""
        pairs = enumerate(zip(self.acts, other.acts, strict=False))
        shared = next((count for count, (a, b) in pairs if a is not b), min(len(self.acts), len(other.acts)))
        ends = (each.acts[shared].time if shared < len(each.acts) else each.end for each in (self, other))
        return Place(min(ends), shared)

    @property
    def summary(self) -> str:
        """Where it began and with what, and how far it goes."""
        reach = f"to {format_time(self.end, 0)}"
        if self.fork is None:
            return f"From the start {reach}"
        first = [act.action for act in self.acts[self.fork.acts : self.fork.acts + 1]]
        how = "".join(f": {action_text(action)}" for action in first if is_writable(action))
        return f"From branch {self.parent} at {format_time(self.fork.time)} {reach}{how}"


class History:
    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.branch = Branch(1, setup.start)
        self.branches = [self.branch]
        self.begun = False
        """Whether any branch holds an action, which fixes the setup."""
        self.bookmark = Bookmark(self.branch.tip, setup.start)
        self.changes: list[Change] = [setup]

    def apply(self, change: Change) -> None:
        branch = self.branch
        match change:
            case Memo():
                self.changes.append(change)
                return
            case Act(time, action):
                branch.acts.append(change)
                branch.end = time
                self.begun = self.begun or is_action(action)
            case Bookmark(_, end):
                branch.end = end
            case Fork(place):
                acts = branch.acts[: place.acts]
                self.branch = Branch(len(self.branches) + 1, place.time, acts, branch.number, place)
                self.branches.append(self.branch)
            case Switch(number):
                self.branch = self.branches[number - 1]
            case Setup():
                self._restart(change)
        self.bookmark = change if isinstance(change, Bookmark) else Bookmark(self.branch.tip, self.branch.end)
        self.changes.append(change)

    def admits(self, change: Change) -> bool:
        """Whether a change could have followed those so far, as one from a damaged journal may not."""
        branch, start = self.branch, self.setup.start
        match change:
            case Memo():
                return True
            case Act(time):
                return branch.end <= time < DAY
            case Bookmark(place, end):
                return branch.end <= end < DAY and start <= place.time <= end
            case Fork(place):
                return start <= place.time and branch.nearest(place) == place
            case Switch(number):
                return 1 <= number <= len(self.branches)
            case Setup():
                return not self.begun and 0 <= change.start < DAY

    def mark(self, place: Place) -> None:
        bookmark = Bookmark(place, self.branch.end)
        if bookmark != self.bookmark:
            self.apply(bookmark)

    def opening(self) -> Place:
        """The earliest place to go back to: just after the session was given its script or market."""
        start = self.setup.start
        for count, act in enumerate(self.branch.acts):
            if act.time > start or not is_opening(act):
                return Place(start, count)
        return Place(start, len(self.branch.acts))

    def _restart(self, setup: Setup) -> None:
        """Take a new setup. The remarks made so far move to its start."""
        self.setup = setup
        for branch in self.branches:
            branch.acts = [act._replace(time=setup.start) for act in branch.acts]
            branch.end = setup.start
            branch.fork = branch.fork and branch.fork._replace(time=setup.start)


def is_opening(act: Act) -> bool:
    """Whether the act only gives the session something to play."""
    return not act.scripted and isinstance(act.action, Load | Market | Feed)
