"""The help pages, written from the panes, the action registry and the language's own tables."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ladderlab.engine.script.instructions import INSTRUCTIONS
from ladderlab.engine.script.statements import STATEMENTS
from ladderlab.tui.actions.registry import actions, key_name
from ladderlab.tui.drawing import Line, Span, labelled, rule, wrap
from ladderlab.tui.panes import PANES
from ladderlab.tui.screens.reader import Button, Reader

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

_START = (
    ("b  s", "Buy or sell. The ticket shows what would happen before you send."),
    ("p  .  ,", "Play or pause, step forward, step back. Nothing is lost by going back."),
    ("x", "Switch between what the market sees and the x-ray."),
    ("v", "Move the market: quotes, halts, bands, trading hours."),
    ("tab", "Go to the next pane; esc comes back to the ladder."),
    ("ctrl+p", "Search everything that the workstation can do."),
)
_IDEA = (
    "You trade on one simulated exchange among other venues. The NBBO is the best bid and offer of them all. "
    "An order has a limit, a price at which it is ranked and can trade, and a price at which it is "
    "displayed. The rules can make these differ, and the event log says why."
)


def show_help(app: "Workstation") -> None:
    buttons = {"l": Button("Script language", lambda: show_language(app))}
    buttons["r"] = Button("Rules", lambda: app.perform("rules"))
    app.panes.open(Reader(app, "Help", help_page, buttons))


def show_language(app: "Workstation") -> None:
    app.panes.open(Reader(app, "Script language", language_page))


def help_page(width: int) -> list[Line]:
    lines = [*wrap(_IDEA, width), *_heading("Start here", width)]
    for keys, words in _START:
        lines += _keyed(keys, [Span(words)], width)
    lines += _heading("The panes", width)
    for pane in PANES.values():
        keys = "; ".join(f"{key} {label.lower()}" for key, label in pane.KEYS)
        lines += labelled(pane.TITLE, [Span(pane.ABOUT), Span(f" Keys: {keys}.", "muted")], width, "bold")
    for group in dict.fromkeys(action.group for action in actions().values()):
        lines += _heading(group, width)
        for action in actions().values():
            if action.group == group:
                others = " or ".join(map(key_name, action.keys[1:]))
                text = [
                    Span(action.title, "bold"),
                    Span(f"  {action.help}{f' Also {others}.' * bool(others)}", "muted"),
                ]
                lines += _keyed(action.key, text, width)
    return [*lines, [], *wrap("An action with no key is in the palette.", width, "muted")]


def language_page(width: int) -> list[Line]:
    lines = wrap("Press : to type any of these. A script (.lab) is the same statements, one a line.", width)
    lines += _entries(((form.group, form.usage, form.help) for form in STATEMENTS.values()), width)
    rows = ((f"Instructions: {each.group}", each.usage, each.help) for each in INSTRUCTIONS.values())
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
