"""Everything that can be asked of the exchange. A command acts at the exchange's current time.

The commands that arrive by the hundred thousand are named tuples, which are the quickest to make.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from ladderlab.engine.model.terms import PLAIN, Attribution, Side, Terms

DEFAULT_SYMBOL = "XYZ"
ME = "me"
"""The trader behind an order that names none."""
CROWD = "~"
"""Begins the ids and trader names of everyone who is not a person: simulated or recorded."""

TAPE = "~tape"
"""Stands for the unknown order that took liquidity in a recorded trade."""

PilotGroup = Literal["control", "1", "2", "3"]


class NewOrder(NamedTuple):
    side: Side
    qty: int
    price: int | None
    """The limit; None for a market order."""
    terms: Terms = PLAIN
    id: str = ""
    """Unique across symbols. When empty the exchange picks O1, O2 and so on."""
    trader: str = ME
    symbol: str = DEFAULT_SYMBOL
    ambient: bool = False
    """Part of the simulated crowd: forgotten once done, and spared by `CancelAll`."""


class Cancel(NamedTuple):
    id: str


@dataclass(frozen=True)
class CancelAll:
    """Cancel every open order that matches; None matches all."""

    trader: str | None = None
    symbol: str | None = None
    side: Side | None = None
    """BUY, or SELL for every kind of sale."""


@dataclass(frozen=True)
class Replace:
    """Change an open order; None leaves a field as it is."""

    id: str
    qty: int | None = None
    """The new total, counting what has traded."""
    price: int | None = None
    floor: int | None = None
    stop: int | None = None
    market: bool = False
    side: Side | None = None
    """SELL, SHORT or SHORT_EXEMPT, to mark a sale anew."""


class Quote(NamedTuple):
    """A venue's bid and offer; None and 0 for an empty side.

    A dark venue's quote is not protected. A quote in our own venue's name becomes recorded
    orders on our book.
    """

    venue: str
    bid: int | None
    bid_size: int
    ask: int | None
    ask_size: int
    symbol: str = DEFAULT_SYMBOL


@dataclass(frozen=True)
class Midpoint:
    """The unseen shares that a venue will buy and sell at the NBBO midpoint."""

    venue: str
    buy_size: int
    sell_size: int
    symbol: str = DEFAULT_SYMBOL


class Print(NamedTuple):
    """A last sale elsewhere. It triggers stops and opens the day, but fills nothing on our book."""

    qty: int
    price: int
    venue: str | None = None
    symbol: str = DEFAULT_SYMBOL


@dataclass(frozen=True)
class Declare:
    """Describe a symbol; None leaves a fact as it is. A symbol's first use declares it too."""

    symbol: str
    close: int | None = None
    tier: int | None = None
    listing: str | None = None
    pilot: PilotGroup | None = None
    lot: int | None = None
    """The shares in a round lot."""


@dataclass(frozen=True)
class Bands:
    """Set the price bands, have them computed (``auto``), or with no arguments turn them off."""

    lower: int | None = None
    upper: int | None = None
    auto: bool = False
    symbol: str = DEFAULT_SYMBOL


@dataclass(frozen=True)
class ShortSaleRestriction:
    on: bool
    symbol: str = DEFAULT_SYMBOL


@dataclass(frozen=True)
class Halt:
    symbol: str = DEFAULT_SYMBOL


@dataclass(frozen=True)
class Resume:
    """End a halt. Trading starts again with the Re-Opening."""

    symbol: str = DEFAULT_SYMBOL


@dataclass(frozen=True)
class OpenNow:
    """Open at the exchange's discretion, without waiting for the listing venue."""

    symbol: str = DEFAULT_SYMBOL


class Advance(NamedTuple):
    """Move the clock forward, firing every timer due by then."""

    time: int


@dataclass(frozen=True)
class Configure:
    """Change one of the settings named in `rulebooks.settings.SETTINGS`."""

    name: str
    value: int


@dataclass(frozen=True)
class VenueSetup:
    """Give one venue its own routing delay or fee per share."""

    venue: str
    delay: int | None = None
    fee: int | None = None


@dataclass(frozen=True)
class RoutingTable:
    """Choose the venues that a strategy's routing table holds."""

    strategy: str
    venues: tuple[str, ...]


@dataclass(frozen=True)
class TraderDefault:
    """The mark that a trader's displayed orders carry unless they say otherwise."""

    trader: str
    attribution: Attribution


class RecordedAdd(NamedTuple):
    """Put a recorded order on the book as it stood, whatever the rules would have done with it.

    It never trades with another recorded order, but first trades with any other order that it crosses.
    """

    id: str
    side: Side
    qty: int
    price: int
    symbol: str = DEFAULT_SYMBOL
    hidden: bool = False
    ahead: bool = False
    """It was there before anything known at its price, so it joins the front of the queue."""
    replaces: str | None = None
    """The recorded order that it enters anew. Shares that people took from that one stay taken."""


class RecordedCancel(NamedTuple):
    """Take ``qty`` shares, or with None all, off a recorded order. It keeps its place."""

    id: str
    qty: int | None = None
    symbol: str = DEFAULT_SYMBOL


class RecordedTrade(NamedTuple):
    """A recorded execution: a last sale that also fills the resting orders it would have reached."""

    qty: int
    price: int
    symbol: str = DEFAULT_SYMBOL
    venue: str | None = None
    """None for our own."""
    side: Side | None = None
    """The side of the order that was resting, where the feed says."""
    id: str | None = None
    """The recorded order that was executed, which loses ``qty`` shares."""
    by_level: bool = False
    """The feed gives only price levels, so an order at its price fills only if the queue is in view."""


class RecordedLevel(NamedTuple):
    """Set the recorded size at a price, for a feed without orders. Shares join and leave at the back."""

    side: Side
    qty: int
    price: int
    symbol: str = DEFAULT_SYMBOL
    ahead: bool = False
    """The price has only now come into the feed's view, so its shares join the front."""


@dataclass(frozen=True)
class RecordedClear:
    """Remove every recorded order of a symbol."""

    symbol: str = DEFAULT_SYMBOL


Command = (
    NewOrder
    | Cancel
    | CancelAll
    | Replace
    | Quote
    | Midpoint
    | Print
    | Declare
    | Bands
    | ShortSaleRestriction
    | Halt
    | Resume
    | OpenNow
    | Advance
    | Configure
    | VenueSetup
    | RoutingTable
    | TraderDefault
    | RecordedAdd
    | RecordedCancel
    | RecordedTrade
    | RecordedLevel
    | RecordedClear
)


class CommandError(ValueError):
    """A command that makes no sense, such as a clock moved backwards. Nothing has changed.

    An order that the rulebook refuses is no error: it gives a ``rejected`` event.
    """
