"""Cancels and replaces. A request for an order that is delayed or out being routed waits for it."""

from dataclasses import replace

from ladderlab.engine.exchange.entry import acceptance
from ladderlab.engine.exchange.pricing import posting
from ladderlab.engine.exchange.state import lifecycle, routability
from ladderlab.engine.exchange.state.core import Core
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.commands import Cancel, Replace
from ladderlab.engine.model.events import Event, Kind, Reason
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.model.terms import Side
from ladderlab.engine.model.views import Hold, Status

_FILLED, _GONE, _new = Status.FILLED, Status.CANCELLED, tuple.__new__

_CANCELLED = Reason(
    "cancelled", Kind.CANCELLED, "cancel", "{id} is cancelled on request, with {qty:n} shares open."
)
UNKNOWN = Reason("unknown-order", Kind.REJECTED, "cancel", "There is no order {id} to {verb}.")
_DONE = Reason(
    "already-done", Kind.REJECTED, "cancel", "It is too late to {verb} {id}: it is already {status}."
)
_RECORDED = Reason(
    "recorded-order", Kind.REJECTED, "recording", "{id} belongs to the recording, which alone can {verb} it."
)
_QUEUED = {
    Hold.DELAY: Reason(
        "request-queued",
        Kind.WAITING,
        "delay-requests",
        "The request to {verb} {id} waits: the order is in the delay, and trades first.",
    ),
    Hold.ROUTING: Reason(
        "request-queued",
        Kind.WAITING,
        "cancel",
        "The request to {verb} {id} waits until the order is back from {venue}.",
    ),
}
_IGNORED = {
    hold: Reason(
        "request-ignored",
        Kind.REJECTED,
        queued.topic,
        "The request to {verb} {id} is ignored: an earlier one is waiting.",
    )
    for hold, queued in _QUEUED.items()
}
_NOT_REPLACED = "{id} is left as it was: "
_CANNOT = Reason("cannot-replace", Kind.REJECTED, "replace", _NOT_REPLACED + "{why}")
_NOTHING_LEFT = Reason(
    "replaced-to-nothing",
    Kind.CANCELLED,
    "replace",
    "{id} has traded {traded:n} shares, so a new total of {total:n} cancels the other {qty:n}.",
)
_KEEPS = Reason(
    "replaced", Kind.REPLACED, "replace-priority", "{id} is changed ({changes}) and keeps its place."
)
_LOSES = Reason(
    "replaced-anew",
    Kind.REPLACED,
    "replace-priority",
    "{id} is changed ({changes}). A new price or a larger size loses its place, so it arrives as a new "
    "order.",
)
_CHANGED = _KEEPS._replace(topic="replace", pattern="{id} is changed ({changes}).")
_ANEW = _LOSES._replace(pattern="{id} is changed ({changes}), and arrives as a new order.")


def verb(request: Cancel | Replace) -> str:
    return "cancel" if isinstance(request, Cancel) else "replace"


def cancel(stock: Stock, order: Order) -> None:
    """Cancel an order that nothing keeps from it."""
    core, figures = stock.core, {"sign": order.sign, "qty": order.open}
    core.events.append(
        _new(Event, (core.time, _CANCELLED, core.cancel_rule, order.symbol, order.id, order.trader, figures))
    )
    lifecycle.finish(stock, order, _GONE)


def too_late(core: Core, id: str) -> str:
    """Refuse to cancel an order that has been retired. Returns its symbol."""
    _, symbol, trader, side, qty, _, traded = core.retired[id]
    figures = {
        "sign": 1 if side == "buy" else -1,
        "verb": "cancel",
        "status": _FILLED if traded == qty else _GONE,
    }
    core.events.append(_new(Event, (core.time, _DONE, core.cancel_rule, symbol, id, trader, figures)))
    return symbol


def request(stock: Stock, order: Order, request: Cancel | Replace) -> None:
    if order.recorded or not order.open:
        stock.emit(_RECORDED if order.recorded else _DONE, order, verb=verb(request), status=order.status)
    elif order.hold is not None and order.hold in _QUEUED:
        # The delay keeps only the first request. A routed order keeps them all, as far as a cancel.
        ignored = order.pending and (order.hold is Hold.DELAY or isinstance(order.pending[-1], Cancel))
        reasons = _IGNORED if ignored else _QUEUED
        stock.emit(reasons[order.hold], order, verb=verb(request), venue=order.venue)
        if not ignored:
            order.pending += (request,)
    else:
        _apply(stock, order, request)


def apply_pending(stock: Stock, order: Order) -> bool:
    """Act on the requests that were waiting. True if the order is then done, or in line to arrive anew."""
    if not order.pending:
        return False
    while order.pending:
        first, order.pending = order.pending[0], order.pending[1:]
        _apply(stock, order, first)
    return not order.open or order in stock.arrivals


def _apply(stock: Stock, order: Order, request: Cancel | Replace) -> None:
    if isinstance(request, Cancel):
        cancel(stock, order)
    elif why := _why_not(order, request):
        stock.emit(_CANNOT, order, why=why)
    elif request.qty is not None and request.qty <= order.traded:
        lifecycle.cancel(stock, order, _NOTHING_LEFT, traded=order.traded, total=request.qty)
    else:
        _replace(stock, order, request)


def _why_not(order: Order, request: Replace) -> str:
    for refused, why in (
        (request == Replace(order.id), "the request changes nothing."),
        (request.qty is not None and request.qty < 0, "a size cannot be negative."),
        (request.market and request.price is not None, "it cannot have both a price and 'market'."),
        (request.price is not None and order.at_market, "a market order cannot become a limit order."),
        (
            request.floor is not None and order.terms.floor is None,
            "only a reserve order has a Max Floor to change.",
        ),
        (
            request.stop is not None and (order.terms.stop is None or order.triggered),
            "only a stop order that is still waiting has a stop price to change.",
        ),
        (
            request.side is not None and Side.BUY in (order.side, request.side),
            "only a sale can be marked long or short, and no order can change sides.",
        ),
    ):
        if refused:
            return why
    return ""


def _replace(stock: Stock, order: Order, request: Replace) -> None:
    wanted = order.copy()
    wanted.qty = order.qty if request.qty is None else request.qty
    wanted.limit = None if request.market else order.limit if request.price is None else request.price
    wanted.side = request.side or order.side
    changed = {name: value for name in ("floor", "stop") if (value := getattr(request, name)) is not None}
    wanted.terms = replace(order.terms, **changed) if changed else order.terms
    anew = wanted.qty > order.qty or wanted.limit != order.limit
    wanted.posted = order.posted and not anew
    if refusal := (acceptance.refusal if anew else acceptance.figures)(stock, wanted):
        reason, figures = refusal
        pattern = reason.pattern.replace("{id} is rejected: ", _NOT_REPLACED)
        stock.emit(reason._replace(pattern=pattern), order, **figures)
        return
    changes = _changes(order, wanted)
    # One that is back from routing or the delay is in no queue, and one posted away is in another venue's.
    placed = (order.status is Status.RESTING and order.posted) or order.hold not in (None, Hold.POSTED_AWAY)
    reason = (_LOSES if placed else _ANEW) if anew else _KEEPS if placed else _CHANGED
    stock.emit(reason, order, changes=changes, open=wanted.qty - order.traded)
    marked_short = wanted.side is Side.SHORT and order.side is not Side.SHORT
    if anew:
        if order not in stock.arrivals:
            lifecycle.requeue(stock, order, first=True)
        order.open, order.limit = wanted.qty - order.traded, wanted.limit
        order.stamp = order.received = stock.core.stamp()
        order.auctioned = False
        routability.end_sweep(stock, order)
        stock.sweeps.pop(order.id, None)
        order.start_over()
    elif wanted.qty < order.qty:
        lifecycle.reduce(stock, order, order.qty - wanted.qty)
        if stock.delayed:
            stock.withdrawn[order.id] = None
    if order.hold is Hold.STOP:
        stock.stops[order.sign].remove(lifecycle.stop_threshold(order), order.id)
        stock.stops[order.sign].add(lifecycle.stop_threshold(wanted), order.id)
    order.qty, order.side, order.terms = wanted.qty, wanted.side, wanted.terms
    if marked_short and order.slot is not None and posting.at_or_below_bid(stock, order.displayed):
        order.shown_at_bid = True
        lifecycle.watch(stock, order)
    stock.watchers.wake(order.id)


def _changes(old: Order, new: Order) -> str:
    def price(amount: int | None) -> str:
        return "market" if amount is None else format_price(amount)

    pairs = (
        ("size", f"{old.qty:,}", f"{new.qty:,}"),
        ("price", price(old.limit), price(new.limit)),
        ("Max Floor", old.terms.floor, new.terms.floor),
        ("stop", price(old.terms.stop), price(new.terms.stop)),
        ("marking", old.side, new.side),
    )
    return ", ".join(f"{name} {was} to {now}" for name, was, now in pairs if was != now) or "to what it was"
