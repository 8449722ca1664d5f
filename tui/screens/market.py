"""The dialogs that set the scene. Most write statements of the script language, and show them first."""

from collections.abc import Callable, Sequence

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import format_duration
from ladderlab.engine.model.prices import format_price, snap
from ladderlab.engine.model.terms import Attribution
from ladderlab.engine.model.venues import LIT_VENUES, SPARE_VENUES, VENUES
from ladderlab.engine.model.views import NO_QUOTE, MarketState, VenueState
from ladderlab.engine.rulebooks.settings import SETTINGS
from ladderlab.engine.script.quoting import name_text
from ladderlab.tui.drawing import Line, rule, wrap
from ladderlab.tui.fields import DURATION, FEE, PERCENT, PRICE, SHARES, Field, Option, named
from ladderlab.tui.ladder.axis import walk
from ladderlab.tui.scenes import SIZE, away_venues
from ladderlab.tui.screens.question import Answers, Question
from ladderlab.tui.station import Station
from ladderlab.tui.ticket.draft import reference_price


def ask_statements(
    station: Station, title: str, fields: Sequence[Field], write: Callable[[Answers], list[str]]
) -> None:
    """A form whose answers become statements, which it shows before they are carried out."""

    def run(answers: Answers) -> None:
        for statement in write(answers):
            station.sitting.execute(statement)

    def show(answers: Answers, width: int) -> list[Line]:
        lines = [line for statement in write(answers) for line in wrap(statement, width, "accent")]
        return [
            rule(width, "The same as typing"),
            *(lines or wrap("Nothing is changed yet.", width, "muted")),
        ]

    station.open(Question(station, title, fields, run, outcome=show))


def _given(answers: Answers, *keys: str) -> str:
    return "".join(f" {key} {answers[key]}" for key in keys if answers[key])


def _state(station: Station) -> MarketState:
    return station.session.exchange.view(station.session.symbol).state()


def _best(station: Station, sign: int) -> int:
    return reference_price(station.seat, station.seat.symbol, sign)


def _venue_field(station: Station, default: str = "") -> Field:
    own = station.session.exchange.rulebook.venue
    names = named(
        venue for venue in VENUES if venue != own and (venue == default or venue not in SPARE_VENUES)
    )
    return Field(
        "venue",
        "Venue",
        "Which venue. Those named DARK are no part of the NBBO.",
        default or names[0].value,
        names,
    )


def _venue_state(station: Station, name: str) -> VenueState | None:
    return next(
        (
            venue
            for venue in station.session.exchange.view(station.session.symbol).venues()
            if venue.name == name
        ),
        None,
    )


def ask_quote(station: Station, name: str = "") -> None:
    if name == station.session.exchange.rulebook.venue:
        raise InputError(
            f"{name} is our own book: its quote is made of orders. Press u to play the other side."
        )
    name = name or away_venues(station)[0]
    venue = _venue_state(station, name)
    quote = venue.quote if venue else NO_QUOTE
    bid = quote.bid or _best(station, 1)
    ask = quote.ask or max(_best(station, -1), walk(bid, 1, _state(station).tick))
    fields = [_venue_field(station, name)]
    for side, label, price, size in (
        ("bid", "Bid", bid, quote.bid_size),
        ("ask", "Offer", ask, quote.ask_size),
    ):
        help = "Clear it for an empty side. A market that is playing will quote over it in time."
        fields.append(Field(side, label, help, format_price(price), entry=PRICE, blank="none"))
        fields.append(Field(f"{side} size", f"{label} size", "In shares.", str(size or SIZE), entry=SHARES))

    def write(answers: Answers) -> list[str]:
        sides = (
            f"{answers[f'{side} size']}@{answers[side]}" if answers[side] else "-" for side in ("bid", "ask")
        )
        return [f"quote {answers['venue']} {' '.join(sides)}"]

    ask_statements(station, "Set a venue's quote", fields, write)


def ask_print(station: Station) -> None:
    fields = [
        Field(
            "price",
            "Price",
            "It sets off stops, but fills nothing here.",
            format_price(_best(station, 1)),
            entry=PRICE,
        ),
        Field("qty", "Shares", "How many traded.", "100", entry=SHARES),
        _venue_field(station, _state(station).listing)._replace(
            help="The listing venue's trade opens the day."
        ),
    ]
    ask_statements(
        station,
        "Report a last sale",
        fields,
        lambda answers: ["print {qty}@{price} {venue}".format(**answers)],
    )


def ask_bands(station: Station) -> None:
    state = _state(station)
    lower, upper = state.bands or (
        snap(_best(station, sign) * (100 - 5 * sign) // 100, -sign, state.tick) for sign in (1, -1)
    )
    fields = [
        Field("upper", "Upper", "Nothing trades above it.", format_price(upper), entry=PRICE),
        Field("lower", "Lower", "Nothing trades below it.", format_price(lower), entry=PRICE),
    ]
    ask_statements(
        station, "Set the price bands", fields, lambda answers: ["bands {lower} {upper}".format(**answers)]
    )


def ask_venue(station: Station) -> None:
    same = "as it is"
    fields = [
        _venue_field(station),
        Field(
            "delay",
            "Delay",
            "How long a routed order takes to get there, such as 2ms.",
            entry=DURATION,
            blank=same,
        ),
        Field("fee", "Fee", "Dollars a share for a fill there.", entry=FEE, blank=same),
        Field(
            "buys", "Buys at mid", "Unseen shares that it will buy at the midpoint.", entry=SHARES, blank=same
        ),
        Field(
            "sells",
            "Sells at mid",
            "Unseen shares that it will sell at the midpoint.",
            entry=SHARES,
            blank=same,
        ),
    ]

    def write(answers: Answers) -> list[str]:
        name, venue = answers["venue"], _venue_state(station, answers["venue"])
        buys = answers["buys"] or (venue.midpoint_buy if venue else 0)
        sells = answers["sells"] or (venue.midpoint_sell if venue else 0)
        setup = _given(answers, "delay", "fee")
        return [f"venue {name}{setup}"] * bool(setup) + [f"midpoint {name} {buys} {sells}"] * bool(
            answers["buys"] or answers["sells"]
        )

    ask_statements(station, "Set up a venue", fields, write)


def ask_table(station: Station) -> None:
    plans = tuple(
        Option(name, name, plan.summary)
        for name, plan in station.session.exchange.rulebook.strategies.items()
    )
    names = ", ".join(option.value for option in _venue_field(station).options)
    venues = Field("venue", "Venues", f"In the order visited, with commas between, from {names}.", "NYSE")
    fields = [Field("strategy", "Strategy", "", plans[0].value, plans), venues]
    ask_statements(
        station,
        "Set a routing table",
        fields,
        lambda answers: [
            f"table {answers['strategy']} {','.join(answers['venue'].replace(',', ' ').split())}"
        ],
    )


def ask_symbol(station: Station) -> None:
    same = (Option("", "As it is"),)
    fields = [
        Field("symbol", "Symbol", "A new name starts a new book.", station.session.symbol),
        Field(
            "close",
            "Close",
            "The previous close, for bands and the short-sale trigger.",
            entry=PRICE,
            blank="as it is",
        ),
        Field("tier", "Tier", "Tier 2 has wider bands.", options=same + named("12")),
        Field(
            "listing", "Listing", "The venue whose opening ours waits for.", options=same + named(LIT_VENUES)
        ),
        Field(
            "pilot",
            "Pilot group",
            "The Tick Size Pilot's test groups quote in $0.05.",
            options=same + named(("control", *"123")),
        ),
    ]

    def write(answers: Answers) -> list[str]:
        facts = _given(answers, "close", "tier", "listing", "pilot")
        return [f"symbol {name_text(answers['symbol'].upper())}{facts}"]

    ask_statements(station, "Add or describe a symbol", fields, write)


def ask_mark(station: Station) -> None:
    fields = [
        Field(
            "mark",
            "Mark",
            "What the book feed shows, unless an order says otherwise.",
            "attributable",
            named(Attribution),
        ),
        Field("trader", "Trader", "Whose default it is.", station.trader),
    ]
    ask_statements(
        station,
        "Set a trader's default mark",
        fields,
        lambda a: [f"trader {name_text(a['trader'])} default {a['mark']}"],
    )


def ask_steer(station: Station) -> None:
    if not station.session.market:
        raise InputError("No simulated market is running in this symbol. Press M to start one.")

    def level(key: str, help: str, low: int, high: int) -> Field:
        return Field(
            key,
            key.title(),
            help,
            options=(Option("", "As it is"), *named(map(str, (*range(high + 1), *range(low, 0))))),
        )

    fields = [
        level("trend", "From -5, falling fast, to 5, rising fast.", -5, 5),
        level("volatility", "From 0, still, to 10, wild.", 0, 10),
        level("activity", "From 0, nobody trades, to 10, frantic.", 0, 10),
        Field(
            "price",
            "Price",
            "The fair value jumps there, and the crowd follows.",
            entry=PRICE,
            blank="as it is",
        ),
    ]
    ask_statements(
        station, "Steer the simulated market", fields, lambda a: [f"steer{_given(a, *a)}"] * any(a.values())
    )


def ask_figures(station: Station) -> None:
    fields = []
    for name, setting in SETTINGS.items():
        entry = {"dollars": FEE, "duration": DURATION, "percent": PERCENT}[setting.unit]
        unit = {
            "dollars": "Dollars; a negative fee is a rebate.",
            "duration": "In us, ms, s or m.",
            "percent": "Percent.",
        }
        value = station.session.exchange.setting(name)
        shown = format_duration(value) if entry is DURATION else format_price(value)
        fields.append(Field(name, name, f"{setting.help}. {unit[setting.unit]}", shown, entry=entry))

    def write(answers: Answers) -> list[str]:
        return [
            f"set {field.key} {answers[field.key]}" for field in fields if answers[field.key] != field.default
        ]

    ask_statements(station, "Fees and assumed figures", fields, write)
