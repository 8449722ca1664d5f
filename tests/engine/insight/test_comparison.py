import pytest

from ladderlab.engine import Terms, price
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.insight.change import Change, read_change
from ladderlab.engine.insight.choices import choices, in_words
from ladderlab.engine.insight.comparison import Comparison
from ladderlab.engine.insight.tally import tally
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.script.instructions import BROKER_INSTRUCTIONS, INSTRUCTIONS
from ladderlab.engine.script.reader import read_script
from ladderlab.engine.seat.names import NAMES
from ladderlab.tui.cli import main
from support.scenarios import REFERENCE

SLID = "quote NYSE 500@20.00 500@20.01\nB: buy 300 @20.00 by Bob\nA: buy 200 @20.01 post-only\n"


def compared(script, change):
    session = Session()
    session.execute(script)
    comparison = Comparison(session, read_change(change))
    assert comparison.follow()
    return comparison


@pytest.mark.parametrize(
    ("text", "before", "after"),
    [
        ("book-only", Terms(post_only=True, hidden=True), Terms(book_only=True, hidden=True)),
        ("no post-only", Terms(post_only=True), Terms()),
        ("hidden min 200", Terms(floor=100, range=100), Terms(hidden=True, minimum=200)),
        ("no floor", Terms(floor=100, range=100), Terms()),
    ],
)
def test_a_change_replaces_what_it_clashes_with(text, before, after):
    assert Change(text, "A").revise(before) == after


@pytest.mark.parametrize(
    ("text", "cause"),
    [("A: ajust", "'adjust'"), ("edgx-2016", "did you mean"), ("A:", "neither"), ("A: no", "ends")],
)
def test_a_change_that_cannot_be_read_says_why(text, cause):
    with pytest.raises(InputError, match=cause):
        read_change(text)


def test_the_changes_on_offer_are_those_that_the_rulebook_takes():
    offered = {choice.change.text for choice in choices(compared(SLID, "A: adjust").session, "A")}
    assert {"no post-only", "adjust", "hidden", "floor 100"} <= offered
    assert not {"hide-not-slide", "ioc", "post-only", "short-multiple"} & offered


def test_the_few_that_matter_come_first_and_are_judged_as_the_order_was_sent():
    session = compared(SLID + "wait 1s\nquote NYSE 500@20.00 500@20.09\ncancel B", "A: adjust").session
    first, second, *others = choices(session, "A")
    assert (first.title, first.help) == ("Without Post Only", "Sent so, it buys 200 at 20.01 on NYSE.")
    assert second.title == "Price Adjust" and "is displayed at 20.00, behind 300 shares" in second.help
    assert [choice.matters for choice in others] == [True] * 3 + [False] * (len(others) - 3)


def test_every_instruction_has_a_name_in_words():
    assert set(NAMES) == {*INSTRUCTIONS, *BROKER_INSTRUCTIONS}
    assert in_words(Terms(post_only=True, hidden=True)) == "Post Only, Hidden"


def test_fills_queue_and_fees_side_by_side():
    comparison = compared(SLID + "sell 100 @20.00 by Cy", "A: adjust")
    assert [list(tally(side, "A").values()) for side in comparison.sides] == [
        ["ranks 20.01, shows 20.00", "100 of 200 at 20.01", "first", "$0.20 rebate"],
        ["ranks 20.00, shows 20.00", "0 of 200", "#2, 200 ahead", "none"],
    ]
    found = comparison.difference
    assert found.order == "A" and [events[0].reason.topic for events in found.events] == ["slide", "adjust"]


def test_a_difference_that_shows_only_later_is_found_there():
    comparison = compared(SLID.replace("@20.01 post", "@20.03 post"), "A: slide-multiple")
    assert comparison.difference is None
    comparison.session.execute("wait 1s\nquote NYSE 500@20.00 500@20.05")
    comparison.follow()
    assert comparison.difference.place == comparison.session.place
    assert [side.exchange.order("A").displayed for side in comparison.sides] == [
        price("20.01"),
        price("20.03"),
    ]


def test_the_shadow_follows_a_rewind_and_a_new_branch():
    comparison = compared(SLID + "wait 1s\nsell 200 @20.00 by Cy", "edgx-2015")
    session = comparison.session
    session.go_to(comparison.difference.place)
    comparison.follow()
    assert comparison.shadow.exchange.order("A").traded == 0
    session.execute("cancel A")
    comparison.follow()
    assert comparison.shadow.exchange.order("A").status == "cancelled"


def test_with_nothing_changed_a_simulated_market_plays_the_same():
    comparison = compared("market volatile\nwait 5s\nA: buy 900 @bid floor 100\nwait 20s", "A: day")
    assert comparison.difference is None and comparison.session.exchange.order("A").traded
    assert list(comparison.shadow.log)[-50:] == list(comparison.session.log)[-50:]


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_every_scenario_can_be_compared_and_differs_only_where_its_orders_do(rulebook):
    for path in REFERENCE:
        session = Session()
        session.load(read_script(path))
        session.play_on()
        comparison = Comparison(session, Change(rulebook))
        comparison.follow()
        if session.exchange.rulebook.name == rulebook:
            assert comparison.difference is None, path
        if comparison.difference is None:
            left, right = ([order[:13] for order in side.exchange.orders()] for side in comparison.sides)
            assert left == right, path


def test_the_command_marks_what_differs(tmp_path, capsys):
    (tmp_path / "a.lab").write_text(SLID + "expect A ranked 20.01\nsell 100 @20.00 by Cy")
    assert main(["compare", str(tmp_path / "a.lab"), "--against", "edgx-2015"]) == 0
    out = " ".join(capsys.readouterr().out.split())
    assert (
        "First difference: A at 10:00:00" in out
        and "* Filled 100 of 200 at 20.01 100 of 200 at 20.005" in out
    )
    assert main(["compare", str(tmp_path / "a.lab"), "--against", "Z: adjust"]) == 2
    assert "has no order 'Z'" in capsys.readouterr().err
