"""Learners' results are kept apart, never overwritten, and reported."""

import csv
from pathlib import Path

import pytest

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.training.attendance import Attendance
from ladderlab.engine.training.guide import Step
from ladderlab.engine.training.library import bundled, find
from ladderlab.engine.training.progress import Progress, choice_problem, current_learner, read_record
from ladderlab.engine.training.report import report_text
from ladderlab.engine.training.results import LessonResult, Tally
from ladderlab.tui.cli import main


def test_version_1_opens_whole():
    report = report_text([read_record(Path(__file__).with_name("progress-1.json"))])
    assert (
        f"1 of the course's {len(bundled('lesson'))} lessons passed. 1 of 4 drill questions right." in report
    )
    assert all(part in report for part in ("Needs work: MDO", "2/3 first try, 1 hint", "61/100 at best"))


def test_each_learner_has_results_of_their_own():
    Progress("One").add_drill("MDO", True)
    Progress("one").add_drill("MDO", False)
    Progress("../Two").make_current()
    assert Progress("One").read().drills == {"MDO": Tally(2, 1, 0)}
    assert current_learner() == "../Two" and Progress().read().drills == {}
    assert Progress().path.parent == Progress("One").path.parent


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"version": 3}', "version 3"),
        ('{"vers', "not a progress file: it is cut short or damaged"),
        ("name,score", "it is not JSON"),
        (" ", "it is empty"),
    ],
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


def test_a_version_1_file_keeps_all_it_held_when_it_is_added_to():
    released = read_record(Path(__file__).with_name("progress-1.json"))
    progress = Progress(released.learner)
    progress.make_current()
    progress.path.write_bytes(Path(__file__).with_name("progress-1.json").read_bytes())
    progress.add_drill("Stops", True)
    released.drills["Stops"] = Tally(1, 1, 1)
    assert progress.read() == released


@pytest.mark.parametrize("text", ["", "{", '{"version": 1, "learner": ""}', "[]"])
def test_a_damaged_choice_of_learner_is_reported_and_passed_over(text, private_home):
    Progress("Ann").make_current()
    (private_home / "data/learner.json").write_text(text)
    assert "learner.json" in choice_problem() and current_learner() != "Ann"
    Progress("Bo").make_current()
    assert (current_learner(), choice_problem()) == ("Bo", "")


def test_a_later_releases_choice_of_learner_is_left_alone(private_home):
    Progress("Ann").make_current()
    (private_home / "data/learner.json").write_text('{"version": 2}')
    with pytest.raises(InputError, match="version 2"):
        Progress("Bo").make_current()


def take(attendance, until):
    guide = attendance.guide
    while not until(guide):
        if guide.step is not Step.ANSWERING:
            guide.forward()
        elif guide.challenge.is_task:
            guide.session.execute(guide.challenge.answer[0].text)
            guide.watch()
        else:
            guide.choose(guide.challenge.right)
        attendance.keep()


def test_a_half_done_lesson_resumes_and_is_passed_at_its_last_task():
    first = Attendance(find("lesson", "book"))
    take(first, lambda guide: guide.step is Step.ANSWERING)
    first.guide.choose(0)
    first.keep()
    take(first, lambda guide: guide.number == 4)
    assert Progress().read().taken == {"book"} and not Progress().read().has_passed("book")

    again = Attendance(find("lesson", "book"))
    assert again.resumed and again.guide.number == 4
    take(again, lambda guide: guide.result("").passed)
    record = Progress().read()
    assert again.guide.step is Step.RIGHT and record.unfinished == {}
    assert [(each.passed, each.first_time) for each in record.lessons] == [(True, 2)]
    assert [tally.right for tally in record.questions.values()] == [0, 1, 1]
    assert next(iter(record.questions)).startswith("Bids and offers, page 4: ")
    take(again, lambda guide: guide.step is Step.FINISHED)
    assert Progress().read() == record and not Attendance(find("lesson", "book")).resumed
