"""Actions that play, step and rewind."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import MILLISECOND, MINUTE, SECOND, format_time
from ladderlab.tui.actions.registry import Group, later
from ladderlab.tui.ticket.preview import gist

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

PATIENCE = 5 * MINUTE

group = Group("Player")


@group.action("Play or pause", "p", label="Play")
def play(app: Workstation) -> None:
    """Run the market's clock, or stop it. It also abandons a long seek."""
    app.seat.player.toggle()


@group.action("Faster", "]")
def faster(app: Workstation) -> None:
    """Up to as fast as the machine goes. The result is the same at any speed."""
    app.seat.player.faster()


@group.action("Slower", "[")
def slower(app: Workstation) -> None:
    """Down to 0.001x, at which a 4 ms delay takes four seconds."""
    app.seat.player.slower()


@group.action("Step forward", ".", label="Step")
def step(app: Workstation) -> None:
    """Pause, and play the script's next statement or the market's next move."""
    session = app.session
    due = session.next_moment()
    if due and due > session.time + PATIENCE and session.next_act() is None and session.next_record() is None:
        raise InputError(f"Nothing more is due until {format_time(due, 0)}. Press g to go to any time.")
    if not app.seat.player.step():
        raise InputError("There is nothing more to play.")


@group.action("Step back", ",", label="Back")
def back(app: Workstation) -> None:
    """Pause, and take back the last step. Acting in the past starts a new branch."""
    if not app.seat.player.back():
        raise InputError("This is the beginning.")


@group.action("Step one millisecond", ";")
def step_millisecond(app: Workstation) -> None:
    """Pause, and move the clock on by 1 ms, to watch a delayed or routed order."""
    app.seat.player.pause()
    app.seat.player.seek(app.session.time + MILLISECOND)


@group.action("Next event of mine", ">")
def next_mine(app: Workstation) -> None:
    """Run on to the next thing that touches a person's order, and pause there."""
    session = app.session
    if not session.exchange.orders(live=True) and session.next_act() is None:
        raise InputError("There is no open order for anything to happen to.")
    count = session.log.kept.count

    def arrived() -> None:
        if session.log.kept.count == count and session.next_moment() is None:
            app.seat.say("Nothing more happened to your orders.")

    app.seat.player.next_mine()
    app.seat.on_arrival = arrived


@group.action("Wait for the ticket's outcome to change")
def await_change(app: Workstation) -> None:
    """Run the market on until the ticket's order would fare differently. In the ticket, > does this."""
    seat, ticket = app.seat, app.panes.ticket
    if seat.session.next_record() is None:
        raise InputError("No market is playing, so nothing will change. Press esc and v to move it yourself.")
    before, values, deadline = gist(ticket.draft.preview), dict(ticket.values), seat.session.time + PATIENCE

    def look() -> None:
        abandoned = seat.player.playing or app.panes.active != "ticket" or ticket.values != values
        if abandoned or gist(ticket.draft.preview) != before:
            return
        if seat.session.time >= deadline or seat.session.next_record() is None:
            seat.say("The market ran on, and the outcome stayed the same.")
        else:
            seat.player.seek(seat.session.time + SECOND)
            seat.on_arrival = look

    seat.player.pause()
    app.panes.activate("ticket")
    look()


@group.action("Previous event of mine", "<")
def previous_mine(app: Workstation) -> None:
    """Go back to the last thing that touched a person's order."""
    app.seat.player.pause()
    if not app.session.previous_mine():
        raise InputError("Nothing happened to your orders before this.")


group.add(
    "go_to_time",
    "Go to a time",
    "Seek back or forward to any time of day.",
    later("screens.travel", "ask_time"),
    "g",
)


@group.action("Go to the latest moment", "G")
def go_to_latest(app: Workstation) -> None:
    """After rewinding, return to where this branch had got to."""
    app.seat.player.seek(app.session.end)


@group.action("Go to the log line's moment", "j", label="Go there")
def go_to_event(app: Workstation) -> None:
    """Rewind to when the selected event happened."""
    entry = app.panes.log.entry
    if entry is None:
        raise InputError("The log has no line to go to.")
    app.seat.player.pause()
    app.session.go_to(entry.place)


group.add(
    "branches",
    "Branches",
    "Switch between the versions of events that acting in the past has made.",
    later("screens.travel", "choose_branch"),
    "B",
)
