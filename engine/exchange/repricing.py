"""Prices a limit order that is not pegged: for the bands first, then Rule 201, then the away quotes."""

from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Follower, Order
from ladderlab.engine.exchange.placement import Placement, swept
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches, snap, step, tighter
from ladderlab.engine.model.terms import Reprice
from ladderlab.engine.model.views import Note, Tier
from ladderlab.engine.rulebooks.rulebook import Hidden

_LOCKS = (
    "{id}'s {sign:bid/offer} at {price:p}{market: (as far as this market order may go)/} would "
    "{locks:lock/cross} {venue}'s {sign:offer/bid} of {away:p}"
)

POSTED = Reason(
    "posted", Kind.POSTED, "priority", "{id} rests on the book, {sign:bidding/offering} {qty:n} at {price:p}."
)
POSTED_HIDDEN = Reason(
    "posted-hidden",
    Kind.POSTED,
    "hidden",
    "{id} rests unseen, {sign:bidding/offering} {qty:n} at {price:p}, behind any displayed shares there.",
)
POSTED_ISO = Reason(
    "posted-iso",
    Kind.POSTED,
    "iso-day",
    "{id} is displayed at {price:p} despite {venue}'s {sign:offer/bid} of {away:p}: whoever sends an ISO "
    "vouches for having swept that quote.",
)
_SLID = Reason(
    "slid",
    Kind.REPRICED,
    "slide",
    _LOCKS + ", so it slides: displayed at {displayed:p}, ranked at {ranked:p}.",
)
_SLID_IN_PILOT = Reason(
    "slid-in-pilot",
    Kind.REPRICED,
    "pilot-slide",
    _LOCKS
    + ", so it is displayed at {displayed:p} and, in a pilot stock, ranked short of the lock, at {ranked:p}.",
)
_ADJUSTED = Reason(
    "adjusted",
    Kind.REPRICED,
    "adjust",
    _LOCKS + ", so it is adjusted: displayed and ranked at {displayed:p}.",
)
_HIDDEN_NOT_SLID = Reason(
    "hidden-not-slid",
    Kind.REPRICED,
    "hide-not-slide",
    _LOCKS + ", so it is displayed at {displayed:p} and ranked at {ranked:p}, with discretion to {to:p}.",
)
_SUSPENDED = Reason(
    "discretion-suspended",
    Kind.REPRICED,
    "hide-not-slide",
    _LOCKS + ", so it is displayed at {displayed:p} and ranked at {ranked:p}. It has no discretion while our "
    "own book displays {sign:an offer/a bid} there.",
)
_RETURNED = {
    reason: reason._replace(
        topic="routed-returned", pattern=reason.pattern + " Being back from routing, it follows that quote."
    )
    for reason in (_HIDDEN_NOT_SLID, _SUSPENDED)
}
_JOINED_ISO = Reason(
    "joined-iso",
    Kind.REPRICED,
    "unlock-priority",
    "An ISO has cleared the way, so {id} is displayed and ranked at {displayed:p}, behind it.",
)
_CANCELLED_BACK = Reason(
    "cancelled-back", Kind.CANCELLED, "cancel-back", _LOCKS + ", and it asks to be cancelled, not re-priced."
)
_LOCK_ONLY = Reason(
    "lock-only",
    Kind.CANCELLED,
    "slide-lock-only",
    _LOCKS + ". It slides only for a lock, so it is cancelled.",
)
_NO_ROOM = Reason(
    "no-lower-price",
    Kind.CANCELLED,
    "increment",
    _LOCKS + ", and there is no lower price, so it is cancelled.",
)
_HIDDEN_AT_LOCK = Reason(
    "hidden-at-lock", Kind.REPRICED, "hidden-lock", _LOCKS + ", so it is ranked, unseen, at {ranked:p}."
)
_HIDDEN_AT_MIDPOINT = Reason(
    "hidden-at-midpoint",
    Kind.REPRICED,
    "hidden-midpoint",
    "{id} is hidden and priced through the midpoint, so it is ranked at {ranked:p}, with discretion to "
    "{discretion:p}.",
)
_ODD_LOT_AT_MIDPOINT = Reason(
    "odd-lot-at-midpoint",
    Kind.REPRICED,
    "odd-lot-midpoint",
    "{id} is an odd lot priced through the midpoint, so it is ranked at {ranked:p} and displayed at "
    "{displayed:p}, with discretion to {discretion:p}.",
)
_AT_BAND = Reason(
    "at-band",
    Kind.REPRICED,
    "band-reprice",
    "{id} may not {sign:bid above/offer below} the {sign:upper/lower} price band, so it is priced at "
    "{ranked:p}.",
)
_FOLLOWS_BAND = Reason(
    "follows-band",
    Kind.REPRICED,
    "band-follow",
    "{id} is priced at {ranked:p}, the {sign:upper/lower} price band, and will follow the band as it moves.",
)
_MARKET_AT_BAND = _FOLLOWS_BAND._replace(topic="market-at-band")
_BEYOND_BAND = Reason(
    "beyond-band",
    Kind.CANCELLED,
    "cancel-back",
    "{id} is priced beyond the {sign:upper/lower} band of {band:p}, and asks to be cancelled, not re-priced.",
)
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

_MULTIPLE = (Reprice.SLIDE_MULTIPLE, Reprice.ADJUST_MULTIPLE)
_ADJUSTING = (Reprice.ADJUST, Reprice.ADJUST_MULTIPLE)


def instruction(listing: Listing, order: Order) -> Reprice:
    """What the order does about a lock."""
    asked = order.terms.reprice
    return listing.rules.default_reprice if asked is None or asked is Reprice.SHORT_MULTIPLE else asked


def keeps_following(listing: Listing, order: Order) -> bool:
    """Whether the order is re-priced as often as the market allows, and not just once."""
    return order.terms.reprice in _MULTIPLE or order.limit is None or is_routed_and_returned(listing, order)


def is_routed_and_returned(listing: Listing, order: Order) -> bool:
    unchosen = order.terms.reprice in (None, Reprice.SHORT_MULTIPLE)
    return order.returned and listing.rules.routed_and_returned and unchosen and order.limit is not None


def own_lock(listing: Listing, order: Order) -> int | None:
    """How far an adjusted Post Only order may move up: to a tick behind what our own book displays."""
    if not order.posted or order.note is not Note.ADJUSTED or not order.terms.post_only:
        return None
    own = listing.sides[-order.sign].best_shown()
    return None if own is None else step(own, -order.sign, listing.tick)


def follows_band(listing: Listing, order: Order) -> bool:
    strategy = listing.rules.strategies[order.strategy]
    return order.limit is None or (strategy.reaches_all and order.routes and not listing.restricts(order))


def ranks_at_midpoint(listing: Listing, order: Order) -> bool:
    """Whether the order is of a kind that is never ranked through the midpoint."""
    return listing.rules.hidden is Hidden.AT_MIDPOINT and (order.hidden or order.qty < listing.lot)


def place(listing: Listing, order: Order) -> Placement:
    sign = order.sign
    price = tighter(sign, order.goal, listing.band(sign))
    banded = price != order.goal
    if banded and order.terms.reprice is Reprice.CANCEL_BACK and not order.posted:
        return Placement(_BEYOND_BAND, {"band": price})
    placement = _for_the_quotes(listing, order, price)
    if banded:
        follows = follows_band(listing, order)
        if placement.reason.kind is Kind.POSTED:
            reason = _FOLLOWS_BAND if follows else _AT_BAND
            if order.at_market and (not order.routes or listing.restricts(order)):
                reason = _MARKET_AT_BAND
            placement = placement._replace(reason=reason, note=Note.AT_BAND)
        if not follows:
            placement = placement._replace(goal=placement.goal or price)
    if order.terms.discretion is not None:
        placement = placement._replace(discretion=order.terms.discretion)
    return placement._replace(tier=Tier.HIDDEN) if order.hidden else placement


def _for_the_quotes(listing: Listing, order: Order, price: int) -> Placement:
    sign = order.sign
    away = listing.away.best.price(-sign)
    bid = listing.bid_to_beat(order)
    if bid is not None and (price <= bid or _still_at_midpoint(listing, order, bid)):
        return _short_sale(listing, order, price, bid)
    cancels = order.terms.reprice is Reprice.CANCEL_BACK
    waits = listing.rules.post_only_waits or own_lock(listing, order)
    if not order.hidden and order.terms.post_only and waits:
        own = listing.sides[-sign].best_shown()
        away = away if own is None else tighter(sign, own, away)
    if away is None or not reaches(sign, price, away) or (order.hidden and price == away):
        return _at_midpoint(listing, order, price) or _as_asked(order, price)
    figures = {
        "price": price,
        "away": away,
        "locks": price == away,
        "venue": listing.away.leader(-sign),
        "market": order.at_market,
    }
    figures["to"] = order.terms.discretion or away
    if away != listing.away.best.price(-sign):
        figures["venue"] = listing.rules.venue
    if order.iso and not order.hidden:
        return Placement(POSTED_ISO, figures, price, price)
    if cancels:
        return Placement(_CANCELLED_BACK, figures)
    if placement := _at_midpoint(listing, order, price):
        return placement
    if order.hidden and order.terms.reprice is Reprice.SLIDE_LOCK_ONLY and not order.posted:
        return Placement(_LOCK_ONLY, figures)
    if order.hidden:
        return Placement(_HIDDEN_AT_LOCK, figures, away, None, note=Note.AT_LOCK, goal=away)
    return _behind_the_lock(listing, order, away, Placement(_SLID, figures))


def _as_asked(order: Order, price: int) -> Placement:
    if order.hidden:
        note = order.note if order.posted and order.note is Note.AT_LOCK else Note.NONE
        return Placement(POSTED_HIDDEN, {"price": price}, price, None, note=note)
    return Placement(POSTED, {"price": price}, price, price)


def _behind_the_lock(listing: Listing, order: Order, away: int, slid: Placement) -> Placement:
    """The three ways to display an order that would lock or cross the quote ``away``."""
    sign, how = order.sign, instruction(listing, order)
    locking, behind = snap(away, -sign, listing.tick), step(away, -sign, listing.tick)
    slid = slid._replace(goal=None if keeps_following(listing, order) else locking)
    if slid.figures["venue"] != listing.rules.venue and swept(listing, order, away):
        return slid._replace(reason=_JOINED_ISO, ranked=locking, displayed=locking)
    if how is Reprice.SLIDE_LOCK_ONLY and not slid.figures["locks"] and not order.posted:
        return slid._replace(reason=_LOCK_ONLY)
    if behind <= 0:
        return slid._replace(reason=_NO_ROOM)
    slid = slid._replace(ranked=away, displayed=behind, note=Note.SLID)
    if how in _ADJUSTING:
        return slid._replace(reason=_ADJUSTED, ranked=behind, note=Note.ADJUSTED)
    if how is not Reprice.HIDE_NOT_SLIDE and not listing.pilot:
        return slid
    midpoint = _midpoint_behind(listing, order, behind, away)
    if how is not Reprice.HIDE_NOT_SLIDE:
        return slid._replace(reason=_SLID_IN_PILOT, ranked=midpoint)
    slid = slid._replace(ranked=midpoint, note=Note.HIDE_NOT_SLIDE)
    own = listing.sides[-sign].best_shown()
    if own is not None and reaches(sign, away, own):
        slid = slid._replace(reason=_SUSPENDED)
    else:
        slid = slid._replace(reason=_HIDDEN_NOT_SLID, discretion=away if midpoint != away else None)
    return slid._replace(reason=_RETURNED[slid.reason]) if is_routed_and_returned(listing, order) else slid


def _midpoint_behind(listing: Listing, order: Order, displayed: int, contra: int) -> int:
    """The midpoint once an order is displayed one tick behind the best price on the other side.

    An odd lot does not narrow the NBBO, whose midpoint may then be no better than where it is displayed.
    """
    sign = order.sign
    away = listing.away.best.price(sign)
    level = listing.sides[sign].levels.get(displayed)
    shown = level.shown if level else 0
    if order.slot is None or order.displayed != displayed:
        shown += min(order.open, order.terms.floor or order.open)
    if shown < listing.lot and (away is None or not reaches(sign, away, displayed)):
        return displayed
    return tighter(sign, (tighter(-sign, displayed, away) + contra) // 2, contra)


def _at_midpoint(listing: Listing, order: Order, price: int) -> Placement | None:
    if not ranks_at_midpoint(listing, order) or order.iso:
        return None
    sign, away = order.sign, listing.away.best.price(-order.sign)
    midpoint = listing.reference().midpoint
    if midpoint is None or reaches(sign, midpoint, price):
        return None
    ranked = tighter(sign, midpoint, away)
    if order.hidden:
        return Placement(_HIDDEN_AT_MIDPOINT, {}, ranked, None, price, Note.AT_MIDPOINT)
    displayed = snap(ranked, -sign)
    if displayed == away:
        displayed = step(displayed, -sign)
    if displayed <= 0:
        return None
    return Placement(
        _ODD_LOT_AT_MIDPOINT, {}, ranked, displayed, price, Note.AT_MIDPOINT, follower=Follower.PEG
    )


def _still_at_midpoint(listing: Listing, order: Order, bid: int) -> bool:
    """Whether a short sale that has made its last move is still ranked between the bid and its display."""
    if not order.posted or order.note is not Note.SHORT or order.ranked == order.displayed:
        return False
    lowest = max(order.limit or 0, listing.band(-1) or 0)
    return lowest <= bid and order.displayed == order.goal == step(bid, 1, listing.tick)


def _short_sale(listing: Listing, order: Order, price: int, bid: int) -> Placement:
    figures = {"price": price, "bid": bid, "market": order.at_market}
    if order.iso:
        return Placement(_SHORT_ISO, figures)
    if order.terms.reprice is Reprice.CANCEL_BACK:
        return Placement(_SHORT_CANCELLED, figures)
    permitted = step(bid, 1, listing.tick)
    if order.hidden and listing.rules.hidden is Hidden.AT_MIDPOINT:
        midpoint = listing.reference().midpoint
        if midpoint is not None and midpoint > permitted:
            return Placement(_ABOVE_BID_UNSEEN, figures, midpoint, None, permitted, Note.SHORT)
        ranked = midpoint if midpoint is not None and midpoint > bid else permitted
        return Placement(_ABOVE_BID, figures, ranked, None, note=Note.SHORT)
    if odd_lot := _at_midpoint(listing, order, permitted):
        return odd_lot
    how = order.terms.reprice
    adjusts = how in _ADJUSTING or (order.routes and how is not Reprice.HIDE_NOT_SLIDE)
    if adjusts and listing.rules.short_adjust:
        return Placement(
            _SHORT_ADJUSTED, figures, permitted, None if order.hidden else permitted, note=Note.SHORT
        )
    moved_before = (
        order.posted and order.note is Note.SHORT and permitted < (order.displayed or order.ranked or 0)
    )
    follows = order.terms.reprice in (*_MULTIPLE, Reprice.SHORT_MULTIPLE)
    displayed = None if order.hidden else permitted
    placement = Placement(_ABOVE_BID, figures, permitted, displayed, note=Note.SHORT)
    if not follows and (moved_before or not listing.rules.short_second_move):
        placement = placement._replace(goal=permitted)
    if displayed and instruction(listing, order) is Reprice.HIDE_NOT_SLIDE:
        midpoint = _midpoint_behind(listing, order, permitted, bid)
        if bid < midpoint < permitted:
            return placement._replace(reason=_ABOVE_BID_AT_MIDPOINT, ranked=midpoint)
    return placement
