"""Learners' progress, as a page that a trainer can read or as CSV for a spreadsheet."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import cell, printable
from ladderlab.engine.files.text import write_text
from ladderlab.engine.training.library import bundled, result_name, shelf
from ladderlab.engine.training.results import Record

WEAK_PERCENT, WEAK_AFTER = 70, 3
"""A drill topic needs work when fewer than this percentage of at least so many answers were right."""

LESSONS, DRILLS, EXERCISES, CASES = "Lessons", "Drills", "Exercises", "Cases"
PASSED, HELPED, UNTRIED, WEAK = "passed", "answer shown", "not taken", "needs work"
_ENDINGS = (".txt", ".csv")

Writer = Callable[[Sequence[Record]], str]


class Row(NamedTuple):
    section: str
    title: str
    state: str
    score: int | None = None
    """Right at the first try in the best run of a lesson, right answers in a drill, or the best score."""
    out_of: int | None = None
    runs: int | None = None
    hints: int | None = None
    last: str = ""
    note: str = ""

    @property
    def figures(self) -> str:
        if self.score is None:
            return ""
        if self.section == CASES:
            return f"{self.score:,} at best" + f", {self.runs} runs" * (self.runs != 1)
        unit = {LESSONS: " first try", DRILLS: " right", EXERCISES: " at best"}[self.section]
        counts = ((self.hints, "hint", 1), (self.runs, "run", 2))
        parts = [
            f"{count} {word}{'s' * (count > 1)}" for count, word, least in counts if count and count >= least
        ]
        return ", ".join((f"{self.score}/{self.out_of}{unit}", *parts))


def rows(record: Record) -> list[Row]:
    return [*_lessons(record), *_drills(record), *_exercises(record), *_cases(record)]


def summary(record: Record) -> str:
    course = bundled("lesson")
    passed = sum(record.has_passed(lesson.name) for lesson in course)
    asked, right = (
        sum(getattr(tally, name) for tally in record.drills.values()) for name in ("asked", "right")
    )
    exercises = len({result.name for result in record.exercises})
    weak = ", ".join(row.title for row in _drills(record) if row.state == WEAK)
    parts = (
        f"{passed} of the course's {len(course)} lessons passed.",
        f"{right} of {asked} drill questions right." if asked else "No drills yet.",
        f"{exercises} exercise{'s' * (exercises > 1)} scored." if exercises else "No exercises yet.",
        f"Needs work: {weak}." if weak else "",
    )
    return " ".join(filter(None, parts))


def report_text(records: Sequence[Record]) -> str:
    lines = []
    for record in records:
        lines += [f"ladderlab progress: {record.learner}", summary(record)]
        every = rows(record)
        width = max(len(row.title) for row in every)
        for section in dict.fromkeys(row.section for row in every):
            lines += ["", section]
            for row in every:
                if row.section == section:
                    lines.append(
                        f"  {row.title:{width}}  {row.state:12}  {row.last[:10]:10}  {row.figures}".rstrip()
                    )
                    lines += [f"    Last run: {row.note}"] * bool(row.note)
        lines.append("")
    return "\n".join(map(printable, lines))


def report_csv(records: Sequence[Record]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(("learner", *Row._fields))
    for record in records:
        for row in rows(record):
            writer.writerow(cell("" if value is None else str(value)) for value in (record.learner, *row))
    return text.getvalue()


def export_report(
    records: Sequence[Record], path: Path, as_text: Writer = report_text, as_csv: Writer = report_csv
) -> None:
    """Raises InputError."""
    if path.suffix.lower() not in _ENDINGS:
        raise InputError(f"a report's name must end in {' or '.join(_ENDINGS)}", str(path))
    write_text(path, as_csv(records) if path.suffix.lower() == ".csv" else as_text(records))


def _lessons(record: Record) -> Iterator[Row]:
    titles = {result_name(lesson): lesson.title for lesson in shelf("lesson").lessons}
    titles |= {result.name: result.title for result in record.lessons if result.name not in titles}
    for name, title in titles.items():
        runs = [result for result in record.lessons if result.name == name]
        if best := record.best_lesson(name):
            state = PASSED if best.passed else HELPED
            yield Row(
                LESSONS, title, state, best.first_time, best.challenges, len(runs), best.hints, runs[-1].when
            )
        else:
            yield Row(LESSONS, title, "begun" if name in record.unfinished else UNTRIED)


def _drills(record: Record) -> Iterator[Row]:
    for topic, tally in sorted(record.drills.items()):
        weak = tally.asked >= WEAK_AFTER and tally.right * 100 < tally.asked * WEAK_PERCENT
        yield Row(DRILLS, topic, WEAK if weak else "practised", tally.right, tally.asked)


def _exercises(record: Record) -> Iterator[Row]:
    for name, last in {result.name: result for result in record.exercises}.items():
        runs = sum(result.name == name for result in record.exercises)
        yield Row(
            EXERCISES, last.title, "scored", record.best_score(name), 100, runs, None, last.when, last.summary
        )


def _cases(record: Record) -> Iterator[Row]:
    for name, last in {result.name: result for result in record.cases}.items():
        best = record.best_case(name) or last
        runs = sum(result.name == name for result in record.cases)
        note = f"place {last.place} of {last.players}. {last.summary}".strip()
        state = "in class" if best.seated else "alone"
        yield Row(CASES, last.title, state, best.score, None, runs, None, last.when, note)
