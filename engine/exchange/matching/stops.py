"""Stop orders, which wait unseen for a sale that reaches their stop price."""

from ladderlab.engine.exchange.state import lifecycle
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.market import hours
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.model.views import Hold

_REACHED = "A sale at {price:p} reaches {id}'s stop price of {stop:p}, so it becomes "
_STOP = Reason("stop-triggered", Kind.RELEASED, "stop", _REACHED + "a market order.")
_STOP_LIMIT = Reason(
    "stop-limit-triggered", Kind.RELEASED, "stop-limit", _REACHED + "a limit order at {limit:p}."
)


def trigger(stock: Stock, price: int) -> None:
    for order in stock.holding(Hold.STOP):
        stop = order.terms.stop or 0
        if reaches(order.sign, price, stop) and (order.limit or hours.in_regular_hours(stock.core.time)):
            order.triggered = True
            order.stamp = order.received = stock.core.stamp()
            stock.emit(
                _STOP_LIMIT if order.limit else _STOP, order, price=price, stop=stop, limit=order.limit
            )
            lifecycle.requeue(stock, order)
