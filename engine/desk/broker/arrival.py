"""What the broker does with a person's request once it has arrived, and why it may refuse an order."""

from dataclasses import replace

from ladderlab.engine.desk.broker import brackets, closing, limits, stops
from ladderlab.engine.desk.broker.ledger import Ledger, as_order, saying
from ladderlab.engine.model.commands import (
    Cancel,
    CancelAll,
    CommandError,
    NewOrder,
    Replace,
)
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.prices import DOLLAR
from ladderlab.engine.model.views import Hold, OrderState, Status
from ladderlab.engine.script.broker import (
    BrokerTerms,
    Flatten,
    Protect,
    Request,
    broker_terms,
    for_exchange,
)

Instruction = NewOrder | Cancel | Replace | CancelAll | Request

REJECTED = saying("broker-refuses", Kind.REJECTED, "The broker rejects {id}: {why}")
_DONE = saying("already-done", Kind.REJECTED, "It is too late to change {id}: it is already {status}.")
_CANCELLED = saying("cancelled", Kind.CANCELLED, "{id} is cancelled at the broker, with {qty:n} shares open.")


def own_refusal(ledger: Ledger, order: NewOrder) -> Event | None:
    if why := stops.fault_in_trail(order) or brackets.fault_in_entry(ledger, order):
        return ledger.event(REJECTED, order, why=why)
    breach = limits.breach(ledger, order)
    return breach and ledger.event(breach[0], order, **breach[1], what=order.id)


def exchange_refusal(ledger: Ledger, order: NewOrder) -> Event | None:
    """A trailing stop is judged as the stop order that it amounts to."""
    terms = for_exchange(order.terms)
    trailing = broker_terms(order.terms).trail is not None
    return ledger.floor.exchange.refusal(
        order._replace(terms=replace(terms, stop=DOLLAR) if trailing else terms)
    )


def reject(ledger: Ledger, order: NewOrder, refusal: Event) -> None:
    ledger.hold(order, Hold.LATENCY)
    ledger.end(order.id, Status.REJECTED)
    ledger.floor.tell(refusal)


def arrive(ledger: Ledger, request: Instruction, held: int) -> None:
    match request:
        case NewOrder(id=id) if id not in ledger.held:
            _enter(ledger, request)
        case NewOrder(id=id) if (
            ledger.held[id].status is Status.WAITING
        ):  # an OCO may have cut it down on the way
            try:
                _enter(ledger, as_order(ledger.held[id]))
            except CommandError as error:
                reject(ledger, request, ledger.event(REJECTED, request, why=f"{error}."))
        case Cancel() | Replace():
            _amend(ledger, request)
        case CancelAll():
            _cancel_all(ledger, request)
        case Flatten():
            closing.begin(ledger, request, held)
        case Protect():
            brackets.protect(ledger, request)


def _enter(ledger: Ledger, order: NewOrder) -> None:
    trail = broker_terms(order.terms).trail
    refusal = exchange_refusal(ledger, order) if isinstance(order.terms, BrokerTerms) else None
    if refusal:
        reject(ledger, order, refusal)
        return
    brackets.plan(ledger, order)
    ledger.look_busy()
    if trail:
        stops.start_trailing(ledger, order, trail)
    else:
        ledger.submit(order)
    if order.id in ledger.brackets:
        brackets.tell_plan(ledger, order)
    closing.call_off(ledger, (order.trader, order.symbol))


def _amend(ledger: Ledger, request: Cancel | Replace) -> None:
    if not ledger.knows(request.id):
        if not brackets.amend_plan(ledger, request):
            ledger.floor.send(request)
        return
    if brackets.amend_set_aside(ledger, request):
        return
    order = ledger.order(request.id)
    if isinstance(request, Replace) and order.live and _refuses_size(ledger, order, request):
        return
    if isinstance(request, Cancel) and order.live:
        brackets.give_up(ledger, order.id)
    if order.id not in ledger.held:
        ledger.floor.send(request)
    elif not order.live:
        ledger.say(_DONE, order, status=order.status)
    elif isinstance(request, Cancel) or request.qty == 0:
        _cancel_held(ledger, order)
    elif stops.amend(ledger, order, request):
        brackets.follow_stop(ledger, ledger.order(order.id))


def _refuses_size(ledger: Ledger, order: OrderState, request: Replace) -> bool:
    if request.qty in (None, order.qty):
        return False
    if order.id in ledger.exits:
        why = "the broker sizes a bracket's exits to the position. To close part of it, send an order."
        ledger.say(stops.UNCHANGED, order, why=why)
        return True
    larger = as_order(order)._replace(qty=request.qty or 0)
    breach = limits.breach(ledger, larger, order.traded) if larger.qty > order.qty else None
    if breach:
        ledger.say(breach[0], order, **breach[1], what=f"the change to {order.id}")
    return breach is not None


def _cancel_held(ledger: Ledger, order: OrderState) -> None:
    brackets.give_up(ledger, order.id)
    ledger.end(order.id, Status.CANCELLED)
    ledger.say(_CANCELLED, order, qty=order.open)


def _cancel_all(ledger: Ledger, request: CancelAll) -> None:
    side = request.side
    if not ledger.busy:
        ledger.floor.send(request)
        return
    working = ledger.orders(request.trader, request.symbol, live=True)
    chosen = [it for it in working if it.hold is not Hold.LATENCY and (not side or side.sign == it.side.sign)]
    closings = [
        it for it in ledger.closings if request.trader in (None, it[0]) and request.symbol in (None, it[1])
    ]
    held = [order for order in chosen if order.id in ledger.held]
    brackets.drop_targets(ledger, request)
    for order in chosen:
        brackets.give_up(ledger, order.id)
    for order in held:
        _cancel_held(ledger, order)
    for holding in closings if side is None else ():
        closing.call_off(ledger, holding)
    if len(chosen) > len(held) or not (held or closings):
        ledger.floor.send(request)
