"""The debrief: the class's own session, to wind back and forth with everyone's orders in view."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from ladderlab.engine.desk.session import Session
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.script.actions import At, News, Say
from ladderlab.engine.script.reader import parse_script
from ladderlab.engine.script.statements import Statement
from ladderlab.engine.seat.local import LocalSeat
from ladderlab.engine.seat.seat import Power
from ladderlab.engine.training.cases.board import Board, points
from ladderlab.engine.training.cases.plan import OPENING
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
        seat = LocalSeat(session, station.seat.trader, _POWERS)
        seat.player.dwell = False
        moments = _moments(statements, seat.trader if board["scores"] else None)
        station.close_dialogs()
        debrief = cls(station, board, moments, station.sit(Sitting(seat)))
        station.dock(debrief)
        # Played through once, the whole session is on the timeline, and an order in it starts a branch.
        seat.player.seek(moments[-1].time)
        station.sitting.on_arrival = partial(debrief._go, moments[0])

    def offers(self) -> dict[str, str]:
        return {
            "go_on": "Next moment",
            "go_back": "Previous",
            "details": "List",
            "stop": "Leave the debrief",
        }

    def act(self, id: str) -> None:
        station, now = self.station, self.seat.time
        if id == "stop":
            station.sit(self._live).seat.close()
            station.dock(self._live_coach)
        elif id == "details":
            choices = [
                Choice(f"{format_time(each.time, 0)}  {each.text}", partial(self._go, each), each.text)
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
        self.station.sitting.on_arrival = None
        self.station.player.pause()
        self.station.player.seek(moment.time)


def _moments(statements: Sequence[Statement], reader: str | None) -> list[Moment]:
    """The rounds and the news. Of private news, a player has their own and an instructor everyone's."""
    time = 0
    told: dict[int, list[str]] = {}
    for statement in statements:
        match statement.action:
            case At():
                time = statement.action.time
            case News(text, trader) if trader and reader is None:
                told.setdefault(time, []).append(f"To {trader}: {text}")
            case News(text, trader) if trader in ("", reader):
                told.setdefault(time, []).append(text)
            case Say(text) if not text.startswith(OPENING):
                told.setdefault(time, []).append(text)
    return [Moment(time, " ".join(texts)) for time, texts in told.items()]
