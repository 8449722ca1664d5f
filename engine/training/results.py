"""A learner's results, and how two records of one learner add up."""

from dataclasses import dataclass, field
from textwrap import shorten
from typing import NamedTuple, TypeVar

_QUESTION_WIDTH = 110


class LessonResult(NamedTuple):
    """One lesson played to its end."""

    name: str
    title: str
    challenges: int
    """Its questions and tasks."""
    first_time: int
    """How many of them were right at the first try."""
    shown: int
    """How many were given up, so that the model answer was shown."""
    hints: int
    when: str = ""

    @property
    def passed(self) -> bool:
        return self.shown == 0


class Unfinished(NamedTuple):
    """Where a learner left a lesson. Pages count from 0."""

    pages: int
    """How long the lesson was: a place in one that has since changed length is not kept."""
    page: int
    solved: list[int]
    first_time: list[int]
    missed: list[int]
    given_up: list[int]
    hints: list[int]
    """A page for each hint given."""


class Tally(NamedTuple):
    """The first answers to one question, or to the drill questions on one topic."""

    asked: int = 0
    right: int = 0
    streak: int = 0
    """Right answers since the last wrong one."""

    def after(self, right: bool) -> "Tally":
        return Tally(self.asked + 1, self.right + right, (self.streak + 1) * right)


class ExerciseResult(NamedTuple):
    name: str
    title: str
    score: int
    """Out of 100."""
    summary: str = ""
    when: str = ""


class CaseResult(NamedTuple):
    """One case played to its end."""

    name: str
    title: str
    score: int
    """In the case's own points, which may be negative."""
    place: int
    players: int
    seated: bool
    """Whether it was in a class, and not alone against bots."""
    summary: str = ""
    when: str = ""


Result = TypeVar("Result", LessonResult, ExerciseResult, CaseResult)


@dataclass
class Record:
    """All of one learner's results. The lists are oldest first."""

    learner: str
    lessons: list[LessonResult] = field(default_factory=list)
    drills: dict[str, Tally] = field(default_factory=dict)
    exercises: list[ExerciseResult] = field(default_factory=list)
    cases: list[CaseResult] = field(default_factory=list)
    questions: dict[str, Tally] = field(default_factory=dict)
    """By the lesson or drill topic and the question, as "Title: question"."""
    unfinished: dict[str, Unfinished] = field(default_factory=dict)

    def best_lesson(self, name: str) -> LessonResult | None:
        results = (result for result in self.lessons if result.name == name)
        return max(results, key=lambda each: (each.passed, each.first_time, -each.hints), default=None)

    def has_passed(self, name: str) -> bool:
        return any(result.passed for result in self.lessons if result.name == name)

    def best_score(self, name: str) -> int | None:
        return max((result.score for result in self.exercises if result.name == name), default=None)

    def best_case(self, name: str) -> CaseResult | None:
        """A result from a class goes before any that was played alone."""
        results = (result for result in self.cases if result.name == name)
        return max(results, key=lambda each: (each.seated, each.score), default=None)

    @property
    def taken(self) -> set[str]:
        """The names of the lessons finished or begun."""
        return {*self.unfinished, *(result.name for result in self.lessons)}

    def note_answer(self, title: str, question: str, right: bool) -> None:
        key = f"{title}: {_brief(question.replace('`', ''))}"
        self.questions[key] = self.questions.get(key, Tally()).after(right)

    def is_stranger_to(self, other: "Record") -> bool:
        """Whether both have results and none is in both, so that neither is a later copy of the other."""
        own, theirs = ({*each.lessons, *each.exercises, *each.cases} for each in (self, other))
        return bool(own and theirs and own.isdisjoint(theirs))

    def absorb(self, other: "Record") -> None:
        """Take in another copy, such as a later hand-in. What both hold counts once."""
        self.lessons = _united(self.lessons, other.lessons)
        self.exercises = _united(self.exercises, other.exercises)
        self.cases = _united(self.cases, other.cases)
        for own, theirs in ((self.drills, other.drills), (self.questions, other.questions)):
            own |= {key: max(tally, own.get(key, tally)) for key, tally in theirs.items()}
        self.unfinished |= other.unfinished


def _brief(text: str) -> str:
    """A long task keeps its beginning, and a long question its end, which is where it asks."""
    if text.endswith("?"):
        return shorten(text[::-1], _QUESTION_WIDTH, placeholder="…", break_on_hyphens=False)[::-1]
    return shorten(text, _QUESTION_WIDTH, placeholder="…")


def _united(own: list[Result], theirs: list[Result]) -> list[Result]:
    return sorted(dict.fromkeys(own + theirs), key=lambda result: result.when)
