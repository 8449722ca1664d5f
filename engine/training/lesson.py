"""Reads a lesson or a demo into pages: each is what to play, where to look and what to say."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import read_text
from ladderlab.engine.script.actions import Say
from ladderlab.engine.script.reader import parse_script
from ladderlab.engine.script.statements import Statement
from ladderlab.engine.training.statements import FORMS, Attempt, Claim, Kind, Point, Prose, Scene, Title, Xray

MAX_OPTIONS = 9
"""An answer is chosen with one digit."""
MAX_PAGES = 1_000

_ONLY_IN = {"right": "ask", "wrong": "ask", "goal": "task", "answer": "task", "mistake": "task"}


class View(NamedTuple):
    pane: str = ""
    order: str = ""
    xray: bool = True


@dataclass
class Challenge:
    """A question or a task."""

    is_task: bool
    options: list[Statement] = field(default_factory=list)
    """A question's ``right`` and ``wrong`` lines."""
    answer: list[Statement] = field(default_factory=list)
    mistake: list[Statement] = field(default_factory=list)
    hints: list[str] = field(default_factory=list)
    outcome: list[Statement] = field(default_factory=list)
    """What is played once the learner has answered, with a task's goals in their places."""
    explanation: str = ""
    view: View = field(default_factory=View)
    """Where to look at the outcome."""

    @property
    def claims(self) -> list[Claim]:
        """The possible answers, or the goals."""
        lines = self.outcome if self.is_task else self.options
        return [line.action for line in lines if isinstance(line.action, Claim)]

    @property
    def right(self) -> int:
        """Which of a question's answers is right, from 0."""
        return [claim.keyword for claim in self.claims].index("right")


class Page(NamedTuple):
    text: str
    before: tuple[Statement, ...]
    """What is played between the last page and this one."""
    view: View
    source: Statement
    challenge: Challenge | None = None


@dataclass(frozen=True)
class Lesson:
    """A lesson or a demo."""

    kind: Kind
    title: str
    about: str
    pages: tuple[Page, ...]
    ending: tuple[Statement, ...]
    """What follows the last page."""
    path: Path

    @property
    def name(self) -> str:
        return script_name(self.path)

    @property
    def challenges(self) -> int:
        return sum(page.challenge is not None for page in self.pages)


def script_name(path: Path) -> str:
    """The file's name, less the number that puts it in order."""
    return re.sub(r"^[0-9]+[-_ ]+(?=.)", "", path.stem).lower()


def read_lesson(path: Path) -> Lesson:
    """Raises InputError."""
    return parse_lesson(read_text(path), path)


def parse_lesson(text: str, path: Path = Path("lesson.lab")) -> Lesson:
    """Raises InputError."""
    builder = _Builder()
    for statement in parse_script(text, str(path), FORMS):
        builder.take(statement)
    return builder.finish(path)


class _Builder:
    def __init__(self) -> None:
        self.title: Title | None = None
        self.about: list[str] = []
        self.pages: list[Page] = []
        self.pending: list[Statement] = []
        self.view = View()
        self.open: Challenge | None = None

    def take(self, statement: Statement) -> None:
        match action := statement.action:
            case Title():
                if self.title or self.pages:
                    raise _error(statement, f"'{action.kind}' comes once, before anything is said or asked")
                self.title = action
            case Prose("about", text):
                self.about.append(text)
            case Point(pane, order):
                self.view = self.view._replace(pane=pane, order=order)
            case Xray(on):
                self.view = self.view._replace(xray=on)
            case Say(text):
                self._turn(statement, text, None)
            case Prose("ask" | "task", text):
                self._turn(statement, text, Challenge(action.keyword == "task"))
            case Prose("hint", text):
                self._inside(statement, "hint").hints.append(text)
            case Prose("done", text):
                self._close(self._inside(statement, "done"), text)
            case Claim(keyword):
                challenge = self._inside(statement, keyword)
                (challenge.outcome if challenge.is_task else challenge.options).append(statement)
            case Attempt(model, move):
                challenge = self._inside(statement, "answer" if model else "mistake")
                (challenge.answer if model else challenge.mistake).append(move._replace(line=statement.line))
            case Scene():
                self._outside(statement)
                self.pending.append(statement)
                self.view = self.view._replace(order="")
            case _:
                (self.open.outcome if self.open else self.pending).append(statement)

    def finish(self, path: Path) -> Lesson:
        if self.open:
            raise _error(self.pages[-1].source, "this has no 'done' to close it")
        if self.title is None:
            raise InputError("has no 'lesson TITLE' or 'demo TITLE' line", str(path))
        if not self.pages:
            raise InputError(f"a {self.title.kind} needs a 'say', an 'ask' or a 'task'", str(path))
        about = " ".join(self.about)
        return Lesson(self.title.kind, self.title.text, about, tuple(self.pages), tuple(self.pending), path)

    def _turn(self, statement: Statement, text: str, challenge: Challenge | None) -> None:
        self._outside(statement)
        if len(self.pages) == MAX_PAGES:
            raise _error(statement, f"that is one page too many: the limit is {MAX_PAGES:,}")
        self.pages.append(Page(text, tuple(self.pending), self.view, statement, challenge))
        self.pending, self.open = [], challenge

    def _outside(self, statement: Statement) -> None:
        if self.open:
            raise _error(statement, f"close the {self._named()} with 'done' first")

    def _inside(self, statement: Statement, keyword: str) -> Challenge:
        wanted = _ONLY_IN.get(keyword)
        if self.open is None or wanted == ("ask" if self.open.is_task else "task"):
            opener = f"'{wanted}'" if wanted else "'ask' or 'task'"
            raise _error(statement, f"'{keyword}' needs an open {opener} before it")
        return self.open

    def _named(self) -> str:
        assert self.open
        return f"'{'task' if self.open.is_task else 'ask'}' of line {self.pages[-1].source.line}"

    def _close(self, challenge: Challenge, text: str) -> None:
        page, keywords = self.pages[-1], [claim.keyword for claim in challenge.claims]
        if challenge.is_task and not (challenge.answer and keywords):
            raise _error(page.source, "a task needs an 'answer' and a 'goal'")
        if not challenge.is_task and not (keywords.count("right") == 1 < len(keywords) <= MAX_OPTIONS):
            raise _error(
                page.source, f"a question needs one 'right' and 1 to {MAX_OPTIONS - 1} 'wrong' answers"
            )
        self.pages[-1] = page._replace(challenge=replace(challenge, explanation=text, view=self.view))
        self.open = None


def _error(statement: Statement, cause: str) -> InputError:
    return InputError(cause, statement.file, statement.line)
