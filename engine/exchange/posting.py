"""Puts an order on the book at its placement, or cancels it if it has none, and says why."""

from ladderlab.engine.exchange import custody, itinerary, pegs, repricing
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Order
from ladderlab.engine.exchange.placement import Placement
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

_LOCKED_AWAY = (Note.SLID, Note.ADJUSTED, Note.HIDE_NOT_SLIDE)


def place(listing: Listing, order: Order) -> Placement:
    peg = order.terms.peg
    return repricing.place(listing, order) if peg is None else pegs.place(listing, order, peg)


def post(listing: Listing, order: Order) -> None:
    """An order that was on the book and comes back at the same prices keeps its time stamp."""
    placement = _locking_own_book(listing, order, place(listing, order))
    if placement.refused:
        custody.cancel(listing, order, placement.reason, **placement.figures)
        return
    if not order.posted:
        order.shown = min(order.open, order.terms.floor or order.open)
    moved = not order.posted or not placement.same_prices(order)
    if moved or order.restamp:
        order.stamp, order.first_stamp, order.restamp = listing.core.stamp(), 0, False
        if not order.posted and repricing.is_routed_and_returned(listing, order):
            order.received = order.stamp
    if moved:
        order.passed_for = None
        if order.side is Side.SHORT:
            order.shown_at_bid = at_or_below_bid(listing, placement.displayed)
    order.goal = placement.goal or order.goal
    if placement.reason is repricing.POSTED_ISO:
        locked = listing.away.within(order.sign, placement.displayed or 0)
        listing.sweeps[order.id] = frozenset(venue for venue, _ in locked)
    order.faced = itinerary.quotes_in_reach(listing, order)
    order.banded = is_banded(listing, order)
    adopt(listing, order, placement, announce=moved or placement.discretion != order.discretion)
    order.posted, order.iso, order.detour = True, False, ""


def adopt(listing: Listing, order: Order, placement: Placement, *, announce: bool) -> None:
    """Give an order that is off the book these prices, and put it on under its own time stamp."""
    if order.hidden:
        order.shown = 0
    elif order.terms.floor is None:
        order.shown = order.open
    else:
        order.shown = min(order.shown, order.open)
    if announce:
        prices = dict(zip(("ranked", "displayed", "discretion"), placement[2:5], strict=True))
        reason = _reason(listing, order, placement)
        listing.emit(reason, order, qty=order.open, shown=order.shown, **prices, **placement.figures)
    order.ranked, order.displayed, order.discretion = placement[2:5]
    order.goal = placement.goal or order.goal
    order.note, order.tier, order.follower = placement.note, placement.tier, placement.follower
    custody.put(listing, order, watched=_depends_on_market(listing, order))


def is_banded(listing: Listing, order: Order) -> bool:
    return tighter(order.sign, order.goal, listing.band(order.sign)) != order.goal


def at_or_below_bid(listing: Listing, price: int | None) -> bool:
    bid = listing.nbbo().bid
    return price is not None and bid is not None and price <= bid


def reaches_away(listing: Listing, order: Order) -> bool:
    """Whether an away quote locks or crosses the price that the order would take, within the bands."""
    sign = order.sign
    away = listing.away.best.price(-sign)
    return away is not None and reaches(sign, tighter(sign, order.goal, listing.band(sign)), away)


def _reason(listing: Listing, order: Order, placement: Placement) -> Reason:
    if placement.reason.kind is not Kind.POSTED:
        return placement.reason
    if order.at_market:
        return _AT_COLLAR
    if order.posted:
        if order.note is Note.SHORT and order.displayed and placement.displayed == order.displayed:
            return _SHORT_STAYS
        if order.note is Note.SHORT and listing.restricts(order):
            return _SHORT_FOLLOWS
        if order.note is Note.AT_MIDPOINT:
            return _OFF_MIDPOINT[order.hidden]
        return _FREED.get(order.note, _BACK_AT_LIMIT)
    if placement.reason is repricing.POSTED and order.shown < order.open:
        return _POSTED_RESERVE
    return _POSTED_WITH_DISCRETION if placement.discretion else placement.reason


def _depends_on_market(listing: Listing, order: Order) -> bool:
    return (
        order.hidden
        or order.terms.peg is not None
        or order.terms.reroute is not None
        or order.limit is None
        or order.shown_at_bid
        or not order.goal == order.ranked == order.displayed
        or repricing.ranks_at_midpoint(listing, order)
    )


def _locking_own_book(listing: Listing, order: Order, placement: Placement) -> Placement:
    """The placement, or a refusal if it would lock or cross what our own book displays."""
    sign, own = order.sign, listing.sides[-order.sign].best_shown()
    if own is None or placement.refused or placement.ranked is None:
        return placement
    post_only = pegs.is_post_only(listing, order)
    if placement.displayed is None:
        price = placement.ranked
        exempt = order.terms.peg is not None and (order.posted or order.terms.minimum is None)
        clash = not exempt and sign * (price - own) > 0
    else:
        price = placement.displayed
        waits = listing.rules.post_only_waits or repricing.own_lock(listing, order)
        if post_only and placement.note in _LOCKED_AWAY and not waits:
            # Sliding and adjusting step round other venues' quotes, not round our own.
            price = placement.ranked if order.posted else placement.figures["away"]
        clash = reaches(sign, price, own)
    if not clash:
        return placement
    reason = _POST_ONLY_LOCKS if post_only else _MINIMUM_CROSSES if order.terms.minimum else _LOCKS_BOOK
    return Placement(reason, {"price": price, "own": own, "locks": price == own})
