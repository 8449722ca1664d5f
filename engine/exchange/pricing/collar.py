"""How far a market order may go: 50 cents or 5%, whichever is more, from the market that it first found."""

from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.routability import strategy_of
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.prices import CENT, MAX_PRICE, SUB_PENNY, snap
from ladderlab.engine.rulebooks.routes import Auction


def fix(stock: Stock, order: Order) -> None:
    """Give a market order its collar, once. Until there is a price to measure from, it has none."""
    if order.collar or (order.terms.stop is not None and not order.triggered):
        return
    sign = order.sign
    quote = stock.nbbo().price(-sign)
    base = (stock.last or quote) if stock.rules.collar_on_last_sale else (quote or stock.last)
    base = base or stock.sides[-sign].best
    exempt = strategy_of(stock, order).auction is Auction.OPENING
    furthest = base + sign * max(50 * CENT, base // 20) if base and not exempt else sign * MAX_PRICE
    order.working_limit = snap(min(max(furthest, SUB_PENNY), MAX_PRICE), -sign, stock.tick)
    if base or exempt:
        order.collar = order.working_limit
