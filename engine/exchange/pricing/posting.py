"""Puts an order on the book at its placement, or cancels it if it has none, and says why."""

from ladderlab.engine.exchange.pricing import elections, iso, limit_orders, midpoint_rank, pegs, price_adjust
from ladderlab.engine.exchange.pricing.placement import Placement
from ladderlab.engine.exchange.state import lifecycle, routability
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches, tighter
from ladderlab.engine.model.terms import Side
from ladderlab.engine.model.views import Note

_WOULD = (
    "{id} is cancelled: at {price:p} it would {locks:lock/cross} the {sign:offer/bid} our own book displays "
    "at {own:p}"
)
_POST_ONLY_LOCKS = Reason(
    "post-only-locks-book",
    Kind.CANCELLED,
    "post-only",
    _WOULD + ", and a Post Only order is not re-priced for that.",
)
_MINIMUM_CROSSES = Reason(
    "minimum-crosses-book",
    Kind.CANCELLED,
    "minimum",
    _WOULD + ", which an order with a minimum may not do.",
)
_CALLED_OFF = Reason(
    "reroute-called-off",
    Kind.PASSED,
    "aggressive",
    "By {id}'s turn there is nothing for it to take at {venue}, so it is back on the book as it was.",
)
_LOCKS_BOOK = Reason(
    "locks-book", Kind.CANCELLED, "locking-quotes", _WOULD + ", which it may not trade with."
)
_POSTED_RESERVE = Reason(
    "posted-reserve",
    Kind.POSTED,
    "reserve",
    "{id} rests on the book, {sign:bidding/offering} {qty:n} at {price:p}: {shown:n} displayed, the rest "
    "in reserve.",
)
_POSTED_WITH_DISCRETION = Reason(
    "posted-with-discretion",
    Kind.POSTED,
    "discretion",
    "{id} rests on the book, {sign:bidding/offering} {qty:n} at {price:p}, with unseen discretion to "
    "{discretion:p}.",
)
_UNLOCKED = (
    "{id} would no longer lock a quote, so it is displayed and ranked at {price:p}, with a new time stamp."
)
_FREED = {
    Note.SLID: Reason("unslid", Kind.REPRICED, "slide", _UNLOCKED),
    Note.ADJUSTED: Reason("unadjusted", Kind.REPRICED, "adjust", _UNLOCKED),
    Note.HIDE_NOT_SLIDE: Reason("unhidden", Kind.REPRICED, "hide-not-slide", _UNLOCKED),
    Note.AT_BAND: Reason(
        "off-band",
        Kind.REPRICED,
        "band-follow",
        "The band no longer holds {id} back, so it moves to {price:p}.",
    ),
    Note.SHORT: Reason(
        "short-freed",
        Kind.REPRICED,
        "short-reprice",
        "The short-sale restriction no longer holds {id} back, so it moves to {price:p}.",
    ),
}
_SHORT_FOLLOWS = _FREED[Note.SHORT]._replace(
    pattern="The best bid no longer reaches {price:p}, so the short sale {id} moves there."
)
_AT_COLLAR = Reason(
    "at-collar",
    Kind.REPRICED,
    "collar",
    "{id} is a market order, and is priced at {price:p}, the furthest that it may go.",
)
_SHORT_STAYS = Reason(
    "short-stays",
    Kind.REPRICED,
    "short-reprice",
    "{id} follows the bid no further, and is now ranked where it is displayed, at {price:p}.",
)
_OFF_MIDPOINT = {
    hidden: Reason(
        "off-midpoint",
        Kind.REPRICED,
        topic,
        "{id} is no longer priced through the midpoint, so it is ranked at {price:p}.",
    )
    for hidden, topic in ((True, "hidden-midpoint"), (False, "odd-lot-midpoint"))
}
_BACK_AT_LIMIT = Reason(
    "back-at-limit", Kind.REPRICED, "priority", "The market has moved, and {id} is now ranked at {price:p}."
)

_POSTS, _SHORT = Kind.POSTED, Side.SHORT
_LOCKED_AWAY = (Note.SLID, Note.ADJUSTED, Note.HIDE_NOT_SLIDE)


def place(stock: Stock, order: Order) -> Placement:
    peg = order.terms.peg
    return limit_orders.place(stock, order) if peg is None else pegs.place(stock, order, peg)


def post(stock: Stock, order: Order) -> None:
    """An order that was on the book and comes back at the same prices keeps its time stamp."""
    placement, sign = place(stock, order), order.sign
    if (
        placement.ranked is not None and sign * placement.ranked + stock.sides[-sign].top >= 0
    ) or order.terms.post_only:
        placement = _locking_own_book(stock, order, placement)
    if placement.refused:
        lifecycle.cancel(stock, order, placement.reason, **placement.figures)
        return
    if not order.posted:
        order.shown = min(order.open, order.terms.floor or order.open)
    moved = not order.posted or not placement.same_prices(order)
    if order.detour and not moved:
        stock.emit(_CALLED_OFF, order, venue=order.detour)
    if moved or order.restamp:
        order.stamp, order.first_stamp, order.restamp = stock.core.stamp(), 0, False
        if not order.posted and order.returned and elections.is_routed_and_returned(stock, order):
            order.received = order.stamp
    if moved:
        order.passed_for = None
        if order.side is _SHORT:
            order.shown_at_bid = at_or_below_bid(stock, placement.displayed)
    order.working_limit = placement.working_limit or order.working_limit
    if order.iso:
        if placement.reason is limit_orders.POSTED_ISO:
            iso.note_sweep(stock, order, placement.displayed or 0)
        else:
            stock.sweeps.pop(order.id, None)
    if order.terms.peg is None:
        order.quotes_tried = routability.locking_quotes(stock, order)
        order.banded = is_banded(stock, order)
    adopt(stock, order, placement, announce=moved or placement.discretion != order.discretion)
    order.posted, order.iso, order.detour = True, False, ""


def adopt(stock: Stock, order: Order, placement: Placement, *, announce: bool) -> None:
    """Give an order that is off the book these prices, and put it on under its own time stamp."""
    if order.traits.hidden:
        order.shown = 0
    elif order.terms.floor is None:
        order.shown = order.open
    else:
        order.shown = min(order.shown, order.open)
    reason, more, ranked, displayed, discretion, note, working_limit, tier, follower = placement
    if announce:
        figures = {
            "sign": order.sign,
            "qty": order.open,
            "shown": order.shown,
            "ranked": ranked,
            "displayed": displayed,
            "discretion": discretion,
            **more,
        }
        reason = _reason(stock, order, placement) if reason.kind is _POSTS else reason
        stock.core.emit(reason, stock.symbol, order.id, order.trader, figures)
    order.ranked, order.displayed, order.discretion = ranked, displayed, discretion
    order.working_limit = working_limit or order.working_limit
    order.note, order.tier, order.follower = note, tier, follower
    lifecycle.put(stock, order, watched=_depends_on_market(stock, order))


def is_banded(stock: Stock, order: Order) -> bool:
    return order.sign * order.working_limit > stock.sides[order.sign].band


def at_or_below_bid(stock: Stock, price: int | None) -> bool:
    bid = stock.nbbo().bid
    return price is not None and bid is not None and price <= bid


def reaches_away(stock: Stock, order: Order) -> bool:
    """Whether an away quote locks or crosses the price that the order would take, within the bands."""
    sign = order.sign
    away = stock.away.best.price(-sign)
    return away is not None and reaches(sign, tighter(sign, order.working_limit, stock.band(sign)), away)


def _reason(stock: Stock, order: Order, placement: Placement) -> Reason:
    """Why an order rests just as it asks, which for one that had been re-priced is news."""
    if order.at_market:
        return _AT_COLLAR
    if order.posted:
        if order.note is Note.SHORT and order.displayed and placement.displayed == order.displayed:
            return _SHORT_STAYS
        if order.note is Note.SHORT and stock.restricts(order):
            return _SHORT_FOLLOWS
        if order.note is Note.AT_MIDPOINT:
            return _OFF_MIDPOINT[order.traits.hidden]
        return _FREED.get(order.note, _BACK_AT_LIMIT)
    if placement.reason is limit_orders.POSTED and order.shown < order.open:
        return _POSTED_RESERVE
    return _POSTED_WITH_DISCRETION if placement.discretion else placement.reason


def _depends_on_market(stock: Stock, order: Order) -> bool:
    return (
        order.traits.hidden
        or order.terms.peg is not None
        or order.terms.reroute is not None
        or order.limit is None
        or order.shown_at_bid
        or not order.working_limit == order.ranked == order.displayed
        or midpoint_rank.ranks_at_midpoint(stock, order)
    )


def _locking_own_book(stock: Stock, order: Order, placement: Placement) -> Placement:
    """The placement, or a refusal if it would lock or cross what our own book displays."""
    sign, own = order.sign, stock.sides[-order.sign].best_shown()
    if own is None or placement.refused or placement.ranked is None:
        return placement
    post_only = pegs.is_post_only(stock, order)
    if placement.displayed is None:
        price = placement.ranked
        exempt = order.terms.peg is not None and (order.posted or order.terms.minimum is None)
        clash = not exempt and sign * (price - own) > 0
    else:
        price = placement.displayed
        waits = stock.rules.post_only_waits or price_adjust.own_lock(stock, order)
        if post_only and placement.note in _LOCKED_AWAY and not waits:
            # Sliding and adjusting step round other venues' quotes, not round our own.
            price = placement.ranked if order.posted else placement.figures["away"]
        clash = reaches(sign, price, own)
    if not clash:
        return placement
    reason = _POST_ONLY_LOCKS if post_only else _MINIMUM_CROSSES if order.terms.minimum else _LOCKS_BOOK
    return Placement(reason, {"price": price, "own": own, "locks": price == own})
