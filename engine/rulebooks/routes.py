"""The routing strategies, as data: which venues each tries, and where the rest of the order goes."""

from enum import Enum, auto
from typing import NamedTuple

from ladderlab.engine.model.venues import DARK_VENUES, LIT_VENUES

SISTER = "(sister)"
"""Stands for `Rulebook.sister` wherever a strategy names a venue."""
DEFAULT_STRATEGY = "ROUT"


class Auction(Enum):
    NONE = auto()
    OPENING = auto()
    """The opening of the venue that the order names."""
    OPEN_AND_CLOSE = auto()
    """The listing venue's."""
    EVERY = auto()
    """The listing venue's, re-openings too."""


class Strategy(NamedTuple):
    """After our own book, an order tries the table's dark venues, then its lit ones, then ``then``."""

    summary: str
    table: tuple[str, ...] = ()
    table_ends: tuple[str, ...] = ()
    """Lit venues that come last on the table, whatever it is set to."""
    then: tuple[str, ...] = ()
    posts_at: str | None = None
    """The venue where the remainder rests; None for our own book."""
    cancels: bool = False
    """The remainder is cancelled instead."""
    reaches_all: bool = False
    """It counts as reaching every protected quote, so it follows a price band back out."""
    takes_destinations: bool = False
    takes_style: bool = False
    takes_post_away: bool = False
    sweeps: bool = False
    """It goes to all price levels at once, and is cancelled when priced through a band."""
    needs_size: bool = False
    """It is cancelled unless it can take every protected quote within its limit."""
    midpoint: bool = False
    """It is for midpoint orders."""
    then_at_midpoint: bool = False
    bypasses_book: bool = False
    one_at_a_time: bool = False
    """It waits for each lit venue's answer before it tries the next, even at one price."""
    goes_onward: bool = False
    """The venue in ``then`` routes it on to other venues' protected quotes."""
    auction: Auction = Auction.NONE


def _via(venue: str, name: str) -> Strategy:
    return Strategy(f"Our book, then {name}; the rest is posted here.", then=(venue,))


_ALL = DARK_VENUES + LIT_VENUES
_LOW_COST = ("BYX", "NATIONAL", "BX", "AMERICAN")
_EVERYWHERE = Strategy(
    "Our book, the dark venues, then every lit one; the rest is posted here.",
    _ALL,
    reaches_all=True,
    takes_style=True,
    takes_post_away=True,
)
_DARK = Strategy("Our book, then the dark venues only; the rest is posted here.", DARK_VENUES)
_SWEEP = Strategy(
    "Our book, then every protected quote within the limit at once; the rest is posted here.",
    LIT_VENUES,
    sweeps=True,
)
_MIDPOINT = Strategy(
    "A midpoint order: our book, then midpoint liquidity at dark and lit venues; the rest is pegged here.",
    _ALL,
    midpoint=True,
)

ROUTES_2015 = {
    "ROUT": _EVERYWHERE,
    "ROUE": _EVERYWHERE,
    "ROUX": _EVERYWHERE._replace(
        summary="Our book, then every lit venue; the rest is posted here.", table=LIT_VENUES
    ),
    "ROUC": Strategy(
        "Our book, the dark venues, then the lit ones with BX and NYSE last; the rest is posted here.",
        _ALL,
        table_ends=("BX", "NYSE"),
        reaches_all=True,
    ),
    "ROUD": _DARK,
    "ROUQ": _DARK,
    "ROUZ": _DARK,
    "INET": Strategy("Our book, then NASDAQ, where the rest is posted.", then=("NASDAQ",), posts_at="NASDAQ"),
    "RDOT": Strategy(
        "Our book, the dark venues, then NYSE, which may route it on; the rest is posted at NYSE.",
        DARK_VENUES,
        then=("NYSE",),
        posts_at="NYSE",
        goes_onward=True,
    ),
    "RDOX": Strategy(
        "Our book, then NYSE, which may route it on; the rest is posted at NYSE.",
        then=("NYSE",),
        posts_at="NYSE",
        goes_onward=True,
    ),
    "ROLF": Strategy("Our book, then LAVA; the rest is cancelled.", then=("LAVA",), cancels=True),
    "ROOC": _EVERYWHERE._replace(
        summary="The listing venue's opening, re-opening and closing auctions; between them, as ROUT.",
        takes_post_away=False,
        auction=Auction.EVERY,
    ),
    "SWPA": _SWEEP,
    "SWPB": _SWEEP._replace(
        summary="As SWPA, but cancelled at once if it is too small to take every one of those quotes.",
        needs_size=True,
    ),
    "DEST": Strategy(
        "Destination Specific: our book, then the venues you name; the rest is posted here.",
        takes_destinations=True,
        takes_post_away=True,
    ),
    "OPEN": Strategy(
        "Destination-on-Open: the opening auction of the venue you name; the rest comes to our book.",
        takes_destinations=True,
        auction=Auction.OPENING,
    ),
    "DISO": Strategy(
        "Directed ISO: straight to the venue you name, past our book; the rest is cancelled.",
        cancels=True,
        takes_destinations=True,
        bypasses_book=True,
    ),
}

ROUTES_2013 = ROUTES_2015 | {
    "ROBA": _via("BZX", "BZX"),
    "ROBX": _via("BX", "BX"),
    "ROBY": _via("BYX", "BYX"),
    "ROPA": _via("ARCA", "ARCA"),
    "IOCX": _via(SISTER, "the sister exchange"),
    "IOCT": _via(SISTER, "the dark venues and the sister exchange")._replace(table=DARK_VENUES),
    "SWPC": _SWEEP,
}

_LOW_COST_ROUTES = {
    "ROBB": Strategy("Our book, then BYX, NATIONAL, BX and AMERICAN; the rest is posted here.", _LOW_COST),
    "ROCO": Strategy(
        "Our book, the dark venues, then BYX, NATIONAL, BX and AMERICAN; the rest is posted here.",
        DARK_VENUES + _LOW_COST,
    ),
}

ROUTES_2011 = {
    **ROUTES_2013,
    **_LOW_COST_ROUTES,
    "ROUC": ROUTES_2015["ROUC"]._replace(
        summary="Our book, then each dark and lit venue in turn, BX and NYSE last; the rest goes to EDGX.",
        posts_at=SISTER,
        one_at_a_time=True,
    ),
    "ROUD": _DARK._replace(one_at_a_time=True),
    "IOCT": ROUTES_2013["IOCT"]._replace(one_at_a_time=True),
    "RDOT": ROUTES_2015["RDOT"]._replace(
        summary="Our book, the dark venues, then NYSE, where the rest is posted.",
        one_at_a_time=True,
        goes_onward=False,
    ),
    "RDOX": ROUTES_2015["RDOX"]._replace(
        summary="Our book, then NYSE, where the rest is posted.", goes_onward=False
    ),
    "ROOC": ROUTES_2015["ROOC"]._replace(
        summary="The listing venue's opening and closing auctions; between them, as ROUT.",
        auction=Auction.OPEN_AND_CLOSE,
    ),
    "SWPA": _SWEEP._replace(
        summary="Our book, then every protected quote within the limit at once; the rest is cancelled.",
        cancels=True,
    ),
    "SWPB": ROUTES_2015["SWPB"]._replace(cancels=True),
    "IOCM": _via(SISTER, "EDGX's midpoint")._replace(then_at_midpoint=True),
    "ICMT": _via(SISTER, "the dark venues and EDGX's midpoint")._replace(
        table=DARK_VENUES, then_at_midpoint=True
    ),
}

ROUTES_2018 = {**ROUTES_2015, **_LOW_COST_ROUTES, "RMPT": _MIDPOINT, "RMPL": _MIDPOINT}

STRATEGY_NAMES = tuple(sorted(ROUTES_2011 | ROUTES_2018))
