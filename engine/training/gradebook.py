"""A class in one table: each learner by lesson, drill topic, exercise and case, and the hardest questions."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from statistics import mean
from textwrap import fill
from typing import NamedTuple

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import cell, printable
from ladderlab.engine.training.library import result_name, shelf
from ladderlab.engine.training.progress import read_record
from ladderlab.engine.training.results import Record, Tally

MOST_MISSED = 10
PASSED = "Lessons passed"
LESSONS = "Lessons, % right at the first try"
DRILLS = "Drills, % right"
EXERCISES = "Exercises, best out of 100"
CASES = "Cases, best score"
MISSED = "Missed most, wrong first answers"

_HELPED, _ALONE = "*", "~"
_LEGEND = {_HELPED: "not passed: an answer was shown", _ALONE: "played alone, not in class"}
_TITLE_WIDTH = 34


class Mark(NamedTuple):
    value: int
    flag: str = ""


class Row(NamedTuple):
    section: str
    title: str
    marks: list[Mark | None]
    """One for each learner; None for what they have not done."""

    @property
    def whole(self) -> int:
        """The class's mean, or for a question its sum."""
        values = [mark.value for mark in self.marks if mark]
        return sum(values) if self.section == MISSED else round(mean(values))


def files_in(paths: Iterable[Path]) -> list[Path]:
    """The files named, and the .json files at any depth in the folders named."""
    found = []
    for path in paths:
        inside = sorted(each for each in path.rglob("*.json") if not each.name.startswith("."))
        if path.is_dir() and not inside:
            raise InputError(
                "holds no results: a learner makes theirs with 'ladderlab progress --hand-in'", str(path)
            )
        found += inside if path.is_dir() else [path]
    return found


def namesakes(paths: Iterable[Path]) -> list[str]:
    """A warning for each file that will be added to one of what may be another person of the same name."""
    seen: dict[str, list[tuple[Path, Record]]] = {}
    warnings = []
    for path in paths:
        with suppress(InputError):  # `all_records` reports it
            record = read_record(path)
            earlier = seen.setdefault(record.learner.casefold(), [])
            if earlier and all(record.is_stranger_to(other) for _, other in earlier):
                warnings.append(
                    f"{earlier[0][0]} and {path} are both from {record.learner}, and are added up, but share "
                    "no result. If they are two people, have each use 'progress --hand-in --as NAME'."
                )
            earlier.append((path, record))
    return warnings


def rows(records: Sequence[Record]) -> list[Row]:
    """What nobody has done is left out."""
    every = (*_lessons(records), *_drills(records), *_scored(records), *_missed(records))
    return [row for row in every if any(row.marks)]


def gradebook_csv(records: Sequence[Record]) -> str:
    """Marks are plain numbers. A flag becomes a row of its own, with a 1 for each learner who has it."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(("section", "item", "class", *(cell(record.learner) for record in records)))
    for row in rows(records):
        writer.writerow((row.section, cell(row.title), row.whole, *(m and m.value for m in row.marks)))
        for flag, meaning in _LEGEND.items():
            if any(flagged := [mark and int(mark.flag == flag) for mark in row.marks]):
                writer.writerow((meaning.capitalize(), cell(row.title), flagged.count(1), *flagged))
    return text.getvalue()


def gradebook_text(records: Sequence[Record], width: int = 120) -> str:
    """Where the names would not fit the width, the columns are numbered and the names listed above."""
    every, names = rows(records), [printable(record.learner) for record in records]
    table = [row for row in every if row.section != MISSED]
    cells = [[f"{m.value}{m.flag or ' '}" if m else "- " for m in row.marks] for row in table]
    lines = [f"ladderlab gradebook: {len(records)} learner{'s' * (len(records) != 1)}"]
    heads = names
    if _TITLE_WIDTH + 7 + sum(max(len(name), 3) + 2 for name in names) > width:
        heads = [str(number) for number in range(1, len(names) + 1)]
        key = ", ".join(
            f"{head}\0{name.replace(' ', chr(0))}" for head, name in zip(heads, names, strict=True)
        )
        lines.append(fill(key, width, break_on_hyphens=False).replace("\0", " "))
    heads = [f"{head} " for head in heads]
    widths = [max(map(len, column)) for column in zip(heads, *cells, strict=True)]

    def line(title: str, whole: object, marks: Sequence[str]) -> str:
        title = title if len(title) <= _TITLE_WIDTH else f"{title[: _TITLE_WIDTH - 1]}…"
        columns = (mark.rjust(size) for mark, size in zip(marks, widths, strict=True))
        return f"{title:{_TITLE_WIDTH}} {whole:>5}  {' '.join(columns)}".rstrip()

    section = PASSED
    lines += ["", line("", "Class", heads)]
    for row, marks in zip(table, cells, strict=True):
        lines += [row.section] * (row.section != section)
        section = row.section
        lines.append(line("  " * (section != PASSED) + printable(row.title), row.whole, marks))
    flags = {mark.flag for row in table for mark in row.marks if mark}
    lines += [f"{flag} {meaning}" for flag, meaning in _LEGEND.items() if flag in flags]
    missed = [row for row in every if row.section == MISSED]
    lines += ["", "Questions missed most"] * bool(missed)
    for row in missed:
        wrong, tried = sum(bool(mark and mark.value) for mark in row.marks), sum(map(bool, row.marks))
        lead = f"  {f'{wrong} of {tried}':>8}  "
        lines.append(
            fill(printable(row.title), width, initial_indent=lead, subsequent_indent=" " * len(lead))
        )
    return "\n".join(lines) + "\n"


def _percent(part: int, whole: int) -> int:
    return round(100 * part / whole) if whole else 100


def _lessons(records: Sequence[Record]) -> Iterator[Row]:
    titles = {result_name(lesson): lesson.title for lesson in shelf("lesson").lessons}
    titles |= {each.name: each.title for r in records for each in r.lessons if each.name not in titles}
    yield Row(PASSED, PASSED, [Mark(sum(map(record.has_passed, titles))) for record in records])
    for name, title in titles.items():
        runs = (record.best_lesson(name) for record in records)
        marks = [r and Mark(_percent(r.first_time, r.challenges), _HELPED * (not r.passed)) for r in runs]
        yield Row(LESSONS, title, marks)


def _drills(records: Sequence[Record]) -> Iterator[Row]:
    for topic in sorted({topic for record in records for topic in record.drills}):
        tallies = (record.drills.get(topic, Tally()) for record in records)
        yield Row(DRILLS, topic, [Mark(_percent(t.right, t.asked)) if t.asked else None for t in tallies])


def _scored(records: Sequence[Record]) -> Iterator[Row]:
    for name, title in {each.name: each.title for r in records for each in r.exercises}.items():
        scores = (record.best_score(name) for record in records)
        yield Row(EXERCISES, title, [None if score is None else Mark(score) for score in scores])
    for name, title in {each.name: each.title for r in records for each in r.cases}.items():
        runs = (record.best_case(name) for record in records)
        yield Row(CASES, title, [run and Mark(run.score, _ALONE * (not run.seated)) for run in runs])


def _missed(records: Sequence[Record]) -> list[Row]:
    """Ranked by how many learners missed each, so that one who drills for hours does not decide it."""
    found = []
    for question in sorted({question for record in records for question in record.questions}):
        tallies = (record.questions.get(question) for record in records)
        found.append(Row(MISSED, question, [each and Mark(each.asked - each.right) for each in tallies]))
    found.sort(key=lambda row: (-sum(bool(mark and mark.value) for mark in row.marks), -row.whole))
    return [row for row in found[:MOST_MISSED] if row.whole]
