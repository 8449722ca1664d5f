"""Tables with ordinary column names, as vendors, pandas and people's own recorders write them."""

import json
from datetime import date

import pytest

from ladderlab.engine.feeds.hints import Hints
from ladderlab.engine.feeds.recorded import open_recording
from ladderlab.engine.feeds.records import PER_SHARE
from ladderlab.engine.model.clock import time_of_day
from ladderlab.engine.model.commands import Print, Quote, RecordedTrade
from ladderlab.engine.model.prices import price
from support.feeds import LEVELS, NBBO, QUOTES, UPDATES, Stage, read, staged, write
from support.wire import parquet

TOP = "time,bid,bid_size,ask,ask_size\n"


def tops(folder, quotes, trades=()):
    files = [write(folder, TOP + "".join(f"10:00:0{row}\n" for row in quotes), "q")]
    if trades:
        files.append(write(folder, "time,size,price\n" + "".join(f"10:00:0{row}\n" for row in trades), "t"))
    return Stage(open_recording(files))


def test_an_nbbo_row_replaces_the_last_and_never_crosses_or_empties_on_the_way(tmp_path):
    stage, seen = staged(tmp_path, NBBO).step(), []
    send = stage.send
    stage.send = lambda command: (send(command), seen.append(stage.view.nbbo()))[0]

    assert stage.book(-1) == [("10.03", 100)]
    assert stage.step().view.nbbo() == (price("10.01"), 200, price("10.02"), 300)
    assert stage.step().view.nbbo() == (price("10.04"), 100, price("10.05"), 1200)
    assert all(nbbo.bid < nbbo.ask for nbbo in seen)


def test_massive_numbers_its_venues_and_conditions(tmp_path):
    rows = ('"12,37",0,21,10.5,{},7', "15,0,10,10.5,{},100", '"8,41",0,10,10.5,{},100', ",0,4,10.5,{},0.25")
    text = "conditions,correction,exchange,price,sip_timestamp,size\n" + "\n".join(rows) + "\n"
    records, _ = read(write(tmp_path, text.replace("{}", "1719842400000000001")))

    sales = [(RecordedTrade(7, price("10.5"), "XYZ", "MEMX"),), (), (Print(100, price("10.5"), "NYSE"),), ()]
    assert [record.commands for record in records] == sales
    assert (records[0].time, records[3].fraction) == (time_of_day("10:00") + 1, PER_SHARE // 4)


def test_alpaca_lists_its_conditions(tmp_path):
    rows = "".join(f"2026-04-01 20:00:00+00:00,Q,10.0,5000.0,\"['@', '{code}']\"\n" for code in "6M")
    stage = staged(tmp_path, "timestamp,exchange,price,size,conditions\n" + rows).play()
    assert stage.prints() == [(5000, "10.00")]


def test_json_and_parquet_read_as_csv_does(tmp_path):
    short = ("S", "t", "bp", "bs", "bx", "ap", "as", "ax")
    rows = [dict(zip(short, line.split(","), strict=True)) for line in NBBO.splitlines()[1:]]
    unnamed = [{key: row[key] for key in short[1:]} for row in rows]
    by_symbol = json.dumps({"quotes": {"ABC": unnamed[:1], "abc": unnamed[1:]}, "next_page_token": None})
    forms = (by_symbol, json.dumps(rows, indent=1), json.dumps({"quotes": rows, "next": None}), parquet(NBBO))
    for form in forms:
        assert read(write(tmp_path, form)) == read(write(tmp_path, NBBO))


@pytest.mark.parametrize(
    ("column", "stamp", "zone"),
    [
        ("ts", "1719842401", None),
        ("timestamp", "1719842401.0", None),
        ("Time (us)", "1719842401000000", None),
        ("", "2024-07-01 14:00:01+00:00", None),
        ("date", "2024-07-01 14:00:01", "UTC"),
        ("datetime", "7/31/2024 9:00:01 AM", "America/Chicago"),
        ("time", "15:00:01", "Europe/London"),
        ("time_ms", "1719842401000", "UTC"),
        ("time", "1719828001000", "America/New_York"),
    ],
)
def test_times_in_any_unit_and_zone(tmp_path, column, stamp, zone):
    path = write(tmp_path, f"{column},price,size\n{stamp},10,100\n", "2024-07-01.csv")
    records, notices = read(path, hints=Hints(zone=zone))
    assert (records[0].time, any("--zone" in notice for notice in notices)) == (
        time_of_day("10:00:01"),
        False,
    )


def test_what_is_assumed_is_said(tmp_path):
    notices = tops(tmp_path, ["0,10.00,3,10.01,37"]).play().source.notices()
    for option, notice in zip(("--sizes", "--zone", "place in a queue"), notices, strict=True):
        assert option in notice


def test_a_date_picks_the_day(tmp_path):
    path = write(tmp_path, QUOTES + "20240306,09:30:00.000,N,1,1,2,1,ABC\n")
    records, notices = read(path, hints=Hints(date=date(2024, 3, 6)))
    assert ([record.time for record in records], notices) == ([time_of_day("09:30")], [])


@pytest.mark.parametrize("blank", ["", "NaN", "null"])
def test_a_missing_price_beside_a_size_is_an_empty_side(tmp_path, blank):
    records, _ = read(write(tmp_path, QUOTES.replace("10.0,5", f"{blank},5")))
    assert (len(records), records[0].commands) == (5, (Quote("NYSE", None, 0, price("10.05"), 300, "ABC"),))


def test_an_odd_symbol_is_skipped_and_pointed_out_unless_others_were_asked_for(tmp_path):
    path = write(tmp_path, QUOTES.replace("0,0,ABC", "0,0,=1+1"))
    records, notices = read(path)

    assert (len(records), "the symbol '=1+1'" in notices[0]) == (4, True)
    assert read(path, symbols=["abc"]) == (records, [])


def test_a_chosen_symbol_is_found_far_into_a_file(tmp_path):
    header, row = "ticker,time,price,size\n", "{},10:00:00,10,100\n"
    path = write(
        tmp_path, header + row.format("AAA") * 3000 + row.format("BCpC") + row.format("bcpc") + "BCPC,x,1,1\n"
    )

    records, notices = read(path, symbols=["BCPC"])

    assert ([record.symbol for record in records], ":3004: the time 'x'" in notices[-1]) == (["BCPC"], True)
    assert len(read(path, symbols=["BC.PRC"])[0]) == 1


def test_one_table_may_hold_quotes_and_trades(tmp_path):
    text = "time,bid,bid_size,ask,ask_size,price,size\n10:00:00,10,300,10.02,200,,\n10:00:01,,,,,10.02,50\n"
    stage = staged(tmp_path, text).play()
    assert (stage.book(1), stage.prints()) == ([("10.00", 300)], [(50, "10.02")])


def test_a_trade_table_with_lobsters_names_is_not_lobster(tmp_path):
    stage = staged(tmp_path, "time,type,id,size,price,side\n10:00:00,trade,7,50,10.02,buy\n").play()
    assert (stage.source.format, stage.prints()) == ("Table", [(50, "10.02")])


def long_form(text, level):
    """Each level of a wide table on a row of its own."""
    yield f"time,side,price,size{',level' * level}\n"
    for line in text.splitlines()[1:]:
        time, *cells, _ = line.split(",")
        for index in range(4):
            side = ("bid", "ask")[index % 2]
            yield f"{time},{side},{cells[2 * index]},{cells[2 * index + 1]}{f',{index // 2}' * level}\n"


@pytest.mark.parametrize(
    "text", [LEVELS, *("".join(long_form(LEVELS, level)) for level in (0, 1))], ids=range(3)
)
def test_levels_replace_the_book(tmp_path, text):
    stage = staged(tmp_path, text).play()
    assert (stage.book(1), stage.book(-1)) == (
        [("10.00", 700), ("9.98", 1200)],
        [("10.03", 50), ("10.05", 40)],
    )


def test_updates_set_one_price_each(tmp_path):
    stage = staged(tmp_path, UPDATES).play()
    assert (stage.book(1), stage.book(-1)) == ([("10.00", 700)], [("10.03", 250)])


def test_a_bad_figure_deep_in_a_row_costs_only_its_level(tmp_path):
    stage = staged(tmp_path, LEVELS.replace("9.98", "9 .98")).play()
    assert (stage.book(1), stage.source.irregularities) == ([("10.00", 700)], {"bad-level": 1})


def test_cancels_come_from_behind_first(tmp_path):
    stage = tops(
        tmp_path, [f"{n},10.00,{size},10.02,100" for n, size in enumerate((300, 800, 350, 200))]
    ).step()
    stage.order("A", "buy", 100, "10.00")
    assert [each.view.place("A")[1] for each in stage.steps()] == [300, 300, 200]


def test_trades_use_up_the_queue_ahead_once(tmp_path):
    stage = tops(tmp_path, ["0,10.00,300,10.02,100", "1,10.00,900,10.02,100"], ["2,250,10.00", "3,80,10.00"])
    stage.step().order("A", "buy", 100, "10.00")
    assert [each.traded("A") for each in stage.steps()] == [0, 0, 30]


def test_a_price_out_of_view_is_taken_to_have_a_queue(tmp_path):
    stage = tops(tmp_path, ["0,10.00,300,10.02,100", "2,9.99,500,10.02,100"], ["1,400,9.99"])
    stage.step().order("A", "buy", 100, "9.99")
    assert (stage.play().traded("A"), stage.view.place("A")) == (0, (2, 500))


def test_size_taken_from_a_level_stays_taken(tmp_path):
    stage = tops(tmp_path, ["0,10.00,300,10.02,200", "1,10.00,100,10.02,250"]).step()
    stage.order("A", "buy", 200, "10.02")
    assert stage.play().book(-1) == [("10.02", 50)]


def test_a_list_of_conditions_is_no_decimal_comma(tmp_path):
    stage = staged(tmp_path, 'conditions,exchange,price,time,size\n"12,37",11,$142.995,10:00:00,5\n').play()
    assert stage.prints() == [(5, "142.995")]


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("time,bid,bid_size,ask,ask_size,last,volume\n10:00:00,10,1,11,1,10.5,900\n", "a last price beside"),
        ("time,priceBid,priceAsk,sizeBid,sizeAsk\n46113.41,10,11,1,1\n", "seconds after midnight"),
        ("time,price,size\n1719842401000,10,1\n", "taken as UTC"),
    ],
)
def test_what_may_be_misread_is_pointed_out(tmp_path, text, notice):
    assert any(notice in each for each in read(write(tmp_path, text))[1])
