"""Actions that play, step and rewind."""

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import MILLISECOND, MINUTE, SECOND, format_time
from ladderlab.engine.seat.seat import Power
from ladderlab.tui.actions.registry import Group, later
from ladderlab.tui.station import Station
from ladderlab.tui.ticket.preview import gist
from ladderlab.tui.ticket.ticket import Ticket
from ladderlab.tui.widgets.log import Log

PATIENCE = 5 * MINUTE

group = Group("Player", Power.CLOCK | Power.REWIND)


@group.action("Play or pause", "p", label="Play", needs=Power.CLOCK)
def play(station: Station) -> None:
    """Run the market's clock, or stop it. It also stops a long seek where it has got to."""
    station.player.toggle()


@group.action("Faster", "]", needs=Power.CLOCK)
def faster(station: Station) -> None:
    """Up to as fast as the machine goes. The result is the same at any speed."""
    station.player.faster()


@group.action("Slower", "[", needs=Power.CLOCK)
def slower(station: Station) -> None:
    """Down to 0.001x, at which a 4 ms delay takes four seconds."""
    station.player.slower()


@group.action("Step forward", ".", label="Step", needs=Power.CLOCK)
def step(station: Station) -> None:
    """Pause, and play the script's next statement or the market's next move."""
    session = station.session
    due = session.next_moment()
    if due and due > session.time + PATIENCE and session.next_act() is None and session.next_record() is None:
        raise InputError(f"Nothing more is due until {format_time(due, 0)}. Press g to go to any time.")
    if not station.player.step():
        raise InputError("There is nothing more to play.")


@group.action("Step back", ",", label="Back")
def back(station: Station) -> None:
    """Pause, and take back the last step. Acting in the past starts a new branch."""
    if not station.player.back():
        raise InputError("This is the beginning.")


@group.action("Step one millisecond", ";", needs=Power.CLOCK)
def step_millisecond(station: Station) -> None:
    """Pause, and move the clock on by 1 ms, to watch a delayed or routed order."""
    station.player.pause()
    station.player.seek(station.session.time + MILLISECOND)


@group.action("Next event of mine", ">", needs=Power.CLOCK)
def next_mine(station: Station) -> None:
    """Run on to the next thing that touches a person's order, and pause there."""
    session = station.session
    if not station.seat.orders(live=True) and session.next_act() is None:
        raise InputError("There is no open order for anything to happen to.")
    count = session.log.kept.count

    def arrived() -> None:
        if session.log.kept.count == count and session.next_moment() is None:
            station.say("Nothing more happened to your orders.")

    station.player.next_mine()
    station.sitting.on_arrival = arrived


@group.action("Wait for the ticket's outcome to change")
def await_change(station: Station) -> None:
    """Run the market on until the ticket's order would fare differently. In the ticket, > does this."""
    sitting, ticket = station.sitting, Ticket.of(station)
    if station.session.next_record() is None:
        raise InputError("No market is playing, so nothing will change. Press esc and v to move it yourself.")
    before, values, deadline = (
        gist(ticket.draft.preview),
        dict(ticket.values),
        station.session.time + PATIENCE,
    )

    def look() -> None:
        abandoned = station.player.playing or station.stage.active != "ticket" or ticket.values != values
        if abandoned or gist(ticket.draft.preview) != before:
            return
        if station.session.time >= deadline or station.session.next_record() is None:
            station.say("The market ran on, and the outcome stayed the same.")
        else:
            station.player.seek(station.session.time + SECOND)
            sitting.on_arrival = look

    station.player.pause()
    station.stage.activate("ticket")
    look()


@group.action("Previous event of mine", "<")
def previous_mine(station: Station) -> None:
    """Go back to the last thing that touched a person's order."""
    station.player.pause()
    if not station.session.previous_mine():
        raise InputError("Nothing happened to your orders before this.")


group.add(
    "go_to_time",
    "Go to a time",
    "Seek back or forward to any time of day.",
    later("screens.travel", "ask_time"),
    "g",
)


@group.action("Go to the latest moment", "G")
def go_to_latest(station: Station) -> None:
    """After rewinding, return to where this branch had got to."""
    station.player.seek(station.session.end)


@group.action("Go to the log line's moment", "j", label="Go there")
def go_to_event(station: Station) -> None:
    """Rewind to when the selected event happened."""
    entry = Log.of(station).entry
    if entry is None:
        raise InputError("The log has no line to go to.")
    station.player.go_to(entry.place)


group.add(
    "branches",
    "Branches",
    "Switch between the versions of events that acting in the past has made.",
    later("screens.travel", "choose_branch"),
    "B",
)
