"""A seat: what one trader may see and do, whether the market is in this process or on a host.

Reading never waits: a remote seat answers from what it has been sent. Acting may, so its outcome comes
through a callback.
"""

from collections.abc import Callable, Mapping, Sequence
from enum import Flag, auto
from typing import NamedTuple, Protocol

from ladderlab.engine.desk.accounts import Position
from ladderlab.engine.desk.log import Entry
from ladderlab.engine.desk.player import Player
from ladderlab.engine.desk.session import Session
from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.market.charts import Charts
from ladderlab.engine.model.commands import Command
from ladderlab.engine.model.events import Event
from ladderlab.engine.model.views import Depth, MarketState, OrderState, QueueEntry, Top, VenueState
from ladderlab.engine.rulebooks.rulebook import Rulebook


class Power(Flag):
    """What a seat may do beyond trading as itself. Each needs an `Owner`."""

    NONE = 0
    CLOCK = auto()
    """Play, pause, step forward and change the speed."""
    REWIND = auto()
    """Go back, switch branches and compare."""
    MARKET = auto()
    """Move the market, and trade as anyone."""
    XRAY = auto()
    """See hidden size and other people's orders."""
    SESSIONS = auto()
    """Leave this session for another: a new market, a lesson or a drill."""
    FILES = auto()
    """Open, save and export files, and keep a journal."""
    ALL = CLOCK | REWIND | MARKET | XRAY | SESSIONS | FILES


class Reply(NamedTuple):
    """What came of a request. An order that the rulebook refuses is no error: it has a rejection event."""

    events: Sequence[Event] = ()
    error: InputError | None = None


Then = Callable[[Reply], object]


class Book(Protocol):
    """One symbol, as `SymbolView` gives it. A ``sign`` of 1 means the bids, and -1 the offers."""

    def state(self) -> MarketState: ...
    def top(self) -> Top: ...
    def displayed(self, sign: int, levels: int | None = None) -> list[tuple[int, int]]: ...
    def between(self, sign: int, low: int, high: int) -> list[Depth]: ...
    def queue(self, sign: int, price: int) -> list[QueueEntry]: ...
    def place(self, id: str) -> tuple[int, int] | None: ...
    def venues(self) -> list[VenueState]: ...
    def volumes(self) -> Mapping[int, int]: ...
    def unseen(self) -> list[OrderState]:
        """Asked for only in the x-ray."""


class Owner(Protocol):
    """The part of a seat that only the process holding the session has."""

    @property
    def session(self) -> Session: ...
    @property
    def player(self) -> Player: ...
    def tick(self, elapsed: float, budget: float) -> None:
        """Play what is due after ``elapsed`` wall seconds. Does nothing where another runs the clock."""


class Seat(Protocol):
    symbol: str
    """The one on show, which typed statements refer to."""

    @property
    def trader(self) -> str: ...
    @property
    def owner(self) -> Owner | None: ...
    @property
    def powers(self) -> Power: ...
    @property
    def version(self) -> int:
        """Changes whenever anything that can be read here does."""

    @property
    def time(self) -> int: ...
    @property
    def rulebook(self) -> Rulebook: ...
    @property
    def status(self) -> str:
        """A few words on a shared market, such as "Paused by the host"; empty for one's own."""

    @property
    def charts(self) -> Charts | None:
        """The market's past, for pictures; None where none is kept."""

    def notices(self) -> list[str]:
        """What the trader should know. The workstation shows each new one once."""

    def symbols(self) -> list[str]: ...
    def book(self, symbol: str) -> Book: ...
    def tape(self, symbol: str) -> Sequence[Event]:
        """The latest last sales, oldest first, with the figures ``qty``, ``price`` and ``venue``."""

    def orders(self, live: bool = False) -> Sequence[OrderState]:
        """The people's orders that it may see, in the order entered; with ``live``, those still open."""

    def order(self, id: str) -> OrderState | None: ...
    def fills(self) -> Sequence[Event]:
        """The trades of those orders, oldest first."""

    def accounts(self) -> list[tuple[str, str]]:
        """Each trader and symbol with a position that it may see."""

    def position(self, trader: str, symbol: str) -> Position: ...
    def log(self, market: bool = False) -> Sequence[Entry]:
        """What happened to those orders and to the market's state, oldest first, with rising serials.

        With ``market``, also the latest of the other events that it may see.
        """

    def model(self) -> Exchange:
        """An exchange to preview and explain its orders on, and never to change.

        Without an owner it is rebuilt from what the seat was sent, so it holds nobody else's hidden shares.
        """

    def send(self, command: Command, then: Then) -> None:
        """Ask for a command. ``then`` is called once: before this returns, or later on the same thread."""

    def execute(self, line: str, then: Then) -> None:
        """The same for a statement of the script language, which acts as `trader` in `symbol`."""

    def close(self) -> str | None:
        """Leave the seat. Returns a sentence if some work could not be kept."""


def trial_ground(seat: Seat) -> Session | Exchange:
    """Where to preview a seat's orders: its session, which has the broker too, or else its model."""
    return seat.owner.session if seat.owner else seat.model()
