"""A last sale, ours or anyone's, and what it sets off: stop orders and the short-sale restriction."""

from ladderlab.engine.exchange import custody
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.market import breaker, hours
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.model.views import Hold

_REACHED = "A sale at {price:p} reaches {id}'s stop price of {stop:p}, so it becomes "
_STOP = Reason("stop-triggered", Kind.RELEASED, "stop", _REACHED + "a market order.")
_STOP_LIMIT = Reason(
    "stop-limit-triggered", Kind.RELEASED, "stop-limit", _REACHED + "a limit order at {limit:p}."
)
_RESTRICTED = Reason(
    "short-restriction-triggered",
    Kind.STATE,
    "short-trigger",
    "{symbol} has traded at {price:p}, 10% or more below its close of {close:p}: short sales are now "
    "restricted.",
)


def record(listing: Listing, qty: int, price: int, venue: str | None) -> None:
    time = listing.core.time
    listing.last = price
    if qty:
        listing.volumes[price] = listing.volumes.get(price, 0) + qty
    if venue == listing.listed_on and (time >= hours.OPEN or listing.halt):
        listing.saw_trade = True
        listing.listing_traded = listing.listing_traded or time >= hours.OPEN
    if hours.in_regular_hours(time):
        if listing.computed_bands:
            listing.computed_bands.add_sale(time, price)
        if listing.rules.circuit_breakers:
            _watch_for_sharp_move(listing, price)
        if trips_restriction(listing, price) and not listing.short_restricted:
            listing.tripped_at = listing.tripped_at or price
    if listing.held.get(Hold.STOP):
        _trigger_stops(listing, price)


def trips_restriction(listing: Listing, price: int) -> bool:
    return listing.close is not None and price * 10 <= listing.close * 9


def start_restriction(listing: Listing) -> None:
    """Called between sweeps, never within one: the order that trips Rule 201 finishes its trades first."""
    if listing.tripped_at is not None:
        listing.short_restricted = True
        listing.emit(_RESTRICTED, price=listing.tripped_at, close=listing.close)
        listing.tripped_at = None


def _watch_for_sharp_move(listing: Listing, price: int) -> None:
    time, percent = listing.core.time, listing.core.settings["circuit-breaker"]
    if percent and not (listing.bands or listing.halt or hours.near_open_or_close(time)):
        percent = breaker.threshold(percent, listing.tier, listing.close or price)
        if start := breaker.moved_from(listing.recent_sales, time, price, percent):
            listing.sharp_move = listing.sharp_move or (start, price)


def _trigger_stops(listing: Listing, price: int) -> None:
    for order in listing.holding(Hold.STOP):
        stop = order.terms.stop or 0
        if reaches(order.sign, price, stop) and (order.limit or hours.in_regular_hours(listing.core.time)):
            order.triggered = True
            order.stamp = order.received = listing.core.stamp()
            listing.emit(
                _STOP_LIMIT if order.limit else _STOP, order, price=price, stop=stop, limit=order.limit
            )
            custody.requeue(listing, order)
