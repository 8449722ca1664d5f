"""Tries commands on a throw-away copy of the exchange, and says what they do to one order."""

from collections.abc import Iterable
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
        """Such as "200 at 10.01 on NYSE"."""
        trades = [event.figures for event in self.own if event.kind is Kind.TRADE]
        at = price_range([trade["price"] for trade in trades])
        venues = list(dict.fromkeys(trade["venue"] for trade in trades))
        where = f" on {', '.join(venues)}" * (venues != [self.exchange.rulebook.venue])
        return f"{self.traded:,} at {at}{where}"

    @property
    def outcome(self) -> str:
        """What becomes of the order, as a clause."""
        after = self.after
        if not self.changed:
            return "it stays as it is"
        if not self.traded:
            return f"it {self._state()}"
        trades = f"it {by_side(after.side.sign, 'buys/sells')} {self.fills}"
        return trades if after.status is Status.FILLED else f"{trades}, and the rest {self._state()}"

    def _state(self) -> str:
        after = self.after
        if not after.live:
            return "is cancelled"
        if after.hold:
            return f"waits at {after.venue}" if after.venue else "goes on waiting"
        place = self.exchange.view(after.symbol).place(after.id)
        if place is None:
            return "has no price"
        if after.displayed is None:
            prices = f"rests unseen at {dollars(after.ranked)}"
        elif after.displayed == after.ranked:
            prices = f"is displayed at {dollars(after.ranked)}"
        else:
            prices = f"is displayed at {dollars(after.displayed)} and ranked at {dollars(after.ranked)}"
        reach = f" with discretion to {dollars(after.discretion)}" * (after.discretion is not None)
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
        for _ in range(_MOST_HOPS):
            due = _due(copy, [id, command.id] if isinstance(command, NewOrder) else [id])
            if due is None:
                break
            sent.append(Advance(due))
            events += copy.apply(sent[-1])
    return Trial(tuple(sent), copy, exchange.order(id), copy.order(id), events)


def _due(exchange: Exchange, ids: Iterable[str]) -> int | None:
    """When the first of these that is delayed or being routed is due."""
    orders = (exchange.order(id) for id in ids if exchange.knows(id))
    times = (order.until for order in orders if order.hold in IN_FLIGHT)
    return min((time for time in times if time is not None and time < DAY), default=None)
