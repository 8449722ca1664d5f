"""An order as the exchange holds it. Outside the exchange only its `OrderState` snapshot is seen."""

from enum import IntEnum
from typing import NamedTuple

from ladderlab.engine.exchange.state.traits import PLAIN_TRAITS, Traits, traits_of
from ladderlab.engine.model.commands import Cancel, Replace
from ladderlab.engine.model.events import Reason
from ladderlab.engine.model.terms import PLAIN, Side, Terms
from ladderlab.engine.model.views import Hold, Note, OrderState, Status, Tier
from ladderlab.engine.rulebooks.routes import DEFAULT_STRATEGY

Slot = int
"""A priority at one price, lowest first: the time stamp, plus `CLASS` for each class that ranks ahead."""
CLASS = 1 << 56


Retired = tuple[int, str, str, str, int, int | None, int]
"""All there is to know of a plain order that is done: when it was entered, its symbol, trader, side, size,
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
    """The fields that every order uses are slots, which `new_order` sets. The rest default on the class."""

    __slots__ = (
        *("id", "symbol", "trader", "side", "sign", "qty", "limit", "terms", "traits", "ambient", "recorded"),
        *("open", "traded", "shown", "status", "stamp", "received", "entered", "working_limit", "posted"),
        *("ranked", "displayed", "slot", "reserve_slot", "ordinary", "__dict__"),
    )

    id: str
    symbol: str
    trader: str
    side: Side
    sign: int
    qty: int
    limit: int | None
    terms: Terms
    traits: Traits
    ambient: bool
    recorded: bool
    open: int
    traded: int
    shown: int
    status: Status
    stamp: int
    received: int
    entered: int
    working_limit: int
    """The most aggressive price it may still take: its limit or collar, until re-pricing fixes one."""
    posted: bool
    ranked: int | None
    displayed: int | None
    slot: Slot | None
    reserve_slot: Slot | None
    ordinary: bool
    """It is in a level's `line`, displayed whole where it is ranked, and nothing but a band can move it."""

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

    def copy(self) -> "Order":
        twin = new_order(
            self.id, self.symbol, self.trader, self.side, self.qty, self.limit, self.terms, self.entered
        )
        twin.open, twin.traded, twin.shown, twin.status = self.open, self.traded, self.shown, self.status
        twin.stamp, twin.received, twin.working_limit = self.stamp, self.received, self.working_limit
        twin.ambient, twin.recorded, twin.posted = self.ambient, self.recorded, self.posted
        twin.ranked, twin.displayed, twin.ordinary = self.ranked, self.displayed, self.ordinary
        twin.slot, twin.reserve_slot = self.slot, self.reserve_slot
        if rest := self.__dict__:
            twin.__dict__ = rest.copy()
        return twin

    @property
    def at_market(self) -> bool:
        """A market order proper; a midpoint peg without a limit is not one."""
        return self.limit is None and self.terms.peg is None

    @property
    def strategy(self) -> str:
        return self.route or self.terms.route or DEFAULT_STRATEGY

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


def new_order(
    id: str,
    symbol: str,
    trader: str,
    side: Side,
    qty: int,
    limit: int | None,
    terms: Terms,
    stamp: int,
    ambient: bool = False,
    spare: list[Order] | None = None,
) -> Order:
    """A function, since Python takes twice as long to call a constructor. It may reuse one of ``spare``."""
    order = spare.pop() if spare else Order()
    order.id = id
    order.symbol = symbol
    order.trader = trader
    order.side = side
    order.sign = 1 if side is _BUY else -1
    order.qty = order.open = qty
    order.limit = limit
    order.working_limit = limit or 0
    order.terms = terms
    order.traits = PLAIN_TRAITS if terms is PLAIN else traits_of(terms.words)
    order.stamp = order.received = order.entered = stamp
    order.traded = order.shown = 0
    order.status = _RESTING
    order.ambient = ambient
    order.recorded = order.posted = order.ordinary = False
    order.ranked = order.displayed = order.slot = order.reserve_slot = None
    return order


def restored(id: str, retired: Retired) -> Order:
    entered, symbol, trader, side, qty, limit, traded = retired
    order = new_order(id, symbol, trader, Side(side), qty, limit, PLAIN, entered)
    order.open, order.traded, order.status = 0, traded, Status.FILLED if traded == qty else Status.CANCELLED
    return order


_BUY, _RESTING = Side.BUY, Status.RESTING  # looking a member up on its enum is slow, and every order does it
