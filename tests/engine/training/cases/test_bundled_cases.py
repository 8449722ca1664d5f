"""In each bundled case, skill outscores both idleness and recklessness."""

import re
from statistics import mean

import pytest

from ladderlab.engine.training.cases.bots import Style
from ladderlab.engine.training.cases.case import read_case
from ladderlab.engine.training.cases.checking import by_style, sitting
from ladderlab.engine.training.cases.library import case_files, find_case

NAMES = ["price-discovery", "market-making", "agency-order", "block-bids", "queue-race", "crash-desk"]


def test_the_six_are_listed_in_order():
    assert [read_case(path).name for path in case_files()] == NAMES


@pytest.mark.parametrize("name", NAMES)
def test_skill_outscores_idleness_and_recklessness(name):
    sittings = [sitting(find_case(name), seed) for seed in range(3)]
    scores = [by_style(each) for each in sittings]

    assert [each.trouble + each.session.problems for each in sittings] == [[]] * 3
    assert all(each[Style.STEADY] > each[Style.IDLE] for each in scores)
    assert mean(each[Style.STEADY] - each[Style.RASH] for each in scores) > 100


@pytest.mark.parametrize(
    ("name", "secret"), [("price-discovery", "value|error"), ("market-making", "value|way|jump|side")]
)
def test_the_answer_uses_nothing_that_players_are_not_told(name, secret):
    answers = [line.text for line in find_case(name).statements if line.text.startswith("answer")]
    assert answers
    assert not re.search(rf"\b({secret})\b", " ".join(answers))


@pytest.mark.parametrize(
    ("right", "wrong", "round"),
    [
        ("@20.01 book-only", "@20.01", 0),
        ("@20.01 book-only", "@20.01 post-only cancel-back", 0),
        ("@20.01 book-only", "@20.00", 0),
        ("@20.16 peg primary", "@20.10", 1),
        ("@20.16 peg primary", "@20.16", 1),
        ("@20.29 peg mid", "@20.25", 2),
        ("@20.29 peg mid", "@20.29 peg primary", 2),
    ],
)
def test_the_queue_race_is_won_by_the_modifier(right, wrong, round, tmp_path):
    case = find_case("queue-race")
    (path := tmp_path / "other.lab").write_text(case.path.read_text().replace(right, wrong))

    def score(case):
        return mean(sitting(case, seed, bots=1).scores("steady-bot")[round] for seed in range(6))

    assert score(read_case(path)) < score(case) - 15


@pytest.mark.parametrize("seed", [0, 1])
def test_the_crash_desk_reaches_its_band_and_pauses_in_every_round(seed):
    log = sitting(find_case("crash-desk"), seed).session.log.kept.played()
    assert [entry.event.symbol for entry in log if "trading pauses" in entry.event.text] == [
        "ASH",
        "ELM",
        "OAK",
    ]
