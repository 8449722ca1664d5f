"""Poses drill questions, with the engine's answer among near misses, and chooses which topic comes next."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ladderlab.engine.desk.session import Session
from ladderlab.engine.feeds.simulated.dice import Dice
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.rulebooks.catalogue import CATALOGUE, Rule
from ladderlab.engine.training.practice import in_the_market, on_the_book
from ladderlab.engine.training.practice.stage import Fork, Stage, Step
from ladderlab.engine.training.practice.topic import Situation, Topic
from ladderlab.engine.training.results import Record, Tally

TOPICS = {topic.name: topic for topic in (*on_the_book.TOPICS, *in_the_market.TOPICS)}
CHOICES = 4

Item = TypeVar("Item")

_UNTOLD = (Kind.ACCEPTED, Kind.QUOTE, Kind.PRINT)
_TAUGHT_IN = {
    "amend": re.compile(r"^(replace|cancel) "),
    "market": re.compile(r"\d market\b"),
    "time-in-force": re.compile(r" (ioc|fok)\b"),
    "nbbo": re.compile(r" book-only\b"),
    "post-only": re.compile(r" post-only\b"),
    "sliding": re.compile(r" slide\b"),
    "price-adjust": re.compile(r" adjust\b"),
    "reserve": re.compile(r" floor\b"),
    "hidden": re.compile(r" hidden\b"),
    "routing": re.compile(r"[ -]aggressive\b"),
}
"""The lessons whose instructions turn up in other topics' situations."""
_DRAWS = 40


class Answer(NamedTuple):
    text: str
    right: bool = False
    condition: str = ""
    """When a wrong answer would have been right, where the engine has found that out."""


@dataclass(frozen=True)
class Question:
    topic: Topic
    rule: Rule
    rulebook: str
    earlier: Sequence[Step]
    next: Sequence[Step]
    """What is played once it has been answered."""
    prompt: str
    answers: Sequence[Answer]
    history: Sequence[Event]
    """What the earlier steps brought about."""
    outcome: Sequence[Event]

    @property
    def right(self) -> Answer:
        return next(answer for answer in self.answers if answer.right)

    @property
    def gist(self) -> str:
        """What it has in common with others of its kind, whatever figures were drawn."""
        return f"{self.rule.title}. {self.prompt}"

    def session(self, answered: bool = False) -> Session:
        """A new session that stands where the question is asked, or answered."""
        session = Session(self.rulebook)
        _play(session, [*self.earlier, *(self.next if answered else ())])
        return session


def pose(topic: Topic, seed: str, taken: Collection[str] | None = None) -> Question:
    """The same topic and seed always give the same question.

    Given the lessons ``taken``, a wrong answer is not explained by what another lesson teaches.
    """
    dice, situation = _drawn(topic, seed)
    stage = Stage(seed)
    prompt, (right, *slips), history, outcome = _try(situation, stage)
    answers = {right: Answer(right, right=True)}
    for fork in _shuffled(stage.untaken, dice):
        text = _try(situation, Stage(seed, fork)).answers[0]
        known = taken is None or not _untaught(topic, seed, taken, fork)
        answers.setdefault(text, Answer(text, condition=fork.condition * known))
    for text in slips:
        answers.setdefault(text, Answer(text))
    offered = _shuffled(list(answers.values())[:CHOICES], dice)
    rule = CATALOGUE[situation.rule or (history + outcome)[-1].reason.topic]
    return Question(topic, rule, stage.rulebook, stage.earlier, stage.next, prompt, offered, history, outcome)


def _drawn(topic: Topic, seed: str) -> tuple[Dice, Situation]:
    dice = Dice(f"{topic.name} {seed}")
    return dice, dice.pick(topic.situations)


def _untaught(topic: Topic, seed: str, taken: Collection[str], detour: Fork | None = None) -> set[str]:
    """The lessons not taken, beside the topic's own, that the question would draw on."""
    stage = Stage(seed, detour)
    _drawn(topic, seed)[1].script(stage)
    lines = [step.line for step in (*stage.earlier, *stage.next)]
    return {name for name, use in _TAUGHT_IN.items() if any(map(use.search, lines))} - {topic.lesson, *taken}


class _Trial(NamedTuple):
    prompt: str
    answers: list[str]
    history: list[Event]
    outcome: list[Event]


def _try(situation: Situation, stage: Stage) -> _Trial:
    ask = situation.script(stage)
    session = Session(stage.rulebook, rewindable=False)
    history, outcome = _play(session, stage.earlier), _play(session, stage.next)
    return _Trial(ask.prompt, list(ask.answers(session.exchange, outcome)), history, outcome)


def _play(session: Session, steps: Iterable[Step]) -> list[Event]:
    events = (event for step in steps if step.line for event in session.execute(step.line))
    return [event for event in events if event.kind not in _UNTOLD]


def _shuffled(items: Sequence[Item], dice: Dice) -> list[Item]:
    return sorted(items, key=lambda _: dice.between(0, 1))


def weight(tally: Tally) -> float:
    """How often a topic comes up: most when just missed, and less with each right answer in a row."""
    if not tally.asked:
        return 2.0
    missed = tally.asked - tally.right
    return max(0.5, (12.0 if missed else 2.0) / 2**tally.streak)


def topics_taken(record: Record) -> list[Topic]:
    """Those whose lesson the learner has taken or begun; for a newcomer, the first."""
    taken = [topic for topic in TOPICS.values() if topic.lesson in record.taken]
    return taken or [*TOPICS.values()][:1]


class Drill:
    """An endless run of questions. It starts from the learner's tallies so far, and keeps them up."""

    def __init__(
        self,
        seed: int,
        tallies: Mapping[str, Tally],
        topics: Topic | Iterable[Topic] | None = None,
        taken: Collection[str] | None = None,
    ) -> None:
        """Without ``topics`` it draws on them all. It keeps to the lessons ``taken``, where it can."""
        self.seed, self._taken = seed, taken
        self.topics = [topics] if isinstance(topics, Topic) else list(topics or TOPICS.values())
        self.tallies = {topic.name: tallies.get(topic.name, Tally()) for topic in self.topics}
        self.tried: list[Answer] = []
        """The answers given to the latest question. Only the first counts."""
        self.asked = self.answered = self.right = 0
        self.missed: Counter[str] = Counter()
        self._dice = Dice(seed)
        self._last = ""

    def ask(self) -> Question:
        self.asked += 1
        topic = self._draw() if self.topics[1:] else self.topics[0]
        self._last, self.tried = topic.name, []
        seed, taken = f"{self.seed} {self.asked}", self._taken
        if taken is not None:
            seeds = (seed, *(f"{seed} {draw}" for draw in range(_DRAWS)))
            seed = min(seeds, key=lambda each: len(_untaught(topic, each, taken)))
        return pose(topic, seed, taken)

    def mark(self, question: Question, answer: Answer) -> str:
        """A hint, after a first answer that is wrong. Otherwise nothing, and the answer is to be shown."""
        self.tried.append(answer)
        if self.tried[1:]:
            return ""
        name = question.topic.name
        self.tallies[name] = self.tallies[name].after(answer.right)
        self.answered += 1
        self.right += answer.right
        self.missed[name] += not answer.right
        if answer.right:
            return ""
        return f"That is what happens {answer.condition}. " * bool(answer.condition) + question.topic.hint

    def _draw(self) -> Topic:
        weights = {name: weight(tally) for name, tally in self.tallies.items() if name != self._last}
        point = self._dice.between(0, sum(weights.values()))
        for name, each in weights.items():
            point -= each
            if point <= 0:
                return TOPICS[name]
        return TOPICS[name]
