import pytest

from ladderlab.engine.feeds.readers import passes
from ladderlab.engine.feeds.recorded import open_recording
from ladderlab.engine.model.clock import time_of_day
from ladderlab.engine.model.commands import Print, Quote, RecordedTrade
from ladderlab.engine.model.prices import price
from support.feeds import QUOTES, TRADES, Stage, read, staged, write

TWO_SYMBOLS = """\
TIME_M,EX,BID,BIDSIZ,ASK,ASKSIZ,SYM_ROOT,SYM_SUFFIX,DATE
9:30:00.000,N,10,1,11,1,BRK,A,20240305
15:00:00.000,N,10,2,11,2,BRK,A,20240305
9:31:00.000,N,20,1,21,1,BRK,B,20240305
15:30:00.000,N,20,2,21,2,BRK,B,20240305
"""


def test_quotes_make_the_nbbo_and_our_own_rest_on_the_book(tmp_path):
    stage = staged(tmp_path, QUOTES).step(3)

    assert stage.view.nbbo() == (price("10.01"), 600, price("10.04"), 100)
    assert (stage.book(1), stage.book(-1)) == ([("10.01", 200)], [("10.04", 100)])
    assert stage.commands[-1] == Quote("ARCA", price("10.01"), 400, None, 0, "ABC")


def test_files_merge_by_time_in_either_order_with_trades_first(tmp_path):
    quotes, trades = write(tmp_path, QUOTES, "a"), write(tmp_path, TRADES, "b")
    records, notices = read(quotes, trades)

    assert "".join(type(record.commands[0]).__name__[0] for record in records) == "QQRQRQRQ"
    assert read(trades, quotes) == (records, notices)
    assert Stage(open_recording([quotes, trades])).play().view.state().last == price("10.0213")


def test_daily_taq_reads_as_wrds_does(tmp_path):
    daily = (
        "Time|Exchange|Symbol|Bid_Price|Bid_Size|Offer_Price|Offer_Size|Quote_Condition\n"
        "100000100000000|N|ABC|10|5|10.05|3|R\n"
        "100001200000000|K|ABC|10.01|2|10.04|1|R\n"
        "END|20240305|2|||||\n"
    )
    assert read(write(tmp_path, daily, "BBO_20240305")) == (read(write(tmp_path, QUOTES))[0][:2], [])


@pytest.mark.parametrize(
    "stamp",
    [
        "9:30:01.25",
        "093001250",
        "93001250000",
        "93001250000000",
        "34201.25",
        "2024-03-05 09:30:01.250",
        "2024-03-05T14:30:01.25Z",
    ],
)
def test_the_spellings_of_a_time(tmp_path, stamp):
    records, _ = read(write(tmp_path, f"Time,Exchange,Trade_Volume,Trade_Price\n{stamp},N,100,10\n"))
    assert records[0].time == time_of_day("09:30:01.250")


@pytest.mark.parametrize(
    ("conditions", "correction", "commands", "notice"),
    [
        ("@F I", "00", (RecordedTrade(100, price("10"), "XYZ", "NYSE"),), ""),
        ("NA", "01", (RecordedTrade(100, price("10"), "XYZ", "NYSE"),), ""),
        ("O", "0", (Print(100, price("10"), "NYSE", "XYZ"),), ""),
        ("4 B", "0", (), "not last sales"),
        ("M", "0", (), "not last sales"),
        ("", "8", (), "cancelled or corrected"),
        ("", "12", (), "cancelled or corrected"),
    ],
)
def test_conditions_and_corrections(tmp_path, conditions, correction, commands, notice):
    text = f"TIME_M,EX,TR_SCOND,SIZE,PRICE,TR_CORR\n10:00:00,N,{conditions},100,10,{correction}\n"
    records, notices = read(write(tmp_path, text))

    assert records[0].commands == commands
    assert notice in notices[0] if notice else not notices


def test_quotes_from_finra_are_counted_and_skipped(tmp_path):
    records, notices = read(write(tmp_path, QUOTES.replace(",P,", ",D,")))
    assert records[2].commands == ()
    assert [notice[:17] + notice[-3:] for notice in notices] == ["Quotes from FINRA: 1"]


def test_a_symbol_on_nasdaqs_tape_is_listed_there(tmp_path):
    stage = staged(tmp_path, "TIME_M,EX,BID,BIDSIZ,ASK,ASKSIZ,QU_SOURCE\n10:00:00,Q,10,1,11,1,N\n").play()
    assert stage.view.state().listing == "NASDAQ"


def test_symbols_given_one_after_another_play_together(tmp_path):
    records, notices = read(write(tmp_path, TWO_SYMBOLS))
    assert ([record.symbol for record in records], notices) == (["BRK.A", "BRK.B", "BRK.A", "BRK.B"], [])


def test_in_a_large_file_the_user_chooses_them(tmp_path, monkeypatch):
    monkeypatch.setattr(passes, "MAX_SURVEYED", 10)
    path = write(tmp_path, TWO_SYMBOLS)

    records, notices = read(path)

    assert len(records) == 2
    assert notices[0].endswith("for BRK.B, which is not played; choose symbols, as in BRK.A,BRK.B")
    assert len(read(path, symbols=["BRK.A", "BRK.B"])[0]) == 4


def test_only_the_first_day_is_played(tmp_path):
    records, notices = read(write(tmp_path, QUOTES + "20240306,09:30:00.000,N,1,1,2,1,ABC\n"))
    assert len(records) == 5
    assert notices[0].endswith(
        ":7: the file goes on with another day, 20240306; only 20240305 is played (see --date)"
    )


def test_quotes_and_trades_must_be_of_one_day(tmp_path):
    with pytest.raises(ValueError, match=r"this is for the day 20240305, but .*b is for 20240306"):
        read(write(tmp_path, QUOTES, "a"), write(tmp_path, TRADES.replace("0305", "0306"), "b"))
