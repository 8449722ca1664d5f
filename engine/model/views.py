"""Read-only snapshots of orders and of the market."""

from enum import StrEnum
from typing import NamedTuple

from ladderlab.engine.model.prices import ROUND_LOT
from ladderlab.engine.model.terms import Side, Terms


class Status(StrEnum):
    RESTING = "resting"
    WAITING = "waiting"
    AWAY = "away"
    FILLED = "filled"
    CANCELLED = "cancelled"
    REJECTED = "rejected"


class Hold(StrEnum):
    """What a waiting order, or one that is away, is held by."""

    STOP = "stop"
    SESSION = "session"
    OPENING = "opening"
    HALT = "halt"
    FIRST_TRADE = "first trade"
    DELAY = "delay"
    ROUTING = "routing"
    POSTED_AWAY = "posted away"
    AUCTION = "auction"
    LATENCY = "latency"
    """On its way from the desk: the exchange has yet to see it."""


IN_FLIGHT = (Hold.DELAY, Hold.ROUTING)
"""The holds that end by themselves within moments."""


class Note(StrEnum):
    """Why a resting order is priced as it is."""

    NONE = ""
    SLID = "slid"
    ADJUSTED = "adjusted"
    HIDE_NOT_SLIDE = "hide not slide"
    HELD = "held at display"
    """Re-priced earlier, and now locked or crossed at its displayed price."""
    AT_LOCK = "at the locking price"
    AT_MIDPOINT = "at the midpoint"
    AT_BAND = "at the band"
    SHORT = "above the bid"
    PEGGED = "pegged"
    AT_LIMIT = "at its limit"
    DORMANT = "no price"


class Tier(StrEnum):
    """The classes of interest that the priority tables rank at one price."""

    DISPLAYED = "displayed"
    HIDDEN = "hidden"
    PEGGED = "pegged"
    MIDPOINT = "midpoint"
    RESERVE = "reserve"
    SUPPLEMENTAL = "supplemental"


class Phase(StrEnum):
    CLOSED = "Closed"
    ORDER_ENTRY = "Order entry"
    EARLY = "Early"
    PRE_OPENING = "Pre-Opening"
    OPENING = "Awaiting open"
    REGULAR = "Regular"
    POST_CLOSING = "Post-Closing"
    HALTED = "Halted"
    PAUSED = "Paused"
    REOPENING = "Re-opening"


class OrderState(NamedTuple):
    id: str
    symbol: str
    trader: str
    side: Side
    qty: int
    limit: int | None
    terms: Terms
    status: Status
    open: int
    """Shares still to trade; 0 once the order is done."""
    traded: int
    ranked: int | None
    """None off the book, and for a peg that has no price to follow."""
    displayed: int | None
    discretion: int | None
    shown: int
    hold: Hold | None
    until: int | None
    """When a delayed, routed or queued order is due, where that is known."""
    venue: str | None
    """Where it is, while routed or away."""
    note: Note
    mark: str
    """What the book feed shows beside it: the trader's name, "RETAIL" or nothing."""

    @property
    def live(self) -> bool:
        return self.open > 0


class QueueEntry(NamedTuple):
    """One place in a queue. A reserve order has two."""

    id: str
    trader: str
    qty: int
    tier: Tier


class Top(NamedTuple):
    """A best bid and offer; None and 0 for an empty side."""

    bid: int | None
    bid_size: int
    ask: int | None
    ask_size: int

    @property
    def locked(self) -> bool:
        return self.bid is not None and self.bid == self.ask

    @property
    def crossed(self) -> bool:
        return self.bid is not None and self.ask is not None and self.bid > self.ask

    @property
    def midpoint(self) -> int | None:
        return None if self.bid is None or self.ask is None else (self.bid + self.ask) // 2

    def price(self, sign: int) -> int | None:
        """The bid for 1, the offer for -1."""
        return self.bid if sign > 0 else self.ask

    def size(self, sign: int) -> int:
        return self.bid_size if sign > 0 else self.ask_size


NO_QUOTE = Top(None, 0, None, 0)


class Depth(NamedTuple):
    """One side of our book at one price."""

    price: int
    shown: int
    """Shares displayed here: all that the market sees."""
    hidden: int
    """Shares of hidden and pegged orders ranked here."""
    reserve: int
    slid: int
    """Shares ranked here and displayed at another price."""


class VenueState(NamedTuple):
    name: str
    quote: Top
    dark: bool
    midpoint_buy: int
    midpoint_sell: int
    delay: int
    fee: int
    posted: Top = NO_QUOTE
    """What our orders display there. The NBBO counts it beside ``quote``."""


class MarketState(NamedTuple):
    symbol: str
    phase: Phase
    nbbo: Top
    last: int | None
    close: int | None
    bands: tuple[int, int] | None
    """The lower and upper band, while they are in force."""
    limit_state: int
    """1 at the upper band, -1 at the lower, else 0."""
    short_restricted: bool
    listing: str
    tick: int
    """The price increment from $1 up."""
    lot: int = ROUND_LOT
