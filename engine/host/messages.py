"""Everything that a seat is told. Prices are millionths of a dollar, and times nanoseconds after midnight."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ladderlab.engine.desk.accounts import Account
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.terms import Side
from ladderlab.engine.model.views import MarketState, OrderState, Top

CASE = "case"
HANDOUT = "file:"
"""The board that shows a case, and how the names of those that hold a file begin."""


class Report(NamedTuple):
    """Something that happened to one of a seat's orders, a change in the state of the market, or news."""

    number: int
    """Counts the seat's reports from 1, and is the same after the host restarts."""
    time: int
    kind: Kind
    code: str
    """Names the reason, such as ``slid``. News is of the kind ``note``."""
    text: str
    rule: str = ""
    topic: str = ""
    """The rule's key in the catalogue."""
    symbol: str = ""
    order: str = ""
    side: Side | None = None
    """As entered on an acceptance, and otherwise BUY or SELL."""
    qty: int | None = None
    price: int | None = None
    ranked: int | None = None
    displayed: int | None = None
    open: int | None = None
    """The shares left after a replace."""
    venue: str | None = None
    fee: int | None = None
    """A trade's fee for each share; negative for a rebate."""
    liquidity: str | None = None
    """On a trade: added, removed, routed or auction."""
    verb: str | None = None
    """On a request that waits or is refused: cancel or replace."""
    ref: str | None = None
    """That of the request which led straight to it."""


class Reply(NamedTuple):
    """The answer to a request."""

    ok: bool
    """False when the host refused the request, or the exchange rejected it."""
    error: str = ""
    order: str = ""
    reports: Sequence[Report] = ()
    """What came of it at once."""
    ref: str | None = None


class Level(NamedTuple):
    price: int
    shares: int


class Book(NamedTuple):
    """What everyone can see of one symbol."""

    state: MarketState
    bids: tuple[Level, ...]
    """Displayed shares on our exchange, best first."""
    asks: tuple[Level, ...]
    quotes: Mapping[str, Top]
    """The other exchanges' quotes."""

    @property
    def nbbo(self) -> Top:
        return self.state.nbbo


class Sale(NamedTuple):
    """A last sale, here or elsewhere. It names nobody."""

    time: int
    symbol: str
    qty: int
    price: int
    venue: str | None
    aggressor: int
    """1 if the buyer took liquidity, -1 if the seller did, and 0 where that is not known."""


class Conditions(NamedTuple):
    """How the market is being run, as it concerns one seat."""

    rulebook: str
    settings: Mapping[str, int]
    running: bool
    speed: float
    frozen: bool
    trouble: str


class Update(NamedTuple):
    """What has changed for one seat. The first on a connection holds everything."""

    time: int
    reports: Sequence[Report] = ()
    orders: Sequence[OrderState] = ()
    accounts: Mapping[str, Account] = {}
    """By symbol."""
    conditions: Conditions | None = None
    boards: Mapping[str, Any] = {}
    """What the host has pinned up, by name: a brief, a scoreboard."""


class Public(NamedTuple):
    """What has changed for everyone."""

    time: int
    books: Sequence[Book] = ()
    sales: Sequence[Sale] = ()
    volumes: Mapping[str, Mapping[int, int]] = {}
    """Shares traded so far at each price, by symbol: for the prices where that has changed."""
    whole: bool = False
    """Whether it stands for everything sent before."""
