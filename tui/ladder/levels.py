"""Gathers what is at each price on screen: our book, the away venues, and people's orders."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Literal, NamedTuple

from ladderlab.engine.model.terms import PLAIN
from ladderlab.engine.model.views import Hold, OrderState, Status
from ladderlab.engine.script.broker import broker_terms
from ladderlab.engine.seat.seat import Book
from ladderlab.tui.ladder.axis import Rows

Role = Literal["rests", "ranked", "shown", "stop", "held", "reach", "target", "stop-loss"]


class Mark(NamedTuple):
    """One of the prices at which an order appears."""

    order: OrderState
    role: Role
    price: int


class Interest:
    """One side of one price."""

    def __init__(self) -> None:
        self.shown = 0
        self.away = 0
        self.unseen: dict[str, int] = {}
        """Shares by letter: hidden, reserve, slid, pegged."""
        self.discretion = False
        self.stops = False


class Level:
    def __init__(self) -> None:
        self.sides = {1: Interest(), -1: Interest()}
        self.marks: list[Mark] = []


def marks_of(order: OrderState) -> Iterator[Mark]:
    if order.status is Status.RESTING and order.ranked is not None:
        apart = order.displayed is not None and order.displayed != order.ranked
        yield Mark(order, "ranked" if apart else "rests", order.ranked)
        if apart and order.displayed is not None:
            yield Mark(order, "shown", order.displayed)
        if order.discretion not in (None, order.ranked, order.displayed) and order.discretion is not None:
            yield Mark(order, "reach", order.discretion)
    elif order.hold is Hold.STOP and order.terms.stop is not None:
        yield Mark(order, "stop", order.terms.stop)
    elif order.live and order.limit is not None:
        yield Mark(order, "held", order.limit)
    if order.live and not order.traded:  # from its first fill its exits are orders of their own
        exits = broker_terms(order.terms)
        yield from [Mark(order, "target", exits.target)] if exits.target else ()
        yield from [Mark(order, "stop-loss", exits.stop_loss)] if exits.stop_loss else ()


def as_seen(order: OrderState) -> OrderState:
    """Only its displayed price and shares. One that displays nothing has no marks."""
    shown = order.shown if order.displayed else 0
    return order._replace(
        open=shown, ranked=order.displayed, discretion=None, hold=None, limit=None, terms=PLAIN
    )


def gather(view: Book, rows: Rows, marks: Iterable[Mark], unseen: list[OrderState]) -> dict[int, Level]:
    """A level for each row. ``unseen`` is the view's list of that name."""
    levels = {price: Level() for price in rows if price is not None}
    pegged: dict[tuple[int, int | None], int] = defaultdict(int)
    for order in unseen:
        sign = order.side.sign
        if order.terms.peg and order.displayed is None:
            pegged[sign, order.ranked] += order.open
        if order.hold is Hold.STOP and order.terms.stop in levels:
            levels[order.terms.stop].sides[sign].stops = True
        if order.ranked is not None and order.discretion is not None:
            for price, level in levels.items():
                if sign * order.ranked < sign * price <= sign * order.discretion:
                    level.sides[sign].discretion = True
    for sign in (1, -1):
        for low, high in _runs(rows):
            for depth in view.between(sign, low, high):
                if depth.price in levels:
                    side = levels[depth.price].sides[sign]
                    pegs = min(depth.hidden, pegged[sign, depth.price])
                    parts = {"s": depth.slid, "r": depth.reserve, "h": depth.hidden - pegs, "p": pegs}
                    side.shown = depth.shown
                    side.unseen = {letter: size for letter, size in parts.items() if size}
        for venue in view.venues():
            for quote in () if venue.dark else (venue.quote, venue.posted):
                if (at := quote.price(sign)) in levels and at is not None:
                    levels[at].sides[sign].away += quote.size(sign)
    for mark in marks:
        if mark.price in levels:
            levels[mark.price].marks.append(mark)
    return levels


def _runs(rows: Rows) -> Iterator[tuple[int, int]]:
    for _, group in groupby(rows, lambda price: price is None):
        if prices := [price for price in group if price is not None]:
            yield prices[-1], prices[0]
