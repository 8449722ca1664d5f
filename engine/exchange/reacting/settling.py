"""Brings a symbol to rest after any change. When a command returns, nothing is left to do.

One thing happens at a time, the most urgent first: bands, re-pricing, trades between resting orders,
an opening, and only then the next order in line. So each order meets a book that is up to date.
"""

from ladderlab.engine.exchange.entry import arrival, delay, gate
from ladderlab.engine.exchange.matching import last_sale
from ladderlab.engine.exchange.reacting import following, luld, opening, uncrossing
from ladderlab.engine.exchange.routing import post_to_away
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.market import hours
from ladderlab.engine.model.views import Hold


def settle(stock: Stock) -> None:
    while _step(stock):
        pass
    if stock.rules.flicker_cancel:
        delay.watch_for_crosses(stock)
    if stock.bands or stock.limit_state:
        luld.watch_limit_state(stock)
    stock.calm = _calm(stock)


def _step(stock: Stock) -> bool:
    last_sale.start_restriction(stock)
    if stock.sharp_move:
        luld.trip_breaker(stock, *stock.sharp_move)
    if stock.away.posted or stock.held.get(Hold.POSTED_AWAY):
        post_to_away.publish(stock)
    banded = stock.bands or stock.fixed_bands or stock.computed_bands
    if (banded and luld.refresh(stock)) or following.follow(stock) or uncrossing.uncross(stock):
        return True
    if (stock.halt or not stock.opened) and not stock.arrivals and opening.review(stock):
        return True
    if stock.arrivals:
        arrival.arrive(stock, stock.arrivals.popleft())
        return True
    if stock.listing_traded and stock.held.get(Hold.FIRST_TRADE) and gate.release(stock):
        return True
    return bool(stock.held.get(Hold.DELAY)) and delay.release_early(stock)


def _calm(stock: Stock) -> bool:
    """Whether plain orders can come, go and trade here without anything else having to happen."""
    if stock.watchers or stock.halt or stock.bands or stock.computed_bands or stock.short_restricted:
        return False
    bids, asks = stock.sides[1], stock.sides[-1]
    if bids.ranged or asks.ranged or stock.crossed or stock.sweeps or any(stock.held.values()):
        return False
    if bids.best is not None and asks.best is not None and bids.best >= asks.best:
        return False
    core = stock.core
    return (
        stock.opened
        and core.time < hours.CLOSE
        and not core.marks
        and not core.settings["circuit-breaker"]
        and stock.listed_on != stock.rules.venue
    )
