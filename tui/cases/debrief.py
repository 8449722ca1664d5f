"""The debrief: the class's own session, to wind back and forth with everyone's orders in view."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.script.actions import At, News, Say
from ladderlab.engine.script.reader import parse_script
from ladderlab.engine.script.statements import Statement
from ladderlab.engine.seat.local import LocalSeat
from ladderlab.engine.seat.seat import Power, Reply, Then
from ladderlab.engine.training.cases.board import Board, points
from ladderlab.engine.training.cases.roll import standings
from ladderlab.tui.cases import pages
from ladderlab.tui.drawing import Line, Span
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.sitting import Sitting
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.coach import Coach

_POWERS = Power.CLOCK | Power.REWIND | Power.XRAY | Power.FILES


class Moment(NamedTuple):
    time: int
    text: str


class _Onlooker(LocalSeat):
    """For a visitor to this machine, to whom a statement such as ``include`` would open its files."""

    def execute(self, line: str, then: Then) -> None:
        then(
            Reply(
                error=InputError("In a browser the debrief takes orders from the ticket and the ladder only.")
            )
        )


class Debrief(Coach):
    """It plays a copy, so a host goes on serving its seats meanwhile."""

    def __init__(self, station: Station, board: Board, moments: Sequence[Moment], live: Sitting) -> None:
        super().__init__(station, "debrief")
        self._board, self._moments = board, moments
        self._live, self._live_coach = live, station.coach

    @classmethod
    def open(cls, station: Station, board: Board, script: str) -> None:
        statements, session = parse_script(script, ""), Session()
        session.load(statements)
        seat = (_Onlooker if station.sandboxed else LocalSeat)(session, station.seat.trader, _POWERS)
        seat.player.dwell = False
        moments = _moments(statements, seat.trader if board["scores"] else None)
        station.close_dialogs()
        station.dock(cls(station, board, moments, station.sit(Sitting(seat))))
        seat.player.seek(moments[0].time)

    def offers(self) -> dict[str, str]:
        return {
            "go_on": "Next moment",
            "go_back": "Last",
            "details": "List them",
            "stop": "Leave the debrief",
        }

    def act(self, id: str) -> None:
        station, now = self.station, self.seat.time
        if id == "stop":
            station.sit(self._live).seat.close()
            station.dock(self._live_coach)
        elif id == "details":
            choices = [
                Choice(each.text, partial(self._go, each), each.text, format_time(each.time, 0))
                for each in self._moments
            ]
            station.open(Picker(station, "Go to a moment", choices))
        elif id == "go_on":
            self._go(next((each for each in self._moments if each.time > now), self._moments[-1]))
        else:
            self._go(next((each for each in reversed(self._moments) if each.time < now), self._moments[0]))

    def caption(self) -> str:
        return f"Debrief: {self._board['title']}"

    def rows_wanted(self, width: int) -> int:
        return pages.rows_for(len(self._board["ranking"]), width, self.station.app.size.height // 3)

    def draw(self, width: int, height: int) -> list[Line]:
        session, moments = self.station.session, self._moments
        latest = moments[max(0, bisect_right([each.time for each in moments], session.time) - 1)]
        scores = {name: points(session.total(name)) for name, _ in self._board["ranking"]}
        moment = [Span(f"{format_time(latest.time, 0)} ", "muted"), Span(latest.text, "bold")]
        return [moment, *pages.leaderboard(standings(session, scores), width, height - 1, "P&L")]

    def _go(self, moment: Moment) -> None:
        self.station.player.pause()
        self.station.player.seek(moment.time)


def _moments(statements: Sequence[Statement], reader: str | None) -> list[Moment]:
    """The rounds and the news. Of private news, a player has their own and an instructor everyone's."""
    time, moments = 0, []
    for statement in statements:
        match statement.action:
            case At():
                time = statement.action.time
            case News(text, trader) if trader and reader is None:
                moments.append(Moment(time, f"To {trader}: {text}"))
            case News(text, trader) if trader in ("", reader):
                moments.append(Moment(time, text))
            case Say(text):
                moments.append(Moment(time, text))
    return moments
