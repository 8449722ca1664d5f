"""Whether an order may leave for another venue, and by which strategy."""

from typing import Any

from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Reason
from ladderlab.engine.rulebooks.routes import Strategy

_NONE: frozenset[tuple[str, int]] = frozenset()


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
    return order.traits.routes and not stock.restricts(order)


def marketable(stock: Stock, order: Order, price: int) -> bool:
    return order.sign * price + stock.away.top[-order.sign] >= 0


def locking_quotes(stock: Stock, order: Order) -> frozenset[tuple[str, int]]:
    """The away quotes, within the bands, that lock or cross a routable order that is not pegged.

    Aggressive and Super Aggressive go by the order's limit, however it has been re-priced.
    """
    price = order.limit if order.terms.reroute and order.limit else order.working_limit
    if not marketable(stock, order, price) or not routable(stock, order):
        return _NONE
    quotes = stock.away.within(order.sign, price)
    return frozenset((venue, away) for venue, away in quotes if stock.within_bands(away))
