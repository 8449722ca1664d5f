import pytest

from ladderlab.tui.cli import main
from support.feeds import MESSAGES, PITCH, QUOTES, TRADES, write


@pytest.fixture
def replay(tmp_path, capsys):
    def run(text, *options):
        status = main(["replay", str(write(tmp_path, text)), *map(str, options)])
        out, err = capsys.readouterr()
        return status, out.splitlines(), err

    return run


def test_top_gives_the_nbbo_after_each_quote(replay):
    assert replay(QUOTES, "--top")[:2] == (
        0,
        [
            "time,bid,bid_size,ask,ask_size",
            "10:00:00.100,10.00,500,10.05,300",
            "10:00:01.200,10.01,200,10.04,100",
            "10:00:02.300,10.01,600,10.04,100",
            "10:00:03.400,10.01,400,10.04,1200",
            "10:00:04.500,10.01,400,10.03,100",
        ],
    )


def test_trades_get_rows_too_and_the_rulebook_does_not_change_the_nbbo(replay, tmp_path):
    trades = write(tmp_path, TRADES, "trades")
    _, rows, _ = replay(QUOTES, "--top", trades)

    assert len(rows) == 1 + 5 + 3
    assert replay(QUOTES, "--top", trades, "--rulebook", "EDGA-2019")[1] == rows


def test_an_order_feed_shows_odd_lots_and_leaves_an_empty_side_blank(replay):
    _, rows, _ = replay(MESSAGES, "--top")
    assert (rows[1], rows[-1]) == ("10:00:00.000000001,10.00,100,,", "10:00:06.500,10.00,110,,")


def test_levels(replay):
    _, rows, _ = replay(MESSAGES + "36007,1,504,5,99900,1\n", "--levels", 2)
    assert rows[0] == "time,bid,bid_size,ask,ask_size,bid_2,bid_size_2,ask_2,ask_size_2"
    assert rows[-1] == "10:00:07.000,10.00,110,,,9.99,5,,"


def test_from_leaves_out_the_rows_that_build_the_book(replay):
    _, rows, summary = replay(MESSAGES, "--top", "--from", "10:00:05")
    assert rows[1:] == ["10:00:05.500,10.00,110,10.02,200", "10:00:06.500,10.00,110,,"]
    assert "  XYZ 70\n" in summary


def test_each_row_shows_its_own_symbol_unless_one_is_chosen(replay):
    _, rows, notices = replay(PITCH, "--top")
    assert rows[2:4] == ["10:00:00.002,10.00,100,10.02,300", "10:00:00.003,,,55.00,500"]
    assert "--symbols" in notices
    assert len(replay(PITCH, "--top", "--symbols", "def")[1]) == 3


def test_the_summary(replay):
    assert replay(PITCH + "36000007X00000000000Q000060\n") == (
        0,
        [
            "Cboe PITCH: 7 records, ABC, DEF, 10:00:00.001 to 10:00:00.007",
            "Executed volume:",
            "  ABC 120",
            "  DEF 40",
            "Messages for unknown orders, such as those from before the file began: 1",
        ],
        "",
    )


def test_a_cut_off_file_plays_up_to_the_cut_and_says_so(replay):
    status, rows, notices = replay(QUOTES[:-12], "--top")
    assert (status, len(rows)) == (0, 5)
    assert "feed.csv:6: the file is cut off here" in notices


def test_a_bad_row_is_unusable_input_after_the_rows_before_it(replay):
    status, rows, notices = replay(QUOTES.replace("10.01,4", "ten,4"), "--top")
    assert (status, len(rows)) == (2, 3)
    assert notices.endswith("feed.csv:4: the bid 'ten' is not a number\n")
    assert notices.count("is not a number") == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--rulebook", "edgx-2081"), "did you mean 'edgx-2018'"),
        (("--symbols", "NONE"), "has no records for NONE"),
        (("--levels", "3"), "needs a feed of orders"),
    ],
)
def test_options_that_cannot_be_met(replay, options, cause):
    status, rows, error = replay(QUOTES, *options)
    assert (status, rows) == (2, [])
    assert cause in error
