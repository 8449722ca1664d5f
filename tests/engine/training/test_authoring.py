"""What a trainer meets: reading and checking a lesson of their own."""

import os
import random

import pytest

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.training.checking import first_problem
from ladderlab.engine.training.guide import Guide, Step
from ladderlab.engine.training.lesson import parse_lesson
from ladderlab.engine.training.library import bundled, find, own_folder, result_name, shelf
from ladderlab.tui.cli import main

GOOD = """\
lesson Mine
sell 100 @10.01 by Bob
task Buy them.
  answer A: buy 100 @10.01
  mistake A: buy 100 @10.00
  goal "you buy" if A filled
done Good.
"""


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("done Good.\n", "", 3, "no 'done'"),
        ("  answer A: buy 100 @10.01\n", "", 3, "needs an 'answer'"),
        ('"you buy" if', "you buy if", 6, "quotes"),
        ("answer A: buy 100 @10.01", "answer halt", 4, "only send, replace or cancel"),
        ("task Buy", "tusk Buy", 3, "did you mean 'task'"),
        ("task Buy them.", "ask Buy them?", 4, "needs an open 'task'"),
    ],
)
def test_a_slip_is_named_with_its_line(old, new, line, cause):
    with pytest.raises(InputError, match=cause) as error:
        parse_lesson(GOOD.replace(old, new))
    assert error.value.line == line


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("answer A: buy 100 @10.01", "answer A: buy 100 @9.99", "expected A filled"),
        ("mistake A: buy 100 @10.00", "mistake A: buy 100 market", "expected this mistake to miss a goal"),
    ],
)
def test_check_fails_a_model_answer_that_misses_and_a_mistake_that_passes(old, new, cause):
    assert first_problem(parse_lesson(GOOD)) is None
    assert cause in first_problem(parse_lesson(GOOD.replace(old, new))).cause


def test_a_trainers_folder_is_listed_and_a_broken_file_reported(capsys):
    own_folder().mkdir(parents=True)
    (own_folder() / "01-book.lab").write_text(GOOD)
    (own_folder() / "broken.lab").write_text("lesson Broken\nsay Hi\nbuy lots")
    lessons, problems = shelf("lesson")
    assert result_name(lessons[-1]) == "own/book" and find("lesson", str(len(lessons))).title == "Mine"
    assert [problem.line for problem in problems] == [3]
    assert main(["learn"]) == 0 and "Mine" in capsys.readouterr().out
    assert main(["check", str(own_folder())]) == 2


def test_run_prints_a_lesson_with_its_model_answers(tmp_path, capsys):
    (tmp_path / "mine.lab").write_text(GOOD)
    assert main(["run", str(tmp_path / "mine.lab")]) == 0
    kinds = [line.split()[1] for line in capsys.readouterr().out.splitlines()]
    assert kinds == ["accepted", "posted", "note", "accepted", "trade", "note"]


@pytest.mark.parametrize("seed", range(int(os.environ.get("MANGLINGS", 3))))
def test_a_mangled_lesson_is_checked_or_refused_clearly(seed):
    chance = random.Random(seed)
    for lesson in (*bundled("lesson"), *bundled("demo")):
        lines = [line.split(" ") for line in lesson.path.read_text(encoding="utf-8").splitlines()]
        for _ in range(chance.randint(1, 3)):
            line, other = chance.choice(lines), chance.choice(lines)
            if chance.random() < 0.5:
                line[:] = chance.choice(([""], other))
            else:
                line[chance.randrange(len(line))] = chance.choice([*other, "@mid", "0", '"', "[/x]"])
        try:
            mangled = parse_lesson("\n".join(map(" ".join, lines)))
        except InputError as error:
            assert error.cause and error.file
            continue
        problem, guide = first_problem(mangled), Guide(mangled)
        assert problem is None or problem.line
        while guide.step is not Step.FINISHED:
            if not guide.forward():
                guide.show_answer()
