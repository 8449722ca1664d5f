"""Learners' results are kept apart, never overwritten, and reported."""

import csv
from pathlib import Path

import pytest

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.training.progress import LessonResult, Progress, Tally, current_learner, read_record
from ladderlab.engine.training.report import report_text
from ladderlab.tui.cli import main


def test_version_1_opens_whole():
    report = report_text([read_record(Path(__file__).with_name("progress-1.json"))])
    assert "1 of the course's 25 lessons passed. 1 of 4 drill questions right." in report
    assert all(part in report for part in ("Needs work: MDO", "2/3 first try, 1 hint", "61/100 at best"))


def test_each_learner_has_results_of_their_own():
    Progress("One").add_drill("MDO", True)
    Progress("one").add_drill("MDO", False)
    Progress("../Two").make_current()
    assert Progress("One").read().drills == {"MDO": Tally(2, 1, 0)}
    assert current_learner() == "../Two" and Progress().read().drills == {}
    assert Progress().path.parent == Progress("One").path.parent


@pytest.mark.parametrize(
    ("text", "cause"), [('{"version": 2}', "version 2"), ('{"vers', "not a progress file")]
)
def test_a_newer_or_damaged_file_is_reported_and_left_alone(text, cause):
    progress = Progress("One")
    progress.make_current()
    progress.path.write_text(text)
    with pytest.raises(InputError, match=cause):
        progress.add_drill("MDO", True)
    assert progress.path.read_text() == text


def test_the_report_is_exported_with_no_formula(tmp_path, capsys):
    Progress("=1+1").add_lesson(LessonResult("book", "Bids and offers", 3, 3, 0, 0))
    assert main(["progress", "--all", "--output", str(tmp_path / "all.csv")]) == 0
    first = next(csv.DictReader((tmp_path / "all.csv").read_text().splitlines()))
    assert (first["learner"], first["state"], first["score"]) == ("'=1+1", "passed", "3")
    assert main(["progress", "--learner", "nobody"]) == 2
    assert "no learner 'nobody'" in capsys.readouterr().err
