"""A case's statements, its figures, and what is said of mistakes in them."""

from decimal import Decimal

import pytest

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.training.cases.bots import seated
from ladderlab.engine.training.cases.case import parse_case
from ladderlab.engine.training.cases.checking import first_problem
from ladderlab.engine.training.cases.figures import fill_in
from ladderlab.engine.training.cases.plan import plan

HEAD = "case Test\nbrief Trade.\n"
QUOTED = "quote NYSE 9000@10.00 9000@10.02\n"


def script(text, seats=("ann", "bob"), seed=0):
    lines = [line.text for line in plan(parse_case(HEAD + text), seated(seats, 0), seed).script]
    return [line for line in lines if not line.startswith(("say", "at"))]


@pytest.mark.parametrize(
    ("text", "filled"),
    [
        ("{a + 0.10}", "20.10"),
        ("@mid{-b * 2:+} @mid{b:+}", "@mid-0.10 @mid+0.05"),
        ("{a * 100:,}", "2,000.00"),
        ("{1 / 3} {round(a / 3, 2)} {7 % 2}", "0.333333 6.67 1"),
        ("{min(a, 3)} {max(1, 2)} {abs(-b)} {-0 * b}", "3 2 0.05 0.00"),
        ("{word} {{word}}", "buy {word}"),
    ],
)
def test_sums(text, filled):
    assert fill_in(text, {"a": Decimal("20.00"), "b": Decimal("0.05"), "word": "buy"}) == filled


def test_each_player_draws_their_own_and_all_share_the_rest():
    text = "round 1m\ndraw v 1 1000000\neach draw e 1 1000000\neach news to {seat} {v} {e} {number}/{seats}"
    ann, bob = (line.split()[2:] for line in script(text))

    assert (ann[0], bob[0], ann[3], bob[3]) == ("ann", "bob", "1/2", "2/2")
    assert (ann[1] == bob[1], ann[2] == bob[2]) == (True, False)
    assert script(text, ["ann"])[0].split()[3:5] == ann[1:3]
    assert script(text) == script(text) != script(text, seed=1)


def test_draws_cover_their_range_in_steps():
    drawn = script("round 1m\nrepeat 60\ndraw x 0.10 0.20 step 0.05\nnews {x}\nend")
    assert set(drawn) == {"news 0.10", "news 0.15", "news 0.20"}


def test_a_figure_can_be_a_keyword_and_if_chooses():
    text = (
        "round 1m\npick side,way sell,-1\nif {way < 0 and side == 'sell'} {side} 5 market\nif {way > 0} halt"
    )
    assert script(text) == ["sell 5 market"]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("market calm", "case.lab: a case needs a round"),
        ("round 1m\nnews {valeu}", ":4: there is no figure 'valeu'"),
        ("round 1m\nnews {seat}", ":4: there is no figure 'seat' here: begin the line with 'each'"),
        ("round 1m\nsettle @{value", ":4: a sum is opened with { and never closed"),
        ("round 1m\nblock buy 100 @10", ":4: after the price, say how long the block stands"),
        ("round 1m\nwait 70s", ":4: that is 10s after the round's end"),
        ("round 1m\nnews {1 / 0}", "divides by zero"),
        ("round 1m\nnews {1 +}", "is not a sum"),
        ("round 1m\nnews {2 ** 9}", "is more than a sum can hold"),
        ("round 1m\nnews {__import__('os')}", "is more than a sum can hold"),
        ("round 1m\nnews {'a' * 99}", "uses a word as a number"),
        ("round 1m\nnews {1 < 2}", "true or false"),
        ("let x 9\nrepeat 50\nlet x {x * x}\nend", ":5: {x * x} divides by zero, or is too large"),
        ("round 1m\nbuy {1.5} market", ":4: '1.5' is not a number of shares"),
        ("round 1m\neach wait 1s", "one clock for all"),
        ("round 1m\nif {1 < 2} include x.lab", "on a line by itself"),
        ("round 1m\nif 1 halt", "needs a test in braces"),
        ("round 1m\nanswer halt", ":4: 'halt' is not a bot's move"),
        ("round 1m\nanswer cancel A", "is not what a bot can cancel"),
        ("round 1m\nanswer buy {sise} market", "no figure 'sise'"),
        ("block buy 100 @10 for 5s", "belongs in a round"),
        ("draw bid 1 2", "choose another name"),
        ("draw x 2 1", "the lowest number and then the highest"),
        ("pick a,b 1,2 3", "'3' needs 2 parts"),
        ("round 900m", "past midnight"),
        ("repeat 51\nround 1s\nend", "one round too many"),
        ("case Again", "'case' comes once"),
        ("feed quotes.csv", "say where the recording starts"),
    ],
)
def test_a_mistake_is_named_with_its_line(text, error):
    with pytest.raises(InputError) as raised:
        script(text)
    assert error in str(raised.value)


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("settle @11\nanswer buy 100 market\nmistake sell 100 market", None),
        (
            "settle @9\nanswer buy 100 market",
            "case.lab:6: expected the answer to outscore doing nothing, got -102",
        ),
        (
            "settle @11\nanswer buy 100 market\nmistake buy 200 market",
            "to outscore the mistake, got +98 against",
        ),
        ("wait 5s\nexpect nbbo 10.00 10.03", "case.lab:6: "),
        ("answer buy 100 @bid postonly", "case.lab:5: 'postonly' is not an instruction"),
        ("client buy 100 @vwap in XZY", "case.lab:5: XZY has no quote and no trade"),
        ("block buy 100 @10 for 5s in XZY", "case.lab:5: XZY has no quote and no trade"),
        ("settle @11 in XZY", "case.lab:5: XZY has no quote and no trade"),
        ("wait 5s\nsteer trend 1", "no simulated market is running"),
    ],
)
def test_check(text, problem):
    found = first_problem(parse_case(f"{HEAD}{QUOTED}round 10s\n{text}"))
    assert (found is None) if problem is None else (problem in str(found))
