"""Decides where each pane goes on a screen of any size. Panes that share a place are its tabs."""

from typing import NamedTuple

from textual.geometry import Region

HEADER_ROWS = 2
ROOMY = (115, 30)
"""From this size up every main pane has a place of its own."""
TWO_LADDERS = 180
LADDER = 60
"""The width at which a ladder has all its columns."""


class Place(NamedTuple):
    panes: tuple[str, ...]
    region: Region


class Needs(NamedTuple):
    """What the arrangement depends on, beside the screen's size."""

    active: str = "ladder"
    zoomed: bool = False
    message_rows: int = 0
    coach_rows: int = 0
    two_ladders: bool = False
    """Show the second ladder even where that crowds out other panes."""
    pointed: str = ""
    """The pane that a lesson is talking about."""


def arrange(width: int, height: int, needs: Needs) -> list[Place]:
    """The places, from top to bottom. On a tiny screen some have no area."""
    header, rest = _top(Region(0, 0, width, height), HEADER_ROWS)
    whole, footer = _bottom(rest, 1)
    rest, message = _bottom(whole, min(needs.message_rows, whole.height // 2))
    body, coach = _bottom(rest, min(needs.coach_rows, whole.height // 2))
    # A message takes its rows from the lowest pane, so that the ladder's rows stay where they are.
    steady = whole.height - coach.height
    roomy = width >= ROOMY[0] and height >= ROOMY[1]
    places = _roomy(body, steady, needs) if roomy else _compact(body, steady, needs)
    if needs.zoomed:
        places = [Place(place.panes, body) for place in places if needs.active in place.panes] or places
    bars = {"header": header, "coach": coach, "message": message, "footer": footer}
    return places + [Place((name,), region) for name, region in bars.items()]


def _roomy(body: Region, steady: int, needs: Needs) -> list[Place]:
    upper, log = _top(body, min(steady - max(8, steady * 3 // 10), body.height - 3))
    wide = body.width >= TWO_LADDERS
    if needs.two_ladders and not wide:
        return _compact(body, steady, needs)
    spare = body.width - LADDER * (1 + wide)
    rest, side = _right(upper, min(spare // 2, 44) if spare >= 76 else max(24, min(spare - 36, 28)))
    left, ticket = _right(rest, max(36, min(spare - side.width, 42)))
    ladders, orders = _bottom(left, max(5, upper.height // 4))
    venues, rest = _top(side, side.height * 2 // 5 + 1)
    queue, trades = _top(rest, rest.height // 2)
    places = [*_ladders(ladders, wide), Place(("ticket",), ticket), Place(("orders", "account"), orders)]
    if trades.height >= 5:
        places += [Place(("venues",), venues), Place(("queue",), queue), Place(("trades",), trades)]
    else:
        places += [Place(("venues",), venues), Place(("queue", "trades"), rest)]
    return [*places, Place(("log",), log)]


def _compact(body: Region, steady: int, needs: Needs) -> list[Place]:
    beside, below = ("ticket", "venues", "queue"), ("log", "orders", "trades", "account")
    if body.width < 64 or steady < 12:
        return [Place(("ladder", *beside, *below), body)]
    column = None
    if needs.active == "ticket":  # the form needs the full height, but only while it is in use
        body, column = _right(body, 36 if body.width < 96 else 42)
    lower_rows = 4 if needs.pointed == "ladder" else max(4, steady * 2 // 5)
    upper, lower = _top(body, min(steady - lower_rows, body.height - 3))
    if column:
        return [Place(("ladder",), upper), Place(beside, column), Place(below, lower)]
    if needs.two_ladders:
        return [*_ladders(upper, True), Place((*below, *beside), lower)]
    ladder, side = _right(upper, max(25, min(body.width - LADDER, 42)))
    return [Place(("ladder",), ladder), Place(beside, side), Place(below, lower)]


def _ladders(region: Region, two: bool) -> list[Place]:
    if not two:
        return [Place(("ladder",), region)]
    first, second = _right(region, region.width // 2)
    return [Place(("ladder",), first), Place(("second ladder",), second)]


def _top(region: Region, rows: int) -> tuple[Region, Region]:
    return region.split_horizontal(max(0, min(rows, region.height)))


def _bottom(region: Region, rows: int) -> tuple[Region, Region]:
    return _top(region, region.height - rows)


def _right(region: Region, columns: int) -> tuple[Region, Region]:
    return region.split_vertical(max(0, region.width - columns))
