"""Commands that change the exchange's settings, for every symbol."""

from ladderlab.engine.exchange.state.core import Core
from ladderlab.engine.model import commands
from ladderlab.engine.model.clock import format_duration
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.rulebooks.catalogue import CATALOGUE
from ladderlab.engine.rulebooks.settings import SETTINGS

_SET = Reason("setting", Kind.STATE, "fees", "The setting {name} is now {value}.")
_TOPICS = {
    "route": "routing",
    "maker": "maker-peg",
    "taker": "delay",
    "limit": "pause",
    "pause": "pause",
    "circuit": "circuit-breaker",
}
"""The rule that a setting belongs to, by the first word of its name."""
_VENUE = Reason(
    "venue",
    Kind.STATE,
    "routing",
    "An order takes {delay:d} to reach {venue}, and pays {fee:p} a share there.",
)
_TABLE = Reason("routing-table", Kind.STATE, "strategies", "{strategy}'s routing table is now {venues}.")
_DEFAULT = Reason(
    "trader-default", Kind.STATE, "attribution", "Orders by {name} are {mark} unless they say otherwise."
)


def configure(core: Core, command: commands.Configure) -> None:
    core.settings[command.name] = value = command.value
    unit = SETTINGS[command.name].unit
    text = format_duration(value) if unit == "duration" else format_price(value) + "%" * (unit == "percent")
    rule = CATALOGUE[_TOPICS.get(command.name.partition("-")[0], _SET.topic)]
    reason = _SET._replace(topic=rule.key) if core.rulebook.name in rule.rulebooks else _SET
    core.announce(reason, name=command.name, value=text)


def set_up_venue(core: Core, command: commands.VenueSetup) -> None:
    venue = command.venue
    if command.delay is not None:
        core.delays[venue] = command.delay
    if command.fee is not None:
        core.fees[venue] = command.fee
    core.announce(_VENUE, venue=venue, delay=core.delay_to(venue), fee=core.fee_at(venue))


def set_table(core: Core, command: commands.RoutingTable) -> None:
    core.tables[command.strategy] = tuple(dict.fromkeys(command.venues))
    core.announce(_TABLE, strategy=command.strategy, venues=", ".join(command.venues) or "empty")


def set_default(core: Core, command: commands.TraderDefault) -> None:
    core.marks[command.trader] = command.attribution
    core.announce(_DEFAULT, name=command.trader, mark=command.attribution)
