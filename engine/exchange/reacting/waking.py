"""Files each watcher by what would move it, so that a change in the market wakes only those it may move.

An order at its limit is *parked*: it stays as it is until one price, its gauge, falls to its threshold. Both
are signed, as for the order's side. Any other joins the *group* for the prices that it is worked out from.
Waking an order for nothing costs only time, so every doubt is settled that way.
"""

from ladderlab.engine.exchange.pricing import elections, midpoint_rank, pegs
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.prices import NEVER
from ladderlab.engine.model.terms import Peg, Reprice
from ladderlab.engine.model.views import Note

# The gauges: the away quote opposite; that or the midpoint; and what each kind of peg follows.
_AWAY, _AWAY_OR_MIDPOINT, _OWN_SIDE, _OTHER_SIDE, _MIDPOINT, _INSIDE_OWN_SIDE = range(6)
_PEG_GAUGES = {
    Peg.PRIMARY: _OWN_SIDE,
    Peg.MDO: _OWN_SIDE,
    Peg.SUPPLEMENTAL: _OWN_SIDE,
    Peg.MARKET: _OTHER_SIDE,
    Peg.MID: _MIDPOINT,
    Peg.MID_ALT: _INSIDE_OWN_SIDE,
}
# The groups: the away offer (1, for buys) or bid (-1); the pegs' NBBO; those together; every best price, here
# and at each venue; and that with the last sale.
_REFERENCE, _QUOTES, _BOOK, _SALES = range(2, 6)

_MAKER, _MDO = Peg.MARKET_MAKER, Peg.MDO
_HELD_BY_LIMIT = (Note.AT_LIMIT, Note.DORMANT)
_HIDE_NOT_SLIDE, _ADJUSTED = Reprice.HIDE_NOT_SLIDE, Note.ADJUSTED


def wake(stock: Stock) -> None:
    """Make due the watchers that the market may have moved since they were filed."""
    watchers = stock.watchers
    woken: list[str] = []
    if watchers.parked and (quotes := (stock.reference(), stock.away.top, stock.bands)) != watchers.gauged:
        watchers.gauged = quotes
        for (gauge, sign), parked in watchers.parked.items():
            level = _read(stock, gauge, sign)
            if level <= parked.highest:
                woken += parked.reached(level)
    for group, ids in watchers.groups.items():
        if _prices(stock, group) != watchers.seen[group]:
            woken += ids
    for id in woken:
        watchers.wake(id)


def park(stock: Stock, order: Order) -> bool:
    """Park a watcher that is at its limit, if the market is clear of it. It then needs no closer look."""
    if parking := _parking(stock, order):
        gauge, threshold = parking
        if _read(stock, gauge, order.sign) > threshold:
            if not stock.watchers.parked:
                stock.watchers.gauged = None
            stock.watchers.park(order.id, (gauge, order.sign), threshold)
            return True
    return False


def file(stock: Stock, order: Order) -> None:
    """File a watcher that is where it belongs, in a market for which `wake` has been called."""
    if park(stock, order):
        return
    watchers = stock.watchers
    group = _group(stock, order)
    if group not in watchers.groups:
        watchers.seen[group] = _prices(stock, group)
    watchers.group(order.id, group)


def ignore_our_prices(stock: Stock) -> bool:
    """Whether no watcher can be moved by ordinary orders, which never lock an away quote."""
    watchers, away = stock.watchers, stock.away.top
    if stock.sweeps or (watchers.groups and max(watchers.groups) >= _REFERENCE):
        return False
    # Such orders leave the NBBO between the away quotes, so no gauge falls below the one on its own side.
    for (gauge, sign), parked in watchers.parked.items():
        if gauge != _AWAY and (parked.highest >= away[sign] or away[-sign] == -NEVER):
            return False
    return True


def follow_sales(stock: Stock) -> bool:
    return _SALES in stock.watchers.groups


def _parking(stock: Stock, order: Order) -> tuple[int, int] | None:
    """The gauge and threshold of an order that has nowhere to go while the market keeps away."""
    terms, sign, limit = order.terms, order.sign, order.limit
    if limit is None or order.shown_at_bid or stock.restricts(order):
        return None
    if terms.peg is not None:
        if terms.peg is _MAKER or order.note not in _HELD_BY_LIMIT:
            return None
        behind = max(0, -sign * terms.offset) if terms.offset else 0
        return _PEG_GAUGES[terms.peg], sign * limit + behind + stock.tick - 1
    price = order.working_limit
    if order.ranked != price or order.banded or order.quotes_tried:
        return None
    if order.displayed is not None and (order.displayed != price or terms.post_only):
        return None
    gauge = _AWAY_OR_MIDPOINT if midpoint_rank.ranks_at_midpoint(stock, order) else _AWAY
    return gauge, sign * (limit if terms.reroute else price)


def _read(stock: Stock, gauge: int, sign: int) -> int:
    if gauge == _AWAY:
        return -stock.away.top[-sign]
    bid, ask, midpoint, locked, crossed = stock.reference()
    if gauge == _AWAY_OR_MIDPOINT:
        return min(-stock.away.top[-sign], NEVER if midpoint is None else sign * midpoint)
    same, other = (bid, ask) if sign > 0 else (ask, bid)
    if gauge == _OWN_SIDE:
        return -NEVER if same is None else sign * (other or 0 if crossed else same)
    if gauge == _OTHER_SIDE:
        return -NEVER if other is None else sign * other
    if midpoint is None or same is None or locked or crossed or not stock.within_bands(midpoint):
        return -NEVER
    return sign * (midpoint if gauge == _MIDPOINT else same)


def _group(stock: Stock, order: Order) -> int:
    terms, traits = order.terms, order.traits
    if terms.peg is _MAKER:
        return _SALES
    if order.shown_at_bid or stock.restricts(order) or stock.pilot:
        return _BOOK
    if terms.peg is not None:
        if pegs.never_takes(stock, order) or (terms.post_only and not traits.hidden):
            return _BOOK
        return _REFERENCE if traits.hidden else _QUOTES
    may_leave = traits.routes and (terms.reroute or traits.hidden or order.banded or order.quotes_tried)
    minds_our_book = terms.post_only and (stock.rules.post_only_waits or order.note is _ADJUSTED)
    hides = not traits.hidden and elections.instruction(stock, order) is _HIDE_NOT_SLIDE
    if may_leave or minds_our_book or hides or order.limit is None:
        return _BOOK
    return _QUOTES if midpoint_rank.ranks_at_midpoint(stock, order) else order.sign


def _prices(stock: Stock, group: int) -> tuple[object, ...]:
    """All that the orders in a group depend on."""
    if group == _REFERENCE:
        return stock.reference(), stock.bands
    if group < _BOOK and not stock.sweeps:
        if group == _QUOTES:
            return stock.reference(), stock.away.top, stock.bands
        return stock.away.top[-group], stock.bands
    own = [
        (side.top, side.prices or side.look(), pegs.mdo_obstacle(stock, sign))
        for sign, side in stock.sides.items()
    ]
    venues = [(quote.bid, quote.ask) for quote in stock.away.lit.values()]
    return own, venues, stock.bands, tuple(stock.sweeps.items()), stock.last if group == _SALES else None
