"""The dialogs that change what is shown: the log's filter, the symbol, the theme and the settings."""

from collections.abc import Callable
from functools import partial

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.prices import MAX_SHARES
from ladderlab.engine.seat.seat import Power
from ladderlab.themes.loader import Theme, read_theme, theme_files, user_folder
from ladderlab.tui.actions.registry import perform
from ladderlab.tui.fields import SHARES, Field, switch
from ladderlab.tui.layouts import LAYOUTS
from ladderlab.tui.preferences import SIZE_PRESETS
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.question import Answers, Question
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.log import MINE, Filter, Log

_MARKET_KINDS = (Kind.QUOTE, Kind.PRINT, Kind.FEED)
_ORDERS_LISTED = 500
_SWITCHES = {
    "follow": "Recentre the ladder when the market leaves it. Otherwise only the space bar does.",
    "hints": "Suggest what to try when the workstation opens.",
    "confirm": "Ask before sending an order far beyond the usual size or price.",
}


def choose_filter(station: Station) -> None:
    def choice(title: str, chosen: Filter, help: str) -> Choice:
        def use() -> None:
            Log.of(station).use(chosen)
            station.stage.show("log")

        return Choice(title, use, help, "✓ shown" * (chosen.label == Log.of(station).filter.label))

    ids = [order.id for order in station.sitting.orders()]
    ids = sorted(ids, key=lambda id: id != station.sitting.selected)[:_ORDERS_LISTED]
    orders = [choice(f"Order {id}", Filter(f"order {id}", _of_order(id)), "That order alone.") for id in ids]
    kinds = [
        choice(
            f"Kind: {kind}", Filter(f"{kind} only", _of_kind(kind), kind in _MARKET_KINDS), "That kind alone."
        )
        for kind in Kind
    ]
    choices = [
        choice(
            "Mine", MINE, "What people and scripts did, what became of their orders, and changes of state."
        ),
        choice("Everything", Filter("everything", market=True), "The market's latest events as well."),
        *orders[:1],
        *kinds,
        *orders[1:],
    ]
    station.open(Picker(station, "Show in the log", choices))


def _of_order(id: str) -> Callable[[Event], bool]:
    return lambda event: id in event.orders


def _of_kind(kind: Kind) -> Callable[[Event], bool]:
    return lambda event: event.kind is kind


def choose_symbol(station: Station) -> None:
    seat = station.seat
    choices = [
        Choice(symbol, partial(setattr, seat, "symbol", symbol), aside="✓ shown" * (symbol == seat.symbol))
        for symbol in seat.symbols()
    ]
    if station.may(Power.MARKET):
        choices.append(Choice("Add a symbol", partial(perform, station, "describe_symbol")))
    station.open(Picker(station, "Symbol", choices))


def choose_layout(station: Station) -> None:
    def use(name: str) -> None:
        station.stage.recent = ()
        station.stage.leave()
        station.preferences.change(layout=name)

    current = station.preferences.layout
    choices = [
        Choice(name.capitalize(), partial(use, name), layout.summary, "✓ in use" * (name == current))
        for name, layout in LAYOUTS.items()
    ]
    station.open(Picker(station, "Layout", choices, start=list(LAYOUTS).index(current)))


def choose_theme(station: Station) -> None:
    def use(theme: Theme) -> None:
        station.use_theme(theme)
        station.preferences.change(theme=theme.name)

    choices = []
    for name, path in theme_files(own=not station.sandboxed).items():
        try:
            theme = read_theme(path)
        except InputError as error:
            choices.append(Choice(name, lambda: None, refusal=str(error)))
        else:
            choices.append(
                Choice(
                    name, partial(use, theme), theme.summary, "✓ in use" * (name == station.ink.theme.name)
                )
            )
    station.open(
        Picker(
            station,
            "Theme",
            choices,
            intro=f"Your own theme files go in {user_folder()}" * (not station.sandboxed),
        )
    )


def ask_settings(station: Station) -> None:
    preferences = station.preferences
    fields = [
        Field(
            f"size{n}",
            f"Size {n}",
            f"The shares that the key {n} puts on the ticket.",
            str(size),
            entry=SHARES,
        )
        for n, size in enumerate(preferences.sizes, 1)
    ]
    fields += [
        switch(name, name.capitalize(), help, getattr(preferences, name)) for name, help in _SWITCHES.items()
    ]

    def keep(answers: Answers) -> None:
        sizes = [int(answers[f"size{n + 1}"]) for n in range(SIZE_PRESETS)]
        if not all(0 < size <= MAX_SHARES for size in sizes):
            raise InputError(f"A size is from 1 to {MAX_SHARES:,} shares.")
        station.attempt(
            partial(preferences.change, sizes=sizes, **{name: bool(answers[name]) for name in _SWITCHES})
        )
        station.sitting.hinting &= preferences.hints
        perform(station, "recentre")

    intro = f"Kept in {preferences.path}, where keys and hotkeys are set too." * preferences.kept
    station.open(Question(station, "Settings", fields, keep, verb="Save", intro=intro))
