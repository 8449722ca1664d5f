"""Where an order is kept: on the book, held off it, or finished.

Every such change goes through here, except that `entry/direct` posts an ordinary order itself.
"""

from typing import Any

from ladderlab.engine.exchange.state.core import Core
from ladderlab.engine.exchange.state.order import CLASS, Order, Slot
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.terms import PLAIN
from ladderlab.engine.model.views import Hold, Status, Tier

_RESTING, _FILLED, _RESERVE, _STOP = Status.RESTING, Status.FILLED, Tier.RESERVE, Hold.STOP

_TOO_LATE = Reason(
    "request-overtaken",
    Kind.REJECTED,
    "cancel",
    "The request that was waiting for {id} comes too late: the order is already {status}.",
)


def put(stock: Stock, order: Order, *, watched: bool) -> None:
    """Place the order by its own prices, class and time stamp. A peg with no price gets no place."""
    order.status, stock.unsettled = _RESTING, True
    if watched:
        stock.watchers.add(order.id)
    ranked, displayed = order.ranked, order.displayed
    if ranked is None:
        return
    side, priority = stock.sides[order.sign], stock.rules.priority
    slot = order.slot = priority[order.tier] * CLASS + order.stamp
    in_line = side.rank(ranked, slot, order.id)
    if displayed is not None:
        side.show(displayed, order.shown, order.follower)
        if order.shown < order.open:
            order.reserve_slot = priority[_RESERVE] * CLASS + order.stamp
            side.rank(ranked, order.reserve_slot, order.id)
    if order.discretion is not None:
        side.ranged[order.id] = order.discretion
    elif in_line and not (watched or order.reserve_slot or order.recorded or order.id in stock.sweeps):
        order.ordinary = True


def watch(stock: Stock, order: Order) -> None:
    """Have a resting order follow the market from now on."""
    order.ordinary = False
    stock.watchers.add(order.id)


def lift(stock: Stock, order: Order) -> None:
    """Take the order from wherever it is. It remembers its prices and its time stamp."""
    id, slot, ranked, hold = order.id, order.slot, order.ranked, order.hold
    order.ordinary, stock.unsettled = False, True
    if hold is not None:
        del stock.held[hold][id]
        if hold is _STOP:
            stock.stops[order.sign].remove(stop_threshold(order), id)
        order.hold = order.until = order.venue = None
        return
    if id in stock.watchers.turns:
        stock.watchers.remove(id)
    if slot is None or ranked is None:
        return
    side = stock.sides[order.sign]
    if stock.delayed and order.status is not Status.FILLED:
        stock.withdrawn[id] = None
    if order.displayed is not None and order.shown:
        side.show(order.displayed, -order.shown, order.follower)
    if order.reserve_slot is not None:
        side.unrank(ranked, order.reserve_slot, id)
    side.unrank(ranked, slot, id)
    if side.ranged:
        side.ranged.pop(id, None)
    order.slot = order.reserve_slot = None


def hold(stock: Stock, order: Order, how: Hold, until: int | None = None, venue: str | None = None) -> None:
    lift(stock, order)
    order.hold, order.until, order.venue = how, until, venue
    order.status = Status.AWAY if how in (Hold.POSTED_AWAY, Hold.AUCTION) else Status.WAITING
    stock.held[how][order.id] = None
    if how is _STOP:
        stock.stops[order.sign].add(stop_threshold(order), order.id)
    elif stock.delayed:
        stock.routine = False


def stop_threshold(order: Order) -> int:
    return -order.sign * (order.terms.stop or 0)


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
    if order.ordinary and stock.routine and order.displayed:
        side = stock.sides[order.sign]
        level = side.writable(order.displayed)
        order.shown, level.shown = order.open, level.shown - qty
        if (
            order.sign * level.price >= side.floor
            and level.shown - level.following - level.making < side.enough
        ):
            stock.disturb(side)
        return
    stock.unsettled = True
    if order.terms.reroute is not None:
        stock.watchers.wake(order.id)  # down to an odd lot, it may now leave for an away quote
    if order.slot is None or order.ranked is None or order.displayed is None:
        return
    side = stock.sides[order.sign]
    shown = order.shown - qty if slot == order.slot else min(order.shown, order.open)
    if shown != order.shown:
        side.show(order.displayed, shown - order.shown, order.follower)
        order.shown = shown
    if order.reserve_slot is not None and shown == order.open:
        side.unrank(order.ranked, order.reserve_slot, order.id)
        order.reserve_slot = None


def fill(stock: Stock, order: Order, qty: int, slot: Slot | None = None) -> None:
    order.traded += qty
    if qty < order.open:
        reduce(stock, order, qty, slot)
    else:
        finish(stock, order, _FILLED)


def finish(stock: Stock, order: Order, status: Status) -> None:
    price = order.displayed
    if order.ordinary and stock.routine and price:
        # It has one place, and nothing else knows of it.
        side = stock.bids if order.sign > 0 else stock.asks
        level = side.levels[price]
        if level.owner is not side.owner:
            level = side.writable(price)
        del level.line[order.stamp]
        shown = level.shown = level.shown - order.open
        if (
            side.prices is not None
            and order.sign * price >= side.floor
            and shown - level.following - level.making < side.enough
        ):
            stock.disturb(side)
        if not (shown or level.line or level.others):
            side.discard(price)
        order.slot, order.ordinary = None, False
    else:
        order.status = status
        lift(stock, order)
        stock.sweeps.pop(order.id, None)
        for _ in order.pending:
            stock.emit(_TOO_LATE, order, status=status)
        order.pending = ()
    retire(stock.core, order, status)


def retire(core: Core, order: Order, status: Status) -> None:
    """End an order that is nowhere. The crowd's is forgotten, and a person's plain one is kept in brief."""
    order.status, order.open = status, 0
    if order.ambient:
        if not order.recorded:
            core.orders.pop(order.id, None)
    elif order.terms is PLAIN and core.lasting and not core.marks:
        del core.orders[order.id]
        brief = (
            order.entered,
            order.symbol,
            order.trader,
            order.side._value_,
            order.qty,
            order.limit,
            order.traded,
        )
        core.retired[order.id] = brief
        if not order.__dict__:  # it holds nothing that `new_order` would leave
            core.spare.append(order)


def cancel(stock: Stock, order: Order, reason: Reason, /, **figures: Any) -> None:
    """Cancel what is open. The event's ``qty`` is the number of shares cancelled."""
    stock.emit(reason, order, qty=order.open, **figures)
    finish(stock, order, Status.CANCELLED)
