"""The orders whose fate depends on the market, filed by what would move them."""

from typing import Any

from sortedcontainers import SortedList

from ladderlab.engine.model.prices import NEVER

Ids = dict[str, None]
"""Order ids in the order they were added. A set would make results depend on the hash seed."""

Gauge = tuple[int, int]
"""Which of the market's prices an order waits for, as `waking` numbers them, and the order's sign."""


class Thresholds:
    """Order ids, each at a number, so that those which a price has reached are found without a search."""

    __slots__ = ("entries", "highest")

    def __init__(self) -> None:
        self.entries: SortedList[tuple[int, str]] = SortedList()
        self.highest = -NEVER

    def copy(self) -> "Thresholds":
        twin = Thresholds()
        if self.entries:
            twin.entries.update(self.entries)
            twin.highest = self.highest
        return twin

    def add(self, threshold: int, id: str) -> None:
        self.entries.add((threshold, id))
        if threshold > self.highest:
            self.highest = threshold

    def remove(self, threshold: int, id: str) -> None:
        self.entries.remove((threshold, id))
        if threshold == self.highest:
            self.highest = self.entries[-1][0] if self.entries else -NEVER

    def reached(self, level: int) -> list[str]:
        """The ids at or above a level."""
        return [id for _, id in self.entries.irange((level, ""))] if level <= self.highest else []


class Watchers:
    """Each is in one of three places: due to be looked at, parked at a price, or in a group."""

    __slots__ = ("_filed", "count", "due", "gauged", "groups", "parked", "seen", "turns")

    def __init__(self) -> None:
        self.turns: dict[str, int] = {}
        """All of them, numbered in the order they came to rest."""
        self.due: Ids = {}
        self.parked: dict[Gauge, Thresholds] = {}
        """Those that stay as they are until one price falls to their threshold."""
        self.gauged: object = None
        """The prices at which the parked orders were last found clear."""
        self.groups: dict[int, Ids] = {}
        """Those that any change in some of the market's prices may move, by which prices."""
        self.seen: dict[int, Any] = {}
        """Those prices, as they stood when each group was last looked at."""
        self._filed: dict[str, int | tuple[Gauge, int]] = {}
        self.count = 0

    def copy(self) -> "Watchers":
        twin = Watchers()
        twin.turns, twin.due, twin.seen = self.turns.copy(), self.due.copy(), self.seen.copy()
        twin.parked = {gauge: ids.copy() for gauge, ids in self.parked.items()}
        twin.groups = {group: ids.copy() for group, ids in self.groups.items()}
        twin._filed, twin.count, twin.gauged = self._filed.copy(), self.count, self.gauged
        return twin

    def add(self, id: str) -> None:
        if id in self.turns:
            self.wake(id)
        else:
            self.turns[id] = self.count = self.count + 1
            self.due[id] = None

    def remove(self, id: str) -> None:
        del self.turns[id]
        self._unfile(id)

    def wake(self, id: str) -> None:
        if id in self._filed:
            self._unfile(id)
            self.due[id] = None

    def wake_all(self) -> None:
        self.due = dict.fromkeys(self.turns)
        self.parked, self.groups, self._filed = {}, {}, {}

    def park(self, id: str, gauge: Gauge, threshold: int) -> None:
        del self.due[id]
        self._filed[id] = (gauge, threshold)
        if gauge not in self.parked:
            self.parked[gauge] = Thresholds()
        self.parked[gauge].add(threshold, id)

    def group(self, id: str, group: int) -> None:
        del self.due[id]
        self._filed[id] = group
        self.groups.setdefault(group, {})[id] = None

    def _unfile(self, id: str) -> None:
        place = self._filed.pop(id, None)
        if place is None:
            del self.due[id]
        elif isinstance(place, int):
            del self.groups[place][id]
            if not self.groups[place]:
                del self.groups[place]
        else:
            gauge, threshold = place
            self.parked[gauge].remove(threshold, id)
            if not self.parked[gauge].entries:
                del self.parked[gauge]
