"""Halts, and the process that opens or re-opens a symbol at the midpoint, in time order."""

from collections import deque

from ladderlab.engine.exchange import collar, custody, elsewhere, fills, gate, pegs, remainder, sales
from ladderlab.engine.exchange.core import Alarm
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Order
from ladderlab.engine.exchange.swaps import TRADED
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


def halt(listing: Listing, how: Phase) -> None:
    """Stop trading. Resting orders go back through the gate, which queues or cancels them."""
    listing.halt = how
    listing.recent_sales.clear()
    _forget_signals(listing)
    for alarm in (Alarm.PAUSE, Alarm.PAUSE_OVERDUE, Alarm.LIMIT_STATE):
        listing.due.pop(alarm, None)
    stopped = [order for order in listing.on_book() if not order.recorded] + listing.holding(Hold.DELAY)
    for order in stopped:
        order.delay_served = False
        custody.requeue(listing, order)


def resume(listing: Listing) -> None:
    listing.halt = Phase.REOPENING
    listing.due.pop(Alarm.PAUSE, None)
    _forget_signals(listing)
    listing.emit(_RESUMED, venue=listing.listed_on)
    for order in listing.holding(Hold.AUCTION):
        if order.until is None:
            elsewhere.expect_auction(listing, order, listing.core.time + elsewhere.AUCTION_WAIT)


def is_due(listing: Listing) -> bool:
    if listing.halt:
        return listing.halt is Phase.REOPENING
    return not listing.opened and listing.core.time >= hours.OPEN


def on_quote(listing: Listing, venue: str, two_sided: bool) -> None:
    if not is_due(listing):
        return
    if venue == listing.listed_on and two_sided and not listing.saw_quote:
        listing.saw_quote = True
        listing.opening_price = _midpoint(listing)
        listing.set_alarm(Alarm.OPENING, listing.core.time + SECOND)
    if listing.halt and listing.saw_trade and listing.rules.reopens_on_trade:
        listing.opening_ready = True


def on_timeout(listing: Listing) -> None:
    """A second has passed since the listing venue's quote, with no trade: open on the NBBO of that quote."""
    if is_due(listing):
        listing.opening_ready = True
        if listing.opening_price is not None:
            _open_at(listing, listing.opening_price)
        elif not listing.halt and listing.core.time >= hours.CONTINGENT_OPEN and _midpoint(listing) is None:
            open_without_match(listing, CONTINGENT)


def review(listing: Listing) -> bool:
    """Open if the listing venue has given its signal and the NBBO has a midpoint."""
    if not is_due(listing):
        return False
    needs_trade = listing.halt is not None or listing.listed_on in _WAIT_FOR_A_TRADE
    signalled = listing.opening_ready or (listing.saw_quote and (listing.saw_trade or not needs_trade))
    if not signalled or (price := _midpoint(listing)) is None:
        return False
    _open_at(listing, price)
    return True


def open_without_match(listing: Listing, reason: Reason) -> None:
    listing.emit(reason, venue=listing.listed_on)
    _release(listing, _open(listing, listing.last))


def _midpoint(listing: Listing) -> int | None:
    nbbo = listing.nbbo()
    return None if nbbo.crossed else nbbo.midpoint


def _forget_signals(listing: Listing) -> None:
    listing.saw_trade = listing.saw_quote = listing.opening_ready = False
    listing.opening_price = None
    listing.due.pop(Alarm.OPENING, None)


def _open(listing: Listing, price: int | None) -> list[Order]:
    """Mark the symbol open, and return the queued orders that may now trade, oldest first."""
    if listing.computed_bands and price:
        listing.computed_bands = ComputedBands(price, listing.core.time)
        listing.bands = None
    listing.halt = None
    listing.opened = listing.opened or listing.core.time >= hours.OPEN
    listing.due.pop(Alarm.PAUSE, None)
    listing.due.pop(Alarm.PAUSE_OVERDUE, None)
    _forget_signals(listing)
    return listing.holding(Hold.HALT, Hold.OPENING) if listing.opened else listing.holding(Hold.HALT)


def _open_at(listing: Listing, price: int) -> None:
    reason = _REOPENS if listing.halt else _OPENS
    if not listing.within_bands(price) and not listing.computed_bands:
        reason = _OPENS_UNMATCHED._replace(topic=reason.topic)
    listing.emit(reason, price=price)
    queued = _open(listing, price)
    for order in queued:
        if order.at_market:
            collar.fix(listing, order)
    sides = {
        sign: deque(o for o in queued if o.sign == sign and _takes_part(listing, o, price))
        for sign in (1, -1)
    }
    while sides[1] and sides[-1]:
        older, newer = sorted((sides[1][0], sides[-1][0]), key=lambda order: order.stamp)
        qty = min(older.open, newer.open)
        fills.report(listing, _MATCHED, newer, older, qty, price, None)
        for order in (older, newer):
            custody.fill(listing, order, qty)
            if not order.open:
                sides[order.sign].popleft()
        sales.record(listing, qty, price, listing.rules.venue)
    for order in queued:
        regular_only = order.at_market and order.terms.tif is Tif.RHO
        if order.open and regular_only and not remainder.market_may_rest(listing, order):
            if reaches(order.sign, order.goal, price):
                custody.cancel(listing, order, _MARKET_LEFT)
            else:
                custody.cancel(listing, order, remainder.COLLARED, next=price, collar=order.goal)
    _release(listing, queued)


def _takes_part(listing: Listing, order: Order, price: int) -> bool:
    if not gate.joins_opening_match(listing, order) or not listing.may_trade(order, price):
        return False
    peg = order.terms.peg
    own = order.goal if peg is None else pegs.place(listing, order, peg).ranked
    return own is not None and reaches(order.sign, own, price)


def _release(listing: Listing, queued: list[Order]) -> None:
    """They are older than any stop order that the match has triggered, so they go first."""
    left = [order for order in queued if order.open]
    for order in left:
        listing.emit(_GOES_ON, order, qty=order.open)
    for order in reversed(left):
        order.missed_opening = False
        custody.requeue(listing, order, first=True)
