"""A learner's record as JSON. Version 1 lacks cases, questions and unfinished lessons."""

import json
from typing import Any, TypeVar, get_args, get_origin

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.training.results import (
    CaseResult,
    ExerciseResult,
    LessonResult,
    Record,
    Tally,
    Unfinished,
)

VERSION = 2
_LARGEST = 10**12
_Value = TypeVar("_Value")


def record_text(record: Record, indent: int | None = 1) -> str:
    table: dict[str, Any] = {"version": VERSION}
    for key, value in vars(record).items():
        if isinstance(value, list):
            value = [row._asdict() for row in value]
        elif isinstance(value, dict):
            value = {name: row._asdict() for name, row in value.items()}
        table[key] = value
    return json.dumps(table, indent=indent) + "\n"


def parse_record(text: str, file: str) -> Record:
    """Raises InputError."""
    table = load(text, file)
    if table["version"] < 2:
        table |= {"cases": [], "questions": {}, "unfinished": {}}

    def listed(key: str, kind: type[_Value]) -> list[_Value]:
        return [_row(kind, row, file) for row in typed(table, key, list, file)]

    def named(key: str, kind: type[_Value]) -> dict[str, _Value]:
        return {name: _row(kind, row, file) for name, row in typed(table, key, dict, file).items()}

    record = Record(
        typed(table, "learner", str, file),
        listed("lessons", LessonResult),
        named("drills", Tally),
        listed("exercises", ExerciseResult),
        listed("cases", CaseResult),
        named("questions", Tally),
        named("unfinished", Unfinished),
    )
    for run in record.lessons:
        if not (0 <= run.first_time <= run.challenges and 0 <= run.shown <= run.challenges):
            counts = f"{run.first_time} right and {run.shown} shown of {run.challenges}"
            raise InputError(f"is not a progress file: '{run.title}' has {counts}", file)
    for name, tally in (*record.drills.items(), *record.questions.items()):
        if not 0 <= tally.right <= tally.asked:
            raise InputError(
                f"is not a progress file: '{name}' has {tally.right} right of {tally.asked}", file
            )
    return record


def load(text: str, file: str, latest: int = VERSION) -> dict[str, Any]:
    """The table of a progress file or of the choice of learner, if this release reads its version."""
    try:
        table: dict[str, Any] = json.loads(text)
    except (ValueError, RecursionError) as error:
        damaged = text.lstrip().startswith("{")
        why = "it is cut short or damaged" if damaged else "it is not JSON" if text.strip() else "it is empty"
        raise InputError(f"is not a progress file: {why}", file, getattr(error, "lineno", 0)) from error
    version = typed(table, "version", int, file)
    if version > latest:
        raise NewerError(f"is in version {version}, and this ladderlab reads up to {latest}", file)
    return table


class NewerError(InputError):
    """A later release wrote the file."""


def typed(table: object, key: str, kind: type[_Value], file: str) -> _Value:
    value: Any = table.get(key) if isinstance(table, dict) else None
    if not _fits(value, kind):
        raise InputError(f"is not a progress file: '{key}' is missing or of the wrong kind", file)
    checked: _Value = value
    return checked


def _fits(value: Any, kind: type) -> bool:
    if get_origin(kind) is list:
        return type(value) is list and all(_fits(item, *get_args(kind)) for item in value)
    return type(value) is kind and not (isinstance(value, int) and abs(value) >= _LARGEST)


def _row(kind: type[_Value], row: object, file: str) -> _Value:
    return kind(*(typed(row, key, wanted, file) for key, wanted in kind.__annotations__.items()))
