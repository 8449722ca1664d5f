"""Display-Price Sliding: displayed a tick behind the quote that it would lock, and ranked at that quote."""

from typing import Any

from ladderlab.engine.exchange.pricing import midpoint_rank
from ladderlab.engine.exchange.pricing.placement import LOCKS, Placement
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.views import Note

_SLID = Reason(
    "slid",
    Kind.REPRICED,
    "slide",
    LOCKS + ", so it slides: displayed at {displayed:p}, ranked at {ranked:p}.",
)
_SLID_IN_PILOT = Reason(
    "slid-in-pilot",
    Kind.REPRICED,
    "pilot-slide",
    LOCKS
    + ", so it is displayed at {displayed:p} and, in a pilot stock, ranked short of the lock, at {ranked:p}.",
)


def place(
    stock: Stock, order: Order, figures: dict[str, Any], behind: int, working_limit: int | None
) -> Placement:
    if stock.pilot:
        midpoint = midpoint_rank.behind_lock(stock, order, behind, figures["away"])
        return Placement(_SLID_IN_PILOT, figures, midpoint, behind, None, Note.SLID, working_limit)
    return Placement(_SLID, figures, figures["away"], behind, None, Note.SLID, working_limit)
