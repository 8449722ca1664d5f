"""How a learner's results reach the instructor: as one file, or from a seat at the instructor's host."""

import re
from dataclasses import replace
from pathlib import Path

from ladderlab.engine.files.folders import data_folder
from ladderlab.engine.files.text import write_text
from ladderlab.engine.training.progress import Progress, checked_learner, name_digest
from ladderlab.engine.training.progress_format import parse_record, record_text
from ladderlab.engine.training.results import Record

_MOST_RESULTS = 200


def class_folder() -> Path:
    """Where a host keeps the results of its seats."""
    return data_folder() / "class"


def seat_progress(seat: str) -> Progress:
    return Progress(seat, class_folder())


def write_hand_in(record: Record, folder: Path, name: str | None = None) -> Path:
    """Under ``name``, if that is not the learner's. No two names get one file. Raises InputError."""
    name = checked_learner(record.learner if name is None else name)
    words = re.findall(r"[^\W_]+", name.lower())
    if " ".join(words) != name.lower():
        words.append(name_digest(name))
    path = folder / f"ladderlab-results-{'-'.join(words)}.json"
    write_text(path, record_text(replace(record, learner=name)))
    return path


def hand_in_text() -> str:
    """The current learner's best runs and tallies on one line, for a host. Raises InputError."""
    record = Progress().read()
    lessons = (record.best_lesson(name) for name in dict.fromkeys(each.name for each in record.lessons))
    brief = replace(record, lessons=[each for each in lessons if each], unfinished={})
    brief.exercises = sorted(record.exercises, key=lambda each: each.score)[-_MOST_RESULTS // 10 :]
    brief.cases = [each for each in record.cases if not each.seated][-_MOST_RESULTS // 10 :]
    return record_text(brief, indent=None).strip()


def receive(seat: str, text: str) -> None:
    """Keep what a seat hands in, under the seat's name. Raises InputError.

    Only the host itself records a case as played in class.
    """
    handed = parse_record(text, f"the results of {seat}")
    handed.cases = [each for each in handed.cases if not each.seated]
    with seat_progress(seat).changing() as record:
        seated = [each for each in record.cases if each.seated]
        record.absorb(handed)
        record.lessons, record.exercises = record.lessons[-_MOST_RESULTS:], record.exercises[-_MOST_RESULTS:]
        record.cases = seated + [each for each in record.cases if not each.seated][-_MOST_RESULTS:]
        for tallies in (record.drills, record.questions, record.unfinished):
            for key in list(tallies)[5 * _MOST_RESULTS :]:
                del tallies[key]
