import pytest

from support.desk import played

SCENE = """\
quote NYSE 500@9.90 100@10.01
R: buy 500 @10.00 floor 100
trade: buy 100 @10.00
nyse: buy 100 @10.01
X: sell 50 @10.00 by OTHER
BAD: buy 100 @10.001
"""


def failure(*lines):
    problems = played(SCENE + "\n".join(lines)).problems
    assert not any(problem.error for problem in problems)
    return problems[0].cause if problems else None


def test_what_holds_passes():
    assert None is failure(
        "expect R open 450 resting shown 100 displayed 10.00 discretion none traded 50",
        "expect trade resting",
        "expect trade nyse Nyse 100@10.01",
        "expect trade * X 50@10.00 remover X",
        "expect no trade",
        "expect queue buy 10.00 trade R",
        "expect queue sell 10.00",
        "expect nbbo 10.00 -",
        "expect last 10.00",
        "expect bands - -",
        "expect phase regular",
        "expect ssr off",
        "expect event R refilled",
        "expect event - quote",
        "expect no event R cancelled",
        "expect position me 150",
        "expect position OTHER -50",
    )


@pytest.mark.parametrize(
    ("line", "got"),
    [
        ("R filled", "R resting"),
        ("R ranked 10.01 open 450", "R ranked 10.00 open 450"),
        ("R displayed none", "R displayed 10.00"),
        ("X open 50", "X filled open 0"),
        ("r resting", "no order r (did you mean 'R'?)"),
        ("trade R X 50@10.00", "trade nyse NYSE 100@10.01"),
        ("trade NYSE nyse 100@10.01", "trade nyse NYSE 100@10.01"),
        ("trade nyse NYSE 99@10.01", "trade nyse NYSE 100@10.01"),
        ("no trade", "trade nyse NYSE 100@10.01"),
        ("queue buy 10.00 R trade", "trade R"),
        ("queue buy 10.00 trade R R", "trade R"),
        ("queue buy 9.99 R", "no orders there"),
        ("nbbo 10.00 10.01", "nbbo 10.00 -"),
        ("phase halted", "phase regular"),
        ("position me 0", "position me 150"),
        ("event BAD posted", "only rejected"),
    ],
)
def test_a_failure_says_what_was_found(line, got):
    assert failure(f"expect {line}") == f"expected {line}, got {got}"


def test_a_trade_is_claimed_once_and_in_order():
    first = "expect trade nyse NYSE 100@10.01"
    assert failure(first, "expect trade R X 50@10.00 remover R").endswith("got trade R X 50@10.00 remover X")
    assert failure(first, "expect trade R X 50@10.00", first).endswith("got no trade")


def test_an_order_that_was_rejected_says_why():
    assert "10.001" in failure("expect BAD resting").partition("got BAD rejected (")[2]
