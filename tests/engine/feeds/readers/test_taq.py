from datetime import date

import pytest

from ladderlab.engine.feeds.hints import Hints
from ladderlab.engine.feeds.readers import passes
from ladderlab.engine.feeds.recorded import open_recording
from ladderlab.engine.model.clock import time_of_day
from ladderlab.engine.model.commands import Declare, Print, Quote, RecordedTrade
from ladderlab.engine.model.prices import price
from ladderlab.engine.model.views import NO_QUOTE, Phase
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


def daily(folder, *rows, name="BBO_20240305", **options):
    """A row is a venue, a bid and offer with their sizes, a condition, status, restriction and source."""
    header = (
        "Time|Exchange|Bid_Price|Bid_Size|Offer_Price|Offer_Size|Quote_Condition|Security_Status_Indicator|"
    )
    header += "Short_Sale_Restriction_Indicator|Source_Of_Quote\n"
    text = "".join(f"1000{n:02}000|{row}{'|' * (8 - row.count('|'))}\n" for n, row in enumerate(rows))
    return staged(folder, header + text, name, **options)


@pytest.mark.parametrize(
    ("name", "sizes", "hints", "shares", "assumed"),
    [
        ("BBO_20251031", "3|10.01|5", Hints(), 300, ""),
        ("BBO_20251031", "300|10.01|500", Hints(), 30_000, ""),
        ("BBO_20251103", "300|10.01|500", Hints(), 300, ""),
        ("BBO", "3|10.01|5", Hints(), 300, "taken as round lots"),
        ("BBO", "300|10.01|500", Hints(), 300, "taken as shares"),
        ("BBO", "300|10.01|500", Hints(sizes="lots"), 30_000, ""),
        ("BBO", "3|10.01|5", Hints(date=date(2026, 1, 2), lot=1), 3, ""),
        ("BBO_20180102", "3|10.01|5", Hints(lot=10), 30, ""),
    ],
)
def test_the_unit_of_a_size_follows_the_day_or_is_said(tmp_path, name, sizes, hints, shares, assumed):
    stage = daily(tmp_path, f"P|10|{sizes}", name=name, hints=hints).play()
    notices = stage.source.notices()

    assert stage.view.nbbo().bid_size == shares
    assert (assumed in notices[0] and "--sizes" in notices[0]) if assumed else not notices


def test_lots_are_of_the_symbols_own_size(tmp_path):
    stage = daily(tmp_path, "K|297000|1|297500|2")
    stage.send(Declare("XYZ", lot=1))
    assert stage.play().view.nbbo() == (price("297000"), 1, price("297500"), 2)


def test_sizes_in_shares_show_the_round_lot(tmp_path):
    stage = daily(tmp_path, "N|400|200|401|200", "K|400.5|40|401|80", name="BBO_20260401").play()
    assert (stage.view.state().lot, stage.view.nbbo()) == (40, (price("400.5"), 40, price("401"), 280))


@pytest.mark.parametrize(
    ("code", "venue"), [("U", "MEMX"), ("H", "MIAX"), ("L", "LTSE"), ("G", "24X"), ("R", "OTHER1")]
)
def test_a_later_venue_is_in_the_nbbo_and_is_routed_to(tmp_path, code, venue):
    stage = daily(tmp_path, "P|10|1|10.05|1", f"{code}|10|1|10.03|1", "P|10|1|10.05|1").step(2)
    assert stage.view.nbbo().ask == price("10.03")

    stage.order("A", "buy", 100, "10.03")

    assert stage.play().traded("A") == 100
    assert any(venue in event.figures.values() for event in stage.events if event.order == "A")


@pytest.mark.parametrize("condition", "CLNU4")
def test_a_quote_that_is_not_firm_withdraws_its_venues(tmp_path, condition):
    stage = daily(
        tmp_path, "P|10|1|10.05|1|R", "N|10.01|1|10.04|1|R", f"N|10.03|1|10.04|1|{condition}"
    ).play()
    assert stage.view.nbbo() == (price("10"), 100, price("10.05"), 100)


@pytest.mark.parametrize(
    ("venue", "halt", "end", "source"), [("N", "M", "T", "C"), ("Q", "O", "X", "N"), ("P", "P", "", "C")]
)
def test_a_halt_clears_the_quotes_and_orders_wait_for_its_end(tmp_path, venue, halt, end, source):
    status = [f"{venue}|0|0|0|0||{code}||{source}" for code in (halt, end)]
    quotes = [f"{each}|10|1|10.05|1|R|||{source}" for each in ("K", "Z", venue, "K", "K")]
    stage = daily(tmp_path, *quotes[:2], *status, *quotes[2:]).step(3)
    stage.order("A", "buy", 100, "10.05")

    assert (stage.view.state().phase, stage.view.nbbo(), stage.traded("A")) == (Phase.HALTED, NO_QUOTE, 0)
    assert (stage.play().view.state().phase, stage.traded("A")) == (Phase.REGULAR, 100)


def test_price_bands_are_no_quote_and_one_venues_stop_is_no_halt(tmp_path):
    stage = daily(tmp_path, "P|10|1|10.05|1|R", "N|10.01|1|10.04|1|R", "P|9|0|11|0||0", "N|0|0|0|0||X").play()
    assert (stage.view.state().phase, stage.view.nbbo()[::2]) == (
        Phase.REGULAR,
        (price("10"), price("10.05")),
    )


def test_the_short_sale_restriction_is_played(tmp_path):
    stage = daily(tmp_path, *(f"P|10|1|10.05|1|R||{flag}" for flag in " AED"))
    assert [each.view.state().short_restricted for each in stage.steps()] == [False, True, True, False]


def test_an_nbbo_file_is_read_by_its_best_columns(tmp_path):
    text = (
        "Time|Exchange|Bid_Price|Bid_Size|Offer_Price|Offer_Size|Best_Bid_Exchange|Best_Bid_Price|Best_Bid_Size|"
        "Best_Offer_Exchange|Best_Offer_Price|Best_Offer_Size\n100000000|P|10|1|10.09|1|Z|10.01|2|N|10.02|3\n"
    )
    assert staged(tmp_path, text).play().view.nbbo() == (price("10.01"), 200, price("10.02"), 300)


def test_an_odd_lot_in_a_cheap_stock_leaves_the_round_lot_alone(tmp_path):
    view = daily(tmp_path, "V|10|300|10.01|37", name="BBO_20260401").play().view
    assert (view.state().lot, view.nbbo().ask_size) == (100, 37)
