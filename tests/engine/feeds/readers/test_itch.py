import pytest

from ladderlab.engine.feeds.unpacking import BLOCK
from ladderlab.engine.model.views import Phase
from support.feeds import read, staged, write
from support.wire import ITCH, directory, itch, itch_add, stock


def test_every_kind_of_message_reaches_the_book_or_the_tape(tmp_path):
    stage = staged(tmp_path, ITCH).play()

    assert (stage.book(1), stage.queue(-1, "10.03")) == ([("10.00", 200)], [("~4", 350)])
    assert stage.prints() == [(100, "10.00"), (70, "10.01"), (30, "10.025"), (20, "10.025")]
    assert (stage.exchange.view("DEF").displayed(-1), stage.source.notices()) == ([], [])


def test_a_replaced_order_goes_to_the_back_less_what_was_taken(tmp_path):
    stage = staged(
        tmp_path, itch_add(1, "ABC", 1, "S", 300, 100_000) + itch("U", 1, "QQII", 1, 2, 400, 100_000)
    )
    stage.step().order("A", "buy", 100, "10.00")
    stage.order("B", "sell", 100, "10.00")
    assert stage.play().queue(-1, "10.00") == [("B", 100), ("~2", 300)]


def test_the_state_of_a_stock_is_played(tmp_path):
    states = [itch("H", 1, "8sc5x", stock("ABC"), state) for state in (b"T", b"P", b"Q", b"T")]
    stage = staged(
        tmp_path, directory(1, "ABC", 40) + itch("Y", 1, "8sc", stock("ABC"), b"1") + b"".join(states)
    )

    assert [each.view.state().phase for each in stage.steps()][2:] == [Phase.HALTED, Phase.REGULAR]
    assert (stage.view.state().lot, stage.view.state().short_restricted) == (40, True)


@pytest.mark.parametrize("listed", [True, False])
def test_skipping_other_symbols_loses_nothing_at_the_edge_of_a_block(tmp_path, listed):
    """Locates 10 and 46 are a line end and a full stop to a regular expression."""
    names = {10: "ABC", 46: "DEF", 2570: "GHI"}
    data = b"".join(directory(locate, name) for locate, name in names.items() if listed)
    for number in range(3 * BLOCK // 59):
        locate = list(names)[number % 3 if number > 400 else 2]
        data += itch_add(locate, names[locate], number, "B", 10, 100_000) + itch("D", locate, "Q", number)
    path = write(tmp_path, data)
    whole, _ = read(path)

    for chosen in (["ABC"], ["DEF", "GHI"]):
        assert read(path, symbols=chosen) == ([record for record in whole if record.symbol in chosen], [])


def test_lengths_may_be_zero(tmp_path):
    messages = [itch_add(1, "ABC", 1, "B", 300, 100_000), itch("D", 1, "Q", 1)]
    bare = b"".join(b"\0\0" + message[2:] for message in messages)
    assert read(write(tmp_path, bare + b"\0\0")) == read(write(tmp_path, b"".join(messages)))


def test_a_cut_plays_up_to_there_and_damage_is_placed(tmp_path):
    whole, _ = read(write(tmp_path, ITCH))

    records, notices = read(write(tmp_path, ITCH[:-5]))
    assert (records, "cut off" in notices[0]) == (whole[:-1], True)

    records, notices = read(write(tmp_path, ITCH + b"\x00\x03Axxxxxx"), symbols=["ABC", "DEF"])
    assert records == whole
    assert notices[0].endswith(f"is damaged at byte {len(ITCH)}: no ITCH 5.0 message begins there")
