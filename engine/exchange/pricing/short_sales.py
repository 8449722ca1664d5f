"""Re-pricing a short sale under Rule 201, which keeps it above the best bid."""

from ladderlab.engine.exchange.pricing import elections, midpoint_rank
from ladderlab.engine.exchange.pricing.placement import Placement
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import step
from ladderlab.engine.model.terms import Reprice
from ladderlab.engine.model.views import Note
from ladderlab.engine.rulebooks.rulebook import Hidden

_SHORT = (
    "Short sales are restricted, and {id}{market:, a market order, may not sell at or below/ at {price:p} is "
    "not above} the best bid of {bid:p}"
)
_ABOVE_BID = Reason(
    "above-bid", Kind.REPRICED, "short-reprice", _SHORT + ", so it is offered at {ranked:p} instead."
)
_SHORT_ADJUSTED = _ABOVE_BID._replace(
    topic="short-adjust", pattern=_SHORT + ", so it is offered at {ranked:p}, and will follow the bid down."
)
_ABOVE_BID_UNSEEN = _ABOVE_BID._replace(
    pattern=_SHORT + ", so it is ranked at the midpoint, {ranked:p}, with discretion to {discretion:p}."
)
_ABOVE_BID_AT_MIDPOINT = Reason(
    "above-bid-at-midpoint",
    Kind.REPRICED,
    "short-reprice",
    _SHORT + ", so it is displayed at {displayed:p} and ranked at the midpoint, {ranked:p}.",
)
_SHORT_CANCELLED = Reason(
    "short-cancelled", Kind.CANCELLED, "cancel-back", _SHORT + ". It asks to be cancelled, not re-priced."
)
_SHORT_ISO = Reason(
    "short-iso", Kind.CANCELLED, "short-iso", _SHORT + ". An ISO is cancelled, not re-priced."
)


def still_at_midpoint(stock: Stock, order: Order, bid: int) -> bool:
    """Whether a short sale that has made its last move is still ranked between the bid and its display."""
    if not order.posted or order.note is not Note.SHORT or order.ranked == order.displayed:
        return False
    lowest = max(order.limit or 0, stock.band(-1) or 0)
    return lowest <= bid and order.displayed == order.working_limit == step(bid, 1, stock.tick)


def place(stock: Stock, order: Order, price: int, bid: int) -> Placement:
    asked = price if price <= bid else max(order.limit or 0, stock.band(-1) or 0)
    figures = {"price": asked, "bid": bid, "market": order.at_market}
    if order.iso:
        return Placement(_SHORT_ISO, figures)
    if order.terms.reprice is Reprice.CANCEL_BACK:
        return Placement(_SHORT_CANCELLED, figures)
    permitted = step(bid, 1, stock.tick)
    if order.traits.hidden and stock.rules.hidden is Hidden.AT_MIDPOINT:
        midpoint = stock.reference().midpoint
        if midpoint is not None and midpoint > permitted:
            return Placement(_ABOVE_BID_UNSEEN, figures, midpoint, None, permitted, Note.SHORT)
        ranked = midpoint if midpoint is not None and midpoint > bid else permitted
        return Placement(_ABOVE_BID, figures, ranked, None, note=Note.SHORT)
    if odd_lot := midpoint_rank.place(stock, order, permitted):
        return odd_lot
    how = order.terms.reprice
    adjusts = how in elections.ADJUSTING or (order.traits.routes and how is not Reprice.HIDE_NOT_SLIDE)
    if adjusts and stock.rules.short_adjust:
        return Placement(
            _SHORT_ADJUSTED, figures, permitted, None if order.traits.hidden else permitted, note=Note.SHORT
        )
    moved_before = (
        order.posted and order.note is Note.SHORT and permitted < (order.displayed or order.ranked or 0)
    )
    follows = order.terms.reprice in (*elections.MULTIPLE, Reprice.SHORT_MULTIPLE)
    displayed = None if order.traits.hidden else permitted
    placement = Placement(_ABOVE_BID, figures, permitted, displayed, note=Note.SHORT)
    if not follows and (moved_before or not stock.rules.short_second_move):
        placement = placement._replace(working_limit=permitted)
    if displayed and elections.instruction(stock, order) is Reprice.HIDE_NOT_SLIDE:
        midpoint = midpoint_rank.behind_lock(stock, order, permitted, bid)
        if bid < midpoint < permitted:
            return placement._replace(reason=_ABOVE_BID_AT_MIDPOINT, ranked=midpoint)
    return placement
