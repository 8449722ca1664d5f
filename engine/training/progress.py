"""Keeps what each learner has done: one small JSON file a learner, in the data folder.

Every change reads the file again under a lock, so two running copies add to each other's results.
A file that is newer or unreadable is reported and never written to.
"""

import getpass
import hashlib
import json
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.folders import data_folder
from ladderlab.engine.files.locking import locked
from ladderlab.engine.files.safety import printable
from ladderlab.engine.files.text import describe, read_text, write_text
from ladderlab.engine.training.progress_format import NewerError, load, parse_record, record_text, typed
from ladderlab.engine.training.results import CaseResult, ExerciseResult, LessonResult, Record, Tally

MAX_NAME = 40
_CHOICE_VERSION = 1


class Progress:
    """One learner's file, by default the current learner's. Every method raises InputError."""

    def __init__(self, learner: str | None = None, folder: Path | None = None) -> None:
        self.learner = checked_learner(current_learner() if learner is None else learner)
        self.path = (
            folder or progress_folder()
        ) / f"{file_stem(self.learner)}-{name_digest(self.learner)}.json"

    def read(self) -> Record:
        return read_record(self.path) if _exists(self.path) else Record(self.learner)

    def add_lesson(self, result: LessonResult) -> None:
        with self.changing() as record:
            record.lessons.append(result._replace(when=result.when or _now()))
            record.unfinished.pop(result.name, None)

    def add_drill(self, topic: str, right: bool, question: str = "") -> None:
        with self.changing() as record:
            record.drills[topic] = record.drills.get(topic, Tally()).after(right)
            if question:
                record.note_answer(f"{topic} drill", question, right)

    def add_exercise(self, result: ExerciseResult) -> None:
        with self.changing() as record:
            record.exercises.append(result._replace(when=result.when or _now()))

    def add_case(self, result: CaseResult) -> None:
        with self.changing() as record:
            record.cases.append(result._replace(when=result.when or _now()))

    def make_current(self) -> None:
        """Be the learner whose results are kept from now on, in later runs too."""
        with locked(self.path):
            current_learner()  # refuses to overwrite a newer file
            if not _exists(self.path):
                write_text(self.path, record_text(Record(self.learner)))
            choice = {"version": _CHOICE_VERSION, "learner": self.learner}
            write_text(_choice_path(), json.dumps(choice) + "\n")

    @contextmanager
    def changing(self) -> Iterator[Record]:
        """The record, which is written back afterwards."""
        with locked(self.path):
            record = self.read()
            yield record
            write_text(self.path, record_text(record))


def progress_folder() -> Path:
    return data_folder() / "progress"


def file_stem(learner: str) -> str:
    return re.sub("[^a-z0-9]+", "-", learner.casefold()).strip("-") or "learner"


def name_digest(learner: str) -> str:
    """Tells apart names that a file's name cannot."""
    return hashlib.sha256(learner.casefold().encode()).hexdigest()[:8]


def current_learner() -> str:
    """The one last chosen, or else the person logged in. Raises InputError if a later release chose."""
    try:
        if chosen := _chosen():
            return chosen
    except NewerError:
        raise
    except InputError:
        pass  # `choice_problem` reports it
    try:
        return checked_learner(getpass.getuser())
    except (OSError, KeyError, ImportError, InputError):
        return "learner"


def choice_problem() -> str:
    """Why the last choice of learner is being passed over, if it is."""
    try:
        _chosen()
    except NewerError:
        pass
    except InputError as error:
        return f"{error}. It is passed over: results go to {current_learner()} until a learner is chosen."
    return ""


def is_login_name(learner: str) -> bool:
    """Whether it is the learner only for want of a choice."""
    return not os.path.exists(_choice_path()) and learner == current_learner()


def is_newcomer() -> bool:
    """Whether nobody has yet been chosen as the learner, or has any result."""
    return not (os.path.exists(_choice_path()) or os.path.exists(progress_folder()))


def checked_learner(name: str) -> str:
    name = unicodedata.normalize("NFC", " ".join(name.split()))
    if not 0 < len(name) <= MAX_NAME or printable(name) != name:
        raise InputError(f"a learner's name has 1 to {MAX_NAME} characters that can be printed")
    return name


def all_records(paths: Iterable[Path] | None = None) -> tuple[list[Record], list[InputError]]:
    """A record for each learner, by name, and what is wrong with the files that could not be read.

    Without ``paths`` they are this computer's learners. Several files of one learner add up.
    """
    records: dict[str, Record] = {}
    problems = []
    for path in sorted(progress_folder().glob("*.json")) if paths is None else paths:
        try:
            record = read_record(path)
        except InputError as error:
            problems.append(error)
        else:
            first = records.setdefault(record.learner.casefold(), record)
            if first is not record:
                first.absorb(record)
    return [records[name] for name in sorted(records)], problems


def read_record(path: Path) -> Record:
    """Raises InputError."""
    record = parse_record(read_text(path), str(path))
    try:
        record.learner = checked_learner(record.learner)
    except InputError as error:
        raise InputError(f"is not a progress file: {error.cause}", str(path)) from error
    return record


def _chosen() -> str | None:
    path = _choice_path()
    if not _exists(path):
        return None
    name = typed(load(read_text(path), str(path), _CHOICE_VERSION), "learner", str, str(path))
    try:
        return checked_learner(name)
    except InputError as error:
        raise InputError(error.cause, str(path)) from error


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError as error:
        raise InputError(f"cannot be read: {describe(error)}", str(path)) from error


def _choice_path() -> Path:
    return data_folder() / "learner.json"


def _now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")
