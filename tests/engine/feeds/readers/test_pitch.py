import pytest

from ladderlab.engine.model.prices import price
from ladderlab.engine.model.views import Phase
from support.feeds import PITCH, read, staged, write


def test_orders_executions_and_hidden_trades(tmp_path):
    stage = staged(tmp_path, PITCH).play()

    assert (stage.book(1), stage.book(-1)) == ([("10.00", 40)], [("10.02", 180)])
    assert stage.exchange.view("DEF").top() == (None, 0, price("55"), 500)
    assert (stage.prints(), stage.source.notices()) == ([(120, "10.02"), (40, "54.99")], [])


def test_lines_may_begin_with_the_envelopes_s(tmp_path):
    enveloped = "".join(f"S{line}\n" for line in PITCH.splitlines())
    assert read(write(tmp_path, enveloped)) == read(write(tmp_path, PITCH))


def test_long_messages_and_symbol_clear(tmp_path):
    more = (
        "36000007d00000000000DB000100LONGNAME0000010000YFIRM\n"
        "36000008r00000000000YB000007LONGNAME0000010100000000000003\n"
        "36000009sABC     \n"
    )
    stage = staged(tmp_path, PITCH + more).play()

    assert stage.exchange.view("LONGNAME").top() == (price("1"), 100, None, 0)
    assert (stage.prints()[-1], stage.book(1), stage.book(-1)) == ((7, "1.01"), [], [])


def test_trading_status_halts_resumes_and_restricts(tmp_path):
    stage = staged(tmp_path, PITCH + "36000007HABC     H1  \n36000008HABC     T1  \n").step(7)
    assert (stage.view.state().phase, stage.view.state().short_restricted) == (Phase.HALTED, True)
    assert stage.step().view.state().phase is Phase.REGULAR


def test_irregular_messages_are_counted_and_play_goes_on(tmp_path):
    more = (
        "36000007X00000000000Q000060\n"
        "36000008Zanything\n"
        "36000009B000000000001\n"
        "36000010A00000000000DS000100ABC   0000100200Y\n"
        "36000011E00000000000D000100000000000003\n"
    )
    stage = staged(tmp_path, PITCH + more).play()

    codes = ("feed-unknown-order", "unknown-message", "withdrawn-trade", "feed-out-of-turn")
    assert stage.source.irregularities == dict.fromkeys(codes, 1)
    assert stage.book(-1) == [("10.02", 180)]


BID = "36000000A000000000001B000100XYZ   0000100000Y\n"


@pytest.mark.parametrize(("execution", "traded"), [("R00000000001", 0), ("000000000001", 100)])
def test_a_routed_trade_fills_nothing(tmp_path, execution, traded):
    stage = staged(tmp_path, f"{BID}36000002P000000000003B000500XYZ   0000099000{execution}\n").step()
    stage.order("A", "buy", 100, "9.95")
    assert (stage.play().traded("A"), stage.prints()) == (traded, [(500, "9.90")])


@pytest.mark.parametrize("status", "HQS")
def test_orders_wait_while_the_symbol_is_not_trading(tmp_path, status):
    stage = staged(tmp_path, f"{BID}36000001HXYZ     {status}0  \n36000002HXYZ     T0  \n").step(2)
    stage.order("A", "sell", 100, "10.00")
    assert (stage.traded("A"), stage.step().traded("A")) == (0, 100)


def test_a_day_may_begin_with_a_clear_for_every_symbol(tmp_path):
    stage = staged(tmp_path, "".join(f"14400000sS{number:07}\n" for number in range(210)) + BID).play()
    assert (stage.source.played, stage.exchange.symbols(), stage.symbol) == (211, ["XYZ"], "XYZ")
