"""A class's results, handed in as files or from seats, make one table."""

import csv
import shutil
from pathlib import Path

import pytest

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.training.gradebook import gradebook_text
from ladderlab.engine.training.hand_in import hand_in_text, receive, seat_progress
from ladderlab.engine.training.progress import Progress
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
