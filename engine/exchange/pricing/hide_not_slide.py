"""Hide Not Slide, and Routed and Returned: ranked at the midpoint, with discretion to the lock."""

from typing import Any

from ladderlab.engine.exchange.pricing import elections, midpoint_rank
from ladderlab.engine.exchange.pricing.placement import LOCKS, Placement
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.model.views import Note

_HIDDEN_NOT_SLID = Reason(
    "hidden-not-slid",
    Kind.REPRICED,
    "hide-not-slide",
    LOCKS + ", so it is displayed at {displayed:p} and ranked at {ranked:p}, with discretion to {to:p}.",
)
_SUSPENDED = Reason(
    "discretion-suspended",
    Kind.REPRICED,
    "hide-not-slide",
    LOCKS + ", so it is displayed at {displayed:p} and ranked at {ranked:p}. It has no discretion while our "
    "own book displays {sign:an offer/a bid} there.",
)
_RETURNED = {
    reason: reason._replace(
        topic="routed-returned", pattern=reason.pattern + " Being back from routing, it follows that quote."
    )
    for reason in (_HIDDEN_NOT_SLID, _SUSPENDED)
}


def place(
    stock: Stock, order: Order, figures: dict[str, Any], behind: int, working_limit: int | None
) -> Placement:
    away, own = figures["away"], stock.sides[-order.sign].best_shown()
    midpoint = midpoint_rank.behind_lock(stock, order, behind, away)
    suspended = own is not None and reaches(order.sign, away, own)
    reason = _SUSPENDED if suspended else _HIDDEN_NOT_SLID
    if elections.is_routed_and_returned(stock, order):
        reason = _RETURNED[reason]
    discretion = None if suspended or midpoint == away else away
    return Placement(reason, figures, midpoint, behind, discretion, Note.HIDE_NOT_SLIDE, working_limit)
