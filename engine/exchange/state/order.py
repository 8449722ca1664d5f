"""An order as the exchange holds it. Outside the exchange only its `OrderState` snapshot is seen."""

from enum import IntEnum
from typing import NamedTuple

from ladderlab.engine.model.commands import Cancel, Replace
from ladderlab.engine.model.events import Reason
from ladderlab.engine.model.terms import IMMEDIATE, PLAIN, Peg, Side, Terms, Tif
from ladderlab.engine.model.views import Hold, Note, OrderState, Status, Tier
from ladderlab.engine.rulebooks.routes import DEFAULT_STRATEGY

Slot = tuple[int, int, str]
"""A place in a queue, which sorts by priority: class, time stamp, order id."""

_NEVER_DISPLAYED = (Peg.MARKET, Peg.MID, Peg.MID_ALT, Peg.SUPPLEMENTAL)

Retired = tuple[int, str, str, int, int, int | None, int]
"""All there is to know of a plain order that is done: when it was entered, its symbol, trader, sign, size,
limit and shares traded. It holds only numbers and text, so the garbage collector stops looking at it."""


class Follower(IntEnum):
    """Whether an order's displayed price is taken from the NBBO. None may follow itself."""

    NO = 0
    MAKER = 1
    """A Market Maker Peg: part of the NBBO for every order but its own kind."""
    PEG = 2
    """Left out of the NBBO that pegs follow."""


class Child(NamedTuple):
    """Shares on their way to another venue."""

    venue: str
    qty: int
    price: int
    due: int
    iso: bool
    midpoint: bool


class Order:
    """Most orders never change most fields, so those defaults live on the class and cost nothing.

    The fields that every order uses are set on it instead: Python is several times slower to read or write
    one that the class has too. `plain` sets the same ones, without this constructor.
    """

    recorded_open = 0
    """What the recording believes is left, whatever people have taken."""
    mark = ""

    # On the book
    discretion: int | None = None
    tier = Tier.DISPLAYED
    note = Note.NONE
    follower = Follower.NO
    restamp = False
    """It takes a new time stamp when it next posts, even at the same prices."""
    refills = 0
    first_stamp = 0
    """The time stamp that it had before its refills, which do not make it a new arrival."""
    shown_at_bid = False
    """A short sale that was displayed at or below the NBB, which Rule 201 does not excuse."""
    passed_for: Reason | None = None
    """The last reason given for passing it over, so that it is given once."""

    # Off the book
    hold: Hold | None = None
    until: int | None = None
    venue: str | None = None
    pending: tuple[Cancel | Replace, ...] = ()
    """The requests that wait for the order to leave the delay, or come back from routing."""

    # Progress
    fresh = True
    """It has yet to meet the market since it was entered, replaced or queued."""
    iso = False
    triggered = False
    collar = 0
    """How far a market order may go; 0 until that is fixed."""
    route: str | None = None
    """The strategy that has taken the place of the one it asked for."""
    delay_served = False
    targets: tuple[str, ...] = ()
    """The resting orders that it is being delayed for."""
    auctioned = False
    missed_opening = False
    leg = 0
    """How far along its routing strategy it is."""
    lap = (0, 0)
    """The shares it had traded, and the time, when it last began its strategy again."""
    returned = False
    """It has been routed, and has come back."""
    wave: tuple[Child, ...] = ()
    detour = ""
    """The venue whose quote it left the book for. It will come back whatever its strategy says."""
    quotes_tried: frozenset[tuple[str, int]] = frozenset()
    """The away quotes, by venue and price, that it has already had its chance to route to."""
    banded = False
    """A price band holds it back from its limit or collar."""
    away_price: int | None = None
    """Its price on the book of the venue where it is posted."""

    def __init__(
        self,
        id: str,
        symbol: str,
        trader: str,
        side: Side,
        qty: int,
        limit: int | None,
        terms: Terms,
        stamp: int,
    ) -> None:
        self.id = id
        self.symbol = symbol
        self.trader = trader
        self.side = side
        self.sign = 1 if side is _BUY else -1
        self.qty = self.open = qty
        self.limit = limit
        self.working_limit = limit or 0
        """The most aggressive price it may still take: its limit or collar, until re-pricing fixes one."""
        self.terms = terms
        self.stamp = self.received = self.entered = stamp
        self.traded = self.shown = 0
        self.status = _RESTING
        self.ambient = self.recorded = self.posted = False
        self.simple = False
        """Entered by `plain` and never replaced, so that `Retired` can hold all of it."""
        self.ranked: int | None = None
        self.displayed: int | None = None
        self.slot: Slot | None = None
        self.reserve_slot: Slot | None = None

    def copy(self) -> "Order":
        twin = Order.__new__(Order)
        twin.__dict__ = self.__dict__.copy()
        return twin

    @property
    def hidden(self) -> bool:
        return self.terms.hidden or self.terms.peg in _NEVER_DISPLAYED

    @property
    def immediate(self) -> bool:
        return self.terms.tif in IMMEDIATE

    @property
    def at_market(self) -> bool:
        """A market order proper; a midpoint peg without a limit is not one."""
        return self.limit is None and self.terms.peg is None

    @property
    def strategy(self) -> str:
        return self.route or self.terms.route or DEFAULT_STRATEGY

    @property
    def routes(self) -> bool:
        """Whether its own terms let it leave for another venue."""
        terms = self.terms
        if terms.peg is not None or terms.iso:
            return terms.route is not None
        stays = terms.book_only or terms.post_only or terms.nds or terms.minimum is not None
        return not stays and terms.tif is not Tif.FOK

    @property
    def since(self) -> int:
        """When it came to rest at its prices."""
        return self.first_stamp or self.stamp

    def size_of(self, slot: Slot) -> int:
        if self.reserve_slot is None:
            return self.open
        return self.shown if slot == self.slot else self.open - self.shown

    def start_over(self) -> None:
        """Forget how it was priced and routed, so that it next arrives as a new order."""
        self.fresh = True
        self.posted = self.delay_served = self.returned = False
        self.leg, self.detour = 0, ""
        self.working_limit = self.limit or self.collar

    def state(self) -> OrderState:
        resting = self.slot is not None
        return OrderState(
            self.id,
            self.symbol,
            self.trader,
            self.side,
            self.qty,
            self.limit,
            self.terms,
            self.status,
            self.open,
            self.traded,
            self.ranked if resting else None,
            self.displayed if resting else None,
            self.discretion if resting else None,
            self.shown if resting else 0,
            self.hold,
            self.until,
            self.venue,
            self.note if self.status is Status.RESTING else Note.NONE,
            self.mark,
        )


def restored(id: str, retired: Retired) -> Order:
    entered, symbol, trader, sign, qty, limit, traded = retired
    order = Order(id, symbol, trader, Side.BUY if sign > 0 else Side.SELL, qty, limit, PLAIN, entered)
    order.open, order.traded, order.status = 0, traded, Status.FILLED if traded == qty else Status.CANCELLED
    return order


_BUY, _RESTING = Side.BUY, Status.RESTING  # looking a member up on its enum is slow, and every order does it
