"""An order's way in: the gate, our book, the other venues, and then the remainder.

An order arrives when it is new, and again each time it is released, re-priced or back from routing.
"""

from ladderlab.engine.exchange.entry import amend, delay, gate, remainder
from ladderlab.engine.exchange.matching import fills, planning
from ladderlab.engine.exchange.pricing import collar
from ladderlab.engine.exchange.routing import sending
from ladderlab.engine.exchange.state import lifecycle
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.routability import routable, strategy_of
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.model.terms import Tif

_FOK = Tif.FOK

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


def arrive(stock: Stock, order: Order) -> None:
    # A request that waited for routing acts at once; one that waited out the delay lets it trade first.
    if not order.open or (order.pending and not order.delay_served and amend.apply_pending(stock, order)):
        return
    if not (stock.routine and order.traits.direct and order.limit):
        if order.at_market and order.fresh:
            collar.fix(stock, order)
        if gate.detains(stock, order) or (order.fresh and not _begin(stock, order)):
            return
    if strategy_of(stock, order).bypasses_book or meet_the_book(stock, order):
        go_on(stock, order)


def meet_the_book(stock: Stock, order: Order) -> bool:
    """Trade on our book. False if that is all for now: the order is done, delayed or in line again."""
    if stock.rules.taker_delay and delay.detains(stock, order):
        return False
    plan, fill_or_kill = planning.plan(stock, order), order.terms.tif is _FOK
    if plan is planning.NOTHING and not fill_or_kill:
        return True
    if fill_or_kill and plan.shares < order.open:
        remainder.kill(stock, order, plan.shares)
        return False
    if order.posted and plan.steps:
        stock.emit(_MAY_TRADE, order)
    crossed, traded = stock.nbbo().crossed, order.traded
    fills.execute(stock, order, plan)
    fills.explain(stock, plan)
    if crossed and order.open and order.traded > traded:
        # Its own trades may have cleared the cross that held it back, so it looks again.
        lifecycle.requeue(stock, order, first=True)
        return False
    return order.open > 0


def go_on(stock: Stock, order: Order) -> None:
    """What our book has left over is routed, or else posted or cancelled."""
    if order.pending and _amended_after_delay(stock, order):
        return
    if order.iso and order.terms.tif is Tif.RHO and not stock.opened:
        gate.drop_iso(stock, order)
        lifecycle.requeue(stock, order, first=True)
    elif (order.posted and not order.detour) or not sending.send(stock, order):
        remainder.dispose(stock, order)


def _amended_after_delay(stock: Stock, order: Order) -> bool:
    """Act on the request that waited out the delay. What it changes meets our book, and the delay, anew."""
    before = order.side, order.open
    if amend.apply_pending(stock, order):
        return True
    if (order.side, order.open) == before:
        return False
    order.delay_served = False
    lifecycle.requeue(stock, order, first=True)
    return True


def _begin(stock: Stock, order: Order) -> bool:
    """The checks made once, when an order first meets the market. False if they cancel it."""
    order.fresh = False
    if order.terms.cancel_if_crossed and _crossed(stock):
        nbbo = stock.nbbo()
        lifecycle.cancel(
            stock, order, _CROSSED if nbbo.crossed else _BOOK_CROSSED, bid=nbbo.bid, ask=nbbo.ask
        )
    elif strategy_of(stock, order).sweeps:
        _check_sweep(stock, order)
    return order.open > 0


def _crossed(stock: Stock) -> bool:
    return bool(stock.crossed) if stock.rules.flicker_cancel else stock.nbbo().crossed


def _check_sweep(stock: Stock, order: Order) -> None:
    sign, band = order.sign, stock.band(order.sign)
    if band is not None and order.limit and not reaches(sign, band, order.limit):
        lifecycle.cancel(stock, order, _SWEEP_BEYOND_BAND, band=band)
    elif strategy_of(stock, order).needs_size and routable(stock, order):
        quotes = [(quote.price(-sign), quote.size(-sign)) for quote in stock.away.lit.values()]
        quotes.append(stock.sides[-sign].protected())
        quoted = sum(
            size for price, size in quotes if price is not None and reaches(sign, order.working_limit, price)
        )
        if order.open < quoted:
            sending.cancel(stock, order, _SWEEP_TOO_SMALL, quoted=quoted)
