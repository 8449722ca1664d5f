"""A class's results, handed in as files or from seats, make one table."""

import csv
import shutil
from pathlib import Path

import pytest

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.training.gradebook import gradebook_text
from ladderlab.engine.training.hand_in import hand_in_text, receive, seat_progress, write_hand_in
from ladderlab.engine.training.library import bundled
from ladderlab.engine.training.progress import Progress, read_record
from ladderlab.engine.training.results import CaseResult, LessonResult, Record, Tally
from ladderlab.tui.cli import main


def learner(name, first_time, shown=0, drills=()):
    progress = Progress(name)
    progress.make_current()
    progress.add_lesson(LessonResult("book", "Bids and offers", 4, first_time, shown, 0))
    for question, right in drills:
        progress.add_drill("MDO", right, question)
    return progress


def table(tmp_path, *paths):
    assert main(["gradebook", *map(str, paths), "-o", str(tmp_path / "class.csv")]) == 0
    return list(csv.reader((tmp_path / "class.csv").read_text().splitlines()))


def test_files_and_seats_make_one_table(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    learner("Ann Lee", 4, drills=[("Easy?", False)] * 3 + [("Hard?", False)])
    assert main(["progress", "--hand-in"]) == 0
    assert "ladderlab-results-ann-lee.json" in capsys.readouterr().out
    shutil.copy("ladderlab-results-ann-lee.json", "handed in twice.json")
    learner("someone", 1, shown=1, drills=[("Easy?", True), ("Hard?", False)])
    receive("=bob", hand_in_text())
    seat_progress("=bob").add_case(CaseResult("queue-race", "The queue race", -12, 2, 2, True))
    assert table(tmp_path, tmp_path) == [
        ["section", "item", "class", "'=bob", "Ann Lee"],
        ["Lessons passed", "Lessons passed", "0", "0", "1"],
        ["Lessons, % right at the first try", "Bids and offers", "62", "25", "100"],
        ["Not passed: an answer was shown", "Bids and offers", "1", "1", "0"],
        ["Drills, % right", "MDO", "25", "50", "0"],
        ["Cases, best score", "The queue race", "-12", "-12", ""],
        ["Missed most, wrong first answers", "MDO drill: Hard?", "2", "1", "1"],
        ["Missed most, wrong first answers", "MDO drill: Easy?", "3", "0", "3"],
    ]
    assert main(["gradebook", "."]) == 0
    assert "2 of 2  MDO drill: Hard?" in capsys.readouterr().out


def test_a_released_file_is_read_and_a_bad_one_does_not_stop_the_rest(tmp_path, capsys):
    (tmp_path / "notes.json").write_text("[]")
    assert main(["gradebook", str(Path(__file__).with_name("progress-1.json")), str(tmp_path)]) == 2
    out, err = capsys.readouterr()
    assert "notes.json: is not a progress file" in err and "MDO" in out


def test_a_seat_cannot_hand_in_a_result_from_class():
    learner("Ann", 4).add_case(CaseResult("queue-race", "The queue race", 999, 1, 9, True))
    receive("ann", Progress().path.read_text())
    assert seat_progress("ann").read().cases == []
    with pytest.raises(InputError, match="the results of ann"):
        receive("ann", "{")


def test_a_large_class_fits_the_width():
    records = [Record(f"Learner number {n}", drills={"MDO": Tally(4, 4, 4)}) for n in range(15)]
    lines = gradebook_text(records, 120).splitlines()
    assert max(map(len, lines)) <= 120 and lines[-1].split() == ["MDO", *["100"] * 16]
    assert "1 Learner number 0" in lines[1]


def test_with_no_results_it_says_how_to_get_some(capsys):
    assert main(["gradebook"]) == 2
    assert "--hand-in" in capsys.readouterr().err


def test_no_two_names_get_one_file(tmp_path):
    names = ["李明", "王芳", "Иван", "José", "Josè", "Ann Lee", "Ann-Lee", "../Ann Lee", "!", "?"]
    paths = [write_hand_in(Record(name), tmp_path) for name in names]
    assert [read_record(path).learner for path in paths] == names
    assert paths[0].name == "ladderlab-results-李明.json" and {path.parent for path in paths} == {tmp_path}


def test_two_people_of_one_login_name_are_noticed_and_can_be_told_apart(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("getpass.getuser", lambda: "student")
    for name, first_time in (("Ann", 4), ("Bo", 1)):
        Progress().path.unlink(missing_ok=True)
        Progress().add_lesson(LessonResult("book", "Bids and offers", 4, first_time, 0, 0))
        for folder, flags in ((f"login/{name}", []), (f"named/{name}", ["--as", name])):
            (tmp_path / folder).mkdir(parents=True)
            monkeypatch.chdir(tmp_path / folder)
            assert main(["progress", "--hand-in", *flags]) == 0
            assert ("That is your login name" in capsys.readouterr().out) == (not flags)
    assert table(tmp_path, tmp_path / "login")[0][3:] == ["student"]
    assert "are both from student" in capsys.readouterr().err
    assert table(tmp_path, tmp_path / "named", tmp_path / "named/Ann")[2][3:] == ["100", "25"]
    assert capsys.readouterr() == (f"Wrote {tmp_path / 'class.csv'}: 2 learners.\n", "")
    assert main(["progress", "--as", "Ann"]) == 2 and "--hand-in" in capsys.readouterr().err


def test_a_missed_question_keeps_what_it_asks():
    pages = [page for lesson in bundled("lesson") for page in lesson.pages if page.challenge]
    for text in (page.text for page in pages if not page.challenge.is_task):
        record = Record("Ann")
        record.note_answer("Lesson", text, right=False)
        asked = text.replace("`", "").rpartition("?")[0].rpartition(". ")[2]
        assert f"{asked}?" in " ".join(gradebook_text([record]).split())


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"first_time": 4', '"first_time": 9', "9 right and 0 shown of 4"),
        ('"Ann"', '" "', "a learner's name"),
    ],
)
def test_a_file_that_cannot_be_true_is_left_out(old, new, cause, tmp_path, capsys):
    (tmp_path / "ann.json").write_text(learner("Ann", 4).path.read_text().replace(old, new))
    assert main(["gradebook", str(tmp_path / "ann.json")]) == 2
    out, err = capsys.readouterr()
    assert out == "" and "Left out" in err and cause in err
