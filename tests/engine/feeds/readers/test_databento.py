import pytest

from ladderlab.engine.model.clock import time_of_day
from ladderlab.engine.model.views import Phase
from support.feeds import MBO, read, staged, write

HEADER = "ts_event,publisher_id,action,side,price,size,order_id,symbol\n"


def mbo(*rows, at="2024-07-01T14:00:00Z"):
    return "".join(f"{at},2,{row},ABC\n" for row in rows)


TWO_OFFERS = HEADER + mbo("A,A,10.02,300,1", "A,A,10.02,200,2")


def test_an_execution_is_one_sale_that_changes_the_book_on_its_cancel(tmp_path):
    stage = staged(tmp_path, MBO).step(5)
    assert (stage.book(-1), stage.prints()) == ([("10.02", 300)], [])

    stage.play()

    assert (stage.book(1), stage.book(-1)) == ([], [("10.02", 180)])
    assert (stage.prints(), stage.source.notices()) == ([(120, "10.02"), (5, "10.01")], [])


def test_a_sweep_prints_each_fill_and_any_hidden_rest(tmp_path):
    sweep = mbo("T,B,10.02,450,0", "F,A,10.02,300,1", "F,A,10.02,50,2", "C,A,10.02,300,1", "M,A,10.02,150,2")
    stage = staged(tmp_path, TWO_OFFERS + sweep).play()

    assert sorted(qty for qty, _ in stage.prints()) == [50, 100, 300]
    assert stage.queue(-1, "10.02") == [("~ABC-2", 150)]


@pytest.mark.parametrize(
    ("change", "queue"),
    [
        ("M,A,10.02,100,1", [("~ABC-1", 100), ("~ABC-2", 200)]),
        ("M,A,10.02,400,1", [("~ABC-2", 200), ("~ABC-1", 400)]),
        ("M,A,10.03,100,1", [("~ABC-2", 200)]),
        ("C,A,10.02,100,1", [("~ABC-1", 200), ("~ABC-2", 200)]),
        ("R,N,,0,0", []),
    ],
)
def test_only_a_smaller_size_keeps_an_orders_place(tmp_path, change, queue):
    stage = staged(tmp_path, TWO_OFFERS + mbo(change)).play()
    assert (stage.queue(-1, "10.02"), stage.source.notices()) == (queue, [])


def test_raw_times_and_prices_read_as_pretty_ones(tmp_path):
    raw = mbo("R,N,9223372036854775807,0,0", "A,B,10020000000,100,1", at="1719842400000000123")
    pretty = mbo("R,N,,0,0", "A,B,10.02,100,1", at="2024-07-01T14:00:00.000000123Z")
    assert read(write(tmp_path, HEADER + raw)) == read(write(tmp_path, HEADER + pretty))


@pytest.mark.parametrize(
    "stamp",
    [
        "2024-07-01T13:30:00Z",
        "2024-01-02T14:30:00Z",
        "2024-01-02 14:30:00+00:00",
        "2024-07-01 09:30:00-04:00",
    ],
)
def test_times_become_eastern_in_summer_and_winter(tmp_path, stamp):
    records, _ = read(write(tmp_path, HEADER + mbo("A,B,10,100,1", at=stamp)))
    assert records[0].time == time_of_day("09:30")


def test_a_utc_day_that_opens_with_the_evening_before_plays_the_day(tmp_path):
    stamps = ("2024-01-03T00:30:00Z", "2024-01-03T15:00:00Z", "2024-01-04T00:30:00Z", "2024-01-04T15:00:00Z")
    records, notices = read(write(tmp_path, HEADER + "".join(mbo("R,N,,0,0", at=at) for at in stamps)))

    assert [record.time for record in records] == [0, time_of_day("10:00"), time_of_day("19:30")]
    assert "evening of 2024-01-02, whose rows are played at 00:00" in notices[0]
    assert "another day, 2024-01-04" in notices[1]


def test_the_day_opens_with_the_first_record_from_half_past_nine(tmp_path):
    early, later = mbo("A,B,10,9,1", at="2024-07-01T12:00:00Z"), mbo("A,B,10,9,2", at="2024-07-01T13:31:00Z")
    assert staged(tmp_path, HEADER + early + later).play().view.state().phase is Phase.REGULAR


def test_irregular_rows_are_counted(tmp_path):
    other = mbo("A,A,10.01,5,3").replace(",2,A", ",39,A")
    stage = staged(tmp_path, TWO_OFFERS + other + mbo("C,A,10.02,5,9", "A,B,10.03,5,4")).play()

    assert stage.source.irregularities == {"other-publisher": 1, "feed-unknown-order": 1, "feed-crossed": 1}
    assert (stage.book(1), stage.book(-1)) == ([("10.03", 5)], [("10.02", 500)])
