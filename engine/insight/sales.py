"""Finds the trades that went by while an order was open, by playing that stretch of the session again."""

from collections import deque
from typing import NamedTuple

from ladderlab.engine.desk.history import Place
from ladderlab.engine.desk.session import Session
from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.insight.findings import Finding
from ladderlab.engine.insight.life import concerns, life
from ladderlab.engine.insight.standing import waiting
from ladderlab.engine.model.commands import TAPE, Command, Print, RecordedTrade
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.views import OrderState, QueueEntry, Top

MOST_SALES = 100
MOST_WORK = 1_500
"""About how many market records are played again, which keeps the answer prompt on a long day."""


class Scene(NamedTuple):
    """How things stood for the order just before a command."""

    order: OrderState
    queue: list[QueueEntry]
    """At its ranked price."""
    protected: bool
    """Whether a round lot was displayed at its displayed price."""
    lot: int
    nbbo: Top
    wait: Finding | None


class Sale(NamedTuple):
    """A trade or a print that the order had no part in."""

    event: Event
    place: Place
    scene: Scene
    command: Command
    earlier: list[Event]
    later: list[Event]
    """What else the same command brought about, before and after."""
    home: str
    """Our own venue."""

    def matches(self, taped: Event) -> bool:
        """Whether it is that entry of the tape, which adds figures of its own."""
        own = self.event
        return taped._replace(figures=own.figures) == own and own.figures.items() <= taped.figures.items()


class Sales(NamedTuple):
    newest_first: list[Sale]
    since: int | None
    """The time from which they are listed, if the order is older than that."""


def sales_missed(session: Session, id: str) -> Sales:
    steps = life(session, id)
    if not steps:
        return Sales([], None)
    entered = steps[0].place
    until = session.place if session.order(id).live else steps[-1].place
    watch = _Watch(id)
    began = session.retrace(watch, entered, until, MOST_WORK)
    sales = list(reversed(watch.sales))
    since = sales[-1].event.time if len(sales) == MOST_SALES else began.time if began > entered else None
    return Sales(sales, since)


def exchange_before(session: Session, sale: Sale) -> Exchange | None:
    """A copy of the exchange as the command that led to the sale found it."""
    snapshot = _Snapshot(sale)
    session.retrace(snapshot, Place(sale.place.time - 1, 0), sale.place)
    return snapshot.exchange


class _Watch:
    def __init__(self, id: str) -> None:
        self.id = id
        self.sales: deque[Sale] = deque(maxlen=MOST_SALES)

    def apply(self, exchange: Exchange, command: Command, acts: int) -> list[Event]:
        scene = _scene(exchange, self.id)
        events = exchange.apply(command)
        if scene is None:
            return events
        for number, event in enumerate(events):
            if event.kind is Kind.TRADE or event.kind is Kind.PRINT:
                earlier, later = events[:number], events[number + 1 :]
                if event.symbol == scene.order.symbol and not _took_part(self.id, command, event, events):
                    place, home = Place(event.time, acts), exchange.rulebook.venue
                    self.sales.append(Sale(event, place, scene, command, earlier, later, home))
            if concerns(event, self.id) and _is_over(scene.order, events[: number + 1]):
                break
        return events


class _Snapshot:
    def __init__(self, sale: Sale) -> None:
        self.sale = sale
        self.exchange: Exchange | None = None

    def apply(self, exchange: Exchange, command: Command, acts: int) -> list[Event]:
        sale = self.sale
        alike = acts == sale.place.acts and command == sale.command and self.exchange is None
        before = exchange.copy() if alike and _scene(exchange, sale.scene.order.id) == sale.scene else None
        events = exchange.apply(command)
        if before and sale.event in events:
            self.exchange = before
        return events


def _scene(exchange: Exchange, id: str) -> Scene | None:
    if not exchange.knows(id) or not (order := exchange.order(id)).live:
        return None
    view, sign = exchange.view(order.symbol), order.side.sign
    queue = view.queue(sign, order.ranked) if order.ranked else []
    level = view.between(sign, order.displayed, order.displayed) if order.displayed else []
    lot = view.state().lot
    protected = any(depth.shown >= lot for depth in level)
    return Scene(order, queue, protected, lot, view.nbbo(), waiting(exchange, order) if order.hold else None)


def _took_part(id: str, command: Command, sale: Event, events: list[Event]) -> bool:
    """A print is also the report of any fills that it brings about, which are then listed once."""
    if sale.kind is Kind.TRADE:
        return id in sale.orders or (isinstance(command, RecordedTrade) and TAPE in sale.orders)
    ours = (event for event in events if event.kind is Kind.TRADE and id in event.orders)
    return isinstance(command, Print | RecordedTrade) and any(
        TAPE in event.orders or event.figures["venue"] == command.venue in event.orders for event in ours
    )


def _is_over(order: OrderState, events: list[Event]) -> bool:
    own = [event for event in events if order.id in event.orders]
    traded = sum(event.figures["qty"] for event in own if event.kind is Kind.TRADE)
    return traded >= order.open or any(event.kind is Kind.CANCELLED for event in own)
