"""Tries commands on a throw-away copy of the exchange, and says what they do to one order."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.insight.findings import by_side, dollars, price_range
from ladderlab.engine.model.clock import DAY
from ladderlab.engine.model.commands import Advance, Command, CommandError, NewOrder
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.views import IN_FLIGHT, OrderState, Status

_MOST_HOPS = 100


class Trial(NamedTuple):
    commands: tuple[Command, ...]
    """With the waits that it took for delayed and routed orders to land."""
    exchange: Exchange
    before: OrderState
    after: OrderState
    events: list[Event]

    @property
    def own(self) -> list[Event]:
        return [event for event in self.events if self.before.id in event.orders]

    @property
    def traded(self) -> int:
        return self.after.traded - self.before.traded

    @property
    def changed(self) -> bool:
        return self.after._replace(note=self.before.note) != self.before

    @property
    def refused(self) -> bool:
        return any(event.kind is Kind.REJECTED for event in self.events)

    @property
    def topic(self) -> str:
        """The rule behind the last thing that happened to the order."""
        return next((event.reason.topic for event in reversed(self.own)), "")

    @property
    def fills(self) -> str:
        return _fills(self.exchange, self.own)

    @property
    def outcome(self) -> str:
        """What becomes of the order, as a clause."""
        return outcome(self.exchange, self.after, self.own) if self.changed else "it stays as it is"


def outcome(exchange: Exchange, order: OrderState, events: Sequence[Event]) -> str:
    """What these events of its own left of an order, as a clause."""
    if not any(event.kind is Kind.TRADE for event in events):
        return f"it {_state(exchange, order)}"
    trades = f"it {by_side(order.side.sign, 'buys/sells')} {_fills(exchange, events)}"
    return trades if order.status is Status.FILLED else f"{trades}, and the rest {_state(exchange, order)}"


def _fills(exchange: Exchange, events: Sequence[Event]) -> str:
    """Such as "200 at 10.01 on NYSE"."""
    trades = [event.figures for event in events if event.kind is Kind.TRADE]
    at = price_range([trade["price"] for trade in trades])
    venues = list(dict.fromkeys(trade["venue"] for trade in trades))
    where = f" on {', '.join(venues)}" * (venues != [exchange.rulebook.venue])
    return f"{sum(trade['qty'] for trade in trades):,} at {at}{where}"


def _state(exchange: Exchange, order: OrderState) -> str:
    if not order.live:
        return f"is {order.status}"
    if order.hold:
        return f"waits at {order.venue}" if order.venue else "goes on waiting"
    place = exchange.view(order.symbol).place(order.id)
    if place is None:
        return "has no price"
    if order.displayed is None:
        prices = f"rests unseen at {dollars(order.ranked)}"
    elif order.displayed == order.ranked:
        prices = f"is displayed at {dollars(order.ranked)}"
    else:
        prices = f"is displayed at {dollars(order.displayed)} and ranked at {dollars(order.ranked)}"
    reach = f" with discretion to {dollars(order.discretion)}" * (order.discretion is not None)
    return f"{prices}{reach}, " + (f"behind {place[1]:,} shares" if place[1] else "first in its queue")


def attempt(exchange: Exchange, id: str, commands: Iterable[Command]) -> Trial | None:
    """None if a command makes no sense. The exchange given is left as it is."""
    copy, sent, events = exchange.copy(), list[Command](), list[Event]()
    for command in commands:
        try:
            events += copy.apply(command)
        except CommandError:
            return None
        sent.append(command)
        for wait in landings(copy, [id, command.id] if isinstance(command, NewOrder) else [id]):
            sent.append(wait)
            events += copy.apply(wait)
    return Trial(tuple(sent), copy, exchange.order(id), copy.order(id), events)


def landings(exchange: Exchange, ids: Sequence[str]) -> Iterator[Advance]:
    """The waits until none of these orders is delayed or being routed. Apply each before taking the next."""
    for _ in range(_MOST_HOPS):
        orders = (exchange.order(id) for id in ids if exchange.knows(id))
        times = (order.until for order in orders if order.hold in IN_FLIGHT)
        due = min((time for time in times if time is not None and time < DAY), default=None)
        if due is None:
            return
        yield Advance(due)
