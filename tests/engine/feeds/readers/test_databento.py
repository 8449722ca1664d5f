import csv
import json
import sys
from datetime import date

import pytest
import zstandard

from ladderlab.engine.feeds.hints import Hints
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import time_of_day
from ladderlab.engine.model.views import Phase
from support import wire
from support.feeds import MBO, MBP, read, staged, write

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


def as_json(text):
    """As Databento nests it."""
    for row in csv.DictReader(text.splitlines()):
        header = {name: row.pop(name) for name in ("ts_event", "publisher_id")}
        level = {name[:-3]: row.pop(name) or None for name in list(row) if name.endswith("_00")}
        yield json.dumps({"hd": header, **row, **({"levels": [level]} if level else {})}) + "\n"


@pytest.mark.parametrize(
    ("text", "export"),
    [
        (MBO, wire.dbn),
        (MBO, lambda text: zstandard.compress(wire.dbn(text))),
        (MBO, lambda text: wire.dbn(text, live=True)),
        *((text, lambda text: "".join(as_json(text))) for text in (MBO, MBP)),
        *((text, wire.parquet) for text in (MBO, MBP)),
        (MBP, lambda text: zstandard.compress(wire.parquet(text))),
    ],
    ids=lambda value: "",
)
def test_every_encoding_reads_as_the_csv_does(tmp_path, text, export):
    assert read(write(tmp_path, export(text), "export")) == read(write(tmp_path, text))


def test_cut_off_dbn_plays_its_whole_records(tmp_path):
    records, notices = read(write(tmp_path, wire.dbn(MBO)[:-10]))
    assert records == read(write(tmp_path, MBO))[0][:-1]
    assert "cut off" in notices[0]


def test_parquet_without_its_library_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.csv", None)
    with pytest.raises(InputError, match=r"pip install pyarrow.*ladderlab\[parquet\]"):
        read(write(tmp_path, b"PAR1...."))


@pytest.mark.parametrize(
    ("rows", "left"),
    [
        (("F,A,10.02,100,1", "C,A,10.02,100,1", "T,N,10.02,100,0"), 400),
        (("A,B,10,100,3", "T,B,10.02,100,3", "F,B,10.02,100,3",
          "F,A,10.02,100,1", "C,B,10,100,3", "M,A,10.02,200,1"), 400),
    ],
)  # fmt: skip
def test_only_trade_rows_are_volume(tmp_path, rows, left):
    stage = staged(tmp_path, TWO_OFFERS + mbo(*rows)).play()
    assert (stage.prints(), stage.book(1), stage.book(-1)) == ([(100, "10.02")], [], [("10.02", left)])


def test_flags_mark_the_top_of_the_book_and_a_gap(tmp_path):
    rows = ("A,B,10.00,100,0,64", "A,A,10.05,200,0,192", "A,B,10.01,300,0,192", "A,A,,0,0,196")
    stage = staged(tmp_path, HEADER.replace("symbol", "flags,symbol") + mbo(*rows)).step(3)

    assert (stage.book(1), stage.book(-1)) == ([("10.01", 300)], [("10.05", 200)])
    assert (stage.step().book(-1), stage.source.irregularities) == ([], {"gap": 1})


def test_a_date_picks_the_evening_of_an_overnight_session(tmp_path):
    stamps = ("2025-09-03T00:00:01Z", "2025-09-03T05:00:00Z")
    path = write(tmp_path, HEADER + "".join(mbo("R,N,,0,0", at=at) for at in stamps))
    times = [read(path, hints=Hints(date=date(2025, 9, day)))[0] for day in (2, 3)]
    assert [[record.time for record in day] for day in times] == [
        [time_of_day("20:00:01")],
        [time_of_day("01:00")],
    ]


def test_of_files_for_several_days_one_is_played(tmp_path):
    paths = [write(tmp_path, MBO.replace("07-01", day), day) for day in ("07-02", "07-01")]

    records, notices = read(*paths)

    assert (len(records), "Only 2024-07-01 is played" in notices[0]) == (8, True)
    assert read(*paths, hints=Hints(date=date(2024, 7, 2))) == (records, [])


def test_levels_follow_each_row_and_a_trade_moves_the_queue(tmp_path):
    stage = staged(tmp_path, MBP).step(2)
    stage.order("A", "buy", 100, "10.00")

    stage.play()

    assert (stage.view.place("A"), stage.prints()) == ((2, 180), [(120, "10.00")])
    assert (stage.book(1), stage.book(-1)) == ([("10.00", 280)], [("10.02", 200)])


def test_tbbo_shows_the_book_before_its_trade(tmp_path):
    header, _, _, trade, _ = MBP.splitlines(keepends=True)
    stage = staged(tmp_path, header + trade)
    stage.order("A", "buy", 100, "9.99")
    assert [type(command).__name__[8:] for command in stage.play().commands[1:]] == [
        "Level",
        "Level",
        "Trade",
    ]


@pytest.mark.parametrize(("limit", "traded"), [("10.00", 0), ("10.01", 40)])
def test_trades_alone_fill_only_a_better_price(tmp_path, limit, traded):
    stage = staged(tmp_path, HEADER.replace("order_id,", "") + mbo("T,A,10.00,40"))
    stage.order("A", "buy", 100, limit)
    assert (stage.play().traded("A"), stage.source.format) == (traded, "Databento trades")


SNAPSHOT = mbo("R,N,,0,0", "A,A,10.02,300,1", "A,A,10.02,200,2")


@pytest.mark.parametrize(("change", "left"), [(SNAPSHOT, 400), (mbo("M,A,10.02,400,1"), 500)], ids=["", ""])
def test_shares_taken_stay_taken_when_an_order_comes_again(tmp_path, change, left):
    stage = staged(tmp_path, TWO_OFFERS + change).step(2)
    stage.order("A", "buy", 100, "10.02")
    assert stage.play().book(-1) == [("10.02", left)]


def test_a_snapshot_keeps_the_queue(tmp_path):
    stage = staged(tmp_path, TWO_OFFERS + SNAPSHOT).step()
    stage.order("A", "sell", 100, "10.02")
    assert stage.play().queue(-1, "10.02") == [("~ABC-1", 300), ("A", 100), ("~ABC-2", 200)]
