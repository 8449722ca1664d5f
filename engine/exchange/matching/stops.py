"""Stop orders, which wait unseen for a sale that reaches their stop price."""

from ladderlab.engine.exchange.state import lifecycle
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.market import hours
from ladderlab.engine.model.events import Kind, Reason

_REACHED = "A sale at {price:p} reaches {id}'s stop price of {stop:p}, so it becomes "
_STOP = Reason("stop-triggered", Kind.RELEASED, "stop", _REACHED + "a market order.")
_STOP_LIMIT = Reason(
    "stop-limit-triggered", Kind.RELEASED, "stop-limit", _REACHED + "a limit order at {limit:p}."
)


def trigger(stock: Stock, price: int) -> None:
    reached = [id for sign, stops in stock.stops.items() for id in stops.reached(-sign * price)]
    for order in sorted(stock.find(reached), key=lambda order: order.stamp):
        if order.limit or hours.in_regular_hours(stock.core.time):
            order.triggered = True
            order.stamp = order.received = stock.core.stamp()
            reason = _STOP_LIMIT if order.limit else _STOP
            stock.emit(reason, order, price=price, stop=order.terms.stop, limit=order.limit)
            lifecycle.requeue(stock, order)


def nearest(stock: Stock) -> tuple[int, int]:
    """The highest stop price of a sell and the lowest of a buy: no sale between them triggers any."""
    return stock.stops[-1].highest, -stock.stops[1].highest
