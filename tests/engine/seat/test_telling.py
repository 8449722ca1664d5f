"""Events are told to the trader, and others are named by what they are."""

import pytest

from ladderlab.engine import Kind
from ladderlab.engine.script.reader import parse_script, read_script
from ladderlab.engine.seat.telling import tell
from support.scenarios import REFERENCE, played


def told(script, trader="me", kind=Kind.TRADE):
    return [tell(event, trader) for event in played(parse_script(script))[1] if event.kind is kind]


def test_a_plain_fill_needs_no_reason():
    assert told("quote EDGX 200@20.00 -\nO2: sell 200 @20.00") == ["You sold 200 at 20.00 (O2)."]


@pytest.mark.parametrize(
    ("trader", "sentence"),
    [
        ("me", "You sold 100 at 20.00 (A) to Ann (B)."),
        ("Ann", "You bought 100 at 20.00 (B) from me (A)."),
        ("Cy", "Ann (B) bought 100 at 20.00 from me (A)."),
    ],
)
def test_each_trader_hears_their_own_side(trader, sentence):
    assert told("A: sell 100 @20.00\nB: buy 100 @20.00 by Ann", trader) == [sentence]


def test_a_reason_that_is_not_obvious_is_given():
    script = "quote NYSE 500@20.00 500@20.05\nA: buy 100 @20.00 discretion 20.02\nsell 100 @20.01 ioc by Ann"
    [sentence] = told(script)
    assert sentence.startswith("You bought 100 at 20.01 (A) from Ann (O1). A was ranked at 20.00")


def test_a_routed_fill_names_its_venue():
    assert told("quote NYSE - 500@20.05\nA: buy 100 market") == ["You bought 100 at 20.05 (A) on NYSE."]


def test_a_name_stays_text():
    [sentence] = told('sell 100 @20.00 by "{price}"\nB: buy 100 @20.00')
    assert sentence == "You bought 100 at 20.00 (B) from {price} (O1)."


def test_no_id_of_the_crowd_is_heard():
    script = "market locked\nwait 5s\nbuy 200 @ask post-only\nsell 900 @bid\nbuy 2000 @ask+0.02\nwait 90s"
    sentences = [tell(event) for event in played(parse_script(script))[1]]
    assert [each for each in sentences if "~" in each] == []
    assert any(" a market maker." in each for each in sentences)


def test_every_kind_of_trade_is_told_as_the_traders_own():
    trades = [e for path in REFERENCE for e in played(read_script(path))[1] if e.kind is Kind.TRADE]
    sentences = [tell(trade) for trade in trades if "me" in trade.traders]
    assert len(sentences) > 50
    assert [each for each in sentences if not each.startswith(("You bought", "You sold"))] == []


def test_instructions_are_named_as_traders_name_them():
    [said] = told("A: buy 500 @20.00 post-only adjust floor 100", kind=Kind.ACCEPTED)
    assert all(name in said for name in ("Post Only", "Price Adjust", "Reserve showing 100")), said
