"""Where an order is kept: on the book, held off it, or finished. Every such change goes through here."""

from typing import Any

from ladderlab.engine.exchange.state.order import Order, Slot
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.views import Hold, Status, Tier

_TOO_LATE = Reason(
    "request-overtaken",
    Kind.REJECTED,
    "cancel",
    "The request that was waiting for {id} comes too late: the order is already {status}.",
)


def put(stock: Stock, order: Order, *, watched: bool) -> None:
    """Place the order by its own prices, class and time stamp. A peg with no price gets no place."""
    order.status = Status.RESTING
    if watched:
        stock.watchers[order.id] = None
    if order.ranked is None:
        return
    side, priority = stock.sides[order.sign], stock.rules.priority
    order.slot = (priority[order.tier], order.stamp, order.id)
    side.rank(order.ranked, order.slot)
    if order.displayed is not None:
        side.show(order.displayed, order.shown, order.follower)
        if order.shown < order.open:
            order.reserve_slot = (priority[Tier.RESERVE], order.stamp, order.id)
            side.rank(order.ranked, order.reserve_slot)
    if order.discretion is not None:
        side.ranged[order.id] = order.discretion


def lift(stock: Stock, order: Order) -> None:
    """Take the order from wherever it is. It remembers its prices and its time stamp."""
    if order.hold is not None:
        del stock.held[order.hold][order.id]
        order.hold = order.until = order.venue = None
        return
    stock.watchers.pop(order.id, None)
    if order.slot is None or order.ranked is None:
        return
    side = stock.sides[order.sign]
    if stock.held.get(Hold.DELAY) and order.status is not Status.FILLED:
        stock.withdrawn[order.id] = None
    if order.displayed is not None and order.shown:
        side.show(order.displayed, -order.shown, order.follower)
    if order.reserve_slot is not None:
        side.unrank(order.ranked, order.reserve_slot)
    side.unrank(order.ranked, order.slot)
    side.ranged.pop(order.id, None)
    order.slot = order.reserve_slot = None


def hold(stock: Stock, order: Order, how: Hold, until: int | None = None, venue: str | None = None) -> None:
    lift(stock, order)
    order.hold, order.until, order.venue = how, until, venue
    order.status = Status.AWAY if how in (Hold.POSTED_AWAY, Hold.AUCTION) else Status.WAITING
    stock.held[how][order.id] = None


def requeue(stock: Stock, order: Order, *, first: bool = False) -> None:
    """Have the order arrive again before the current command ends."""
    lift(stock, order)
    if first:
        stock.arrivals.appendleft(order)
    else:
        stock.arrivals.append(order)


def reduce(stock: Stock, order: Order, qty: int, slot: Slot | None = None) -> None:
    """Take fewer than all open shares, from the place given or else from the reserve first."""
    order.open -= qty
    if order.terms.reroute is not None:
        stock.seen = None  # down to an odd lot, it may now leave for an away quote
    if order.slot is None or order.ranked is None or order.displayed is None:
        return
    side = stock.sides[order.sign]
    shown = order.shown - qty if slot == order.slot else min(order.shown, order.open)
    if shown != order.shown:
        side.show(order.displayed, shown - order.shown, order.follower)
        order.shown = shown
    if order.reserve_slot is not None and shown == order.open:
        side.unrank(order.ranked, order.reserve_slot)
        order.reserve_slot = None


def fill(stock: Stock, order: Order, qty: int, slot: Slot | None = None) -> None:
    order.traded += qty
    if qty < order.open:
        reduce(stock, order, qty, slot)
    else:
        finish(stock, order, Status.FILLED)


def finish(stock: Stock, order: Order, status: Status) -> None:
    order.status = status
    lift(stock, order)
    order.open = 0
    stock.sweeps.pop(order.id, None)
    for _ in order.pending:
        stock.emit(_TOO_LATE, order, status=status)
    order.pending = ()
    if order.ambient and not order.recorded:
        stock.core.orders.pop(order.id, None)


def cancel(stock: Stock, order: Order, reason: Reason, /, **figures: Any) -> None:
    """Cancel what is open. The event's ``qty`` is the number of shares cancelled."""
    stock.emit(reason, order, qty=order.open, **figures)
    finish(stock, order, Status.CANCELLED)
