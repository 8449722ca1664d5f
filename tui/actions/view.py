"""Actions that change what is shown."""

from functools import partial

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.seat.seat import Power
from ladderlab.tui.actions.registry import Group, later
from ladderlab.tui.ladder.ladder import Ladder
from ladderlab.tui.layouts import LADDERS, PANES
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.log import Log

group = Group("View")
_dialog = partial(later, "screens.looks")


@group.action("X-ray on or off", "x", label="X-ray", needs=Power.XRAY)
def xray(station: Station) -> None:
    """Switch between what the market sees and every hidden, reserve, slid and pegged share."""
    station.preferences.change(xray=not station.preferences.xray)


@group.action("Consolidated size on or off", "#")
def consolidate(station: Station) -> None:
    """Show every venue's size together in the ladder's Bid and Ask, or ours apart from the rest."""
    station.preferences.change(consolidated=not station.preferences.consolidated)


group.add(
    "choose_layout",
    "Choose the layout",
    "Simple, trading, exploring rules, several symbols, or for a projector.",
    _dialog("choose_layout"),
    "Z",
    label="Layout",
)


@group.action("Recentre the ladder", " ", label="Centre")
def recentre(station: Station) -> None:
    """Bring the market back to the middle, and put the cursor away."""
    for name in LADDERS:
        Ladder.of(station, name).recentre()


group.add(
    "next_pane",
    "Next pane",
    "Go round the panes and their tabs.",
    lambda station: station.stage.cycle(1),
    "tab",
    label="Panes",
)
group.add(
    "previous_pane",
    "Previous pane",
    "The other way round.",
    lambda station: station.stage.cycle(-1),
    "shift+tab",
)


@group.action("Zoom the pane", "z", label="Zoom")
def zoom(station: Station) -> None:
    """Give the active pane the whole screen, or go back."""
    station.stage.zoomed = not station.stage.zoomed


@group.action("Back to the ladder", "escape")
def leave(station: Station) -> None:
    """Leave the ticket or another pane. On the ladder, stop a seek, or put away the message."""
    if station.sitting.seeking and station.may(Power.CLOCK) and station.player.travelling:
        station.player.pause()
    elif station.stage.active in LADDERS and not station.stage.zoomed:
        dismiss(station)
    else:
        station.sitting.message = ""
        station.stage.leave()


@group.action("Put away the message")
def dismiss(station: Station) -> None:
    """Clear the strip above the footer."""
    station.sitting.hinting &= bool(station.sitting.message)
    station.sitting.message = ""


def _show(name: str, station: Station) -> None:
    station.stage.activate(name)


for _name, _kind in PANES.items():
    if _name not in LADDERS:
        group.add(
            f"show_{_name}",
            f"Go to {_kind.title}",
            "Show that pane, and give it the keys.",
            partial(_show, _name),
            *filter(None, [_kind.key]),
            needs=_kind.needs,
        )

group.add(
    "filter_log",
    "Filter the log",
    "By order, by kind, or the whole market.",
    _dialog("choose_filter"),
    "f",
    label="Filter",
)
group.add(
    "follow_log",
    "Follow the log",
    "Stop holding the log still.",
    lambda station: Log.of(station).action_follow(),
)


@group.action("Copy", "y")
def copy(station: Station) -> None:
    """In the log, copy the selected line; elsewhere, the selected order as script text."""
    from ladderlab.tui import clipboard

    if station.stage.active != "log":
        copy_order(station)
    elif entry := Log.of(station).entry:
        clipboard.copy(station, clipboard.event_text(entry.event, station.seat.trader))
    else:
        raise InputError("The log has no line to copy.")


@group.action("Copy the order as script text", "Y")
def copy_order(station: Station) -> None:
    """A line that would enter the selected order again."""
    from ladderlab.tui import clipboard

    clipboard.copy(
        station,
        clipboard.order_text(station.sitting.order or station.sitting.open_order(), station.seat.symbol),
    )


group.add("choose_symbol", "Choose the symbol", "Show another stock's book.", _dialog("choose_symbol"), "$")


@group.action("Next symbol", ")", "ctrl+right")
def next_symbol(station: Station) -> None:
    """Go to the next symbol, on its own ladder if it has one."""
    _turn_symbol(station, 1)


@group.action("Previous symbol", "(", "ctrl+left")
def previous_symbol(station: Station) -> None:
    """The other way round."""
    _turn_symbol(station, -1)


def _turn_symbol(station: Station, direction: int) -> None:
    seat = station.seat
    symbols = list(dict.fromkeys((*seat.symbols(), seat.symbol)))
    seat.symbol = symbols[(symbols.index(seat.symbol) + direction) % len(symbols)]


group.add(
    "choose_theme",
    "Choose the theme",
    "Dark, light, high-contrast or your own.",
    _dialog("choose_theme"),
    "T",
)
group.add(
    "settings",
    "Settings",
    "Size presets, hints, questions before an outsize order, and whether the ladder follows.",
    _dialog("ask_settings"),
)
