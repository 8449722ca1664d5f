"""Stops that the broker holds: trailing stops, and those of brackets. Any last sale can trigger one.

A bracket's stop is held here, not at the exchange, so that it is sized at the moment that it goes.
"""

from dataclasses import replace

from ladderlab.engine.desk.broker.ledger import POSITION, WARNING, Ledger, as_order, saying
from ladderlab.engine.desk.broker.pricing import HALTED, fault_in_price
from ladderlab.engine.market import hours
from ladderlab.engine.model.commands import NewOrder, Replace
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.prices import MAX_SHARES, format_price, reaches
from ladderlab.engine.model.views import Hold, OrderState, Status
from ladderlab.engine.script.broker import broker_terms, with_broker

_TRAILS = "The broker holds {id}, a stop to {side} {qty:n} that trails the best last sale by {trail:p}"
_TRAILING = saying("trailing", Kind.WAITING, _TRAILS + ": it starts at {stop:p}.")
_TRAILING_LATER = saying("trailing", Kind.WAITING, _TRAILS + ", from the first sale.")
_TRAILED = saying("trailed", Kind.REPRICED, "A sale at {price:p} draws {id}'s stop to {stop:p}.")
_TRIGGERED = saying(
    "stop-triggered",
    Kind.RELEASED,
    "A sale at {price:p} reaches {id}'s stop price of {stop:p}, so the broker sends it to the exchange.",
)
_CHANGED = saying(
    "replaced", Kind.REPLACED, "The broker changes {id}: {side} {qty:n} at {limit:l}, stop {stop:p}."
)
_MOVED = _CHANGED._replace(pattern="{id} is moved, to wait for a sale at {stop:p} in place of {was:p}.")
_WIDENED = _MOVED._replace(pattern=_MOVED.pattern + " It now trails by {trail:p}.")
_BARE = saying(WARNING, Kind.NOTE, "{order} has expired and protects nothing now, and " + POSITION + ".")
_EXPIRED = saying("expired", Kind.CANCELLED, "{id} expires at the broker, with {qty:n} shares open.")
UNCHANGED = saying("cannot-replace", Kind.REJECTED, "{id} is left as it was: {why}")


def fault_in_trail(order: NewOrder) -> str:
    trail = broker_terms(order.terms).trail
    if trail is not None and order.terms.stop is not None:
        return "a trailing stop takes its stop price from the last sale, so it cannot be given one."
    return "a trail must be above zero." * (trail is not None and trail <= 0)


def hold(ledger: Ledger, order: NewOrder) -> OrderState:
    held = ledger.hold(order, Hold.STOP)
    ledger.stops[order.id] = 0
    ledger.wake_at(_expiry(ledger, held))
    return held


def start_trailing(ledger: Ledger, order: NewOrder, trail: int) -> None:
    last = ledger.floor.exchange.view(order.symbol).state().last
    stop = None if last is None else _behind(order.side.sign, last, trail)
    hold(ledger, order._replace(terms=replace(order.terms, stop=stop)))
    reason = _TRAILING_LATER if last is None else _TRAILING
    ledger.say(reason, order, side=order.side, qty=order.qty, trail=trail, stop=stop)


def hear_sale(ledger: Ledger, symbol: str, price: int, time: int) -> None:
    for id, reached in ledger.stops.items():
        order = ledger.held[id]
        if reached or order.symbol != symbol:
            continue
        sign, stop, trail = order.side.sign, order.terms.stop, broker_terms(order.terms).trail
        # Like the exchange's, a trailing market order waits for regular hours. A bracket's stop does not.
        may_go = order.limit or id in ledger.exits or hours.in_regular_hours(time)
        if stop is not None and reaches(sign, price, stop) and may_go:
            ledger.stops[id] = price
            ledger.stir(order)
        elif trail and (stop is None or not reaches(sign, _behind(sign, price, trail), stop)):
            stop = _behind(sign, price, trail)
            ledger.held[id] = order._replace(terms=replace(order.terms, stop=stop))
            ledger.say(_TRAILED, order, price=price, stop=stop)


def is_due(ledger: Ledger, order: OrderState) -> bool:
    """Whether it has been triggered and there is a market to send it to."""
    triggered = bool(ledger.stops.get(order.id))
    return triggered and ledger.floor.exchange.view(order.symbol).state().phase not in HALTED


def release(ledger: Ledger, order: OrderState, sent: NewOrder | None = None) -> None:
    """Send a triggered stop, as it stands or as ``sent``."""
    ledger.say(_TRIGGERED, order, price=ledger.stops[order.id], stop=order.terms.stop)
    ledger.submit(sent or as_order(order)._replace(terms=replace(order.terms, stop=None)))


def amend(ledger: Ledger, order: OrderState, request: Replace) -> bool:
    """Change an order that the broker holds, and say whether it could be."""
    if why := _why_not(ledger, order, request):
        ledger.say(UNCHANGED, order, why=why)
        return False
    terms, sign = order.terms, order.side.sign
    if request.stop is not None:
        terms = replace(terms, stop=request.stop)
        last, trail = ledger.floor.exchange.view(order.symbol).state().last, broker_terms(terms).trail
        if trail and last:  # moved further back, it would only be drawn in again by the next sale
            terms = with_broker(terms, trail=max(trail, sign * (request.stop - last)))
    qty, side = request.qty or order.qty, request.side or order.side
    limit = None if request.market else request.price or order.limit
    ledger.held[order.id] = order._replace(side=side, qty=qty, open=qty, limit=limit, terms=terms)
    was = order.terms.stop
    trail = broker_terms(terms).trail
    moved = _MOVED if trail == broker_terms(order.terms).trail else _WIDENED
    reason = moved if was and request == Replace(order.id, stop=request.stop) else _CHANGED
    ledger.say(reason, order, side=side, qty=qty, limit=limit, stop=terms.stop, was=was, trail=trail)
    return True


def expire(ledger: Ledger) -> list[str]:
    """Cancel those whose time is up, and return their ids."""
    ended = [id for id in ledger.stops if _expiry(ledger, ledger.held[id]) <= ledger.time]
    for id in ended:
        order = ledger.held[id]
        ledger.end(id, Status.CANCELLED)
        ledger.say(_EXPIRED, order, qty=order.open)
        holding = (order.trader, order.symbol)
        if order.side.sign * ledger.floor.shares(*holding) < 0:
            ledger.announce(_BARE, holding, order=id, **ledger.standing(holding))
    return ended


def explain(order: OrderState) -> str:
    stop, trail, sign = order.terms.stop, broker_terms(order.terms).trail, order.side.sign
    if stop is None:
        return f"The broker holds {order.id} until there is a last sale for it to trail."
    trailing = f" The stop stays {format_price(trail)} behind the best last sale." if trail else ""
    return (
        f"The broker holds {order.id}, and the exchange knows nothing of it until there is a sale at "
        f"{format_price(stop)} or {'higher' if sign > 0 else 'lower'}.{trailing}"
    )


def _behind(sign: int, price: int, trail: int) -> int:
    return max(price + sign * trail, 0)


def _expiry(ledger: Ledger, order: OrderState) -> int:
    end = hours.expiry(order.terms)
    return end if order.limit or order.id in ledger.exits else min(end, hours.CLOSE)


def _why_not(ledger: Ledger, order: OrderState, request: Replace) -> str:
    exchange = ledger.floor.exchange
    for refused, why in (
        (request == Replace(order.id), "the request changes nothing."),
        (not 0 < (1 if request.qty is None else request.qty) <= MAX_SHARES, "that is no size for an order."),
        (request.market and request.price is not None, "it cannot have both a price and 'market'."),
        (
            request.price is not None and order.limit is None,
            "it will be a market order, and has no limit to change. To move it, use 'stop'.",
        ),
        (request.floor is not None, "the broker changes no Max Floor."),
        (
            request.side is not None and max(request.side.sign, order.side.sign) > 0,
            "only a sale can be marked long or short, and no order can change sides.",
        ),
    ):
        if refused:
            return why
    prices = (("its limit", request.price), ("its stop", request.stop))
    return next(filter(None, (fault_in_price(exchange, order.symbol, *each) for each in prices)), "")
