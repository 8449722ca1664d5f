"""Sends an order to other venues, fills it there, and brings back what is left.

The whole order leaves the book while any of it is out, and arrives again when the last answer is in.
"""

from typing import Any

from ladderlab.engine.exchange.matching import last_sale
from ladderlab.engine.exchange.routing import away_fills, itinerary, post_to_away, supplemental
from ladderlab.engine.exchange.state import lifecycle, routability
from ladderlab.engine.exchange.state.core import Alarm
from ladderlab.engine.exchange.state.order import Child, Order
from ladderlab.engine.exchange.state.routability import strategy_of
from ladderlab.engine.exchange.state.stock import Stock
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


def send(stock: Stock, order: Order) -> bool:
    """Route the order's next wave, if it has one. True when that has disposed of the order for now."""
    if not order.traits.routes or stock.restricts(order):
        return False
    price = order.terms.discretion or order.working_limit
    if stock.routine and order.traits.direct and not routability.marketable(stock, order, price):
        return False  # the default strategy goes nowhere unless the order reaches an away quote
    wave = itinerary.next_wave(stock, order)
    if not wave and order.terms.unfilled is Unfilled.REPEAT and _goes_round_again(stock, order):
        order.leg, order.lap = 0, (order.traded, stock.core.time)
        wave = itinerary.next_wave(stock, order)
    if not wave:
        return False
    if not strategy_of(stock, order).bypasses_book and supplemental.intercept(stock, order):
        return True
    order.wave, order.posted, order.delay_served, order.returned = wave, False, False, True
    for child in wave:
        reason = _why_sent(stock, order, child)
        if order.at_market and not order.collar:  # its price is then only the furthest that there is
            reason = reason._replace(pattern=reason.pattern.replace("{price:p} or better", "any price"))
        routability.report(stock, reason, order, venue=child.venue, qty=child.qty, price=child.price)
    for due in sorted({child.due for child in wave} - {stock.core.time}):
        stock.core.set_timer(due, Alarm.ROUTE, stock.symbol, order.id)
    land(stock, order)
    return True


def land(stock: Stock, order: Order) -> None:
    """Let the shares that have reached their venues trade there."""
    now = stock.core.time
    arrived = [child for child in order.wave if child.due <= now]
    order.wave = tuple(child for child in order.wave if child.due > now)
    for child in arrived:
        if unfilled := child.qty - _execute(stock, order, child):
            routability.report(stock, _RETURNED, order, qty=unfilled, venue=child.venue)
    if order.wave:
        due, venues = max(child.due for child in order.wave), ", ".join(child.venue for child in order.wave)
        lifecycle.hold(stock, order, Hold.ROUTING, due, venues)
    elif order.open:
        lifecycle.requeue(stock, order, first=True)


def cancel(stock: Stock, order: Order, reason: Reason, /, **figures: Any) -> None:
    """Cancel an order because its strategy says so."""
    routability.report(stock, reason, order, qty=order.open, **figures)
    lifecycle.finish(stock, order, Status.CANCELLED)


def _goes_round_again(stock: Stock, order: Order) -> bool:
    """A lap that took no time and found nothing would find nothing again."""
    traded, began = order.lap
    return order.traded > traded or (stock.core.time > began and itinerary.sees_shares(stock, order))


def _why_sent(stock: Stock, order: Order, child: Child) -> Reason:
    strategy = strategy_of(stock, order)
    if child.midpoint:
        return _TO_MIDPOINT
    if order.detour:
        return _DETOUR
    if strategy.takes_destinations:
        return _DIRECTED if strategy.bypasses_book else _TO_NAMED
    if child.iso:
        return _SWEEP if strategy.sweeps else _AT_ONCE
    quoted = stock.away.lit.get(child.venue, NO_QUOTE).price(-order.sign)
    if not quoted == child.price == stock.away.best.price(-order.sign):
        return _TO_TRY
    ours = stock.sides[-order.sign].furthest()
    return _PAST_OUR_BOOK if ours is not None and reaches(order.sign, child.price, ours) else _TO_QUOTE


def _execute(stock: Stock, order: Order, child: Child) -> int:
    """Trade with the venue's midpoint liquidity, then its book. Returns the shares filled."""
    sign, away, venue = order.sign, stock.away, child.venue
    nbbo, filled = stock.nbbo(), 0
    waiting = away.midpoints.get((venue, -sign), 0)
    midpoint = None if nbbo.locked or nbbo.crossed else nbbo.midpoint
    # An ISO has promised to take the displayed quote, so it leaves the midpoint alone.
    if waiting and midpoint and not child.iso and _may_trade(stock, order, child.price, midpoint):
        filled = min(waiting, child.qty)
        away.midpoints[venue, -sign] -= filled
        _fill(stock, _AT_MIDPOINT, order, venue, filled, midpoint)
    strategy = strategy_of(stock, order)
    onward = strategy.goes_onward and venue in strategy.then and not order.detour
    while filled < child.qty and not child.midpoint:
        left = child._replace(qty=child.qty - filled)
        qty = _take(stock, order, left) or (_send_onward(stock, order, left) if onward else 0)
        if not qty:
            break
        filled += qty
    return filled


def _take(stock: Stock, order: Order, child: Child) -> int:
    """Trade once at the venue: with its quote, or with an order of ours that is posted there."""
    sign, venue, nbbo = order.sign, child.venue, stock.nbbo()
    quote = stock.away.quote(venue)
    price, size = quote.price(-sign), quote.size(-sign)
    if price is not None and venue in DARK_VENUES and not nbbo.crossed:
        price = tighter(-sign, price, nbbo.price(sign))
    posted = post_to_away.first_posted(stock, venue, -sign)
    if posted and (price is None or not reaches(sign, posted.away_price or 0, price)):
        price, size = posted.away_price, posted.open
    else:
        posted = None
    limit = child.price if child.iso else tighter(sign, child.price, itinerary.best_lawful(stock, sign))
    if price is None or not _may_trade(stock, order, limit, price):
        return 0
    qty = min(child.qty, size)
    if posted:
        away_fills.trade_away(stock, _WITH_POSTED, order, venue, qty, price, took=True, posted=posted)
        last_sale.record(stock, qty, price, venue)
        post_to_away.publish(stock)
    else:
        stock.away.use_up(venue, -sign, qty)
        _fill(stock, _AT_QUOTE, order, venue, qty, price)
    return qty


def _send_onward(stock: Stock, order: Order, child: Child) -> int:
    """The venue routes shares on to the best protected quote, if they can trade there."""
    sign, away = order.sign, stock.away
    price, venue = away.best.price(-sign), away.leader(-sign)
    limit = tighter(sign, child.price, itinerary.best_lawful(stock, sign))
    if price is None or not _may_trade(stock, order, limit, price):
        return 0
    qty = min(child.qty, away.lit[venue].size(-sign))
    routability.report(stock, _ONWARD, order, via=child.venue, venue=venue, qty=qty, price=price)
    return _take(stock, order, child._replace(venue=venue, qty=qty))


def _may_trade(stock: Stock, order: Order, limit: int, price: int) -> bool:
    return reaches(order.sign, limit, price) and stock.may_trade(order, price)


def _fill(stock: Stock, reason: Reason, order: Order, venue: str, qty: int, price: int) -> None:
    away_fills.trade_away(stock, reason, order, venue, qty, price, took=True)
    last_sale.record(stock, qty, price, venue)
