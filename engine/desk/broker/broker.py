"""The way from a person to the exchange: a request is checked, travels for the latency, and is worked.

The broker stands beside the exchange, so what it sends of its own accord has no latency. It acts after
each action, market record or timer, never in the middle of one, and it depends on nothing but those.
"""

from heapq import heappop
from typing import NamedTuple

from ladderlab.engine.desk.broker import arrival, brackets, closing, limits, oco, stops
from ladderlab.engine.desk.broker.arrival import Instruction
from ladderlab.engine.desk.broker.ledger import Floor, Ledger, saying
from ladderlab.engine.desk.log import is_personal
from ladderlab.engine.exchange.exchange import Preview
from ladderlab.engine.model.clock import format_duration, format_time
from ladderlab.engine.model.commands import (
    CROWD,
    TAPE,
    Cancel,
    CancelAll,
    Command,
    NewOrder,
    Replace,
)
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.views import Hold, OrderState
from ladderlab.engine.script.broker import (
    Flatten,
    Latency,
    Limits,
    Oco,
    for_exchange,
)

_LATENCY = saying("latency", Kind.STATE, "People's orders, cancels and replaces take {length:d} to arrive.")
_NO_LATENCY = _LATENCY._replace(pattern="People's orders, cancels and replaces arrive at once.")
_ARRIVES = " is on its way to the exchange, and arrives in {length:d}."
_ORDER_SENT = saying("in-transit", Kind.WAITING, "{id}" + _ARRIVES)
_REQUEST_SENT = saying("request-in-transit", Kind.WAITING, "The request to {verb}" + _ARRIVES)


class _Message(NamedTuple):
    due: int
    request: Instruction
    held: int
    """For a flatten or a reverse, the position when it was sent."""


class Broker:
    def __init__(self, floor: Floor) -> None:
        self.ledger = Ledger(floor)
        self.latency = 0
        self._transit: tuple[_Message, ...] = ()

    def copy(self, floor: Floor) -> "Broker":
        twin = Broker(floor)
        twin.ledger, twin.latency, twin._transit = self.ledger.copy(floor), self.latency, self._transit
        return twin

    def next_timer(self) -> int | None:
        return self.ledger.timers[0] if self.ledger.timers else None

    @property
    def is_working(self) -> bool:
        """Whether it may yet send an order that is not listed as a live one."""
        return bool(self._transit or self.ledger.closings)

    # From people

    def take(self, request: Instruction) -> None:
        """Raises CommandError, with nothing changed."""
        ledger = self.ledger
        match request:
            case NewOrder():
                self._take_order(request)
            case Oco():
                oco.link(ledger, request)
            case Limits():
                limits.set_limits(ledger, request)
            case Latency(length):
                self.latency = length
                ledger.announce(_LATENCY if length else _NO_LATENCY, ("", ""), length=length)
            case _:
                self._dispatch(request)

    def refusal(self, order: NewOrder) -> Event | None:
        """The rejection that an order would get now, from the broker or else from the exchange."""
        named = order._replace(id=order.id or "The order")
        return arrival.own_refusal(self.ledger, named) or arrival.exchange_refusal(self.ledger, order)

    def preview(self, command: NewOrder | Replace | Cancel) -> Preview:
        """What it would do on arriving, if nothing else happened. A bracket's exits are only foretold."""
        trial = _Trial(self.ledger.floor)
        twin = self.copy(trial)
        twin.latency, twin._transit = 0, ()
        twin.take(command)
        id = trial.events[0].order
        in_use = isinstance(command, NewOrder) and self.ledger.knows(id)
        if in_use or not (trial.order or twin.ledger.knows(id)):
            return Preview(trial.events, None)
        order = twin.ledger.as_given(trial.order) if trial.order else twin.ledger.order(id)
        return Preview(trial.events, order)

    def explain(self, id: str) -> list[str]:
        """What the broker is doing with an order, in sentences."""
        ledger = self.ledger
        if not ledger.knows(id):
            return []
        order, held = ledger.order(id), []
        if id in ledger.stops:
            held = [stops.explain(order)]
        elif order.hold is Hold.LATENCY and order.until:
            wait = format_duration(order.until - ledger.time)
            held = [
                f"{id} is still on its way: it reaches the exchange in {wait}, at {format_time(order.until)}."
            ]
        return [
            *held,
            *brackets.explain(ledger, id),
            *oco.explain(ledger, id),
            *closing.explain(ledger, order),
        ]

    # From the market

    def hear(self, events: list[Event]) -> None:
        """Take note of a command's events. Nothing is sent until `act`."""
        ledger = self.ledger
        for event in events:
            kind = event.reason.kind
            if kind is Kind.TRADE or kind is Kind.PRINT:
                self._hear_sale(event)
            elif kind is Kind.STATE:  # a halt may have ended
                waiting = [ledger.held[id] for id, reached in ledger.stops.items() if reached]
                ledger.stirred |= dict.fromkeys(
                    [*ledger.closings, *((it.trader, it.symbol) for it in waiting)]
                )
            # A refused change leaves all as it was, and looking again would only ask again.
            elif is_personal(event) and not (kind is Kind.REJECTED and ledger.open_of(event.order)):
                ledger.stirred[event.trader, event.symbol] = None

    def wake(self) -> None:
        """Do what is due by the clock."""
        ledger = self.ledger
        while ledger.timers and ledger.timers[0] <= ledger.time:
            heappop(ledger.timers)
        for id in stops.expire(ledger):
            brackets.give_up(ledger, id)
        self.act()
        while self._transit and self._transit[0].due <= ledger.time:
            message, self._transit = self._transit[0], self._transit[1:]
            arrival.arrive(self.ledger, message.request, message.held)
            self.act()

    def act(self) -> None:
        """Do what has become necessary, and what that in turn makes so."""
        ledger = self.ledger
        ledger.look_busy()
        while ledger.stirred:
            holding = next(iter(ledger.stirred))
            del ledger.stirred[holding]
            oco.tend(ledger)
            closing.tend(ledger, holding)
            brackets.tend(ledger, holding)
            for id in [id for id, reached in ledger.stops.items() if reached and id not in ledger.exits]:
                oco.tend(ledger)
                if id in ledger.stops and stops.is_due(ledger, ledger.held[id]):
                    stops.release(ledger, ledger.held[id])
        ledger.look_busy()

    def _hear_sale(self, sale: Event) -> None:
        ledger, qty = self.ledger, sale.figures["qty"]
        for id, trader in zip(sale.orders, sale.traders, strict=False):
            if trader and trader[0] != CROWD:
                brackets.hear_fill(ledger, id, qty)
                oco.hear_fill(ledger, id, qty)
                ledger.stirred[trader, sale.symbol] = None
        if ledger.stops and TAPE not in sale.orders:  # a recording's print reports that fill too
            stops.hear_sale(ledger, sale.symbol, sale.figures["price"], sale.time)

    # On the way

    def _take_order(self, order: NewOrder) -> None:
        ledger = self.ledger
        if order.id and (ledger.knows(order.id) or order.id in ledger.brackets):
            if ledger.floor.exchange.knows(order.id):
                ledger.floor.send(order._replace(terms=for_exchange(order.terms)))
            else:
                ledger.say(arrival.REJECTED, order, why="that id is already in use.")
            return
        order = order._replace(id=order.id or ledger.new_id())
        if refusal := arrival.own_refusal(self.ledger, order):
            arrival.reject(self.ledger, order, refusal)
        else:
            self._dispatch(order)

    def _dispatch(self, request: Instruction) -> None:
        ledger = self.ledger
        held = ledger.floor.shares(request.trader, request.symbol) if isinstance(request, Flatten) else 0
        # Nothing overtakes what was sent before it, even if the latency has been cut since.
        due = max(ledger.time + self.latency, self._transit[-1].due if self._transit else 0)
        if due == ledger.time:
            arrival.arrive(self.ledger, request, held)
            return
        length = due - ledger.time
        self._transit += (_Message(due, request, held),)
        ledger.wake_at(due)
        if isinstance(request, NewOrder):
            ledger.hold(request, Hold.LATENCY, due)
            ledger.say(_ORDER_SENT, request, length=length)
        elif isinstance(request, Cancel | Replace) and ledger.knows(request.id):
            ledger.say(_REQUEST_SENT, ledger.order(request.id), verb=_verb(request), length=length)
        else:
            holding = (getattr(request, "trader", None) or "", getattr(request, "symbol", None) or "")
            ledger.announce(_REQUEST_SENT, holding, verb=_verb(request), length=length)


class _Trial:
    """A floor on which a command is only previewed."""

    def __init__(self, floor: Floor) -> None:
        self.exchange, self._floor = floor.exchange, floor
        self.events: list[Event] = []
        self.order: OrderState | None = None

    def send(self, command: Command) -> list[Event]:
        assert isinstance(command, NewOrder | Replace | Cancel)
        events, self.order = self.exchange.preview(command)
        self.events += events
        return events

    def tell(self, event: Event) -> None:
        self.events.append(event)

    def shares(self, trader: str, symbol: str) -> int:
        return self._floor.shares(trader, symbol)

    def total(self, trader: str) -> int:
        return self._floor.total(trader)


def _verb(request: Instruction) -> str:
    match request:
        case Cancel(id):
            return f"cancel {id}"
        case Replace(id):
            return f"replace {id}"
        case Flatten(reverse=reverse):
            return "reverse" if reverse else "flatten"
    return "cancel all" if isinstance(request, CancelAll) else "protect the position"
