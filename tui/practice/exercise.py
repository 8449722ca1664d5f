"""The exercise pane: briefs the learner, shows how the run stands, and scores it at the end."""

import secrets
from collections.abc import Callable
from functools import partial

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.seat.seat import Power
from ladderlab.engine.training.practice.exercises import (
    EXERCISES,
    MOST_REJECT_POINTS,
    REJECT_POINTS,
    Exercise,
    Gauge,
)
from ladderlab.engine.training.progress import Progress
from ladderlab.engine.training.results import ExerciseResult
from ladderlab.tui.drawing import Line, Span, labelled, wrap
from ladderlab.tui.learn.guest import Guest
from ladderlab.tui.learn.menu import own_record
from ladderlab.tui.practice.debrief import debrief
from ladderlab.tui.practice.drill import SEEDS
from ladderlab.tui.screens.dialog import Button
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.reader import Reader
from ladderlab.tui.station import Station

_BAR = 10
_HURRY = 20
_FAIR_PLAY = (
    "You may pause with p, and change the speed with [ and ]. A run does not count if you rewind and act, "
    "move the market or trade as someone else. "
    f"Each rejected order costs {REJECT_POINTS} points, up to {MOST_REJECT_POINTS}."
)


def choose(station: Station) -> None:
    record, choices = own_record(station), []
    for kind in EXERCISES.values():
        best = record.best_score(kind.name)
        choices.append(
            Choice(
                kind.title, partial(start, station, kind), kind.about, "" if best is None else f"best {best}"
            )
        )
    station.open(Picker(station, "Trading exercises", choices))


def start(station: Station, kind: type[Exercise], seed: int | None = None) -> None:
    pane = ExercisePane(station, kind(secrets.randbelow(SEEDS) if seed is None else seed))
    station.close_dialogs()
    pane.use(pane.exercise.session)
    station.stage.leave()
    pane.brief()


class ExercisePane(Guest):
    USUAL_ROWS = 2

    def __init__(self, station: Station, exercise: Exercise) -> None:
        super().__init__(station)
        self.exercise = exercise
        self.record = exercise.recorder.record()
        self._debrief: Callable[[], Reader] | None = None
        """Made once, when the clock first runs out. Looking back afterwards does not change it."""

    def brief(self) -> None:
        self.station.player.pause()
        verb = "Go on" if len(self.record.samples) > 1 else "Start"
        buttons = {"enter": Button(verb, self._play)}
        self.station.open(Reader(self.station, self.exercise.title, self._briefing, buttons))

    def notice(self) -> None:
        super().notice()
        if self.sitting:
            self.record = self.exercise.recorder.record()
            if self.exercise.over and not self._debrief:
                self._finish()

    def offers(self) -> dict[str, str]:
        if self._debrief:
            return {"go_on": "Debrief", "stop": "Leave"}
        return {"go_on": "Play" * (not self.station.sitting.playing), "hint": "The brief", "stop": "Leave"}

    def act(self, id: str) -> None:
        if id == "hint":
            self.brief()
        elif id == "go_on" and self._debrief:
            self.station.open(self._debrief())
        elif id == "go_on":
            self._play()
        elif self._debrief:
            self.leave()
        else:
            self.ask_to_leave("exercise", "Only a finished run is scored.")

    def _play(self) -> None:
        self.station.close_dialogs()
        self.station.player.play()

    def _finish(self) -> None:
        exercise, record, station = self.exercise, self.record, self.station
        foul = exercise.recorder.foul()
        note = foul and f"This run does not count: you {foul}."
        if not foul and station.may(Power.FILES):
            result = ExerciseResult(
                exercise.name, exercise.title, exercise.score(record), exercise.summary(record)
            )
            try:
                Progress().add_exercise(result)
            except InputError as error:
                note = f"The result was not kept: {error}"
        buttons = {
            "a": Button("Same market again", partial(start, station, type(exercise), exercise.seed)),
            "n": Button("New market", partial(start, station, type(exercise))),
        }
        page = partial(debrief, exercise, record, note)
        self._debrief = partial(Reader, station, f"Debrief: {exercise.title}", page, buttons)
        station.close_dialogs()
        station.stage.leave()
        station.open(self._debrief())

    def caption(self) -> str:
        return self.exercise.title

    def heading(self, width: int) -> Line:
        left = -((self.exercise.session.time - self.exercise.end) // SECOND)
        return [Span(f"{left // 60}:{left % 60:02} left", "sell bold" if left <= _HURRY else "bold")]

    def page(self, width: int) -> list[Line]:
        gauges = [span for gauge in self.exercise.gauges(self.record) for span in _gauge(gauge)]
        return wrap(self.exercise.goal, width) + wrap(gauges, width)

    def _briefing(self, width: int) -> list[Line]:
        exercise = self.exercise
        minutes = f"You have {exercise.seconds // 60} minutes of market time."
        parts = {
            "Goal": [f"{exercise.goal} {minutes}"],
            "Score": exercise.scoring,
            "Advice": [exercise.advice],
        }
        lines = []
        for label, texts in (parts | {"Fair play": [_FAIR_PLAY]}).items():
            for number, text in enumerate(texts):
                lines += labelled("" if number else label, text, width, "accent bold")
            lines.append([])
        return lines[:-1]


def _gauge(gauge: Gauge) -> Line:
    line = [Span(f"{gauge.label} ", "muted"), Span(gauge.value, "sell bold" if gauge.alarm else "bold")]
    if gauge.fraction is not None:
        filled = round(_BAR * max(0, min(1, gauge.fraction)))
        line += [Span(" " + "■" * filled, "good"), Span("■" * (_BAR - filled), "line")]
    return [*line, Span("   ")]
