"""Finds the lessons and demos: the bundled ones, and a trainer's own."""

import os
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.files.folders import data_folder
from ladderlab.engine.training.kinds import is_guided
from ladderlab.engine.training.lesson import Lesson, read_lesson
from ladderlab.engine.training.statements import Kind

TOUR = "tour"
_HERE = Path(__file__).parent


class Shelf(NamedTuple):
    """The lessons or the demos, the bundled ones first, and what is wrong with any that cannot be read."""

    lessons: list[Lesson]
    problems: list[InputError]


def own_folder() -> Path:
    """Where a trainer's lessons and demos go. It may not exist."""
    chosen = os.environ.get("LADDERLAB_LESSONS")
    return Path(os.path.expanduser(chosen)) if chosen else data_folder() / "lessons"


@cache
def bundled(kind: Kind) -> tuple[Lesson, ...]:
    return tuple(map(read_lesson, sorted((_HERE / f"{kind}s").glob("*.lab"))))


def is_bundled(lesson: Lesson) -> bool:
    return lesson.path.absolute().parent.parent == _HERE


def result_name(lesson: Lesson) -> str:
    """What its results are kept under. A trainer's lesson never counts for a bundled one of the same name."""
    return lesson.name if is_bundled(lesson) else f"own/{lesson.name}"


def shelf(kind: Kind) -> Shelf:
    found = Shelf(list(bundled(kind)), [])
    for path in filter(is_guided, scripts_in(own_folder())):
        try:
            if (lesson := read_lesson(path)).kind == kind:
                found.lessons.append(lesson)
        except InputError as error:
            found.problems.append(error)
    return found


def scripts_in(folder: Path) -> list[Path]:
    """A folder's scripts, at any depth, leaving out hidden files and folders."""
    found = []
    for inner, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found += [Path(inner, name) for name in names if name.lower().endswith(".lab") and name[0] != "."]
    return sorted(found)


def find(kind: Kind, wanted: str) -> Lesson:
    """By its number in the list, its name, or its file. Raises InputError."""
    lessons = shelf(kind).lessons
    for number, lesson in enumerate(lessons, 1):
        if wanted.lower() in (lesson.name, str(number), f"{number:02}"):
            return lesson
    if wanted.lower().endswith(".lab") or os.path.isfile(wanted):
        return read_lesson(Path(wanted))
    near = suggestion(wanted, (lesson.name for lesson in lessons))
    raise InputError(f"there is no {kind} '{wanted}'{near or f'; they are numbered 1 to {len(lessons)}'}")
