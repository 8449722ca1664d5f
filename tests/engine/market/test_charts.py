"""The bars, books and volume behind the pictures follow the session, back and forth, in flat memory."""

from ladderlab.engine import price, time_of_day
from ladderlab.engine.market.charts import BARS_KEPT, Resting, Traded
from ladderlab.engine.model.clock import MINUTE, SECOND
from support.desk import typed


def bars(session, length=SECOND, count=10_000):
    return session.charts.bars("XYZ", session.exchange.view(), length, count)


def seen(session, length):
    return [(bar.start, *bar[2:10], list(bar.book())) for bar in bars(session, length)]


def test_a_bar_holds_its_trades_and_the_book_at_its_end():
    session = typed(
        "quote NYSE 500@10.00 500@10.05",
        "sell 300 @10.03 floor 100 by Ann",
        "buy 100 @10.03",
        "print 200@10.00 NYSE",
        "wait 3s",
        "print 50@10.015 FINRA",
    )
    first, *quiet, last = bars(session)
    assert first[2:8] == (price("10.03"), price("10.03"), price("10.00"), price("10.00"), 300, -100)
    assert (
        Resting(price("10.03"), 100, 100) in first.book() and Resting(price("10.05"), 500, 0) in first.book()
    )
    assert [(bar.volume, bar.sizes) for bar in quiet] == [(0, first.sizes)] * 2 and last.volume == 50
    assert [(bar.open, bar.close, bar.volume) for bar in bars(session, MINUTE)] == [
        (first.open, last.close, 350)
    ]
    assert session.charts.profile("XYZ") == {
        price("10.03"): Traded(bought=100),
        price("10.00"): Traded(sold=200),
        price("10.015"): Traded(unknown=50),
    }


def test_going_back_and_changing_branch_show_that_branchs_past():
    session = typed("market volatile", "wait 45s")
    early = [seen(session, length) for length in BARS_KEPT], dict(session.charts.profile("XYZ"))
    session.execute("wait 60s")
    late = [seen(session, length) for length in BARS_KEPT]
    session.seek(time_of_day("10:00:45"))
    assert ([seen(session, length) for length in BARS_KEPT], session.charts.profile("XYZ")) == early
    session.execute("buy 9000 market")
    session.execute("wait 60s")
    assert [seen(session, length) for length in BARS_KEPT] != late
    session.switch_branch(1)
    assert [seen(session, length) for length in BARS_KEPT] == late
    assert sum(bar.volume for bar in bars(session)) == sum(session.exchange.view().volumes().values())


def test_only_so_many_bars_are_kept_and_the_minutes_cover_the_day():
    session = typed("repeat 700\nprint 100@10.00\nwait 1s\nend")
    assert len(bars(session)) == BARS_KEPT[SECOND] + 1
    assert sum(bar.volume for bar in bars(session, MINUTE)) == 70_000
