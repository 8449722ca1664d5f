"""Halts, and the process that opens or re-opens a symbol at the midpoint, in time order."""

from collections import deque

from ladderlab.engine.exchange.entry import gate, remainder
from ladderlab.engine.exchange.matching import fills, last_sale
from ladderlab.engine.exchange.matching.swaps import TRADED
from ladderlab.engine.exchange.pricing import collar, pegs
from ladderlab.engine.exchange.routing import auctions
from ladderlab.engine.exchange.state import lifecycle
from ladderlab.engine.exchange.state.core import Alarm
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.market import hours
from ladderlab.engine.market.bands import ComputedBands
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.model.terms import Tif
from ladderlab.engine.model.views import Hold, Phase

_WAIT_FOR_A_TRADE = ("NYSE", "AMERICAN")
"""Listing venues whose first quote is not enough to open on, until a second has passed."""

_OPENS = Reason("opened", Kind.STATE, "opening", "{symbol} opens at {price:p}, the midpoint of the NBBO.")
_REOPENS = Reason(
    "reopened", Kind.STATE, "reopening", "{symbol} re-opens at {price:p}, the midpoint of the NBBO."
)
_OPENS_UNMATCHED = Reason(
    "opened-outside-bands",
    Kind.STATE,
    "opening",
    "{symbol} opens without a match: the midpoint of the NBBO, {price:p}, is outside the price bands.",
)
CONTINGENT = Reason(
    "contingent-open",
    Kind.STATE,
    "contingent-open",
    "{venue} has not opened {symbol} by 09:45, so it opens here without a match.",
)
_MATCHED = Reason(
    "trade-opening",
    Kind.TRADE,
    "opening",
    TRADED + " in the opening match, which goes by time and not by price.",
)
_RESUMED = Reason(
    "resumed",
    Kind.STATE,
    "reopening",
    "Trading in {symbol} may resume. It re-opens once {venue} quotes and trades.",
)
_MARKET_LEFT = Reason(
    "market-after-opening",
    Kind.CANCELLED,
    "opening",
    "{qty:n} of {id}'s shares are cancelled: a regular-hours market order does not outlast the opening "
    "match.",
)
_GOES_ON = Reason(
    "leaves-queue", Kind.RELEASED, "opening", "{id} leaves the queue with {qty:n} shares, for the book."
)


def halt(stock: Stock, how: Phase) -> None:
    """Stop trading. Resting orders go back through the gate, which queues or cancels them."""
    stock.halt, stock.routine, stock.bands_stand_until = how, False, 0
    stock.recent_sales.clear()
    stock.sweeps.clear()
    _forget_signals(stock)
    for alarm in (Alarm.PAUSE, Alarm.PAUSE_OVERDUE, Alarm.LIMIT_STATE):
        stock.due.pop(alarm, None)
    stopped = [order for order in stock.on_book() if not order.recorded] + stock.holding(Hold.DELAY)
    for order in stopped:
        order.delay_served = False
        lifecycle.requeue(stock, order)


def resume(stock: Stock) -> None:
    stock.halt = Phase.REOPENING
    stock.due.pop(Alarm.PAUSE, None)
    _forget_signals(stock)
    stock.emit(_RESUMED, venue=stock.listed_on)
    for order in stock.holding(Hold.AUCTION):
        if order.until is None:
            auctions.expect_auction(stock, order, stock.core.time + auctions.AUCTION_WAIT)


def is_due(stock: Stock) -> bool:
    if stock.halt:
        return stock.halt is Phase.REOPENING
    return not stock.opened and stock.core.time >= hours.OPEN


def on_quote(stock: Stock, venue: str, two_sided: bool) -> None:
    if not is_due(stock):
        return
    if venue == stock.listed_on and two_sided and not stock.saw_quote:
        stock.saw_quote = True
        stock.opening_price = _midpoint(stock)
        stock.set_alarm(Alarm.OPENING, stock.core.time + SECOND)
    if stock.halt and stock.saw_trade and stock.rules.reopens_on_trade:
        stock.opening_ready = True


def on_timeout(stock: Stock) -> None:
    """A second has passed since the listing venue's quote, with no trade: open on the NBBO of that quote."""
    if is_due(stock):
        stock.opening_ready = True
        if stock.opening_price is not None:
            _open_at(stock, stock.opening_price)
        elif not stock.halt and stock.core.time >= hours.CONTINGENT_OPEN and _midpoint(stock) is None:
            open_without_match(stock, CONTINGENT)


def review(stock: Stock) -> bool:
    """Open if the listing venue has given its signal and the NBBO has a midpoint."""
    if not is_due(stock):
        return False
    needs_trade = stock.halt is not None or stock.listed_on in _WAIT_FOR_A_TRADE
    signalled = stock.opening_ready or (stock.saw_quote and (stock.saw_trade or not needs_trade))
    if not signalled or (price := _midpoint(stock)) is None:
        return False
    _open_at(stock, price)
    return True


def open_without_match(stock: Stock, reason: Reason) -> None:
    stock.emit(reason, venue=stock.listed_on)
    _release(stock, _open(stock, stock.last))


def _midpoint(stock: Stock) -> int | None:
    nbbo = stock.nbbo()
    return None if nbbo.crossed else nbbo.midpoint


def _forget_signals(stock: Stock) -> None:
    stock.saw_trade = stock.saw_quote = stock.opening_ready = False
    stock.opening_price = None
    stock.due.pop(Alarm.OPENING, None)


def _open(stock: Stock, price: int | None) -> list[Order]:
    """Mark the symbol open, and return the queued orders that may now trade, oldest first."""
    if stock.computed_bands and price:
        stock.computed_bands = ComputedBands(price, stock.core.time)
        stock.set_bands(None)
    stock.halt, stock.bands_stand_until = None, 0
    stock.opened = stock.opened or stock.core.time >= hours.OPEN
    stock.due.pop(Alarm.PAUSE, None)
    stock.due.pop(Alarm.PAUSE_OVERDUE, None)
    _forget_signals(stock)
    return stock.holding(Hold.HALT, Hold.OPENING) if stock.opened else stock.holding(Hold.HALT)


def _open_at(stock: Stock, price: int) -> None:
    reason = _REOPENS if stock.halt else _OPENS
    if not stock.within_bands(price) and not stock.computed_bands:
        reason = _OPENS_UNMATCHED._replace(topic=reason.topic)
    stock.emit(reason, price=price)
    queued = _open(stock, price)
    for order in queued:
        if order.at_market:
            collar.fix(stock, order)
    sides = {
        sign: deque(o for o in queued if o.sign == sign and _takes_part(stock, o, price)) for sign in (1, -1)
    }
    while sides[1] and sides[-1]:
        older, newer = sorted((sides[1][0], sides[-1][0]), key=lambda order: order.stamp)
        qty = min(older.open, newer.open)
        fills.report_match(stock, _MATCHED, newer, older, qty, price)
        for order in (older, newer):
            lifecycle.fill(stock, order, qty)
            if not order.open:
                sides[order.sign].popleft()
        last_sale.record(stock, qty, price, stock.rules.venue)
    for order in queued:
        regular_only = order.at_market and order.terms.tif is Tif.RHO
        if order.open and regular_only and not remainder.market_may_rest(stock, order):
            if reaches(order.sign, order.working_limit, price):
                lifecycle.cancel(stock, order, _MARKET_LEFT)
            else:
                lifecycle.cancel(stock, order, remainder.COLLARED, next=price, collar=order.working_limit)
    _release(stock, queued)


def _takes_part(stock: Stock, order: Order, price: int) -> bool:
    if not gate.joins_opening_match(stock, order) or not stock.may_trade(order, price):
        return False
    peg = order.terms.peg
    own = order.working_limit if peg is None else pegs.place(stock, order, peg).ranked
    return own is not None and reaches(order.sign, own, price)


def _release(stock: Stock, queued: list[Order]) -> None:
    """They are older than any stop order that the match has triggered, so they go first."""
    left = [order for order in queued if order.open]
    for order in left:
        stock.emit(_GOES_ON, order, qty=order.open)
    for order in reversed(left):
        order.missed_opening = False
        lifecycle.requeue(stock, order, first=True)
