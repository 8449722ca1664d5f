import zipfile

import pytest

from ladderlab.engine.feeds.recorded import open_recording
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.views import Phase
from support.feeds import MESSAGES, Stage, read, staged, write

NAME = "ABC_2024-03-05_36000000_39600000_{}_1.csv"

# One level. 500 are offered at 10.03 and 200 bid at 10.00 from before the file begins.
ROWS = [
    ("36000.0,1,501,100,100000,1", "100300,500,100000,300"),
    ("36001.0,1,502,80,100200,-1", "100200,80,100000,300"),
    ("36002.0,4,77,150,100000,1", "100200,80,100000,150"),
    ("36003.0,3,502,80,100200,-1", "100300,400,100000,150"),
    ("36004.0,3,78,400,100300,-1", "100500,60,100000,150"),
    ("36005.0,3,79,60,100500,-1", "9999999999,0,100000,150"),
]
UNKNOWN = "Messages for unknown orders, such as those from before the file began: 3"


@pytest.fixture
def pair(tmp_path):
    texts = ("".join(row[half] + "\n" for row in ROWS) for half in (0, 1))
    return [write(tmp_path, next(texts), NAME.format(half)) for half in ("message", "orderbook")]


def test_messages_alone_build_the_book(tmp_path):
    stage = staged(tmp_path, MESSAGES).step(6)

    assert stage.queue(1, "10.00") == [("~501", 60), ("~503", 50)]
    assert stage.book(-1) == [("10.02", 200)]
    assert stage.prints() == [(40, "10.00"), (70, "10.01")]
    assert stage.step().book(-1) == []
    assert "no usable book file" in stage.source.notices()[0]


def test_the_book_equals_the_book_file_after_every_message(pair):
    stage = Stage(open_recording(pair))
    for _, row in ROWS:
        ask, ask_size, bid, bid_size = map(int, row.split(","))
        assert stage.step().view.top() == (bid * 100, bid_size, ask * 100 if ask_size else None, ask_size)
    assert (stage.symbol, stage.source.notices()) == ("ABC", [UNKNOWN])


def test_size_from_before_the_file_is_ahead_in_the_queue(pair):
    stage = Stage(open_recording(pair)).step(3)
    assert stage.queue(1, "10.00") == [("~ABC-buy-1", 50), ("~501", 100)]


def test_either_file_finds_the_other(pair, tmp_path):
    with zipfile.ZipFile(tmp_path / "sample.zip", "w") as archive:
        for path in pair:
            archive.write(path, path.name)
    both = read(*pair)

    assert read(pair[0]) == read(pair[1]) == read(*reversed(pair)) == read(tmp_path / "sample.zip") == both
    assert open_recording(pair[:1]).paths == pair


@pytest.mark.parametrize("header", [",0,1,2,3", ",Ask Price 1,Ask Size 1,Bid Price 1,Bid Size 1"])
def test_a_book_file_may_have_a_header_and_an_index(pair, header):
    both = read(*pair)
    pair[1].write_text(header + "\n" + "".join(f"{n},{row}\n" for n, (_, row) in enumerate(ROWS)))
    assert read(*pair) == both


def test_a_book_file_alone_is_refused(pair):
    pair[0].unlink()
    with pytest.raises(InputError, match="name its message file too"):
        open_recording(pair[1:])


@pytest.mark.parametrize(("short", "notice"), [(0, "after 4 messages"), (1, "after 4 rows")])
def test_play_stops_where_either_file_is_cut(pair, short, notice):
    pair[short].write_text("".join(row[short] + "\n" for row in ROWS[:4]))
    records, notices = read(*pair)
    assert len(records) == 4
    assert notices[0].startswith(f"{pair[short]}: is cut off {notice}")


def test_a_book_file_that_disagrees_is_reported(pair):
    pair[1].write_text("100300,500,100000,300\n" * len(ROWS))
    assert any("are the two files a pair?" in notice for notice in read(*pair)[1])


def test_the_book_file_never_brings_back_size_that_a_person_took(pair):
    stage = Stage(open_recording(pair)).step()
    stage.order("A", "buy", 300, "10.03")

    assert stage.step(2).book(-1) == [("10.02", 80), ("10.03", 200)]
    assert stage.step().book(-1) == [("10.03", 100)]  # 100 left while out of view
    assert stage.play().source.notices() == [UNKNOWN]


def test_the_book_file_leaves_a_persons_orders_alone(pair):
    stage = Stage(open_recording(pair)).step()
    stage.order("A", "sell", 100, "10.01")
    stage.order("B", "sell", 100, "10.05")

    stage.step(4)

    assert stage.book(-1) == [("10.01", 100), ("10.05", 160)]
    assert stage.view.place("B") == (2, 60)


def test_crosses_print_and_halts_halt(tmp_path):
    more = "36010,7,0,0,-1,-1\n36011,7,0,0,0,-1\n36012,6,-1,900,100100,-1\n36012,7,0,0,1,-1\n"
    stage = staged(tmp_path, MESSAGES + more).step(9)
    assert stage.view.state().phase is Phase.HALTED

    stage.play()

    assert stage.view.state().phase is Phase.REGULAR
    assert (stage.prints()[-1], stage.book(1)) == ((900, "10.01"), [("10.00", 110)])


def test_a_true_pair_of_one_level_gives_no_notice(tmp_path):
    """Order 1 leaves while its price is out of view, and the ledger guesses that it was order 2."""
    messages = ("1,1,100,100000", "1,2,100,100000", "1,3,100,100100", "3,3,100,100100", "3,2,100,100000")
    bids = ("100000,100", "100000,200", "100100,100", "100000,100", "-9999999999,0")
    pair = (
        write(tmp_path, "".join(f"34200.{n},{row},1\n" for n, row in enumerate(messages, 1)), "messages"),
        write(tmp_path, "".join(f"9999999999,0,{bid}\n" for bid in bids), "book"),
    )
    assert read(*pair)[1] == []
