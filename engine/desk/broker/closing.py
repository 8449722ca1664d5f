"""Flatten and reverse: bring a position to a goal, and never past it.

Each order is first tried on a copy of the exchange. It is sent only for the shares that can trade, and the
trader's other orders give way only that far, so a position that cannot be closed keeps its protection.
"""

from ladderlab.engine.desk.broker import brackets, limits
from ladderlab.engine.desk.broker.ledger import POSITION, Closing, Holding, Ledger, is_flying, saying
from ladderlab.engine.desk.broker.pricing import HALTED, at_market
from ladderlab.engine.model.commands import Cancel, NewOrder
from ladderlab.engine.model.events import Event, Kind, Reason
from ladderlab.engine.model.prices import MAX_SHARES
from ladderlab.engine.model.terms import Side
from ladderlab.engine.model.views import Hold, OrderState
from ladderlab.engine.script.broker import Flatten

_SENT = saying("closing", Kind.NOTE, "To {aim}, the broker sends {id}: {side} {qty:n} {how}.")
_DONE = saying("closed", Kind.NOTE, f"Done: {POSITION}.")
_NOTHING = saying("no-position", Kind.REJECTED, "There is no position in {symbol} to {verb}.")
_COMING = saying(
    "closing-already", Kind.NOTE, "The orders on their way are enough to {aim}, so no more is sent."
)
_LEFT = saying("shares-left", Kind.REJECTED, "Could not {aim}: " + POSITION + ". {why}")
_HALTED = saying(
    "shares-left",
    Kind.REJECTED,
    "Trading is halted, and for now " + POSITION + ". The broker will {aim} when it resumes; until then "
    "every order stays as it is. A new order or 'cancel all' calls that off.",
)
_RESTS = saying(
    "shares-left", Kind.REJECTED, "{order} cannot trade yet, and goes on working. For now " + POSITION + "."
)
_CALLED_OFF = saying(
    "closing-called-off", Kind.REJECTED, "The request to {aim} is called off: " + POSITION + "."
)


def begin(ledger: Ledger, request: Flatten, held: int) -> None:
    """``held`` is the position when the trader asked, which is the one that a reverse turns round."""
    holding = (request.trader, request.symbol)
    shares, earlier = ledger.floor.shares(*holding), ledger.closings.get(holding)
    goal = -(held or shares) if request.reverse else 0
    working = ledger.orders(*holding, live=True)
    if not (shares or goal) and (request.reverse or not working):
        ledger.announce(_NOTHING, holding, verb="reverse" if request.reverse else "close")
        return
    if goal and (refusal := limits.breach_of(ledger, request.trader, abs(goal), abs(goal))):
        ledger.announce(refusal[0], holding, **refusal[1], what="the reverse", sign=goal)
        return
    sent = tuple(filter(ledger.open_of, earlier.orders)) if earlier else ()
    closing = ledger.closings[holding] = Closing(goal, request.id, sent)
    way = _sign(goal - shares)
    if way and way * (goal - shares - _coming(closing, working, way)) <= 0:
        ledger.announce(_COMING, holding, aim=_aim(closing))
    ledger.stirred[holding] = None


def call_off(ledger: Ledger, holding: Holding) -> None:
    """The trader has taken over. Orders already sent go on as ordinary ones."""
    closing = ledger.closings.pop(holding, None)
    if closing and not any(map(ledger.open_of, closing.orders)):
        _tell(ledger, _CALLED_OFF, holding, closing)


def tend(ledger: Ledger, holding: Holding) -> None:
    closing = ledger.closings.get(holding)
    if closing is None:
        return
    shares = ledger.floor.shares(*holding)
    way = _sign(closing.goal - shares)
    if way and ledger.floor.exchange.view(holding[1]).state().phase in HALTED:
        if not closing.waiting:
            ledger.closings[holding] = closing._replace(waiting=True)
            _tell(ledger, _HALTED, holding, closing)
        return
    own = list(map(ledger.order, closing.orders))
    if not closing.stuck and (short := next((it for it in own if not it.live and it.traded < it.qty), None)):
        # Another order would measure its collar from a worse price, and so chase the market down.
        why = f"{short.id} ended with {short.qty - short.traded:,} shares unfilled."
        closing = ledger.closings[holding] = closing._replace(stuck=why)
    coming = _coming(closing, _working(ledger, holding), way)
    if not closing.stuck and way * (closing.goal - shares - coming) > 0:
        _send(ledger, holding, closing, shares + coming)
        ledger.stirred[holding] = None
        return
    if not closing.stuck:
        _make_way(ledger, holding, closing, 0)
    _finish(ledger, holding, closing)


def explain(ledger: Ledger, order: OrderState) -> list[str]:
    closing = ledger.closings.get((order.trader, order.symbol))
    return (
        [f"The broker sent {order.id} to {_aim(closing)}."] if closing and order.id in closing.orders else []
    )


def _send(ledger: Ledger, holding: Holding, closing: Closing, expected: int) -> None:
    """One order, for a position that will be ``expected`` once those on their way have traded."""
    way, shares = _sign(closing.goal - expected), ledger.floor.shares(*holding)
    # A sale is marked long for the shares that are held and short beyond them, so a reverse is two orders.
    wanted = min(abs(expected if expected * way < 0 else closing.goal - expected), MAX_SHARES)
    side = Side.BUY if way > 0 else Side.SELL if expected > 0 else Side.SHORT
    trial = ledger.floor.exchange.copy()
    for other in trial.orders(*holding, live=True):
        if other.side.sign != way:
            trial.apply(Cancel(other.id))
    order = at_market(trial, NewOrder(side, wanted, None, trader=holding[0], symbol=holding[1]))
    events, outcome = trial.preview(order)
    qty = outcome.traded + outcome.open if outcome else 0
    quoted = trial.view(holding[1]).nbbo().price(-way) is not None
    stuck = _obstacle(events, qty, way, quoted) if qty < wanted else ""
    if qty:
        _make_way(ledger, holding, closing, expected + way * qty if expected * way < 0 else 0)
        if ledger.floor.shares(*holding) != shares:
            return
        order = order._replace(qty=qty, id=ledger.new_id(closing.id))
        closing = closing._replace(orders=(*closing.orders, order.id))
    ledger.closings[holding] = closing._replace(stuck=stuck, waiting=False)
    if qty:
        how = "at market" if order.price is None else "as an IOC, since no market order is taken now"
        ledger.say(_SENT, order, aim=_aim(closing), side=side, qty=qty, how=how)
        ledger.submit(order)


def _make_way(ledger: Ledger, holding: Holding, closing: Closing, left: int) -> None:
    """Cancel the trader's other orders, but for those that protect a position of ``left``: stops first."""
    why = f"there is a request to {_aim(closing)}"
    room = abs(left) - brackets.cap(ledger, holding, left)
    others = [
        it for it in _working(ledger, holding) if it.id not in closing.orders and it.id not in ledger.exits
    ]
    for id in [order.id for order in sorted(others, key=lambda order: order.terms.stop is None)]:
        order = ledger.order(id)
        keeps = min(order.open, room) if order.side.sign * left < 0 and not is_flying(order) else 0
        room -= keeps
        if order.live:
            ledger.resize(order, keeps, why)
    brackets.tend(ledger, holding, why)


def _finish(ledger: Ledger, holding: Holding, closing: Closing) -> None:
    working = _working(ledger, holding)
    if any(map(is_flying, working)):
        return
    if resting := next((order for order in working if order.id in closing.orders), None):
        if not closing.waiting:
            ledger.closings[holding] = closing._replace(waiting=True)
            _tell(ledger, _RESTS, holding, closing, order=resting.id)
    elif ledger.floor.shares(*holding) == closing.goal:
        del ledger.closings[holding]
        _tell(ledger, _DONE, holding, closing)
    elif closing.stuck:
        del ledger.closings[holding]
        kept = " The other orders are left as they were." if working and not closing.orders else ""
        _tell(ledger, _LEFT, holding, closing, why=closing.stuck + kept)


def _working(ledger: Ledger, holding: Holding) -> list[OrderState]:
    """The trader's live orders, but for those sent after the request that have yet to arrive."""
    return [order for order in ledger.orders(*holding, live=True) if order.hold is not Hold.LATENCY]


def _coming(closing: Closing, working: list[OrderState], way: int) -> int:
    """The signed shares of its own orders, and of others in the same direction that are past cancelling."""
    return sum(
        order.side.sign * order.open
        for order in working
        if order.id in closing.orders or (is_flying(order) and order.side.sign == way)
    )


def _obstacle(events: list[Event], qty: int, way: int, quoted: bool) -> str:
    """From the trial of an order that could trade only ``qty`` shares."""
    ending = next((each for each in reversed(events) if each.kind in (Kind.REJECTED, Kind.CANCELLED)), None)
    if ending and ending.kind is Kind.REJECTED:
        refusal: Event = ending._replace(order="An order to close it")
        return refusal.text
    if not (qty or quoted):
        return f"Nobody else is {'offering' if way > 0 else 'bidding'}."
    return f"{f'Only {qty:,}' if qty else 'No'} shares could trade within a market order's collar."


def _tell(ledger: Ledger, reason: Reason, holding: Holding, closing: Closing, **figures: str) -> None:
    ledger.announce(reason, holding, aim=_aim(closing), **ledger.standing(holding), **figures)


def _aim(closing: Closing) -> str:
    return "reverse" if closing.goal else "flatten"


def _sign(number: int) -> int:
    return (number > 0) - (number < 0)
