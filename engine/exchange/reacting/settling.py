"""Brings a symbol to rest after any change. When a command returns, nothing is left to do.

One thing happens at a time, the most urgent first: bands, re-pricing, trades between resting orders,
an opening, and only then the next order in line. So each order meets a book that is up to date.
"""

from ladderlab.engine.exchange.entry import arrival, delay, gate
from ladderlab.engine.exchange.matching import last_sale
from ladderlab.engine.exchange.reacting import following, luld, opening, uncrossing, waking
from ladderlab.engine.exchange.routing import post_to_away
from ladderlab.engine.exchange.state.stock import Inside, Stock
from ladderlab.engine.market import hours
from ladderlab.engine.model.prices import NEVER
from ladderlab.engine.model.views import Hold
from ladderlab.engine.rulebooks.routes import DEFAULT_STRATEGY

_FIRST_TRADE = Hold.FIRST_TRADE


def settle(stock: Stock) -> None:
    while _step(stock):
        pass
    if stock.rules.flicker_cancel:
        delay.watch_for_crosses(stock)
    if stock.bands or stock.limit_state:
        luld.watch_limit_state(stock)
    # Computed bands stand still in a limit state, and are due as soon as it ends.
    if stock.core.time >= stock.bands_stand_until and luld.refresh(stock):
        settle(stock)
    else:
        _take_stock(stock)


def _step(stock: Stock) -> bool:
    if stock.tripped_at:
        last_sale.start_restriction(stock)
    if stock.sharp_move:
        luld.trip_breaker(stock, *stock.sharp_move)
    if stock.posted_away or stock.away.posted:
        post_to_away.publish(stock)
    if stock.core.time >= stock.bands_stand_until and luld.refresh(stock):
        return True
    if stock.watchers.turns and following.follow(stock):
        return True
    if _may_overlap(stock) and uncrossing.uncross(stock):
        return True
    if (stock.halt or not stock.opened) and not stock.arrivals and opening.review(stock):
        return True
    if stock.arrivals:
        arrival.arrive(stock, stock.arrivals.popleft())
        return True
    if stock.listing_traded and stock.held[_FIRST_TRADE] and gate.release(stock):
        return True
    return bool(stock.delayed) and delay.release_early(stock)


def _may_overlap(stock: Stock) -> bool:
    bids, asks = stock.bids, stock.asks
    if bids.ranged or asks.ranged:
        return (bids.furthest() or -NEVER) >= (asks.furthest() or NEVER)
    return bids.top + asks.top >= 0


def _take_stock(stock: Stock) -> None:
    """Work out what the next commands may take for granted. Those that undo any of it settle again."""
    core = stock.core
    if not stock.routine:
        stock.routine = (
            stock.opened
            and hours.in_regular_hours(core.time)
            and not (stock.halt or stock.pilot or stock.delayed or DEFAULT_STRATEGY in core.tables)
        )
    stock.unsettled = not stock.routine or bool(stock.posted_away or stock.crossed)
    stock.direct_until = stock.bands_stand_until if stock.routine and not core.marks else 0
    stock.idle_sales = (0, 0) if waking.follow_sales(stock) else last_sale.idle_range(stock)
    overlap, nbbo, away = _may_overlap(stock), stock.nbbo(), stock.away.top
    stock.calm = not overlap and _is_calm(stock, nbbo)
    bids, asks = stock.bids, stock.asks
    bid, ask = bids.top if bids.top > away[1] else away[1], asks.top if asks.top > away[-1] else away[-1]
    by_rule = bid + ask >= 0 or stock.rules.taker_delay
    for side, contra in ((bids, asks), (asks, bids)):
        locking = -away[contra.sign]
        side.takes_to = None if by_rule or contra.ranged else side.band if side.band < locking else locking
        side.clear_to, side.enough = side.band if side.band < locking else locking - 1, side.lot
        if overlap or contra.ranged:
            met_from = side.sign * (contra.furthest() or 0)
            if contra.ranged:
                side.clear_to = min(side.clear_to, met_from - 1)
            if overlap:  # any order that comes or goes there may be what keeps two others apart
                side.floor, side.enough = min(side.floor, met_from - 1), NEVER


def _is_calm(stock: Stock, nbbo: Inside) -> bool:
    if not (stock.watchers.turns or stock.bands):
        return True
    bid, _, ask, _ = stock.away.best
    if stock.bands and not (bid and ask and stock.bands[0] < bid and ask < stock.bands[1]):
        return False
    return not (nbbo.locked or nbbo.crossed) and waking.ignore_our_prices(stock)
