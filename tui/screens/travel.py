"""The dialogs for going to another time or another branch."""

from functools import partial

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import format_time, time_of_day
from ladderlab.tui.fields import TIME, Field
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.question import Answers, Question
from ladderlab.tui.station import Station


def ask_time(station: Station) -> None:
    session = station.session
    start, end = format_time(session.start, 0), format_time(session.end, 0)

    def go(answers: Answers) -> None:
        time = time_of_day(answers["time"])
        if answers["time"] < start:
            raise InputError(
                f"This session starts at {start}. For an earlier start, see Trading hours under v."
            )
        station.player.seek(time)

    help = f"Such as 09:30 or 10:00:01.250. This session starts at {start}, and has been played to {end}."
    field = Field("time", "Time", help, format_time(session.time, 0), entry=TIME)
    station.open(Question(station, "Go to a time", [field], go, verb="Go"))


def choose_branch(station: Station) -> None:
    session = station.session
    choices = [
        Choice(
            f"Branch {branch.number}",
            partial(station.player.switch_branch, branch.number),
            branch.summary,
            "✓ you are here" if branch is session.history.branch else f"to {format_time(branch.end, 0)}",
        )
        for branch in session.branches()
    ]
    intro = "Step back and act, and a new branch begins. The old one is kept."
    station.open(Picker(station, "Branches", choices, start=session.history.branch.number - 1, intro=intro))
