"""The help pages, written from the panes, the action registry and the language's own tables."""

from collections.abc import Iterable
from functools import partial

from ladderlab.engine.script.instructions import BROKER_INSTRUCTIONS, INSTRUCTIONS
from ladderlab.engine.script.statements import STATEMENTS
from ladderlab.tui.actions.registry import offered, perform
from ladderlab.tui.drawing import Line, Span, labelled, rule, wrap
from ladderlab.tui.floor import pane_named
from ladderlab.tui.keys import KEYS, key_name
from ladderlab.tui.layouts import LADDERS, PANES
from ladderlab.tui.screens.dialog import Button
from ladderlab.tui.screens.reader import Reader
from ladderlab.tui.station import Station

_START = (
    (("buy", "sell"), "Buy or sell. The ticket shows what would happen before you send."),
    (("why",), "Ask why an order is where it is, and what would make it trade."),
    (("play", "step", "back"), "Play or pause, step forward, step back. Nothing is lost by going back."),
    (("xray",), "Switch between what the market sees and the x-ray."),
    (("market_menu",), "Move the market: quotes, halts, bands, trading hours."),
    (("next_pane",), "Go to the next pane; esc comes back to the ladder."),
    (("palette",), "Search everything that the workstation can do."),
)
_SCOPES = {
    "pane": "In a pane",
    "ticket": "In the ticket",
    "coach": "In a lesson, drill or case",
    "dialog": "In a dialog",
}
_IDEA = (
    "You trade on one simulated exchange among other venues. The NBBO is the best bid and offer of them all. "
    "An order has a limit, a price at which it is ranked and can trade, and a price at which it is "
    "displayed. The rules can make these differ, and the event log says why."
)


def show_help(station: Station) -> None:
    buttons = {"l": Button("Script language", lambda: show_language(station))}
    buttons["r"] = Button("Rules", lambda: perform(station, "rules"))
    station.open(Reader(station, "Help", partial(help_page, station), buttons))


def show_language(station: Station) -> None:
    station.open(Reader(station, "Script language", language_page))


def help_page(station: Station, width: int) -> list[Line]:
    actions = {action.name: action for action in offered(station)}
    lines = [*wrap(_IDEA, width), *_heading("Start here", width)]
    for names, words in _START:
        if all(name in actions for name in names):
            lines += _keyed("  ".join(map(station.key, names)), [Span(words)], width)
    lines += _heading("The panes", width)
    for name, kind in PANES.items():
        if name not in LADDERS[1:] and station.may(kind.needs):
            lines += labelled(kind.title, pane_named(station, name).HELP or "", width, "bold")
    for group in dict.fromkeys(action.group for action in actions.values()):
        lines += _heading(group, width)
        for action in actions.values():
            if action.group == group:
                lines += _entry(station, action.name, action.title, action.help, width)
    for scope, heading in _SCOPES.items():
        lines += _heading(heading, width)
        for id, key in KEYS.items():
            if key.scope == scope:
                lines += _entry(station, id, key.title, "", width)
    ending = "An action with no key is in the palette. The settings can change any key, by its [name]."
    return [*lines, [], *wrap(ending, width, "muted")]


def _entry(station: Station, id: str, title: str, help: str, width: int) -> list[Line]:
    others = " or ".join(map(key_name, station.keys[id].keys[1:]))
    about = " ".join(filter(None, (help, f"Also {others}." * bool(others), f"[{id}]")))
    return _keyed(station.key(id), [Span(title, "bold"), Span(f"  {about}", "muted")], width)


def language_page(width: int) -> list[Line]:
    lines = wrap("Press : to type any of these. A script (.lab) is the same statements, one a line.", width)
    lines += _entries(((form.group, form.usage, form.help) for form in STATEMENTS.values()), width)
    rows = (
        (f"Instructions: {each.group}", each.usage, each.help)
        for each in (INSTRUCTIONS | BROKER_INSTRUCTIONS).values()
    )
    return lines + _entries(rows, width)


def _entries(rows: Iterable[tuple[str, str, str]], width: int) -> list[Line]:
    lines, last = [], ""
    for group, usage, help in rows:
        lines += _heading(group, width) * (group != last)
        lines += wrap(usage, width, "accent") + wrap(help, width, lead=[Span("    ")])
        last = group
    return lines


def _heading(title: str, width: int) -> list[Line]:
    return [[], rule(width, title, "accent bold")]


def _keyed(key: str, text: Line, width: int) -> list[Line]:
    return labelled(key, text, width, "accent bold")
