"""What the broker holds, and the few things that it can do: hold an order, send one, resize one, and speak.

Every record is immutable and kept in a flat table, so a copy for a checkpoint is a copy of the tables.
"""

from copy import copy
from heapq import heappush
from itertools import chain, count
from typing import Any, NamedTuple, Protocol

from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.model.commands import ME, Cancel, Command, NewOrder, Replace
from ladderlab.engine.model.events import Event, Kind, Reason
from ladderlab.engine.model.terms import Tif
from ladderlab.engine.model.views import IN_FLIGHT, Hold, Note, OrderState, Status
from ladderlab.engine.script.broker import BROKER_WORDS, BrokerTerms, for_exchange, with_broker

TOPIC = "broker"
"""Of every reason that the broker gives. Its events cite no rule."""

Holding = tuple[str, str]
"""A trader and a symbol."""


def saying(code: str, kind: Kind, pattern: str) -> Reason:
    return Reason(code, kind, TOPIC, pattern)


def addressed(trader: str) -> dict[str, str]:
    """The figures by which a sentence names a trader."""
    whom, whose = ("you", "your") if trader == ME else (trader, f"{trader}'s")
    return {"trader": trader, "whom": whom, "whose": whose}


POSITION = "{whose} position in {symbol} is {position}"
"""For a sentence that is given `Ledger.standing`."""
WARNING = "warning"
"""The code of a note that belongs in plain sight."""

_RESIZED = saying("resized", Kind.REPLACED, "The broker changes {id} from {was:n} to {qty:n} shares: {why}.")
_WITHDRAWN = saying("withdrawn", Kind.CANCELLED, "The broker cancels {id}, with {was:n} shares open: {why}.")
_RESIZING = saying("resizing", Kind.NOTE, "The broker takes {id} from {was:n} to {qty:n} open shares: {why}.")
_WITHDRAWING = saying("withdrawing", Kind.NOTE, "The broker asks for {id} to be cancelled: {why}.")


class Floor(Protocol):
    """The session that the broker works in."""

    exchange: Exchange

    def send(self, command: Command) -> list[Event]:
        """Apply a command. Its events are logged, booked and heard by the broker before this returns."""

    def tell(self, event: Event) -> None: ...
    def shares(self, trader: str, symbol: str) -> int: ...
    def total(self, trader: str) -> int: ...


class Bracket(NamedTuple):
    id: str
    """Its entry's, where it has one."""
    holding: Holding
    sign: int
    """Of the position that it covers."""
    tif: Tif
    target: int | None
    stop_loss: int | None
    cover: int = 0
    """Shares filled and not yet closed."""
    target_id: str = ""
    stop_id: str = ""
    exited: str = ""
    """The exit that has traded since the broker last looked."""


class Closing(NamedTuple):
    """A flatten or a reverse that is under way."""

    goal: int
    id: str
    orders: tuple[str, ...] = ()
    """Those that it has sent."""
    stuck: str = ""
    """Why it sends no more."""
    waiting: bool = False
    """Whether it has said that it must wait."""


class Allowance(NamedTuple):
    size: int | None = None
    position: int | None = None
    loss: int | None = None
    base: int = 0
    """The profit from which the loss is counted."""


class Ledger:
    def __init__(self, floor: Floor) -> None:
        self.floor = floor
        self.held: dict[str, OrderState] = {}
        """Orders that the exchange has not seen: waiting, or ended before it did."""
        self.stops: dict[str, int] = {}
        """Those among them that wait for a last sale; each with the price that reached it, or 0."""
        self.asked_for: dict[str, BrokerTerms] = {}
        """The terms, as they were given, of orders that went to the exchange without the broker's part."""
        self.entered: dict[str, int] = {}
        """Every id that has been used, in turn."""
        self.brackets: dict[str, Bracket] = {}
        self.exits: dict[str, str] = {}
        """The bracket of every exit there has been."""
        self.partners: dict[str, tuple[str, ...]] = {}
        self.totals: dict[str, int] = {}
        """The total size that an OCO order is to be cut to."""
        self.closings: dict[Holding, Closing] = {}
        self.allowances: dict[str, Allowance] = {}
        self.amended: dict[str, int | None] = {}
        """Orders that the broker has cancelled, or sent a request after: with the end of that flight."""
        self.stirred: dict[Holding, None] = {}
        """Where something has happened that the broker has yet to look at."""
        self.timers: list[int] = []
        self.busy = False
        """Whether the broker needs to hear what happens. A session that asks nothing of it pays nothing."""
        self._named = 0

    def copy(self, floor: Floor) -> "Ledger":
        twin = copy(self)
        vars(twin).update({name: it.copy() for name, it in vars(self).items() if isinstance(it, dict | list)})
        twin.floor = floor
        return twin

    @property
    def time(self) -> int:
        return self.floor.exchange.time

    # Orders, wherever they are

    def knows(self, id: str) -> bool:
        return id in self.held or self.floor.exchange.knows(id)

    def order(self, id: str) -> OrderState:
        return self.held.get(id) or self.as_given(self.floor.exchange.order(id))

    def orders(
        self, trader: str | None = None, symbol: str | None = None, live: bool = False
    ) -> list[OrderState]:
        found = self.floor.exchange.orders(trader, symbol, live)
        if self.asked_for:
            found = list(map(self.as_given, found))
        held = [
            order
            for order in self.held.values()
            if (order.open or not live) and trader in (None, order.trader) and symbol in (None, order.symbol)
        ]
        return sorted(found + held, key=lambda order: self.entered.get(order.id, 0)) if self.held else found

    def open_of(self, id: str) -> int:
        """0 for an id that is not in use."""
        return self.order(id).open if self.knows(id) else 0

    def new_id(self, wanted: str = "") -> str:
        """The next of O1, O2 and so on; or ``wanted``, with a number after it if it is taken."""
        if wanted:
            return next(filter(self._is_free, chain([wanted], (f"{wanted}-{number}" for number in count(2)))))
        while not self._is_free(id := f"O{self._named + 1}"):
            self._named += 1
        return id

    def _is_free(self, id: str) -> bool:
        return not (id in self.entered or self.knows(id))

    def as_given(self, order: OrderState) -> OrderState:
        given = self.asked_for.get(order.id)
        if given is None:
            return order
        own = {field: getattr(given, field) for field in BROKER_WORDS.values()}
        return order._replace(terms=with_broker(order.terms, **own))

    # What it can do

    def hold(self, order: NewOrder, hold: Hold, until: int | None = None) -> OrderState:
        self.entered.setdefault(order.id, len(self.entered))
        asked = (order.id, order.symbol, order.trader, order.side, order.qty, order.price, order.terms)
        state = OrderState(
            *asked, Status.WAITING, order.qty, 0, None, None, None, 0, hold, until, None, Note.NONE, ""
        )
        self.held[order.id] = state
        return state

    def end(self, id: str, status: Status) -> None:
        """Of an order that is held."""
        self.held[id] = self.held[id]._replace(status=status, open=0, hold=None, until=None)
        self.stops.pop(id, None)
        self.stir(self.held[id])

    def submit(self, order: NewOrder) -> None:
        self.held.pop(order.id, None)
        self.stops.pop(order.id, None)
        if isinstance(order.terms, BrokerTerms):
            self.asked_for[order.id] = order.terms
            order = order._replace(terms=for_exchange(order.terms))
        self.floor.send(order)
        self.entered.setdefault(order.id, len(self.entered))

    def resize(self, order: OrderState, wanted: int, why: str) -> None:
        """Have a live order's open shares be ``wanted``; at 0 it is cancelled."""
        id, figures = order.id, {"was": order.open, "qty": wanted, "why": why}
        flying = is_flying(order)
        if wanted == order.open or (flying and (wanted > order.open or self.amended.get(id) == order.until)):
            return  # an order in flight takes one request, and is looked at again when it lands
        if flying or not wanted:
            self.amended[id] = order.until
        if id not in self.held:
            self.say(_RESIZING if wanted else _WITHDRAWING, order, **figures)
            self.floor.send(Replace(id, qty=order.traded + wanted) if wanted else Cancel(id))
        elif wanted:
            self.held[id] = self.held[id]._replace(qty=wanted, open=wanted)
            self.say(_RESIZED, order, **figures)
        else:
            self.end(id, Status.CANCELLED)
            self.say(_WITHDRAWN, order, **figures)

    def say(self, reason: Reason, order: OrderState | NewOrder, **figures: Any) -> None:
        self.floor.tell(self.event(reason, order, **figures))

    def event(self, reason: Reason, order: OrderState | NewOrder, **figures: Any) -> Event:
        figures = {"sign": order.side.sign, **addressed(order.trader), **figures}
        return Event(self.time, reason, "", order.symbol, order.id, order.trader, figures)

    def announce(self, reason: Reason, holding: Holding, **figures: Any) -> None:
        """Say something that is about no one order."""
        trader, symbol = holding
        self.floor.tell(Event(self.time, reason, "", symbol, "", trader, {**addressed(trader), **figures}))

    def standing(self, holding: Holding) -> dict[str, Any]:
        """The figures of a position."""
        shares = self.floor.shares(*holding)
        position = f"{'long' if shares > 0 else 'short'} {abs(shares):,}" if shares else "flat"
        return {"position": position, "shares": shares}

    def look_busy(self) -> None:
        self.busy = bool(self.stops or self.brackets or self.partners or self.closings)

    def stir(self, order: OrderState) -> None:
        self.stirred[order.trader, order.symbol] = None

    def wake_at(self, time: int) -> None:
        heappush(self.timers, time)


def is_flying(order: OrderState) -> bool:
    """Whether it is delayed or out being routed, where no cancel can reach it before it may trade."""
    return order.hold in IN_FLIGHT


def as_order(order: OrderState) -> NewOrder:
    """The command for an order that is held."""
    return NewOrder(order.side, order.open, order.limit, order.terms, order.id, order.trader, order.symbol)
