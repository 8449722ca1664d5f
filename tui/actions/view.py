"""Actions that change what is shown."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from ladderlab.engine.files.errors import InputError
from ladderlab.tui.actions.registry import Group, later

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

group = Group("View")
_dialog = partial(later, "screens.looks")


@group.action("X-ray on or off", "x", label="X-ray")
def xray(app: Workstation) -> None:
    """Switch between what the market sees and every hidden, reserve, slid and pegged share."""
    app.preferences.xray = not app.preferences.xray
    app.preferences.save()


@group.action("Recentre the ladder", " ", label="Centre")
def recentre(app: Workstation) -> None:
    """Bring the market back to the middle, and put the cursor away."""
    app.panes.ladder.recentre()
    app.panes.second_ladder.recentre()


group.add(
    "next_pane",
    "Next pane",
    "Go round the panes and their tabs.",
    lambda app: app.panes.cycle(1),
    "tab",
    label="Panes",
)
group.add(
    "previous_pane", "Previous pane", "The other way round.", lambda app: app.panes.cycle(-1), "shift+tab"
)


@group.action("Zoom the pane", "z", label="Zoom")
def zoom(app: Workstation) -> None:
    """Give the active pane the whole screen, or go back."""
    app.panes.zoomed = not app.panes.zoomed


@group.action("Back to the ladder", "escape")
def leave(app: Workstation) -> None:
    """Leave the ticket or another pane. On the ladder, put away the message or the hint."""
    if app.panes.active == "ladder" and not app.panes.zoomed:
        dismiss(app)
    else:
        app.seat.message = ""
        app.panes.leave()


@group.action("Put away the message")
def dismiss(app: Workstation) -> None:
    """Clear the strip above the footer."""
    app.seat.hinting &= bool(app.seat.message)
    app.seat.message = ""


def _show(name: str, app: Workstation) -> None:
    app.panes.activate(name)


for _name, _title, _keys in (
    ("ticket", "the ticket", "t"),
    ("log", "the event log", "e"),
    ("orders", "the orders", "O"),
    ("venues", "the venues' quotes", "V"),
    ("queue", "the queue", ""),
    ("trades", "the trades", ""),
    ("account", "the account", "A"),
):
    group.add(
        f"show_{_name}",
        f"Go to {_title}",
        "Show that pane, and give it the keys.",
        partial(_show, _name),
        *_keys,
    )

group.add(
    "filter_log",
    "Filter the log",
    "By order, by kind, or the whole market.",
    _dialog("choose_filter"),
    "f",
    label="Filter",
)
group.add("follow_log", "Follow the log", "Stop holding the log still.", lambda app: app.panes.log.follow())


@group.action("Copy", "y")
def copy(app: Workstation) -> None:
    """In the log, copy the selected line; elsewhere, the selected order as script text."""
    from ladderlab.tui import clipboard

    if app.panes.active != "log":
        copy_order(app)
    elif entry := app.panes.log.entry:
        clipboard.copy(app, clipboard.event_text(entry.event))
    else:
        raise InputError("The log has no line to copy.")


@group.action("Copy the order as script text", "Y")
def copy_order(app: Workstation) -> None:
    """A line that would enter the selected order again."""
    from ladderlab.tui import clipboard

    clipboard.copy(app, clipboard.order_text(app.seat.order or app.seat.open_order(), app.session.symbol))


group.add("choose_symbol", "Choose the symbol", "Show another stock's book.", _dialog("choose_symbol"), "$")
group.add(
    "choose_theme",
    "Choose the theme",
    "Dark, light, high-contrast or your own.",
    _dialog("choose_theme"),
    "T",
)
group.add(
    "settings", "Settings", "Size presets, hints, and whether the ladder follows.", _dialog("ask_settings")
)
