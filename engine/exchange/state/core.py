"""What all symbols share: the rulebook, the clock and its timers, the order table and the settings."""

from copy import copy
from enum import IntEnum, auto
from heapq import heappush
from typing import Any, NamedTuple

from ladderlab.engine.exchange.state.order import Order, Retired, restored
from ladderlab.engine.model.events import Event, Reason
from ladderlab.engine.model.terms import Attribution
from ladderlab.engine.rulebooks.catalogue import rule_numbers
from ladderlab.engine.rulebooks.rulebook import Rulebook
from ladderlab.engine.rulebooks.settings import SETTINGS


class Alarm(IntEnum):
    SESSION = auto()
    EXPIRY = auto()
    DELAY = auto()
    FLICKER = auto()
    ROUTE = auto()
    AUCTION = auto()
    OPENING = auto()
    LIMIT_STATE = auto()
    PAUSE = auto()
    PAUSE_OVERDUE = auto()
    BANDS = auto()


class Timer(NamedTuple):
    """Timers are never withdrawn: whoever is woken checks that it is still wanted."""

    time: int
    sequence: int
    alarm: Alarm
    symbol: str
    order: str


class Core:
    def __init__(self, rulebook: Rulebook, seed: int, start: int) -> None:
        self.rulebook = rulebook
        self.numbers = numbers = rule_numbers(rulebook.name)
        # The rules that nearly every message cites
        self.limit_rule, self.priority_rule = numbers["limit"], numbers["priority"]
        self.cancel_rule, self.execution_rule = numbers["cancel"], numbers["execution"]
        self.seed = seed
        self.lasting = True
        """False for a preview's copy, which shares `retired` and so must not add to it."""
        self.start = self.time = start
        self.counter = 0
        """The last time stamp given. Priority goes by this, never by the clock."""
        self.named = 0
        """How many order ids the exchange has picked."""
        self.quoted = 0
        """How many recorded orders it has made out of our own venue's quotes."""
        self.orders: dict[str, Order] = _table()
        self.retired: dict[str, Retired] = _table()
        """Finished orders that had no instructions. They are not in `orders`; `find` gives either kind."""
        self.spare: list[Order] = []
        """Retired orders' objects, which no one holds once their command has ended. Later commands reuse
        them, because the garbage collector looks twice at each new object that lasts."""
        self.timers: list[Timer] = []
        self.events: list[Event] = []
        self.settings = {name: setting.default for name, setting in SETTINGS.items()} | {**rulebook.settings}
        self.delays: dict[str, int] = {}
        self.fees: dict[str, int] = {}
        self.tables: dict[str, tuple[str, ...]] = {}
        self.marks: dict[str, Attribution] = {}

    def copy(self, *, lasting: bool) -> "Core":
        """A copy that is not ``lasting`` copies each order only when it is first looked at."""
        twin = copy(self)
        twin.spare = []
        for name in ("timers", "settings", "delays", "fees", "tables", "marks"):
            setattr(twin, name, getattr(self, name).copy())
        if lasting:
            # A finished order never changes again, unless a recording still counts it.
            twin.orders = {
                id: order.copy() if order.open or order.recorded else order
                for id, order in self.orders.items()
            }
            twin.retired = self.retired.copy()
        else:
            twin.orders, twin.lasting = _Borrowed(self.orders), False
        return twin

    def knows(self, id: str) -> bool:
        return id in self.orders or id in self.retired

    def find(self, id: str) -> Order:
        """Raises KeyError."""
        return restored(id, self.retired[id]) if id in self.retired else self.orders[id]

    def stamp(self) -> int:
        self.counter += 1
        return self.counter

    def new_id(self) -> str:
        while True:
            self.named += 1
            if not self.knows(id := f"O{self.named}"):
                return id

    def set_timer(self, time: int, alarm: Alarm, symbol: str = "", order: str = "") -> None:
        heappush(self.timers, Timer(time, self.stamp(), alarm, symbol, order))

    def emit(
        self, reason: Reason, symbol: str, order: str, trader: str, figures: dict[str, Any], cites: str = ""
    ) -> None:
        """``cites`` names a routing strategy, whose own paragraph then stands for the reason's rule."""
        rule = self.numbers[cites or reason.topic]
        self.events.append(tuple.__new__(Event, (self.time, reason, rule, symbol, order, trader, figures)))

    def announce(self, reason: Reason, /, **figures: Any) -> None:
        """Report something that concerns every symbol."""
        self.emit(reason, "", "", "", figures)

    def delay_to(self, venue: str) -> int:
        return self.delays.get(venue, self.settings["route-delay"])

    def fee_at(self, venue: str) -> int:
        return self.fees.get(venue, self.settings["route-fee"])


def _table() -> dict[str, Any]:
    """An empty dict that keeps its keys' hashes, as CPython does once it has met a key that is not text.

    Otherwise it fetches each key that a look-up collides with, which is slow in a table of many orders.
    """
    table: dict[Any, Any] = {None: None}
    del table[None]
    return table


class _Borrowed(dict[str, Order]):
    """Another table's orders, each copied on first use. It cannot be iterated whole."""

    def __init__(self, lender: dict[str, Order]) -> None:
        super().__init__()
        self._lender = lender

    def __missing__(self, id: str) -> Order:
        order = self[id] = self._lender[id].copy()
        return order

    def __delitem__(self, id: str) -> None:
        self.pop(id, None)

    def __contains__(self, id: object) -> bool:
        return super().__contains__(id) or id in self._lender
