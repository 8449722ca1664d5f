"""Decides where a routable order goes next. Its strategy is a list of legs, tried in turn.

A leg of lit venues is sized by their quotes and repeats, a price level at a time, until none is within
reach. Any other leg is one venue, which is sent the whole order, since nobody can see what it holds.
"""

from functools import lru_cache
from typing import NamedTuple

from ladderlab.engine.exchange.pricing.limits import own_price, trade_limit
from ladderlab.engine.exchange.state import routability
from ladderlab.engine.exchange.state.order import Child, Order
from ladderlab.engine.exchange.state.routability import strategy_of
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.prices import snap, tighter
from ladderlab.engine.model.terms import MIDPOINT_PEGS, RouteStyle
from ladderlab.engine.model.venues import DARK_VENUES, LIT_VENUES
from ladderlab.engine.rulebooks.routes import SISTER, Auction, Strategy


class Leg(NamedTuple):
    venues: tuple[str, ...]
    quoted: bool = False
    midpoint: bool = False


def routing_price(stock: Stock, order: Order) -> int | None:
    price = own_price(stock, order)
    if price is None or order.terms.peg in MIDPOINT_PEGS:
        return price
    return snap(tighter(order.sign, price, stock.band(order.sign)), -order.sign)


def venue_named(stock: Stock, name: str) -> str:
    return stock.rules.sister if name == SISTER else name


def best_lawful(stock: Stock, sign: int) -> int | None:
    """The worst price at which another venue may fill a buy (1) or sell (-1) that is not an ISO."""
    nbbo = stock.nbbo()
    return trade_limit(stock, sign, nbbo) if nbbo.crossed else nbbo.price(-sign)


def next_wave(stock: Stock, order: Order) -> tuple[Child, ...]:
    """The shares to send now, moving the order along its legs; none when its strategy is used up."""
    price = routing_price(stock, order)
    if price is None or stock.beyond_band(order.sign):
        return ()
    strategy = strategy_of(stock, order)
    legs = _legs(stock, order, strategy)
    # A strategy with no lit venue on it is asked for by name, so it goes whatever the lit quotes say.
    goes = routability.marketable(stock, order, price) or strategy.takes_destinations or strategy.midpoint
    goes = goes or all(leg.midpoint or leg.venues[0] in DARK_VENUES for leg in legs)
    while goes and order.leg < len(legs):
        leg = legs[order.leg]
        if leg.quoted and (wave := _for_quotes(stock, order, strategy, leg.venues, price)):
            return wave
        order.leg += 1
        if not leg.quoted:
            venue = leg.venues[0]
            due = stock.core.time + stock.core.delay_to(venue)
            return (Child(venue, order.open, price, due, strategy.bypasses_book, leg.midpoint),)
    return ()


def sees_shares(stock: Stock, order: Order) -> bool:
    """Whether a lit venue on its strategy shows a quote that the order could take now."""
    price, strategy = routing_price(stock, order), strategy_of(stock, order)
    legs = (leg for leg in _legs(stock, order, strategy) if not leg.midpoint)
    return price is not None and any(_for_quotes(stock, order, strategy, leg.venues, price) for leg in legs)


def _legs(stock: Stock, order: Order, strategy: Strategy) -> list[Leg]:
    if order.detour:
        return [Leg(tuple(dict.fromkeys((order.detour, *LIT_VENUES))), quoted=True)]
    if strategy.auction is Auction.OPENING:
        return []
    away, table = stock.away, stock.core.tables.get(order.strategy, strategy.table)
    if strategy.midpoint:
        return [Leg((venue,), midpoint=True) for venue in table if (venue, 1) in away.midpoints]
    dark, lit = _table_legs(table, strategy.table_ends)
    known = away.venues()
    legs = [leg for leg in dark if leg.venues[0] in known] + lit
    for name in strategy.then + order.terms.destinations:
        at_midpoint = strategy.then_at_midpoint or order.terms.peg in MIDPOINT_PEGS
        legs.append(Leg((venue_named(stock, name),), midpoint=at_midpoint))
    return legs


@lru_cache(maxsize=256)
def _table_legs(table: tuple[str, ...], ends: tuple[str, ...]) -> tuple[list[Leg], list[Leg]]:
    """A leg for each dark venue, and one for all the lit ones."""
    lit = (*(venue for venue in table if venue not in DARK_VENUES + ends), *ends)
    return [Leg((venue,)) for venue in table if venue in DARK_VENUES], [Leg(lit, quoted=True)] if lit else []


def _for_quotes(
    stock: Stock, order: Order, strategy: Strategy, venues: tuple[str, ...], price: int
) -> tuple[Child, ...]:
    sign, away, core = order.sign, stock.away, stock.core
    sweeping = strategy.sweeps or order.terms.route_style is RouteStyle.TO_FILL
    limit = tighter(sign, price, best_lawful(stock, sign))
    if sweeping and not stock.nbbo().crossed:
        # A sweep may pass better quotes only by taking them, so it stops at those it will not visit.
        limit = tighter(sign, price, stock.sides[-sign].protected()[0])
        for venue, quote in away.lit.items():
            limit = limit if venue in venues else tighter(sign, limit, quote.price(-sign))
    quotes = [
        (quoted, venue)
        for venue, quoted in away.within(sign, limit)
        if venue in venues and stock.within_bands(quoted)
    ]
    quotes.sort(key=lambda quote: (sign * quote[0], venues.index(quote[1])))
    wave, left = [], order.open
    for quoted, venue in quotes[:1] if strategy.one_at_a_time and not order.detour else quotes:
        if left and (sweeping or quoted == quotes[0][0]):
            qty = min(left, away.lit[venue].size(-sign))
            wave.append(Child(venue, qty, quoted, core.time + core.delay_to(venue), sweeping, midpoint=False))
            left -= qty
    return tuple(wave)
