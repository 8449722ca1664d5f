"""The six rulebooks."""

from collections.abc import Mapping

from ladderlab.engine.model.clock import HOUR
from ladderlab.engine.model.prices import price
from ladderlab.engine.model.terms import Reprice, Tif
from ladderlab.engine.model.views import Tier
from ladderlab.engine.rulebooks.routes import ROUTES_2011, ROUTES_2013, ROUTES_2015, ROUTES_2018, Strategy
from ladderlab.engine.rulebooks.rulebook import Hidden, Rulebook, Swap


def _words(listed: str) -> frozenset[str]:
    return frozenset(word.strip() for word in listed.split(","))


def _routes(strategies: Mapping[str, Strategy]) -> frozenset[str]:
    return frozenset(f"route {name}" for name in strategies)


def _classes(*in_turn: Tier) -> dict[Tier, int]:
    return {tier: number for number, tier in enumerate(in_turn)}


_ALWAYS = _words(
    "day, ioc, fok, gtx, gtd, rho, to, rti, rtf, unfilled, post-away, book-only, post-only, iso, aggressive,"
    "adjust, cancel-back, hidden, floor, range, peg market-maker, min, stop, stp, cancel-if-crossed,"
    "short-multiple, attributable, non-attributable, retail"
)
_DROPPED_BY_LP2 = _words(
    "super-aggressive, super-aggressive-odd-lot, adjust-multiple, peg primary, peg market, peg supplemental,"
    "offset, discretion"
)
_SINCE_2018 = _words("pre, ptx, ptd, slide, slide-lock-only, min-each, peg mid")
_SINCE_2018_DROPPED_BY_LP2 = _words("slide-multiple, nds, peg mid-alt, peg mdo, trade-locked")
_EARLY = _ALWAYS | _DROPPED_BY_LP2 | {"hide-not-slide"}

# EDGA was an inverted market: it paid for removing and charged for adding.
_EDGA_FEES = {
    "add-fee": price("0.0005"),
    "remove-fee": price("-0.0002"),
    "highest-rebate": price("-0.0005"),
    "highest-fee": price("-0.0002"),
}

_EDGA_2019 = Rulebook(
    name="edga-2019",
    year=2019,
    title="Cboe EDGA, 2019",
    summary="An inverted market: removing earns the rebate, so Post Only always removes. Its MDO may take "
    "liquidity. Hours and routing are borrowed from 2015, price bands from 2013.",
    venue="EDGA",
    sister="EDGX",
    words=_ALWAYS | _DROPPED_BY_LP2 | _SINCE_2018 | _SINCE_2018_DROPPED_BY_LP2 | _routes(ROUTES_2018),
    strategies=ROUTES_2018,
    settings=_EDGA_FEES,
    first_session=7 * HOUR,
    priority=_classes(
        Tier.DISPLAYED, Tier.HIDDEN, Tier.PEGGED, Tier.MIDPOINT, Tier.RESERVE, Tier.SUPPLEMENTAL
    ),
    default_reprice=Reprice.SLIDE,
    hidden=Hidden.AT_LOCK,
    swap=Swap.IF_FIRST,
)

_EDGX_2018 = _EDGA_2019._replace(
    name="edgx-2018",
    year=2018,
    title="Cboe EDGX, 2018",
    summary="Display-Price Sliding by default, and an MDO that only provides liquidity. Its own text covers "
    "the MDO, Super Aggressive and priority; the rest is borrowed from EDGA's of 2019.",
    venue="EDGX",
    sister="EDGA",
    settings={},
    swap=Swap.IF_DISPLAYED,
    peg_at_limit=Tier.PEGGED,
    mdo_takes=False,
)

_EDGA_LP2 = _EDGA_2019._replace(
    name="edga-lp2",
    title="Cboe EDGA with the LP2 delay, as proposed",
    summary="A 4 ms delay for orders that take liquidity, and fewer order types. The SEC disapproved the "
    "proposal in February 2020, so it never ran.",
    words=_ALWAYS | _SINCE_2018 | _routes(ROUTES_2018),
    post_only_removes=False,
    post_only_hidden=False,
    maker_post_only=True,
    taker_delay=True,
    flicker_cancel=True,
)

_EDGX_2015 = Rulebook(
    name="edgx-2015",
    year=2015,
    title="EDGX, 2015",
    summary="Hide Not Slide, Mid-Point Match, and hidden orders and odd lots ranked at the midpoint. "
    "What its text leaves out is borrowed from EDGA's of 2019, price bands from 2013.",
    venue="EDGX",
    sister="EDGA",
    words=_EARLY | {"peg mid"} | _routes(ROUTES_2015),
    strategies=ROUTES_2015,
    settings={},
    first_session=8 * HOUR,
    # Mid-Point Match ranks nowhere but at the midpoint, so one table serves 11.9(a)(2)(A) and (B).
    priority=_classes(
        Tier.DISPLAYED, Tier.MIDPOINT, Tier.HIDDEN, Tier.PEGGED, Tier.RESERVE, Tier.SUPPLEMENTAL
    ),
    default_reprice=Reprice.HIDE_NOT_SLIDE,
    hidden=Hidden.AT_MIDPOINT,
    swap=Swap.NEVER,
    half_tick=False,
    post_only_waits=True,
    aggressive_when_locked=False,
    hidden_reroutes=False,
    hidden_discretion=False,
    midpoint_match=True,
    offsets_in_regular_hours=False,
    short_second_move=True,
    reopens_on_trade=True,
    resting_minimum_each=False,
    pilot=False,
)

_EDGX_2013 = _EDGX_2015._replace(
    name="edgx-2013",
    year=2013,
    title="EDGX, 2013",
    summary="Partial. Its own text covers price bands, market, hidden, pegged and Mid-Point Match orders; "
    "the rest is borrowed from 2015, with the routing options that 2015 deleted.",
    words=_EARLY | {"peg mid"} | _routes(ROUTES_2013),
    strategies=ROUTES_2013,
    hidden=Hidden.REFUSED,
    post_only_removes=False,
    midpoint_tifs=frozenset({Tif.DAY, Tif.IOC, Tif.FOK}),
    aggressive_offsets=False,
    collar_on_last_sale=True,
    unrouted_market_rests=False,
    hidden_destinations=False,
    short_adjust=True,
    routed_and_returned=True,
    circuit_breakers=True,
)

_EDGA_2011 = _EDGX_2013._replace(
    name="edga-2011",
    year=2011,
    title="EDGA, 2011",
    summary="Partial. Its own text covers only routing; the rest is borrowed from EDGX of 2013, with EDGA's "
    "fees, and without price bands or Mid-Point Match.",
    venue="EDGA",
    sister="EDGX",
    words=_EARLY | _routes(ROUTES_2011),
    strategies=ROUTES_2011,
    settings=_EDGA_FEES,
    bands=False,
)

RULEBOOKS = {
    book.name: book for book in (_EDGX_2018, _EDGA_2019, _EDGA_LP2, _EDGX_2015, _EDGX_2013, _EDGA_2011)
}
DEFAULT_RULEBOOK = _EDGX_2018.name


def offering(word: str) -> tuple[str, ...]:
    """The names of the rulebooks that have an instruction."""
    return tuple(name for name, book in RULEBOOKS.items() if word in book.words)
