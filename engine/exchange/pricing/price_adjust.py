"""Price Adjust: both displayed and ranked a tick behind the quote that it would lock."""

from typing import Any

from ladderlab.engine.exchange.pricing.placement import LOCKS, Placement
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import step
from ladderlab.engine.model.views import Note

_ADJUSTED = Reason(
    "adjusted",
    Kind.REPRICED,
    "adjust",
    LOCKS + ", so it is adjusted: displayed and ranked at {displayed:p}.",
)


def own_lock(stock: Stock, order: Order) -> int | None:
    """How far an adjusted Post Only order may move up: to a tick behind what our own book displays."""
    if not order.posted or order.note is not Note.ADJUSTED or not order.terms.post_only:
        return None
    own = stock.sides[-order.sign].best_shown()
    return None if own is None else step(own, -order.sign, stock.tick)


def place(figures: dict[str, Any], behind: int, working_limit: int | None) -> Placement:
    return Placement(_ADJUSTED, figures, behind, behind, None, Note.ADJUSTED, working_limit)
