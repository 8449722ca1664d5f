"""Real recordings, played through the engine and compared with answers worked out without it."""

import csv
import gzip
import shutil
from collections import defaultdict
from decimal import Decimal

import pytest

from ladderlab.engine.model.clock import time_of_day
from ladderlab.tui.cli import main
from support.shared import SHARED, needs_shared

pytestmark = needs_shared

DATA = SHARED / "data"


@pytest.fixture
def replay(capsys):
    def run(*arguments):
        assert main(["replay", *map(str, arguments)]) == 0
        out, err = capsys.readouterr()
        return out.splitlines(), err

    return run


def figures(cells):
    """Prices and sizes as numbers, with 0 for a blank."""
    return [Decimal(cell or 0) for cell in cells]


def test_taq_gives_the_best_of_each_venues_latest_quote(replay):
    path = DATA / "taq/XXX_2018-01-02_quotes.csv.gz"
    rows, _ = replay(path, "--top")
    bids, asks, locked, crossed = {}, {}, 0, 0
    with gzip.open(path, "rt") as file:
        for quote, row in zip(csv.DictReader(file), rows[1:], strict=True):
            firm = quote["QU_COND"] != "C"
            bids[quote["EX"]], asks[quote["EX"]] = firm * float(quote["BID"]), firm * float(quote["ASK"])
            time, *cells = row.split(",")
            bid, ask = float(cells[0] or 0), float(cells[2] or 0)
            best_ask = min(filter(None, asks.values()), default=0)
            assert (time, bid, ask) == (quote["TIME_M"], max(bids.values()), best_ask)
            if "09:30" <= time < "16:00":
                locked, crossed = locked + (bid == ask), crossed + (bid > ask)
    assert (len(rows) - 1, locked, crossed) == (220_557, 2039, 18)


def test_lobsters_messages_alone_rebuild_the_top_of_its_book(replay, tmp_path):
    """The book file is out of reach, so only our own book can give these rows."""
    name = "lobster/AAPL_2012-06-21_34200000_37800000"
    messages = shutil.copy(DATA / f"{name}_message_50.csv", tmp_path / "alone.csv")
    rows, notices = replay(messages, "--top")
    same = 0
    for row, line in zip(rows[1:], (DATA / f"{name}_orderbook_1.csv").read_text().split(), strict=True):
        bid, bid_size, ask, ask_size = figures(row.split(",")[1:])
        same += [ask * 10_000, ask_size, bid * 10_000, bid_size] == figures(line.split(","))

    assert (same, len(rows) - 1) == (91_700, 91_997)
    assert "from before the file began: 84\n" in notices
    assert "Executions out of turn: 24\n" in notices


@pytest.mark.parametrize(
    ("part", "levels", "count"), [("34200000_37800000", 1, 91_997), ("first672", 50, 672)]
)
def test_lobster_equals_its_book_file(replay, part, levels, count):
    name = f"lobster/AAPL_2012-06-21_{part}"
    rows, notices = replay(DATA / f"{name}_message_50.csv", "--levels", levels)
    book = (DATA / f"{name}_orderbook_{levels}.csv").read_text().splitlines()

    assert len(book) == count
    for row, line in zip(rows[1:], book, strict=True):
        ours, theirs = figures(row.split(",")[1:]), [int(cell) for cell in line.split(",")]
        theirs = [0 if abs(figure) == 9_999_999_999 else figure for figure in theirs]  # an empty level
        assert [bid * 10_000 for bid in ours[0::4]] == theirs[2::4]
        assert [ask * 10_000 for ask in ours[2::4]] == theirs[0::4]
        assert (ours[1::4], ours[3::4]) == (theirs[3::4], theirs[1::4])
    assert "disagree" not in notices
    assert levels > 1 or "from before the file began: 84\n" in notices


def test_every_databento_snapshot_is_a_state_of_the_book_at_its_sequence_number(replay):
    orders, snapshots = (DATA / f"databento/ARL_2025-07-17_{schema}.csv" for schema in ("mbo", "mbp10"))
    rows, _ = replay(orders, "--levels", 10)
    states = defaultdict(list)
    for record, row in zip(csv.DictReader(orders.read_text().splitlines()), rows[1:], strict=True):
        states[record["sequence"]].append(figures(row.split(",")[1:]))
    columns = [f"{name}_{n:02}" for n in range(10) for name in ("bid_px", "bid_sz", "ask_px", "ask_sz")]

    expected = list(csv.DictReader(snapshots.read_text().splitlines()))

    assert len(expected) == 3928
    for snapshot in expected:
        assert figures(snapshot[column] for column in columns) in states[snapshot["sequence"]]


def test_pitch_gives_the_published_volumes(replay):
    summary, _ = replay(DATA / "pitch/pitch_example_data")

    assert "20,000 records, 288 symbols" in summary[0]  # 286 with orders, and two with only trades
    assert " ".join(" ".join(summary[2:7]).split()) == "OIH 5000 SPY 2000 DRYS 1209 ZVZZT 577 AAPL 495"


KNOWN_TOPS = [
    *(
        (f"databento/ARL_2025-07-17.mbo.{form}", "ARL_2025-07-17.mbo")
        for form in ("csv.zst", "dbn.zst", "parquet")
    ),
    ("databento/AAPL_2024-10-21.mbp-10.csv", "AAPL_2024-10-21.mbp-10"),
    *(
        (f"databento/XNAS.ITCH.{schema}.{form}", f"XNAS.ITCH.{schema}")
        for schema in ("mbp-1", "mbp-10", "tbbo")
        for form in ("csv", "dbn.zst")
    ),
    *(
        (f"taq-daily/SPLITS_US_ALL_BBO_{part}.psv", f"SPLITS_US_ALL_BBO_{part}")
        for part in ("Y_20250701.first25", "Z_20260401.first36")
    ),
    ("other/AAPL_2022-05-10.quotes_v1.relaid.csv", "AAPL_2022-05-10"),
    ("itch/ex20101224.TEST_ITCH_50.gz --symbols BOB", "ex20101224.BOB"),
    ("iex/DEEP10.pcap.gz --symbols MSFT", "DEEP10.MSFT"),
    ("iex/TOPS16.pcapng.gz --symbols PPP", "TOPS16.PPP"),
]


@pytest.mark.parametrize(("arguments", "answer"), KNOWN_TOPS)
def test_each_format_gives_its_known_top_of_book(replay, arguments, answer):
    def values(rows):
        return [(time_of_day(row.split(",")[0]), *figures(row.split(",")[1:])) for row in rows[1:]]

    name, *options = arguments.split()
    rows, _ = replay(DATA / name, "--top", *options)
    assert values(rows) == values((DATA / name).with_name(f"{answer}.top.csv").read_text().splitlines())


def test_the_scripts_of_known_faults_pass(capsys):
    assert main(["check", str(SHARED / "faults/feeds")]) == 0
