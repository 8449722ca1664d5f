"""Keeps an order off the book until it may trade: for its session, its stop, an opening or a halt."""

from ladderlab.engine.exchange.pricing import pegs
from ladderlab.engine.exchange.routing import auctions
from ladderlab.engine.exchange.state import lifecycle, routability
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.routability import strategy_of
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.market import hours
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.terms import MIDPOINT_PEGS, Peg, Tif
from ladderlab.engine.model.views import Hold

_WAITS = {
    Hold.SESSION: Reason(
        "waits-for-session", Kind.WAITING, "hours", "{id} waits: it may not trade before {until:t}."
    ),
    Hold.STOP: Reason(
        "waits-for-stop",
        Kind.WAITING,
        "stop",
        "{id} waits, unseen, for a sale at {stop:p} or {sign:higher/lower}.",
    ),
    Hold.HALT: Reason("waits-for-reopening", Kind.WAITING, "halt", "{id} is queued for the Re-Opening."),
    Hold.OPENING: Reason(
        "waits-for-opening",
        Kind.WAITING,
        "rho",
        "{id} is for regular hours only, so it is queued for the opening.",
    ),
    Hold.FIRST_TRADE: Reason(
        "waits-for-first-trade",
        Kind.WAITING,
        "maker-peg",
        "{id} waits: a Market Maker Peg has no price until {venue}, which lists {symbol}, trades after "
        "09:30.",
    ),
}
_WAITS_FOR_STOP_LIMIT = _WAITS[Hold.STOP]._replace(topic="stop-limit")
_MARKET_WAITS = Reason(
    "waits-for-opening", Kind.WAITING, "market", "{id} is a market order, so it waits until {symbol} opens."
)
_ISO_DROPPED = Reason(
    "iso-dropped",
    Kind.REPLACED,
    "iso",
    "{id} is no longer an ISO: the sweep it vouched for will be stale by then.",
)
_CANNOT_QUEUE = Reason(
    "cannot-queue",
    Kind.CANCELLED,
    "halt",
    "{id} is cancelled: IOC, FOK, Post Only and minimum-quantity orders do not wait out a halt.",
)
_RELEASED = Reason(
    "session-begins", Kind.RELEASED, "hours", "{id} may trade now, and goes to the book in its turn."
)
_FIRST_TRADE = Reason(
    "first-trade-seen", Kind.RELEASED, "maker-peg", "{venue} has traded {symbol}, so {id} can be priced now."
)
_EXPIRES = "{id} expires with {qty:n} shares open: "
_AT_CLOSE, _AT_END = "regular hours are over.", "the trading day is over."
_EXPIRED = {
    tif: Reason("expired", Kind.CANCELLED, topic, _EXPIRES + why)
    for tif, topic, why in (
        (Tif.DAY, "day", _AT_CLOSE),
        (Tif.RHO, "rho", _AT_CLOSE),
        (Tif.PRE, "pre", _AT_CLOSE),
        (Tif.PTX, "pre", _AT_END),
        (Tif.PTD, "pre", "its time has come."),
        (Tif.GTD, "gtd", "its time has come."),
        (Tif.GTX, "gtx", _AT_END),
        (Tif.IOC, "hours", _AT_END),
        (Tif.FOK, "hours", _AT_END),
    )
}


def detains(stock: Stock, order: Order) -> bool:
    """Hold or cancel an arriving order that may not trade yet, and say whether it was."""
    if expires(stock, order):
        return True
    how = _hold_for(stock, order)
    if how is not Hold.STOP and auctions.joins_auction(stock, order):
        return True
    directed = strategy_of(stock, order).bypasses_book
    if how is None or (directed and order.leg):  # one that has been out has only to be cancelled
        return False
    if how is Hold.HALT and not survives_halt(stock, order):
        lifecycle.cancel(stock, order, _CANNOT_QUEUE)
        return True
    until = hours.live_from(order.terms, stock.rules.first_session) if how is Hold.SESSION else None
    reason = _WAITS_FOR_STOP_LIMIT if how is Hold.STOP and order.limit else _WAITS[how]
    if how is Hold.OPENING and order.terms.tif is not Tif.RHO:
        reason, order.missed_opening = _MARKET_WAITS, not stock.halt
    stock.emit(reason, order, until=until, stop=order.terms.stop, venue=stock.listed_on)
    if order.iso or directed:
        order.missed_opening = how is Hold.OPENING and not directed
        drop_iso(stock, order)
    order.start_over()
    lifecycle.hold(stock, order, how, until)
    return True


def drop_iso(stock: Stock, order: Order) -> None:
    routability.end_sweep(stock, order)
    stock.emit(_ISO_DROPPED, order)


def survives_halt(stock: Stock, order: Order) -> bool:
    return not order.traits.immediate and not pegs.is_post_only(stock, order) and order.terms.minimum is None


def joins_opening_match(stock: Stock, order: Order) -> bool:
    terms = order.terms
    has_minimum = terms.minimum is not None and terms.peg not in MIDPOINT_PEGS
    passive = pegs.is_post_only(stock, order) or terms.peg is Peg.SUPPLEMENTAL
    return not (passive or has_minimum or order.missed_opening)


def release(stock: Stock) -> bool:
    """Let in, oldest first, the orders whose session has begun or whose first trade has come."""
    released = False
    for order in stock.holding(Hold.SESSION, Hold.FIRST_TRADE):
        if _hold_for(stock, order) is not order.hold:
            stock.emit(
                _RELEASED if order.hold is Hold.SESSION else _FIRST_TRADE, order, venue=stock.listed_on
            )
            lifecycle.requeue(stock, order)
            released = True
    return released


def expires(stock: Stock, order: Order) -> bool:
    """Cancel the order if its time is up."""
    end = hours.expiry(order.terms)
    if order.terms.peg is Peg.MARKET_MAKER or order.at_market:
        end = min(end, hours.CLOSE)
    if stock.core.time < end:
        return False
    lifecycle.cancel(stock, order, _EXPIRED[order.terms.tif if end == hours.expiry(order.terms) else Tif.DAY])
    return True


def _hold_for(stock: Stock, order: Order) -> Hold | None:
    terms, now = order.terms, stock.core.time
    regular_only = terms.tif is Tif.RHO or order.at_market
    if not regular_only and now < hours.live_from(terms, stock.rules.first_session):
        return Hold.SESSION
    if terms.stop is not None and not order.triggered:
        return Hold.STOP
    if terms.peg is Peg.MARKET_MAKER and not stock.listing_traded:
        return Hold.FIRST_TRADE
    # From 09:30 an ISO does not wait for the opening before it takes what is on the book.
    if regular_only and not stock.opened and not (order.iso and now >= hours.OPEN and not stock.halt):
        return Hold.OPENING
    return Hold.HALT if stock.halt else None
