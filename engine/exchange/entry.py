"""An order's way in: the gate, our book, the other venues, and then the remainder.

An order arrives when it is new, and again each time it is released, re-priced or back from routing.
"""

from ladderlab.engine.exchange import (
    amend,
    collar,
    custody,
    delay,
    fills,
    gate,
    itinerary,
    matching,
    remainder,
    routing,
)
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Order
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.model.terms import Tif

_CROSSED = Reason(
    "cancelled-while-crossed",
    Kind.CANCELLED,
    "crossed-market",
    "{id} is cancelled, as it asks to be when the market is crossed: the NBBO is {bid:p} x {ask:p}.",
)
_BOOK_CROSSED = _CROSSED._replace(
    pattern="{id} is cancelled, as it asks to be when an away quote crosses an order on our book."
)
_SWEEP_BEYOND_BAND = Reason(
    "sweep-beyond-band",
    Kind.CANCELLED,
    "sweep-band",
    "{id} is cancelled: a sweep may not be priced beyond the {sign:upper/lower} band of {band:p}.",
)
_SWEEP_TOO_SMALL = Reason(
    "sweep-too-small",
    Kind.CANCELLED,
    "sweeps",
    "{id} is cancelled: its {qty:n} shares cannot take all {quoted:n} in the protected quotes within its "
    "limit.",
)
_MAY_TRADE = Reason(
    "free-to-trade",
    Kind.RELEASED,
    "execution",
    "The market has moved, and {id} now reaches an order it can trade with.",
)


def arrive(listing: Listing, order: Order) -> None:
    # A request that waited for routing acts at once; one that waited out the delay lets it trade first.
    if not order.open or (not order.delay_served and amend.apply_pending(listing, order)):
        return
    if order.at_market and order.fresh:
        collar.fix(listing, order)
    if gate.detains(listing, order) or (order.fresh and not _begin(listing, order)):
        return
    if not itinerary.strategy_of(listing, order).bypasses_book:
        if delay.detains(listing, order):
            return
        crossed, traded = listing.nbbo().crossed, order.traded
        _trade(listing, order)
        if crossed and order.open and order.traded > traded:
            # Its own trades may have cleared the cross that held it back, so it looks again.
            custody.requeue(listing, order, first=True)
            return
    if not order.open or amend.apply_pending(listing, order):
        return
    if order.iso and order.terms.tif is Tif.RHO and not listing.opened:
        gate.drop_iso(listing, order)
        custody.requeue(listing, order, first=True)
    elif (order.posted and not order.detour) or not routing.send(listing, order):
        remainder.dispose(listing, order)


def _begin(listing: Listing, order: Order) -> bool:
    """The checks made once, when an order first meets the market. False if they cancel it."""
    order.fresh = False
    if order.terms.cancel_if_crossed and _crossed(listing):
        nbbo = listing.nbbo()
        custody.cancel(
            listing, order, _CROSSED if nbbo.crossed else _BOOK_CROSSED, bid=nbbo.bid, ask=nbbo.ask
        )
    elif itinerary.strategy_of(listing, order).sweeps:
        _check_sweep(listing, order)
    return order.open > 0


def _crossed(listing: Listing) -> bool:
    return bool(listing.crossed) if listing.rules.flicker_cancel else listing.nbbo().crossed


def _check_sweep(listing: Listing, order: Order) -> None:
    sign, band = order.sign, listing.band(order.sign)
    if band is not None and order.limit and not reaches(sign, band, order.limit):
        custody.cancel(listing, order, _SWEEP_BEYOND_BAND, band=band)
    elif itinerary.strategy_of(listing, order).needs_size and itinerary.routable(listing, order):
        quotes = [(quote.price(-sign), quote.size(-sign)) for quote in listing.away.lit.values()]
        quotes.append(listing.sides[-sign].protected())
        quoted = sum(size for price, size in quotes if price is not None and reaches(sign, order.goal, price))
        if order.open < quoted:
            routing.cancel(listing, order, _SWEEP_TOO_SMALL, quoted=quoted)


def _trade(listing: Listing, order: Order) -> None:
    plan = matching.plan(listing, order)
    if order.terms.tif is Tif.FOK and plan.shares < order.open:
        remainder.kill(listing, order, plan.shares)
        return
    if order.posted and plan.steps:
        listing.emit(_MAY_TRADE, order)
    fills.execute(listing, order, plan)
    fills.explain(listing, plan)
