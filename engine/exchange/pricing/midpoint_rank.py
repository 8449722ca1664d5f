"""Ranking at the midpoint: 2015's hidden orders and odd lots, and orders displayed behind a lock."""

from ladderlab.engine.exchange.pricing.placement import Placement
from ladderlab.engine.exchange.state.order import Follower, Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches, snap, step, tighter
from ladderlab.engine.model.views import Note
from ladderlab.engine.rulebooks.rulebook import Hidden

_HIDDEN_AT_MIDPOINT = Reason(
    "hidden-at-midpoint",
    Kind.REPRICED,
    "hidden-midpoint",
    "{id} is hidden and priced through the midpoint, so it is ranked at {ranked:p}, with discretion to "
    "{discretion:p}.",
)
_ODD_LOT_AT_MIDPOINT = Reason(
    "odd-lot-at-midpoint",
    Kind.REPRICED,
    "odd-lot-midpoint",
    "{id} is an odd lot priced through the midpoint, so it is ranked at {ranked:p} and displayed at "
    "{displayed:p}, with discretion to {discretion:p}.",
)


_AT_MIDPOINT = Hidden.AT_MIDPOINT


def ranks_at_midpoint(stock: Stock, order: Order) -> bool:
    """Whether the order is of a kind that is never ranked through the midpoint."""
    return stock.rules.hidden is _AT_MIDPOINT and (order.traits.hidden or order.qty < stock.lot)


def behind_lock(stock: Stock, order: Order, displayed: int, contra: int) -> int:
    """The midpoint once an order is displayed one tick behind the best price on the other side.

    An odd lot does not narrow the NBBO, whose midpoint may then be no better than where it is displayed.
    """
    sign = order.sign
    away = stock.away.best.price(sign)
    level = stock.sides[sign].levels.get(displayed)
    shown = level.shown if level else 0
    if order.slot is None or order.displayed != displayed:
        shown += min(order.open, order.terms.floor or order.open)
    best = stock.nbbo().price(sign)
    if shown < stock.lot and (best is None or not reaches(sign, best, displayed)):
        return displayed
    return tighter(sign, (tighter(-sign, displayed, away) + contra) // 2, contra)


def place(stock: Stock, order: Order, price: int) -> Placement | None:
    if not ranks_at_midpoint(stock, order) or order.iso:
        return None
    sign, away = order.sign, stock.away.best.price(-order.sign)
    midpoint = stock.reference().midpoint
    if midpoint is None or reaches(sign, midpoint, price):
        return None
    ranked = tighter(sign, midpoint, away)
    if order.traits.hidden:
        return Placement(_HIDDEN_AT_MIDPOINT, {}, ranked, None, price, Note.AT_MIDPOINT)
    displayed = snap(ranked, -sign)
    if displayed == away:
        displayed = step(displayed, -sign)
    if displayed <= 0:
        return None
    return Placement(
        _ODD_LOT_AT_MIDPOINT, {}, ranked, displayed, price, Note.AT_MIDPOINT, follower=Follower.PEG
    )
