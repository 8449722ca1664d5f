import pytest

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import time_of_day
from ladderlab.engine.model.views import Phase
from support.feeds import read, staged, write
from support.wire import DEEP, DEEP_MESSAGES, TOPS, frames, iex, level, pcap, pcapng, sale

FRAMES = list(frames(DEEP, DEEP_MESSAGES))


def test_deep_gives_every_level(tmp_path):
    stage = staged(tmp_path, pcap(FRAMES), symbols=["ABC"])
    assert (stage.source.format, stage.source.first_time) == ("IEX DEEP", time_of_day("10:00"))

    assert stage.step(3).book(1) == [("10.00", 300), ("9.99", 100)]
    assert (stage.play().book(1), stage.book(-1)) == ([("9.99", 100)], [("10.02", 150)])
    assert (stage.prints(), stage.exchange.symbols()) == ([(50, "10.02")], ["ABC"])


def test_tops_replaces_both_sides(tmp_path):
    quotes = [
        iex("Q", 0, "ABC", "IqqI", *sides) for sides in ((37, 100_000, 100_200, 200), (90, 100_300, 0, 0))
    ]
    stage = staged(tmp_path, pcap(frames(TOPS, quotes)))

    assert (stage.step().book(1), stage.book(-1)) == ([("10.00", 37)], [("10.02", 200)])
    assert (stage.step().book(1), stage.book(-1)) == ([("10.03", 90)], [])


@pytest.mark.parametrize(
    "capture",
    [
        pcap(FRAMES, ">"),
        pcapng(FRAMES),
        pcapng(FRAMES, ">"),
        pcap(frames(DEEP, DEEP_MESSAGES, vlan=b"\x81\x00\x00\x05")),
        pcap([bytes(60), *FRAMES[:3], *FRAMES[1:]]),
    ],
    ids=["big-endian", "pcapng", "big-endian pcapng", "vlan", "other traffic and repeats"],
)
def test_captures_read_alike(tmp_path, capture):
    assert read(write(tmp_path, capture)) == read(write(tmp_path, pcap(FRAMES)))


@pytest.mark.parametrize(
    ("capture", "notice"),
    [
        (pcap(FRAMES[:2] + FRAMES[3:]), "has a gap"),
        (pcap(FRAMES)[:-3], "cut off"),
        (pcapng(FRAMES)[:-3], "cut off"),
    ],
    ids=["gap", "pcap", "pcapng"],
)
def test_lost_packets_are_pointed_out(tmp_path, capture, notice):
    records, notices = read(write(tmp_path, capture))
    assert (len(records), notice in notices[-1]) == (len(FRAMES) - 1, True)


def test_trading_waits_for_both_kinds_of_halt_to_end(tmp_path):
    states = [iex("H", ord("H"), "ABC", "4x"), iex("O", ord("O"), "ABC", ""), iex("H", ord("T"), "ABC", "4x")]
    states += [iex("P", 1, "ABC", "x"), iex("O", ord("N"), "ABC", "")]
    stage = staged(tmp_path, pcap(frames(DEEP, states)))

    assert [each.view.state().phase for each in stage.steps()] == [Phase.HALTED, Phase.HALTED, Phase.REGULAR]
    assert stage.view.state().short_restricted


@pytest.mark.parametrize(("flags", "traded"), [(0, 50), (0x08, 0)])
def test_an_auction_fills_nothing(tmp_path, flags, traded):
    stage = staged(tmp_path, pcap(frames(DEEP, [level("bid", 300, 100_000), sale(50, 100_000, 1, flags)])))
    stage.step().order("A", "buy", 100, "10.01")
    assert stage.play().traded("A") == traded


@pytest.mark.parametrize(
    ("protocol", "cause"), [(0x8005, r"IEX DEEP\+"), (1, "neither IEX TOPS nor IEX DEEP")]
)
def test_another_capture_is_refused_by_name(tmp_path, protocol, cause):
    with pytest.raises(InputError, match=cause):
        read(write(tmp_path, pcap(frames(protocol, DEEP_MESSAGES))))
