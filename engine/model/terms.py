"""What a trader can ask of an order. Each enum value is the script language's word for it."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property


class Side(StrEnum):
    BUY = "buy"
    SELL = "sell"
    SHORT = "short"
    SHORT_EXEMPT = "short-exempt"

    @property
    def sign(self) -> int:
        """1 for a buy, -1 for every kind of sale."""
        return 1 if self is Side.BUY else -1


class Tif(StrEnum):
    DAY = "day"
    IOC = "ioc"
    FOK = "fok"
    GTX = "gtx"
    RHO = "rho"
    PRE = "pre"
    PTX = "ptx"
    GTD = "gtd"
    PTD = "ptd"


class Reprice(StrEnum):
    SLIDE = "slide"
    SLIDE_MULTIPLE = "slide-multiple"
    SLIDE_LOCK_ONLY = "slide-lock-only"
    ADJUST = "adjust"
    ADJUST_MULTIPLE = "adjust-multiple"
    HIDE_NOT_SLIDE = "hide-not-slide"
    SHORT_MULTIPLE = "short-multiple"
    CANCEL_BACK = "cancel-back"


class Peg(StrEnum):
    PRIMARY = "primary"
    MARKET = "market"
    MID = "mid"
    MID_ALT = "mid-alt"
    MDO = "mdo"
    SUPPLEMENTAL = "supplemental"
    MARKET_MAKER = "market-maker"


class Reroute(StrEnum):
    """When a resting order leaves the book for an away quote."""

    AGGRESSIVE = "aggressive"
    SUPER_AGGRESSIVE = "super-aggressive"
    SUPER_AGGRESSIVE_ODD_LOT = "super-aggressive-odd-lot"


class RouteStyle(StrEnum):
    TO_IMPROVE = "rti"
    TO_FILL = "rtf"


class Unfilled(StrEnum):
    """The trader's choice for what routing leaves over."""

    BOOK = "book"
    CANCEL = "cancel"
    REPEAT = "repeat"


class Stp(StrEnum):
    """Self-trade prevention."""

    CANCEL_NEWEST = "cn"
    CANCEL_OLDEST = "co"
    DECREMENT = "dc"
    CANCEL_BOTH = "cb"
    CANCEL_SMALLEST = "cs"


class Attribution(StrEnum):
    """How a displayed order is marked on the book feed."""

    ATTRIBUTABLE = "attributable"
    NON_ATTRIBUTABLE = "non-attributable"
    RETAIL = "retail"


IMMEDIATE = (Tif.IOC, Tif.FOK)
MIDPOINT_PEGS = (Peg.MID, Peg.MID_ALT)
PEG_TOPICS = {
    Peg.PRIMARY: "primary-peg",
    Peg.MARKET: "market-peg",
    Peg.MID: "midpoint-peg",
    Peg.MID_ALT: "midpoint-alternative",
    Peg.MDO: "mdo",
    Peg.SUPPLEMENTAL: "supplemental-peg",
    Peg.MARKET_MAKER: "maker-peg",
}
"""The catalogue entry for each peg."""


@dataclass(frozen=True, kw_only=True)
class Terms:
    """An order's instructions. None leaves the choice to the rulebook's default.

    Any combination can be written down; the exchange rejects those that its rulebook refuses.
    """

    tif: Tif = Tif.DAY
    expires: int | None = None
    """The time of day, for GTD and PTD."""
    route: str | None = None
    """A routing strategy's name, in capitals."""
    destinations: tuple[str, ...] = ()
    """The venues, for the strategies DEST, OPEN and DISO."""
    route_style: RouteStyle | None = None
    unfilled: Unfilled | None = None
    post_away: str | None = None
    book_only: bool = False
    post_only: bool = False
    iso: bool = False
    reroute: Reroute | None = None
    nds: bool = False
    reprice: Reprice | None = None
    hidden: bool = False
    floor: int | None = None
    range: int | None = None
    peg: Peg | None = None
    offset: int | None = None
    trade_locked: bool = False
    """A MidPoint Peg that may trade while the market is locked."""
    discretion: int | None = None
    minimum: int | None = None
    minimum_each: bool = False
    stop: int | None = None
    stp: Stp | None = None
    cancel_if_crossed: bool = False
    attribution: Attribution | None = None

    @cached_property
    def words(self) -> tuple[str, ...]:
        """The instructions in use, by the names under which rulebooks offer them."""
        named = (
            self.tif,
            self.route and f"route {self.route}",
            self.destinations and "to",
            self.route_style,
            self.unfilled and "unfilled",
            self.post_away and "post-away",
            self.book_only and "book-only",
            self.post_only and "post-only",
            self.iso and "iso",
            self.reroute,
            self.nds and "nds",
            self.reprice,
            self.hidden and "hidden",
            self.floor is not None and "floor",
            self.range is not None and "range",
            self.peg and f"peg {self.peg}",
            self.offset is not None and "offset",
            self.trade_locked and "trade-locked",
            self.discretion is not None and "discretion",
            self.minimum is not None and ("min-each" if self.minimum_each else "min"),
            self.stop is not None and "stop",
            self.stp and "stp",
            self.cancel_if_crossed and "cancel-if-crossed",
            self.attribution,
        )
        return tuple(str(word) for word in named if word)


PLAIN = Terms()
"""A displayed, routable Day order."""
