"""Self-trade prevention: what two orders of one trader lose in place of trading."""

from typing import NamedTuple

from ladderlab.engine.exchange.state import lifecycle
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.terms import Stp

_OWN_ORDER = "would trade with {other}, from the same trader. Self-trade prevention ({modifier}) "
_PREVENTED = Reason(
    "self-trade-cancelled", Kind.CANCELLED, "stp", "{id} " + _OWN_ORDER + "cancels its {qty:n} shares."
)
_DECREMENTED = Reason(
    "self-trade-decremented",
    Kind.REPLACED,
    "stp",
    "{id} " + _OWN_ORDER + "takes {qty:n} off it, leaving {open:n}.",
)


class Prevention(NamedTuple):
    """A self-trade, and the shares that each order loses instead."""

    resting: Order
    resting_loses: int
    incoming_loses: int


def decide(order: Order, incoming: int, resting: Order, remaining: int) -> Prevention:
    """The incoming order's modifier governs."""
    smaller = min(incoming, remaining)
    match order.terms.stp:
        case Stp.CANCEL_NEWEST:
            return Prevention(resting, 0, incoming)
        case Stp.CANCEL_OLDEST:
            return Prevention(resting, remaining, 0)
        case Stp.CANCEL_SMALLEST:
            return Prevention(resting, remaining * (remaining == smaller), incoming * (incoming == smaller))
        case Stp.DECREMENT if remaining <= incoming or resting.terms.stp is Stp.DECREMENT:
            return Prevention(resting, smaller, smaller)
    return Prevention(resting, remaining, incoming)


def carry_out(stock: Stock, order: Order, step: Prevention) -> None:
    modifier = str(order.terms.stp).upper()
    for loser, other, qty in (
        (step.resting, order, step.resting_loses),
        (order, step.resting, step.incoming_loses),
    ):
        figures = {"other": other.id, "modifier": modifier}
        if qty == loser.open:
            lifecycle.cancel(stock, loser, _PREVENTED, **figures)
        elif qty:
            loser.qty -= qty
            lifecycle.reduce(stock, loser, qty)
            stock.emit(_DECREMENTED, loser, qty=qty, open=loser.open, **figures)
