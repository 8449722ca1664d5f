"""Sends an order to other venues, fills it there, and brings back what is left.

The whole order leaves the book while any of it is out, and arrives again when the last answer is in.
"""

from ladderlab.engine.exchange import custody, fills, itinerary, sales, supplemental
from ladderlab.engine.exchange.core import Alarm
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Child, Order
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches, tighter
from ladderlab.engine.model.terms import Unfilled
from ladderlab.engine.model.venues import DARK_VENUES
from ladderlab.engine.model.views import Hold

_SENDS = "{id} ({strategy}) sends {qty:n} to {venue}"
_TO_QUOTE = Reason(
    "routed",
    Kind.ROUTED,
    "routing",
    _SENDS + ", which {sign:offers/bids} {price:p}: our book has nothing as good.",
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
_AT_MIDPOINT = Reason("routed-fill-midpoint", Kind.TRADE, "routing", _TRADES + ", at the midpoint.")


def send(listing: Listing, order: Order) -> bool:
    """Route the order's next wave, if it has one. True when that has disposed of the order for now."""
    if not itinerary.routable(listing, order):
        return False
    wave = itinerary.next_wave(listing, order)
    if not wave and order.terms.unfilled is Unfilled.REPEAT and order.traded > order.traded_before_lap:
        order.leg, order.traded_before_lap = 0, order.traded
        wave = itinerary.next_wave(listing, order)
    if not wave:
        return False
    if not itinerary.strategy_of(listing, order).bypasses_book and supplemental.intercept(listing, order):
        return True
    order.wave, order.posted, order.delay_served = wave, False, False
    for child in wave:
        reason = _why_sent(listing, order, child)
        strategy = itinerary.strategy_name(order)
        listing.emit(reason, order, strategy=strategy, venue=child.venue, qty=child.qty, price=child.price)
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
            listing.emit(_RETURNED, order, qty=unfilled, venue=child.venue)
    if order.wave:
        due, venues = max(child.due for child in order.wave), ", ".join(child.venue for child in order.wave)
        custody.hold(listing, order, Hold.ROUTING, due, venues)
    elif order.open:
        custody.requeue(listing, order, first=True)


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
    quoted = (
        child.venue not in DARK_VENUES and listing.away.quote(child.venue).price(-order.sign) == child.price
    )
    return _TO_QUOTE if quoted and child.price == listing.away.best.price(-order.sign) else _TO_TRY


def _execute(listing: Listing, order: Order, child: Child) -> int:
    """Trade with the venue's midpoint liquidity, then its quote. Returns the shares filled."""
    sign, away, venue = order.sign, listing.away, child.venue
    nbbo, filled = listing.nbbo(), 0
    waiting = away.midpoints.get((venue, -sign), 0)
    midpoint = None if nbbo.locked or nbbo.crossed else nbbo.midpoint
    # An ISO has promised to take the displayed quote, so it leaves the midpoint alone.
    if waiting and midpoint and not child.iso and _may_trade(listing, order, child.price, midpoint):
        filled = min(waiting, child.qty)
        away.midpoints[venue, -sign] -= filled
        _fill(listing, _AT_MIDPOINT, order, venue, filled, midpoint)
    quote = away.quote(venue)
    price = quote.price(-sign)
    if price is None or child.midpoint or filled == child.qty:
        return filled
    if venue in DARK_VENUES and not nbbo.crossed:
        price = tighter(-sign, price, nbbo.price(sign))
    limit = child.price if child.iso else tighter(sign, child.price, itinerary.best_lawful(listing, sign))
    if not _may_trade(listing, order, limit, price):
        return filled
    qty = min(child.qty - filled, quote.size(-sign))
    away.use_up(venue, -sign, qty)
    _fill(listing, _AT_QUOTE, order, venue, qty, price)
    return filled + qty


def _may_trade(listing: Listing, order: Order, limit: int, price: int) -> bool:
    return reaches(order.sign, limit, price) and listing.may_trade(order, price)


def _fill(listing: Listing, reason: Reason, order: Order, venue: str, qty: int, price: int) -> None:
    fills.trade_away(listing, reason, order, venue, qty, price, took=True)
    sales.record(listing, qty, price, venue)
