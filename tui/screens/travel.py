"""The dialogs for going to another time or another branch."""

from functools import partial
from typing import TYPE_CHECKING

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import format_time, time_of_day
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.question import Answers, Question
from ladderlab.tui.widgets.fields import TIME, Field

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation


def ask_time(app: "Workstation") -> None:
    session = app.session
    start, end = format_time(session.start, 0), format_time(session.end, 0)

    def go(answers: Answers) -> None:
        time = time_of_day(answers["time"])
        if answers["time"] < start:
            raise InputError(
                f"This session starts at {start}. For an earlier start, see Trading hours under v."
            )
        app.seat.player.seek(time)

    help = f"Such as 09:30 or 10:00:01.250. This session starts at {start}, and has been played to {end}."
    field = Field("time", "Time", help, format_time(session.time, 0), entry=TIME)
    app.panes.open(Question(app, "Go to a time", [field], go, verb="Go"))


def choose_branch(app: "Workstation") -> None:
    session = app.session
    choices = [
        Choice(
            f"Branch {branch.number}",
            partial(app.seat.player.switch_branch, branch.number),
            branch.summary,
            "✓ you are here" if branch is session.history.branch else f"to {format_time(branch.end, 0)}",
        )
        for branch in session.branches()
    ]
    intro = "Step back and act, and a new branch begins. The old one is kept."
    app.panes.open(Picker(app, "Branches", choices, start=session.history.branch.number - 1, intro=intro))
