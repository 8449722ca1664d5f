"""Which re-pricing an order has chosen, or gets by default, and how often."""

from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.terms import Reprice

MULTIPLE = (Reprice.SLIDE_MULTIPLE, Reprice.ADJUST_MULTIPLE)
ADJUSTING = (Reprice.ADJUST, Reprice.ADJUST_MULTIPLE)


def instruction(stock: Stock, order: Order) -> Reprice:
    """What the order does about a lock."""
    asked = order.terms.reprice
    return stock.rules.default_reprice if asked is None or asked is Reprice.SHORT_MULTIPLE else asked


def keeps_following(stock: Stock, order: Order) -> bool:
    """Whether the order is re-priced as often as the market allows, and not just once."""
    return order.terms.reprice in MULTIPLE or order.limit is None or is_routed_and_returned(stock, order)


def is_routed_and_returned(stock: Stock, order: Order) -> bool:
    unchosen = order.terms.reprice in (None, Reprice.SHORT_MULTIPLE)
    return order.returned and stock.rules.routed_and_returned and unchosen and order.limit is not None
