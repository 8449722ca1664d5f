"""The drill pane: poses a question on the live workstation, and lets the exchange answer it."""

import secrets
from collections.abc import Sequence
from functools import partial

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.seat.seat import Power
from ladderlab.engine.training.practice.drills import TOPICS, Answer, Drill, topics_taken
from ladderlab.engine.training.practice.stage import Step
from ladderlab.engine.training.practice.topic import Topic
from ladderlab.engine.training.progress import Progress
from ladderlab.engine.training.results import Tally
from ladderlab.tui.drawing import Line, Span, first_that_fits, wrap
from ladderlab.tui.learn.guest import Guest
from ladderlab.tui.learn.menu import own_record
from ladderlab.tui.learn.pages import numbered, reasons
from ladderlab.tui.learn.prose import prose
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.rules import read_rule
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.coach import ANSWER, digits
from ladderlab.tui.wording import cited

SEEDS = 100_000
_MOST_REASONS = 3


def choose(station: Station) -> None:
    tallies = own_record(station).drills
    choices = []
    for name, topic in TOPICS.items():
        tally = tallies.get(name, Tally())
        aside = f"{tally.right} of {tally.asked} right" * bool(tally.asked)
        choices.append(Choice(name, partial(start, station, topic), topic.about, aside))
    station.open(Picker(station, "Drill one topic", choices))


def start(station: Station, topic: Topic | None = None, seed: int | None = None, every: bool = False) -> None:
    """Without a topic it keeps to the lessons taken, unless it is to ask about ``every`` one."""
    record = own_record(station)
    topics, taken = (topic, None) if topic or every else (topics_taken(record), record.taken)
    drill = Drill(secrets.randbelow(SEEDS) if seed is None else seed, record.drills, topics, taken)
    station.close_dialogs()
    DrillPane(station, drill).pose()
    if taken is not None and len(drill.topics) == 1:
        station.say("More topics come as you take lessons. L has a drill of every topic.")


class DrillPane(Guest):
    HUSHES_TICKET = True
    USUAL_ROWS = 8
    ROWS_FOR_THE_REST = 13

    def __init__(self, station: Station, drill: Drill) -> None:
        super().__init__(station)
        self.drill = drill
        self.question = drill.ask()
        self.given: Answer | None = None

    def pose(self) -> None:
        self.use(self.question.session())
        self.station.preferences.xray = True
        self.station.stage.leave()
        self.given, self.first = None, 0

    def offers(self) -> dict[str, str]:
        keys = digits(0 if self.given else len(self.question.answers))
        keys["go_on"] = "Read on" if self.left_over else "Next" * bool(self.given)
        return (
            keys
            | ({"rule": "The rule"} if self.given else {})
            | {"go_back": "", "terms": "Terms", "stop": "Leave"}
        )

    def act(self, id: str) -> None:
        answers = {f"{ANSWER}{number}": answer for number, answer in enumerate(self.question.answers, 1)}
        if id == "go_on" and self.left_over:
            self.read_on()
        elif id == "go_on" and self.given:
            self.question = self.drill.ask()
            self.pose()
        elif id == "go_back":
            self.first = 0
        elif id == "rule":
            read_rule(self.station, self.question.rule.key)
        elif id == "terms":
            self.explain_terms()
        elif id == "stop":
            self.leave()
            self.station.say(self._parting())
        elif self.given:
            raise InputError(f"Press {self.station.key('go_on')} for the next question.")
        elif id in answers and answers[id] not in self.drill.tried:
            self._answer(answers[id])
        else:
            raise InputError(
                f"Press a{'nother' * bool(self.drill.tried)} number from 1 to {len(answers)} to answer."
            )

    def _answer(self, answer: Answer) -> None:
        question = self.question
        if hint := self.drill.mark(question, answer):
            self.station.say(f"Not that. {hint}", "warning")  # in the pane it would push the answers out
        else:
            self.first = 0
            self.use(question.session(answered=True))
            self.station.sitting.selected = "A"  # every situation is about it
            self.given = answer
        try:
            if len(self.drill.tried) == 1 and self.station.may(Power.FILES):
                Progress().add_drill(question.topic.name, answer.right, question.gist)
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
            options = numbered(
                ["✗ " * (each in self.drill.tried) + each.text for each in question.answers], width
            )
            return wrap(setting + asked, width) + options
        verdict = Span("✓ Right. ", "good bold") if given.right else Span("✗ The answer: ", "sell bold")
        lines = wrap([verdict, Span(f"{question.right.text}.")], width)
        if not given.right:
            when = f" That is what happens {given.condition}." * bool(given.condition)
            lines += wrap(f"You said: {given.text}.{when}", width, "muted")
        events = (question.outcome or question.history)[-_MOST_REASONS:]
        return lines + reasons(map(cited, events), width)


def _story(steps: Sequence[Step]) -> str:
    return "; ".join(step.words for step in steps if step.words) + "."
