"""Fills at other venues."""

from ladderlab.engine.exchange.state import lifecycle, routability
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Reason


def trade_away(
    stock: Stock,
    reason: Reason,
    order: Order,
    venue: str,
    qty: int,
    price: int,
    *,
    took: bool,
    posted: Order | None = None,
) -> None:
    """Fill an order at another venue. Its name stands for the other order, unless we ``posted`` that too."""
    fee = stock.core.fee_at(venue)
    ours = (order.id, order.trader, fee)
    theirs = (posted.id, posted.trader, fee) if posted else (venue, f"~{venue}", 0)
    buy, sell = (ours, theirs) if order.sign > 0 else (theirs, ours)
    figures = dict(zip(("buy", "buyer", "buy_fee", "sell", "seller", "sell_fee"), buy + sell, strict=True))
    remover = order.id if took else venue
    routability.report(stock, reason, order, qty=qty, price=price, venue=venue, remover=remover, **figures)
    lifecycle.fill(stock, order, qty)
    if posted:
        lifecycle.fill(stock, posted, qty)


def fill_resting(stock: Stock, reason: Reason, order: Order, available: int, price: int) -> int:
    qty = min(available, order.open)
    trade_away(stock, reason, order, order.venue or "", qty, price, took=False)
    return qty
