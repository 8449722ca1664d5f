"""Turns a layout's plan into a place for each pane, on a screen of any size.

A plan is a tree of parts, side by side or one above the other. Where there is no room for them all, the
parts that were brought forward longest ago give way.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from textual.geometry import Region

_UNLIMITED = 10_000


class Plan(NamedTuple):
    """One part of the screen. Its sizes are along the direction in which its parent is divided."""

    panes: tuple[str, ...] = ()
    """The tabs of a part that is not divided."""
    parts: tuple["Plan", ...] = ()
    sideways: bool = False
    cells: int = 0
    """The least that it needs. With none and no share, it appears only while it is busy."""
    share: int = 1
    """Its weight when the spare cells are shared out."""
    most: int = _UNLIMITED
    busy: int = 0
    """How many more it takes, if there are any, while it has the keys or a lesson points at it."""
    busy_for: str = ""
    """The one pane for which it does so, if not for all."""

    def names(self) -> Iterator[str]:
        yield from self.panes
        for part in self.parts:
            yield from part.names()


def tabs(*panes: str, cells: int = 0, share: int = 1, most: int = _UNLIMITED, busy: int = 0) -> Plan:
    return Plan(panes, (), False, cells, share, most, busy)


def across(*parts: Plan, cells: int = 0, share: int = 1, busy: int = 0) -> Plan:
    return Plan((), parts, True, cells, share, busy=busy)


def down(*parts: Plan, cells: int = 0, share: int = 1, busy: int = 0, busy_for: str = "") -> Plan:
    return Plan((), parts, False, cells, share, busy=busy, busy_for=busy_for)


class Place(NamedTuple):
    panes: tuple[str, ...]
    """Its tabs."""
    shown: str
    region: Region


def adapted(plan: Plan, absent: Collection[str], guests: Mapping[str, str]) -> Plan:
    """Without the panes that are absent, and with each guest as a tab beside the pane named for it."""
    panes = (*plan.panes, *(guest for guest, host in guests.items() if host in plan.panes))
    parts = (adapted(part, absent, guests) for part in plan.parts)
    return plan._replace(
        panes=tuple(name for name in panes if name not in absent),
        parts=tuple(part for part in parts if part.panes or part.parts),
    )


def arrange(plan: Plan, region: Region, recent: Sequence[str], busy: Collection[str]) -> list[Place]:
    """``recent`` lists panes from the least wanted to the most. The places tile the region."""

    def rank(name: str) -> int:
        return recent.index(name) if name in recent else -1

    if not plan.parts:
        return [Place(plan.panes, max(plan.panes, key=rank), region)]
    room = region.width if plan.sideways else region.height
    wanted = sorted(plan.parts, key=lambda part: max(map(rank, part.names())), reverse=True)
    sizes = _sizes(wanted, room, busy)
    places = []
    for part in filter(sizes.get, plan.parts):
        own, region = (region.split_vertical if plan.sideways else region.split_horizontal)(sizes[part])
        places += arrange(part, own, recent, busy)
    return places


def _sizes(wanted: Sequence[Plan], room: int, busy: Collection[str]) -> dict[Plan, int]:
    sizes: dict[Plan, int] = {}
    for part in wanted:
        in_use = any(name in busy for name in part.names())
        left = room - sum(sizes.values())
        if in_use or ((part.cells or part.share) and (not sizes or part.cells <= left)):
            sizes[part] = min(
                left, part.cells + part.busy * (part.busy_for in busy if part.busy_for else in_use)
            )
    sizes = {part: size for part, size in sizes.items() if size or part.share} or {wanted[0]: 0}
    while spare := room - sum(sizes.values()):
        growing = [part for part in sizes if part.share and sizes[part] < part.most]
        if not growing:
            sizes[next(iter(sizes))] += spare
            break
        weight = sum(part.share for part in growing)
        for part in growing:
            more = min(-(-spare * part.share // weight), part.most - sizes[part], room - sum(sizes.values()))
            sizes[part] += more
    return sizes
