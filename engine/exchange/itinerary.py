"""Decides where a routable order goes next. Its strategy is a list of legs, tried in turn.

A leg of lit venues is sized by their quotes and repeats, a price level at a time, until none is within
reach. Any other leg is one venue, which is sent the whole order, since nobody can see what it holds.
"""

from typing import Any, NamedTuple

from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Child, Order
from ladderlab.engine.exchange.reach import own_price, trade_limit
from ladderlab.engine.model.events import Reason
from ladderlab.engine.model.prices import reaches, snap, tighter
from ladderlab.engine.model.terms import MIDPOINT_PEGS, RouteStyle
from ladderlab.engine.model.venues import DARK_VENUES, LIT_VENUES
from ladderlab.engine.model.views import NO_QUOTE
from ladderlab.engine.rulebooks.routes import SISTER, Auction, Strategy


class Leg(NamedTuple):
    venues: tuple[str, ...]
    quoted: bool = False
    midpoint: bool = False


def strategy_of(listing: Listing, order: Order) -> Strategy:
    return listing.rules.strategies[order.strategy]


def report(listing: Listing, reason: Reason, order: Order, /, **figures: Any) -> None:
    """Emit an event about routing. It cites the strategy, unless some instruction brought it about."""
    name = order.strategy
    asked = {"route-style": True, "post-away": order.terms.post_away, "route-remainder": order.terms.unfilled}
    instructed = order.detour or asked.get(reason.topic)
    figures |= {"sign": order.sign, "strategy": name}
    listing.core.emit(reason, listing.symbol, order.id, order.trader, figures, "" if instructed else name)


def end_sweep(listing: Listing, order: Order) -> None:
    """The order is no longer an ISO. A directed one goes on as an ordinary order for the venue it names."""
    order.iso = False
    if strategy_of(listing, order).bypasses_book:
        order.route = "DEST"


def routable(listing: Listing, order: Order) -> bool:
    return order.routes and not listing.restricts(order)


def routing_price(listing: Listing, order: Order) -> int | None:
    price = own_price(listing, order)
    if price is None or order.terms.peg in MIDPOINT_PEGS:
        return price
    return snap(tighter(order.sign, price, listing.band(order.sign)), -order.sign)


def marketable(listing: Listing, order: Order, price: int) -> bool:
    away = listing.away.best.price(-order.sign)
    return away is not None and reaches(order.sign, price, away)


def venue_named(listing: Listing, name: str) -> str:
    return listing.rules.sister if name == SISTER else name


def best_lawful(listing: Listing, sign: int) -> int | None:
    """The worst price at which another venue may fill a buy (1) or sell (-1) that is not an ISO."""
    nbbo = listing.nbbo()
    return trade_limit(listing, sign, nbbo) if nbbo.crossed else nbbo.price(-sign)


def next_wave(listing: Listing, order: Order) -> tuple[Child, ...]:
    """The shares to send now, moving the order along its legs; none when its strategy is used up."""
    price = routing_price(listing, order)
    if price is None or listing.beyond_band(order.sign):
        return ()
    strategy = strategy_of(listing, order)
    legs = _legs(listing, order, strategy)
    # A strategy with no lit venue on it is asked for by name, so it goes whatever the lit quotes say.
    goes = marketable(listing, order, price) or strategy.takes_destinations or strategy.midpoint
    goes = goes or all(leg.midpoint or leg.venues[0] in DARK_VENUES for leg in legs)
    while goes and order.leg < len(legs):
        leg = legs[order.leg]
        if leg.quoted and (wave := _for_quotes(listing, order, strategy, leg.venues, price)):
            return wave
        order.leg += 1
        if not leg.quoted:
            venue = leg.venues[0]
            due = listing.core.time + listing.core.delay_to(venue)
            return (Child(venue, order.open, price, due, strategy.bypasses_book, leg.midpoint),)
    return ()


def sees_shares(listing: Listing, order: Order) -> bool:
    """Whether a lit venue on its strategy shows a quote that the order could take now."""
    price, strategy = routing_price(listing, order), strategy_of(listing, order)
    legs = (leg for leg in _legs(listing, order, strategy) if not leg.midpoint)
    return price is not None and any(_for_quotes(listing, order, strategy, leg.venues, price) for leg in legs)


def quotes_in_reach(listing: Listing, order: Order) -> frozenset[tuple[str, int]]:
    """The away quotes, within the bands, that lock or cross a resting order that may be routed.

    Aggressive and Super Aggressive go by the order's limit, however it has been re-priced.
    """
    price = order.limit if order.terms.reroute and order.limit else order.goal
    if order.terms.peg is not None or not marketable(listing, order, price) or not routable(listing, order):
        return frozenset()
    listing.facing = True
    quotes = listing.away.within(order.sign, price)
    return frozenset((venue, away) for venue, away in quotes if listing.within_bands(away))


def _legs(listing: Listing, order: Order, strategy: Strategy) -> list[Leg]:
    if order.detour:
        return [Leg(tuple(dict.fromkeys((order.detour, *LIT_VENUES))), quoted=True)]
    if strategy.auction is Auction.OPENING:
        return []
    away, table = listing.away, listing.core.tables.get(order.strategy, strategy.table)
    if strategy.midpoint:
        return [Leg((venue,), midpoint=True) for venue in table if (venue, 1) in away.midpoints]
    legs = [Leg((venue,)) for venue in table if venue in DARK_VENUES and away.has(venue)]
    ends = strategy.table_ends
    if lit := (*(venue for venue in table if venue not in DARK_VENUES + ends), *ends):
        legs.append(Leg(lit, quoted=True))
    at_midpoint = strategy.then_at_midpoint or order.terms.peg in MIDPOINT_PEGS
    named = (venue_named(listing, name) for name in strategy.then + order.terms.destinations)
    return legs + [Leg((venue,), midpoint=at_midpoint) for venue in named]


def _for_quotes(
    listing: Listing, order: Order, strategy: Strategy, venues: tuple[str, ...], price: int
) -> tuple[Child, ...]:
    sign, away, core = order.sign, listing.away, listing.core
    sweeping = strategy.sweeps or order.terms.route_style is RouteStyle.TO_FILL
    limit = tighter(sign, price, best_lawful(listing, sign))
    if sweeping and not listing.nbbo().crossed:
        # A sweep may pass better quotes only by taking them, so it stops at those it will not visit.
        limit = tighter(sign, price, listing.sides[-sign].protected()[0])
        for venue, quote in away.lit.items():
            limit = limit if venue in venues else tighter(sign, limit, quote.price(-sign))
    quotes = [
        (quoted, venue)
        for venue in venues
        if (quoted := away.lit.get(venue, NO_QUOTE).price(-sign)) is not None
        and reaches(sign, limit, quoted)
        and listing.within_bands(quoted)
    ]
    quotes.sort(key=lambda quote: sign * quote[0])
    wave, left = [], order.open
    for quoted, venue in quotes[:1] if strategy.one_at_a_time and not order.detour else quotes:
        if left and (sweeping or quoted == quotes[0][0]):
            qty = min(left, away.lit[venue].size(-sign))
            wave.append(Child(venue, qty, quoted, core.time + core.delay_to(venue), sweeping, midpoint=False))
            left -= qty
    return tuple(wave)
