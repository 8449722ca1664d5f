"""Whether an order may leave for another venue, and by which strategy."""

from typing import Any

from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Reason
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.rulebooks.routes import Strategy


def strategy_of(stock: Stock, order: Order) -> Strategy:
    return stock.rules.strategies[order.strategy]


def report(stock: Stock, reason: Reason, order: Order, /, **figures: Any) -> None:
    """Emit an event about routing. It cites the strategy, unless some instruction brought it about."""
    name = order.strategy
    asked = {"route-style": True, "post-away": order.terms.post_away, "route-remainder": order.terms.unfilled}
    instructed = order.detour or asked.get(reason.topic)
    figures |= {"sign": order.sign, "strategy": name}
    stock.core.emit(reason, stock.symbol, order.id, order.trader, figures, "" if instructed else name)


def end_sweep(stock: Stock, order: Order) -> None:
    """The order is no longer an ISO. A directed one goes on as an ordinary order for the venue it names."""
    order.iso = False
    if strategy_of(stock, order).bypasses_book:
        order.route = "DEST"


def routable(stock: Stock, order: Order) -> bool:
    return order.routes and not stock.restricts(order)


def marketable(stock: Stock, order: Order, price: int) -> bool:
    away = stock.away.best.price(-order.sign)
    return away is not None and reaches(order.sign, price, away)


def locking_quotes(stock: Stock, order: Order) -> frozenset[tuple[str, int]]:
    """The away quotes, within the bands, that lock or cross a resting order that may be routed.

    Aggressive and Super Aggressive go by the order's limit, however it has been re-priced.
    """
    price = order.limit if order.terms.reroute and order.limit else order.working_limit
    if order.terms.peg is not None or not marketable(stock, order, price) or not routable(stock, order):
        return frozenset()
    stock.facing = True
    quotes = stock.away.within(order.sign, price)
    return frozenset((venue, away) for venue, away in quotes if stock.within_bands(away))
