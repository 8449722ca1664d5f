"""The drill pane: poses a question on the live workstation, and lets the exchange answer it."""

import secrets
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.training.practice.drills import TOPICS, Answer, Drill
from ladderlab.engine.training.practice.stage import Step
from ladderlab.engine.training.practice.topic import Topic
from ladderlab.engine.training.progress import Progress, Tally
from ladderlab.tui.drawing import Line, Span, first_that_fits, wrap
from ladderlab.tui.learn.guest import Guest
from ladderlab.tui.learn.menu import own_record
from ladderlab.tui.learn.pages import numbered, reasons
from ladderlab.tui.learn.prose import prose
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.rules import read_rule
from ladderlab.tui.widgets.pane import Keys
from ladderlab.tui.wording import cited

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

SEEDS = 100_000
_MOST_REASONS = 3


def choose(app: "Workstation") -> None:
    tallies = own_record(app).drills
    choices = []
    for name, topic in TOPICS.items():
        tally = tallies.get(name, Tally())
        aside = f"{tally.right} of {tally.asked} right" * bool(tally.asked)
        choices.append(Choice(name, partial(start, app, topic), topic.about, aside))
    app.panes.open(Picker(app, "Drill one topic", choices))


def start(app: "Workstation", topic: Topic | None = None, seed: int | None = None) -> None:
    drill = Drill(secrets.randbelow(SEEDS) if seed is None else seed, own_record(app).drills, topic)
    app.panes.close_all()
    DrillPane(app, drill).pose()


class DrillPane(Guest):
    HUSHES_TICKET = True
    USUAL_ROWS = 8
    ROWS_FOR_THE_REST = 13

    def __init__(self, station: "Workstation", drill: Drill) -> None:
        super().__init__(station)
        self.drill = drill
        self.question = drill.ask()
        self.given: Answer | None = None

    def pose(self) -> None:
        self.use(self.question.session())
        self.station.preferences.xray = True
        self.station.panes.leave()
        self.given, self.first = None, 0

    def keys(self) -> Keys:
        if self.given is None:
            return ((f"1-{len(self.question.answers)}", "Answer"), ("k", "Terms"), ("q", "Leave"))
        onward = ("enter", "Read on" if self.left_over else "Next")
        return (onward, ("r", "The rule"), ("w", "Why"), ("k", "Terms"), ("q", "Leave"))

    def press(self, key: str) -> bool:
        count = len(self.question.answers)
        if self.given is None and key in tuple("123456789")[:count]:
            self._answer(self.question.answers[int(key) - 1])
        elif key in ("enter", "right") and self.left_over:
            self.read_on()
        elif self.given is None and key in ("enter", *"123456789"):
            raise InputError(f"Press a number from 1 to {count} to answer.")
        elif key in ("enter", "right") and self.given:
            self.question = self.drill.ask()
            self.pose()
        elif key == "left":
            self.first = 0
        elif key == "r" and self.given:
            read_rule(self.station, self.question.rule.key)
        elif key == "k":
            self.explain_terms()
        elif key == "q":
            self.leave()
            self.station.seat.say(self._parting())
        else:
            return False
        return True

    def _answer(self, answer: Answer) -> None:
        question = self.question
        self.use(question.session(answered=True))
        self.station.seat.selected = "A"  # every situation is about it
        self.given, self.first = answer, 0
        self.drill.mark(question, answer)
        try:
            Progress().add_drill(question.topic.name, answer.right)
        except InputError as error:
            raise InputError(f"The result was not kept: {error}") from error

    def _parting(self) -> str:
        drill = self.drill
        missed = ", ".join(name for name, count in drill.missed.most_common(3) if count)
        score = f"{drill.right} of {drill.answered} right. " * bool(drill.answered)
        return (
            f"{score}{f'To work on: {missed}. ' * bool(missed)}This is the market that you had "
            "before, paused."
        )

    def caption(self) -> str:
        return f"Drill: {self.question.topic.name}"

    def heading(self, width: int) -> Line:
        drill = self.drill
        score = [Span(f"{drill.right} of {drill.answered} right", "muted")]
        return first_that_fits(width, [Span(f"seed {drill.seed} · ", "muted"), *score], score)

    def page(self, width: int) -> list[Line]:
        question, given = self.question, self.given
        if given is None:
            setting = [Span(f"Under {question.rulebook}: ", "muted"), *prose(_story(question.earlier))]
            asked = [
                Span(" Next, ", "warning bold"),
                *prose(_story(question.next)),
                Span(f" {question.prompt}", "bold"),
            ]
            return wrap(setting + asked, width) + numbered([each.text for each in question.answers], width)
        verdict = Span("✓ Right. ", "good bold") if given.right else Span("✗ The answer: ", "sell bold")
        lines = wrap([verdict, Span(f"{question.right.text}.")], width)
        if not given.right:
            when = f" That is what happens {given.condition}." * bool(given.condition)
            lines += wrap(f"You said: {given.text}.{when}", width, "muted")
        events = (question.outcome or question.history)[-_MOST_REASONS:]
        return lines + reasons(map(cited, events), width)


def _story(steps: Sequence[Step]) -> str:
    return "; ".join(step.words for step in steps if step.words) + "."
