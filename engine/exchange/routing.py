"""Sends an order to other venues, fills it there, and brings back what is left.

The whole order leaves the book while any of it is out, and arrives again when the last answer is in.
"""

from typing import Any

from ladderlab.engine.exchange import custody, elsewhere, fills, itinerary, sales, supplemental
from ladderlab.engine.exchange.core import Alarm
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Child, Order
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches, tighter
from ladderlab.engine.model.terms import Unfilled
from ladderlab.engine.model.venues import DARK_VENUES
from ladderlab.engine.model.views import NO_QUOTE, Hold, Status

_SENDS = "{id} ({strategy}) sends {qty:n} to {venue}"
_TO_QUOTE = Reason(
    "routed",
    Kind.ROUTED,
    "routing",
    _SENDS + ", which {sign:offers/bids} {price:p}: our book has nothing as good.",
)
_PAST_OUR_BOOK = _TO_QUOTE._replace(
    pattern=_SENDS + ", which {sign:offers/bids} {price:p}: nothing as good here can trade with it."
)
_ONWARD = Reason(
    "routed-onward",
    Kind.ROUTED,
    "strategies",
    "{via} routes {qty:n} of {id}'s shares on to {venue}, which {sign:offers/bids} {price:p}.",
)
_AT_ONCE = Reason(
    "routed-sweep",
    Kind.ROUTED,
    "route-style",
    _SENDS + " for its quote of {price:p}, taking every level at once.",
)
_SWEEP = _AT_ONCE._replace(topic="sweeps")
_DETOUR = _TO_QUOTE._replace(pattern="{id} sends {qty:n} to {venue}, which {sign:offers/bids} {price:p}.")
_TO_NAMED = Reason(
    "routed-as-told", Kind.ROUTED, "destination", _SENDS + ", as it asks, to trade at {price:p} or better."
)
_TO_TRY = Reason(
    "routed-to-try", Kind.ROUTED, "strategies", _SENDS + ", to trade there at {price:p} or better."
)
_TO_MIDPOINT = Reason(
    "routed-to-midpoint", Kind.ROUTED, "midpoint-routing", _SENDS + ", for its midpoint liquidity."
)
_DIRECTED = Reason(
    "routed-iso", Kind.ROUTED, "directed-iso", _SENDS + " as an ISO at {price:p}, past our book."
)
_RETURNED = Reason(
    "returned", Kind.ROUTED, "routing", "{qty:n} of {id}'s shares come back unfilled from {venue}."
)
_TRADES = "{id} {sign:buys/sells} {qty:n} at {price:p} on {venue}"
_AT_QUOTE = Reason("routed-fill", Kind.TRADE, "routing", _TRADES + ".")
_WITH_POSTED = Reason(
    "routed-fill-posted", Kind.TRADE, "routing", _TRADES + ", with an order that we had posted there."
)
_AT_MIDPOINT = Reason("routed-fill-midpoint", Kind.TRADE, "routing", _TRADES + ", at the midpoint.")


def send(listing: Listing, order: Order) -> bool:
    """Route the order's next wave, if it has one. True when that has disposed of the order for now."""
    if not itinerary.routable(listing, order):
        return False
    wave = itinerary.next_wave(listing, order)
    if not wave and order.terms.unfilled is Unfilled.REPEAT and _goes_round_again(listing, order):
        order.leg, order.lap = 0, (order.traded, listing.core.time)
        wave = itinerary.next_wave(listing, order)
    if not wave:
        return False
    if not itinerary.strategy_of(listing, order).bypasses_book and supplemental.intercept(listing, order):
        return True
    order.wave, order.posted, order.delay_served, order.returned = wave, False, False, True
    for child in wave:
        reason = _why_sent(listing, order, child)
        itinerary.report(listing, reason, order, venue=child.venue, qty=child.qty, price=child.price)
    for due in sorted({child.due for child in wave} - {listing.core.time}):
        listing.core.set_timer(due, Alarm.ROUTE, listing.symbol, order.id)
    land(listing, order)
    return True


def land(listing: Listing, order: Order) -> None:
    """Let the shares that have reached their venues trade there."""
    now = listing.core.time
    arrived = [child for child in order.wave if child.due <= now]
    order.wave = tuple(child for child in order.wave if child.due > now)
    for child in arrived:
        if unfilled := child.qty - _execute(listing, order, child):
            itinerary.report(listing, _RETURNED, order, qty=unfilled, venue=child.venue)
    if order.wave:
        due, venues = max(child.due for child in order.wave), ", ".join(child.venue for child in order.wave)
        custody.hold(listing, order, Hold.ROUTING, due, venues)
    elif order.open:
        custody.requeue(listing, order, first=True)


def cancel(listing: Listing, order: Order, reason: Reason, /, **figures: Any) -> None:
    """Cancel an order because its strategy says so."""
    itinerary.report(listing, reason, order, qty=order.open, **figures)
    custody.finish(listing, order, Status.CANCELLED)


def _goes_round_again(listing: Listing, order: Order) -> bool:
    """A lap that took no time and found nothing would find nothing again."""
    traded, began = order.lap
    return order.traded > traded or (listing.core.time > began and itinerary.sees_shares(listing, order))


def _why_sent(listing: Listing, order: Order, child: Child) -> Reason:
    strategy = itinerary.strategy_of(listing, order)
    if child.midpoint:
        return _TO_MIDPOINT
    if order.detour:
        return _DETOUR
    if strategy.takes_destinations:
        return _DIRECTED if strategy.bypasses_book else _TO_NAMED
    if child.iso:
        return _SWEEP if strategy.sweeps else _AT_ONCE
    quoted = listing.away.lit.get(child.venue, NO_QUOTE).price(-order.sign)
    if not quoted == child.price == listing.away.best.price(-order.sign):
        return _TO_TRY
    ours = listing.sides[-order.sign].reach()
    return _PAST_OUR_BOOK if ours is not None and reaches(order.sign, child.price, ours) else _TO_QUOTE


def _execute(listing: Listing, order: Order, child: Child) -> int:
    """Trade with the venue's midpoint liquidity, then its book. Returns the shares filled."""
    sign, away, venue = order.sign, listing.away, child.venue
    nbbo, filled = listing.nbbo(), 0
    waiting = away.midpoints.get((venue, -sign), 0)
    midpoint = None if nbbo.locked or nbbo.crossed else nbbo.midpoint
    # An ISO has promised to take the displayed quote, so it leaves the midpoint alone.
    if waiting and midpoint and not child.iso and _may_trade(listing, order, child.price, midpoint):
        filled = min(waiting, child.qty)
        away.midpoints[venue, -sign] -= filled
        _fill(listing, _AT_MIDPOINT, order, venue, filled, midpoint)
    strategy = itinerary.strategy_of(listing, order)
    onward = strategy.goes_onward and venue in strategy.then and not order.detour
    while filled < child.qty and not child.midpoint:
        left = child._replace(qty=child.qty - filled)
        qty = _take(listing, order, left) or (_send_onward(listing, order, left) if onward else 0)
        if not qty:
            break
        filled += qty
    return filled


def _take(listing: Listing, order: Order, child: Child) -> int:
    """Trade once at the venue: with its quote, or with an order of ours that is posted there."""
    sign, venue, nbbo = order.sign, child.venue, listing.nbbo()
    quote = listing.away.quote(venue)
    price, size = quote.price(-sign), quote.size(-sign)
    if price is not None and venue in DARK_VENUES and not nbbo.crossed:
        price = tighter(-sign, price, nbbo.price(sign))
    posted = elsewhere.first_posted(listing, venue, -sign)
    if posted and (price is None or not reaches(sign, posted.away_price or 0, price)):
        price, size = posted.away_price, posted.open
    else:
        posted = None
    limit = child.price if child.iso else tighter(sign, child.price, itinerary.best_lawful(listing, sign))
    if price is None or not _may_trade(listing, order, limit, price):
        return 0
    qty = min(child.qty, size)
    if posted:
        fills.trade_away(listing, _WITH_POSTED, order, venue, qty, price, took=True, posted=posted)
        sales.record(listing, qty, price, venue)
        elsewhere.publish(listing)
    else:
        listing.away.use_up(venue, -sign, qty)
        _fill(listing, _AT_QUOTE, order, venue, qty, price)
    return qty


def _send_onward(listing: Listing, order: Order, child: Child) -> int:
    """The venue routes shares on to the best protected quote, if they can trade there."""
    sign, away = order.sign, listing.away
    price, venue = away.best.price(-sign), away.leader(-sign)
    limit = tighter(sign, child.price, itinerary.best_lawful(listing, sign))
    if price is None or not _may_trade(listing, order, limit, price):
        return 0
    qty = min(child.qty, away.lit[venue].size(-sign))
    itinerary.report(listing, _ONWARD, order, via=child.venue, venue=venue, qty=qty, price=price)
    return _take(listing, order, child._replace(venue=venue, qty=qty))


def _may_trade(listing: Listing, order: Order, limit: int, price: int) -> bool:
    return reaches(order.sign, limit, price) and listing.may_trade(order, price)


def _fill(listing: Listing, reason: Reason, order: Order, venue: str, qty: int, price: int) -> None:
    fills.trade_away(listing, reason, order, venue, qty, price, took=True)
    sales.record(listing, qty, price, venue)
