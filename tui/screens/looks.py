"""The dialogs that change what is shown: the log's filter, the symbol, the theme and the settings."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.prices import MAX_SHARES
from ladderlab.themes.loader import Theme, read_theme, theme_files, user_folder
from ladderlab.tui.preferences import SIZE_PRESETS
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.question import Answers, Question
from ladderlab.tui.widgets.fields import SHARES, Field, switch
from ladderlab.tui.widgets.log import MINE, Filter

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

_MARKET_KINDS = (Kind.QUOTE, Kind.PRINT, Kind.FEED)
_ORDERS_LISTED = 500


def choose_filter(app: "Workstation") -> None:
    def choice(title: str, chosen: Filter, help: str) -> Choice:
        def use() -> None:
            app.panes.log.use(chosen)
            app.panes.show("log")

        return Choice(title, use, help, "✓ shown" * (chosen.label == app.panes.log.filter.label))

    ids = [order.id for order in app.seat.orders()]
    ids = sorted(ids, key=lambda id: id != app.seat.selected)[:_ORDERS_LISTED]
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
    app.panes.open(Picker(app, "Show in the log", choices))


def _of_order(id: str) -> Callable[[Event], bool]:
    return lambda event: id in event.orders


def _of_kind(kind: Kind) -> Callable[[Event], bool]:
    return lambda event: event.kind is kind


def choose_symbol(app: "Workstation") -> None:
    session = app.session
    choices = [
        Choice(symbol, partial(app.seat.show_symbol, symbol), aside="✓ shown" * (symbol == session.symbol))
        for symbol in session.exchange.symbols()
    ]
    choices.append(Choice("Add a symbol", partial(app.perform, "describe_symbol")))
    app.panes.open(Picker(app, "Symbol", choices))


def choose_theme(app: "Workstation") -> None:
    def use(theme: Theme) -> None:
        app.use_theme(theme)
        app.preferences.theme = theme.name
        app.preferences.save()

    choices = []
    for name, path in theme_files().items():
        try:
            theme = read_theme(path)
        except InputError as error:
            choices.append(Choice(name, lambda: None, refusal=str(error)))
        else:
            choices.append(
                Choice(name, partial(use, theme), theme.summary, "✓ in use" * (name == app.palette.name))
            )
    app.panes.open(Picker(app, "Theme", choices, intro=f"Your own theme files go in {user_folder()}"))


def ask_settings(app: "Workstation") -> None:
    preferences = app.preferences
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
    follow = "Recentre the ladder when the market leaves it. Otherwise only the space bar does."
    fields.append(switch("follow", "Follow", follow, preferences.follow))
    fields.append(
        switch("hints", "Hints", "Suggest what to try when the workstation opens.", preferences.hints)
    )

    def keep(answers: Answers) -> None:
        sizes = [int(answers[f"size{n + 1}"]) for n in range(SIZE_PRESETS)]
        if not all(0 < size <= MAX_SHARES for size in sizes):
            raise InputError(f"A size is from 1 to {MAX_SHARES:,} shares.")
        preferences.sizes, preferences.follow, preferences.hints = (
            sizes,
            bool(answers["follow"]),
            bool(answers["hints"]),
        )
        app.seat.hinting &= preferences.hints
        app.perform("recentre")
        app.attempt(preferences.save)

    app.panes.open(Question(app, "Settings", fields, keep, verb="Save", intro=f"Kept in {preferences.path}"))
