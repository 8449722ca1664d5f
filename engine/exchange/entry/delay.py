"""The LP2 proposal's two timers: the delay for takers, and the cancel of a quote left crossed."""

from ladderlab.engine.exchange.matching import planning
from ladderlab.engine.exchange.matching.planning import Fill
from ladderlab.engine.exchange.pricing import iso
from ladderlab.engine.exchange.state import lifecycle
from ladderlab.engine.exchange.state.core import Alarm
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.terms import Tif
from ladderlab.engine.model.views import Hold

_DELAYED = Reason(
    "delayed",
    Kind.WAITING,
    "delay",
    "{id} would take liquidity, so it is held for {length:d}, until {until:t}.",
)
_SERVED = Reason("delay-over", Kind.RELEASED, "delay", "{id}'s delay is over, and it goes to the book.")
_EARLY = Reason(
    "released-early",
    Kind.RELEASED,
    "delay",
    "{id} is released {early:d} early: an order that it would have taken has been cancelled or changed.",
)
_CROSSED = Reason(
    "crossed-from-away",
    Kind.WAITING,
    "flicker",
    "{venue}'s {sign:offer/bid} of {away:p} crosses {id}, which will be cancelled if that lasts until "
    "{until:t}.",
)
_FLICKERED = Reason(
    "crossed-too-long",
    Kind.CANCELLED,
    "flicker",
    "{id} is cancelled: an away quote has crossed it for a second.",
)


def detains(stock: Stock, order: Order) -> bool:
    core = stock.core
    length = core.settings["taker-delay"]
    if not stock.rules.taker_delay or not length or order.delay_served or order.posted:
        return False
    order.targets = _targets(stock, order)
    if not order.targets:
        return False
    if not stock.delayed:
        stock.withdrawn.clear()
    if order.iso:
        iso.note_sweep(stock, order, order.working_limit)
    until = core.time + length
    stock.emit(_DELAYED, order, length=length, until=until)
    lifecycle.hold(stock, order, Hold.DELAY, until)
    core.set_timer(until, Alarm.DELAY, stock.symbol, order.id)
    return True


def release(stock: Stock, order: Order) -> None:
    early = (order.until or 0) - stock.core.time
    stock.emit(_EARLY if early else _SERVED, order, early=early)
    order.delay_served = True
    lifecycle.requeue(stock, order)


def release_early(stock: Stock) -> bool:
    """Only a cancel or change of what it would take ends the delay: a fill or an away quote does not."""
    for order in stock.holding(Hold.DELAY):
        changed = any(id in stock.withdrawn for id in order.targets)
        if targets := _targets(stock, order):
            order.targets = targets
        elif changed:
            release(stock, order)
            return True
    stock.withdrawn.clear()
    return False


def watch_for_crosses(stock: Stock) -> None:
    """Start the clock on each order newly crossed by an away quote, and stop it for those no longer."""
    core, crossed = stock.core, {}
    for sign, side in stock.sides.items():
        away = stock.away.best.price(-sign)
        for order in stock.find(dict.fromkeys(side.ids_to(away + sign)) if away else ()):
            if order.recorded:
                continue
            until = crossed[order.id] = stock.crossed.get(order.id, core.time + SECOND)
            if order.id not in stock.crossed:
                stock.emit(_CROSSED, order, venue=stock.away.leader(-sign), away=away, until=until)
                core.set_timer(until, Alarm.FLICKER, stock.symbol, order.id)
    stock.crossed = crossed


def cancel_crossed(stock: Stock, id: str) -> None:
    if stock.crossed.get(id) == stock.core.time:
        lifecycle.cancel(stock, stock.core.orders[id], _FLICKERED)


def _targets(stock: Stock, order: Order) -> tuple[str, ...]:
    """The resting orders that it would take now."""
    plan = planning.plan(stock, order, prevent=False)
    if plan.shares < (order.open if order.terms.tif is Tif.FOK else 1):
        return ()
    return tuple(step.match.resting.id for step in plan.steps if isinstance(step, Fill))
