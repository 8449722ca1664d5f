"""Refuses commands that make no sense, before anything has changed."""

from collections.abc import Collection

from ladderlab.engine.exchange.entry import field_types
from ladderlab.engine.exchange.state.core import Core
from ladderlab.engine.files.errors import suggestion
from ladderlab.engine.model import commands as c
from ladderlab.engine.model.clock import DAY, format_time
from ladderlab.engine.model.commands import CommandError
from ladderlab.engine.model.prices import MAX_PRICE, MAX_SHARES, format_price
from ladderlab.engine.model.venues import LIT_VENUES, TRADE_REPORTS, VENUES
from ladderlab.engine.rulebooks.routes import STRATEGY_NAMES
from ladderlab.engine.rulebooks.settings import PERCENT, SETTINGS

_VENUES = frozenset(VENUES)
_REPORTERS = _VENUES | {TRADE_REPORTS}


def check(core: Core, command: c.Command) -> None:
    field_types.check(command)
    match command:
        case c.Quote(venue, bid, bid_size, ask, ask_size):
            known("venue", venue, _VENUES)
            if not (
                0 <= (bid or 0) <= MAX_PRICE and 0 <= (ask or 0) <= MAX_PRICE and bid_size >= 0 <= ask_size
            ):
                raise CommandError(
                    f"a quote needs sizes of zero or more and prices up to {format_price(MAX_PRICE)}"
                )
        case c.RecordedAdd() | c.RecordedTrade() | c.Print():
            _price("the price", command.price)
            _require(command.qty > 0, "the size must be above zero")
            if not isinstance(command, c.RecordedAdd) and command.venue is not None:
                known("venue", command.venue, _REPORTERS)
        case c.RecordedLevel():
            _price("the price", command.price)
            _require(command.qty >= 0, "a size cannot be negative")
        case c.RecordedCancel(_, qty):
            _require(qty is None or qty > 0, "the size must be above zero")
        case c.Midpoint(venue, buy_size, sell_size):
            _away(core, venue)
            _require(buy_size >= 0 <= sell_size, "a size cannot be negative")
        case c.Declare():
            _check_symbol(command)
        case c.Bands(lower, upper, auto) if lower is not None or upper is not None:
            _price("the lower band", lower or 0)
            _price("the upper band", upper or 0)
            _require((lower or 0) < (upper or 0), "the lower band must be below the upper")
            _require(not auto, "bands are either given or computed")
        case c.Configure(name, value):
            known("setting", name, SETTINGS)
            unit = SETTINGS[name].unit
            _require(unit == "dollars" or value >= 0, f"{name} cannot be negative")
            _require(unit != "percent" or value < 100 * PERCENT, f"{name} must be under 100%")
        case c.VenueSetup(venue, delay):
            _away(core, venue)
            _require((delay or 0) >= 0, "a delay cannot be negative")
        case c.RoutingTable(strategy, venues):
            known("strategy", strategy, STRATEGY_NAMES)
            for venue in venues:
                known("venue", venue, _VENUES)


def check_time(now: int, time: int) -> None:
    _require(type(time) is int, f"a time is whole nanoseconds, as from time_of_day('09:30'), not {time!r}")
    _require(0 <= time < DAY, "the clock cannot leave the day: it runs from 00:00 to 23:59:59")
    if time < now:
        raise CommandError(f"the clock cannot go back from {format_time(now)} to {format_time(time)}")


def known(what: str, name: str, choices: Collection[str]) -> None:
    if name not in choices:
        raise CommandError(f"there is no {what} '{name}'{suggestion(name, sorted(choices))}")


def _check_symbol(command: c.Declare) -> None:
    if command.close is not None:
        _price("the close", command.close)
    if command.listing is not None:
        known("listing venue", command.listing, LIT_VENUES)
    _require(
        command.lot is None or 0 < command.lot <= MAX_SHARES,
        f"a round lot is from 1 to {MAX_SHARES:,} shares",
    )
    _require(command.tier in (None, 1, 2), "the tier must be 1 or 2")
    _require(command.pilot in (None, "control", "1", "2", "3"), "the pilot group must be control, 1, 2 or 3")


def _away(core: Core, venue: str) -> None:
    known("venue", venue, _VENUES)
    _require(venue != core.rulebook.venue, f"{venue} is this exchange, not an away venue")


def _price(what: str, price: int) -> None:
    if not 0 < price <= MAX_PRICE:
        raise CommandError(f"{what} must be above zero and at most {format_price(MAX_PRICE)}")


def _require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise CommandError(otherwise)
