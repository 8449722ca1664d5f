"""A person's orders among recorded ones."""

import pytest

from ladderlab.engine.feeds.recorded import open_recording
from ladderlab.engine.model.terms import Tif
from support.feeds import Stage, staged, write

QUOTE_HEADER = "TIME,EX,BID,BIDSIZ,ASK,ASKSIZ\n"


def lobster(folder, *messages):
    return staged(folder, "".join(f"{36000 + n}.5,{message}\n" for n, message in enumerate(messages)))


def taq(folder, quotes, trades):
    files = {"q": QUOTE_HEADER + "\n".join(quotes), "t": "TIME,EX,SIZE,PRICE\n" + "\n".join(trades)}
    return Stage(open_recording([write(folder, text + "\n", name) for name, text in files.items()]))


def test_an_order_queues_behind_recorded_orders_and_ahead_of_later_ones(tmp_path):
    stage = lobster(tmp_path, "1,1,300,100000,1", "1,2,200,100000,1", "2,1,100,100000,1").step()
    stage.order("A", "buy", 100, "10.00")

    assert stage.step().queue(1, "10.00") == [("~1", 300), ("A", 100), ("~2", 200)]
    assert stage.step().view.place("A") == (2, 200)


def test_it_fills_only_when_an_execution_gets_past_those_ahead(tmp_path):
    stage = lobster(tmp_path, "1,1,300,100000,1", "1,2,200,100000,1", "4,1,300,100000,1", "4,2,60,100000,1")
    stage.step().order("A", "buy", 100, "10.00")

    assert stage.step(2).traded("A") == 0
    assert stage.step().traded("A") == 60


@pytest.mark.parametrize(("limit", "traded"), [("10.01", 40), ("9.99", 0)])
def test_an_execution_reaches_a_better_price_and_not_a_worse_one(tmp_path, limit, traded):
    stage = lobster(tmp_path, "1,1,300,100000,1", "4,1,40,100000,1").step()
    stage.order("A", "buy", 100, limit)
    assert stage.step().traded("A") == traded


def test_a_hidden_execution_reaches_a_displayed_order_at_its_price(tmp_path):
    stage = lobster(tmp_path, "1,1,300,100000,1", "5,0,70,100100,1").step()
    stage.order("A", "buy", 100, "10.01")
    stage.order("B", "sell", 100, "10.02")

    stage.step()

    assert (stage.traded("A"), stage.traded("B")) == (70, 0)


def test_a_recorded_order_that_crosses_it_trades_with_it(tmp_path):
    stage = lobster(tmp_path, "1,1,300,100000,1", "1,2,250,100100,-1").step()
    stage.order("A", "buy", 100, "10.02")
    assert (stage.step().traded("A"), stage.book(-1)) == (100, [("10.01", 150)])


@pytest.mark.parametrize("end", ["3,1,300,100200,-1", "4,1,300,100200,-1"])
def test_recorded_size_is_taken_only_once(tmp_path, end):
    stage = lobster(tmp_path, "1,1,300,100200,-1", end).step()
    stage.order("A", "buy", 200, "10.02", tif=Tif.IOC)
    stage.order("B", "buy", 200, "10.02", tif=Tif.IOC)

    stage.step()

    assert (stage.traded("A"), stage.traded("B"), stage.book(-1)) == (200, 100, [])
    assert not stage.source.irregularities


def test_our_venues_next_quote_does_not_bring_back_what_was_taken(tmp_path):
    stage = staged(tmp_path, QUOTE_HEADER + "10:00:00,K,10.00,1,10.02,3\n10:00:01,K,10.01,1,10.02,3\n").step()
    stage.order("A", "buy", 200, "10.02")
    assert (stage.traded("A"), stage.step().book(-1)) == (200, [("10.02", 100)])


def test_a_taq_trade_here_fills_after_the_quoted_size_ahead(tmp_path):
    quotes = ["10:00:00,K,10.00,2,10.02,1", "10:00:01,K,10.00,5,10.02,1", "10:00:02,K,10.00,3,10.02,1"]
    stage = taq(tmp_path, quotes, ["10:00:02,K,200,10.00", "10:00:03,K,30,10.00"]).step()
    stage.order("A", "buy", 100, "10.00")

    assert stage.step().view.place("A") == (2, 200)
    assert stage.step(2).traded("A") == 0
    assert stage.step().traded("A") == 30


def test_a_trade_away_fills_an_order_only_by_trading_through_it(tmp_path):
    stage = taq(tmp_path, ["10:00:00,N,10.00,2,10.05,1"], ["10:00:01,N,100,10.01", "10:00:02,N,100,10.00"])
    stage.step().order("A", "buy", 100, "10.01")

    assert stage.step().traded("A") == 0
    assert stage.step().traded("A") == 100
