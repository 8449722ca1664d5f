"""Brings a symbol to rest after any change. When a command returns, nothing is left to do.

One thing happens at a time, the most urgent first: bands, re-pricing, trades between resting orders,
an opening, and only then the next order in line. So each order meets a book that is up to date.
"""

from ladderlab.engine.exchange import (
    delay,
    elsewhere,
    entry,
    following,
    gate,
    luld,
    opening,
    sales,
    uncrossing,
)
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.market import hours
from ladderlab.engine.model.views import Hold


def settle(listing: Listing) -> None:
    while _step(listing):
        pass
    if listing.rules.flicker_cancel:
        delay.watch_for_crosses(listing)
    if listing.bands or listing.limit_state:
        luld.watch_limit_state(listing)
    listing.calm = _calm(listing)


def _step(listing: Listing) -> bool:
    sales.start_restriction(listing)
    if listing.sharp_move:
        luld.trip_breaker(listing, *listing.sharp_move)
    if listing.away.posted or listing.held.get(Hold.POSTED_AWAY):
        elsewhere.publish(listing)
    banded = listing.bands or listing.fixed_bands or listing.computed_bands
    if (banded and luld.refresh(listing)) or following.follow(listing) or uncrossing.uncross(listing):
        return True
    if (listing.halt or not listing.opened) and not listing.arrivals and opening.review(listing):
        return True
    if listing.arrivals:
        entry.arrive(listing, listing.arrivals.popleft())
        return True
    if listing.listing_traded and listing.held.get(Hold.FIRST_TRADE) and gate.release(listing):
        return True
    return bool(listing.held.get(Hold.DELAY)) and delay.release_early(listing)


def _calm(listing: Listing) -> bool:
    """Whether plain orders can come, go and trade here without anything else having to happen."""
    if (
        listing.watchers
        or listing.halt
        or listing.bands
        or listing.computed_bands
        or listing.short_restricted
    ):
        return False
    bids, asks = listing.sides[1], listing.sides[-1]
    if bids.ranged or asks.ranged or listing.crossed or listing.sweeps or any(listing.held.values()):
        return False
    if bids.best is not None and asks.best is not None and bids.best >= asks.best:
        return False
    core = listing.core
    return (
        listing.opened
        and core.time < hours.CLOSE
        and not core.marks
        and not core.settings["circuit-breaker"]
        and listing.listed_on != listing.rules.venue
    )
