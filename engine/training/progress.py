"""What each learner has done: one small JSON file a learner, in the data folder.

Every change reads the file again under a lock, so two running copies add to each other's results.
A file that is newer or unreadable is reported and never written to.
"""

import getpass
import hashlib
import json
import os
import re
import time
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from ladderlab.engine.desk.locks import try_lock
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.folders import data_folder
from ladderlab.engine.files.safety import printable
from ladderlab.engine.files.text import describe, read_text, write_text

VERSION = 1
MAX_NAME = 40
_LOCK_TRIES, _LOCK_PAUSE = 200, 0.01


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


class Tally(NamedTuple):
    """The drill questions on one topic."""

    asked: int = 0
    right: int = 0
    streak: int = 0
    """Right answers since the last wrong one."""


class ExerciseResult(NamedTuple):
    name: str
    title: str
    score: int
    """Out of 100."""
    summary: str = ""
    when: str = ""


@dataclass
class Record:
    """All of one learner's results. The lists are oldest first."""

    learner: str
    lessons: list[LessonResult] = field(default_factory=list)
    drills: dict[str, Tally] = field(default_factory=dict)
    exercises: list[ExerciseResult] = field(default_factory=list)

    def best_lesson(self, name: str) -> LessonResult | None:
        results = (result for result in self.lessons if result.name == name)
        return max(results, key=lambda each: (each.passed, each.first_time, -each.hints), default=None)

    def has_passed(self, name: str) -> bool:
        return any(result.passed for result in self.lessons if result.name == name)

    def best_score(self, name: str) -> int | None:
        return max((result.score for result in self.exercises if result.name == name), default=None)


class Progress:
    """One learner's file, by default the current learner's. Every method raises InputError."""

    def __init__(self, learner: str | None = None) -> None:
        self.learner = checked_learner(current_learner() if learner is None else learner)
        key = self.learner.casefold()
        plain = re.sub("[^a-z0-9]+", "-", key).strip("-") or "learner"
        self.path = progress_folder() / f"{plain}-{hashlib.sha256(key.encode()).hexdigest()[:8]}.json"

    def read(self) -> Record:
        return read_record(self.path) if _exists(self.path) else Record(self.learner)

    def add_lesson(self, result: LessonResult) -> None:
        with self._changing() as record:
            record.lessons.append(result._replace(when=result.when or _now()))

    def add_drill(self, topic: str, right: bool) -> None:
        with self._changing() as record:
            tally = record.drills.get(topic, Tally())
            record.drills[topic] = Tally(tally.asked + 1, tally.right + right, (tally.streak + 1) * right)

    def add_exercise(self, result: ExerciseResult) -> None:
        with self._changing() as record:
            record.exercises.append(result._replace(when=result.when or _now()))

    def make_current(self) -> None:
        """Be the learner whose results are kept from now on, in later runs too."""
        with _locked():
            if not _exists(self.path):
                _write(self.path, Record(self.learner))
            current_learner()  # refuses to overwrite a newer file
            choice = {"version": VERSION, "learner": self.learner}
            write_text(_choice_path(), json.dumps(choice) + "\n")

    @contextmanager
    def _changing(self) -> Iterator[Record]:
        with _locked():
            record = self.read()
            yield record
            _write(self.path, record)


def progress_folder() -> Path:
    return data_folder() / "progress"


def current_learner() -> str:
    """The one last chosen, or else the name of the person logged in. Raises InputError."""
    path = _choice_path()
    if _exists(path):
        return _typed(_load(path), "learner", str, path)
    try:
        return checked_learner(getpass.getuser())
    except (OSError, KeyError, ImportError, InputError):
        return "learner"


def is_newcomer() -> bool:
    """Whether nobody has yet been chosen as the learner, or has any result."""
    return not (os.path.exists(_choice_path()) or os.path.exists(progress_folder()))


def checked_learner(name: str) -> str:
    name = unicodedata.normalize("NFC", " ".join(name.split()))
    if not 0 < len(name) <= MAX_NAME or printable(name) != name:
        raise InputError(f"a learner's name has 1 to {MAX_NAME} characters that can be printed")
    return name


def all_records() -> tuple[list[Record], list[InputError]]:
    """Every learner's record, by name, and what is wrong with the files that could not be read."""
    records, problems = [], []
    for path in sorted(progress_folder().glob("*.json")):
        try:
            records.append(read_record(path))
        except InputError as error:
            problems.append(error)
    return sorted(records, key=lambda record: record.learner.casefold()), problems


def read_record(path: Path) -> Record:
    """Raises InputError."""
    table = _load(path)
    return Record(
        _typed(table, "learner", str, path),
        [_row(LessonResult, row, path) for row in _typed(table, "lessons", list, path)],
        {topic: _row(Tally, row, path) for topic, row in _typed(table, "drills", dict, path).items()},
        [_row(ExerciseResult, row, path) for row in _typed(table, "exercises", list, path)],
    )


Value = TypeVar("Value")
Row = TypeVar("Row", LessonResult, Tally, ExerciseResult)


def _load(path: Path) -> dict[str, Any]:
    text = read_text(path)
    try:
        table: dict[str, Any] = json.loads(text)
    except (ValueError, RecursionError) as error:
        cause = f"is not a progress file: {getattr(error, 'msg', 'it cannot be read as JSON').lower()}"
        raise InputError(cause, str(path), getattr(error, "lineno", 0)) from error
    version = _typed(table, "version", int, path)
    if version > VERSION:
        raise InputError(f"is in version {version}, and this ladderlab reads up to {VERSION}", str(path))
    return table


def _typed(table: object, key: str, kind: type[Value], path: Path) -> Value:
    value = table.get(key) if isinstance(table, dict) else None
    if not isinstance(value, kind) or isinstance(value, bool):
        raise InputError(f"is not a progress file: '{key}' is missing or of the wrong kind", str(path))
    return value


def _row(kind: type[Row], row: object, path: Path) -> Row:
    return kind(*(_typed(row, key, wanted, path) for key, wanted in kind.__annotations__.items()))


def _write(path: Path, record: Record) -> None:
    table = {
        "version": VERSION,
        "learner": record.learner,
        "lessons": [result._asdict() for result in record.lessons],
        "drills": {topic: tally._asdict() for topic, tally in record.drills.items()},
        "exercises": [result._asdict() for result in record.exercises],
    }
    write_text(path, json.dumps(table, indent=1) + "\n")


@contextmanager
def _locked() -> Iterator[None]:
    folder = progress_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = (folder / ".lock").open("ab")
    except OSError as error:
        raise InputError(f"cannot be written: {describe(error)}", str(folder)) from error
    with lock:
        for _ in range(_LOCK_TRIES):
            if try_lock(lock):
                yield
                return
            time.sleep(_LOCK_PAUSE)
    raise InputError("another running ladderlab is holding it", str(folder))


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError as error:
        raise InputError(f"cannot be read: {describe(error)}", str(path)) from error


def _choice_path() -> Path:
    return data_folder() / "learner.json"


def _now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")
