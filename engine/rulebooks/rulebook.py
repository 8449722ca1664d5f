"""What a rulebook is: every way in which one year's rules differ from another's, as data."""

from collections.abc import Mapping
from enum import Enum, auto
from typing import NamedTuple

from ladderlab.engine.model.terms import Reprice, Tif
from ladderlab.engine.model.views import Tier
from ladderlab.engine.rulebooks.routes import Strategy


class Hidden(Enum):
    """What becomes of an aggressively priced hidden order."""

    AT_LOCK = auto()
    """Ranked at the away quote that it would cross."""
    AT_MIDPOINT = auto()
    """Ranked at the midpoint, with discretion to its limit. So is an odd lot."""
    REFUSED = auto()
    """Rejected when priced through the midpoint."""


class Swap(Enum):
    """When a Super Aggressive order takes a Post Only order that locks it."""

    NEVER = auto()
    IF_DISPLAYED = auto()
    """If the Post Only order is a displayed one."""
    IF_FIRST = auto()
    """If no order without the instruction is ahead."""


class Rulebook(NamedTuple):
    name: str
    title: str
    summary: str
    year: int
    """That of its own rule text."""
    venue: str
    sister: str
    """The operator's other exchange, which some strategies route to."""
    words: frozenset[str]
    """The instructions on offer, as `Terms.words` names them."""
    strategies: Mapping[str, Strategy]
    settings: Mapping[str, int]
    """Where its figures differ from the defaults in `SETTINGS`."""
    first_session: int
    """The time at which orders start to trade."""
    priority: Mapping[Tier, int]
    """At one price the lowest number trades first."""
    default_reprice: Reprice
    hidden: Hidden
    swap: Swap

    half_tick: bool = True
    post_only_removes: bool = True
    """Post Only trades on entry when the value test passes."""
    post_only_hidden: bool = True
    post_only_waits: bool = False
    """Post Only is re-priced, not cancelled, when it would lock or cross our own display."""
    aggressive_when_locked: bool = True
    hidden_reroutes: bool = True
    """A routable hidden order goes out by itself when an away quote locks it."""
    hidden_discretion: bool = True
    hidden_destinations: bool = True
    """An order for a named venue may be hidden."""
    midpoint_match: bool = False
    """The midpoint order trades at the midpoint or not at all, and takes no Post Only."""
    midpoint_tifs: frozenset[Tif] = frozenset(Tif)
    peg_at_limit: Tier = Tier.MIDPOINT
    """The class of a MidPoint Peg that is ranked away from the midpoint."""
    aggressive_offsets: bool = True
    offsets_in_regular_hours: bool = True
    """A displayed Primary Peg with an offset is confined to regular hours."""
    mdo_takes: bool = True
    """An MDO may remove liquidity and may be an odd lot."""
    maker_post_only: bool = False
    collar_on_last_sale: bool = False
    unrouted_market_rests: bool = True
    """A Book Only market order is posted at a band that keeps it from trading."""
    short_second_move: bool = False
    """A re-priced short sale follows the bid down once."""
    short_adjust: bool = False
    """A restricted short sale that is routable, or asks for Price Adjust, follows the bid to its limit."""
    routed_and_returned: bool = False
    """What comes back from routing and would lock a quote follows that quote, unless it asks otherwise."""
    resting_minimum_each: bool = True
    """Once it has rested, an order needs its minimum from a single order."""
    circuit_breakers: bool = False
    """A symbol without bands can be paused for a sharp move."""
    reopens_on_trade: bool = False
    """The Re-Opening does not need the listing venue's quote, once that venue has traded."""
    bands: bool = True
    pilot: bool = True
    taker_delay: bool = False
    flicker_cancel: bool = False
    """An order that an away quote crosses has a second to live. Only such a cross counts as one."""
