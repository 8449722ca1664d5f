"""Actions that move the market and bring about each of its states."""

from collections.abc import Callable
from functools import partial

from ladderlab.engine.model.commands import Bands, Command, Halt, OpenNow, Resume, ShortSaleRestriction
from ladderlab.engine.seat.seat import Power
from ladderlab.tui import scenes
from ladderlab.tui.actions.registry import Group, later
from ladderlab.tui.station import Station

group = Group("Market", Power.MARKET)
_dialog = partial(later, "screens.market")


def _sends(make: Callable[..., Command]) -> Callable[[Station], object]:
    return lambda station: station.sitting.send(make(symbol=station.seat.symbol))


group.add(
    "market_menu",
    "Move the market",
    "List this group: quotes, halts, bands, hours and the simulated market.",
    later("screens.palette", "open_menu", group.name),
    "v",
    label="Market",
)
group.add(
    "quotes_up",
    "Away quotes up a tick",
    "Raise every other venue's bid and offer, and a simulated market with them.",
    lambda station: scenes.shift_quotes(station, 1),
    "}",
    label="Quotes up",
)
group.add(
    "quotes_down",
    "Away quotes down a tick",
    "Lower every other venue's bid and offer, and a simulated market with them.",
    lambda station: scenes.shift_quotes(station, -1),
    "{",
    label="Quotes down",
)
group.add(
    "set_quote", "Set a venue's quote", "Choose a venue, and its bid and offer.", _dialog("ask_quote"), "Q"
)
group.add("print_sale", "Report a last sale", "A trade elsewhere: it sets off stops.", _dialog("ask_print"))

for _name, _title, _help, _scene in (
    ("lock", "Lock the market", "An away venue bids at the best offer.", partial(scenes.overlap, ticks=0)),
    (
        "cross",
        "Cross the market",
        "An away venue bids above the best offer.",
        partial(scenes.overlap, ticks=1),
    ),
    ("unlock", "Unlock the market", "Away venues step back from a lock or a cross.", scenes.unlock),
    (
        "limit_up",
        "Limit state up",
        "Put the upper band on the best bid.",
        partial(scenes.limit_state, sign=1),
    ),
    (
        "limit_down",
        "Limit state down",
        "Put the lower band on the best offer.",
        partial(scenes.limit_state, sign=-1),
    ),
    (
        "trading_pause",
        "Bring about a trading pause",
        "Hold the market at its lower band until it pauses.",
        scenes.pause,
    ),
):
    group.add(_name, _title, _help, _scene)

group.add("halt", "Halt trading", "Orders queue or are cancelled until trading resumes.", _sends(Halt))
group.add("resume_trading", "Resume trading", "End a halt; the Re-Opening follows.", _sends(Resume))
group.add("open_now", "Open now", "Open or re-open without waiting for the listing venue.", _sends(OpenNow))
group.add(
    "set_bands", "Set the price bands", "Limit Up-Limit Down, at prices you choose.", _dialog("ask_bands")
)
group.add(
    "auto_bands",
    "Compute the price bands",
    "Bands follow the trades, and a limit state that lasts brings a pause.",
    _sends(partial(Bands, auto=True)),
)
group.add("no_bands", "Turn the price bands off", "Trade without bands.", _sends(Bands))
group.add(
    "restrict_shorts",
    "Short-sale restriction on",
    "Rule 201 (SSR): a short sale must be priced above the best bid.",
    _sends(partial(ShortSaleRestriction, True)),
)
group.add(
    "free_shorts",
    "Short-sale restriction off",
    "Lift Rule 201.",
    _sends(partial(ShortSaleRestriction, False)),
)
group.add(
    "choose_hours",
    "Trading hours",
    "Go to order entry, the early sessions, the open, the close or the evening.",
    later("screens.sessions", "choose_hours"),
    needs=Power.SESSIONS,
)
group.add(
    "choose_market",
    "Simulated market",
    "Start a preset, from calm to flash crash, or stop the simulation.",
    later("screens.sessions", "choose_market"),
    "M",
)
group.add(
    "steer", "Steer the simulated market", "Its price, trend, volatility and activity.", _dialog("ask_steer")
)
group.add(
    "set_venue",
    "Set up a venue",
    "Its routing delay, its fee, and its shares at the midpoint.",
    _dialog("ask_venue"),
)
group.add("set_table", "Set a routing table", "The venues that a strategy visits.", _dialog("ask_table"))
group.add(
    "describe_symbol",
    "Add or describe a symbol",
    "Its close, tier, listing and pilot group.",
    _dialog("ask_symbol"),
)
group.add("set_mark", "Set a trader's default mark", "Attributable, Retail or neither.", _dialog("ask_mark"))
group.add(
    "choose_rulebook",
    "Choose the rulebook",
    "Start again under other rules.",
    later("screens.sessions", "choose_rulebook"),
    "R",
    needs=Power.SESSIONS,
)
group.add(
    "set_figures",
    "Fees and assumed figures",
    "Change this session's fees, delays and Market Maker Peg percentages.",
    _dialog("ask_figures"),
)
