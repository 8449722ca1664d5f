"""A session never skips far through a whole market's feed in one step, and plays the same for it."""

import itertools
import struct

import pytest

from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.feeds import records
from ladderlab.engine.feeds.readers import table
from ladderlab.engine.model.clock import SECOND
from support.feeds import write
from support.wire import TEN_OCLOCK_UTC, frames, itch_add, level, pcap

COUNT = 20_000


def name(number):
    return "ABC" if number % 5_000 == 0 else "DEF"


def itch_day():
    adds = (
        itch_add(1 + (name(n) != "ABC"), name(n), n + 1, "B", 100, 100_000, n / 100) for n in range(COUNT)
    )
    return b"".join(adds)


def iex_day():
    messages = [level("bid", n + 1, 100_000, n / 100, name(n)) for n in range(COUNT)]
    packets = []
    for n, (frame, message) in enumerate(zip(frames(0x8004, messages), messages, strict=True)):
        sent = struct.pack("<q", TEN_OCLOCK_UTC + n * SECOND // 100)
        packets.append(frame[: -len(message) - 10] + sent + frame[-len(message) - 2 :])
    return pcap(packets)


def table_day(name=lambda number: "ABC" if number % 5_000 < 2 else "DEF"):
    rows = (f"{36_000 + n / 100:.2f},{name(n)},N,10.00,{n + 1},10.05,1\n" for n in range(COUNT))
    return "".join(("time,symbol,exchange,bid,bid_size,ask,ask_size\n", *rows)).encode()


def grouped_day():
    return table_day(lambda number: "ABC" if number < 4 else "DEF")


@pytest.mark.parametrize("day", [itch_day, iex_day, table_day, grouped_day])
def test_each_step_reads_little(tmp_path, monkeypatch, day):
    path = write(tmp_path, day(), "day.bin")

    def play():
        session = open_session([path], symbols=["ABC"])
        reached = [0, session.recording._reading.progress()]
        while not session.play_on(limit=1):
            reached.append(session.recording._reading.progress())
        found = list(session.all_events()), session.recording.played, session.notices()
        session.close()
        return max(after - before for before, after in itertools.pairwise(reached)), found

    monkeypatch.setattr(records, "PULSE_BYTES", 1 << 15)
    monkeypatch.setattr(table, "PULSE_ROWS", 500)
    longest, found = play()
    monkeypatch.setattr(records, "PULSE_BYTES", 1 << 40)
    monkeypatch.setattr(table, "PULSE_ROWS", COUNT * 2)
    assert (longest < 0.2, play()) == (True, (1, found))


def test_the_search_for_a_late_symbol_reports_its_progress_and_then_stops(tmp_path):
    path = write(tmp_path, table_day(lambda number: "ABC" if 15_000 < number < 17_000 else "DEF"), "day.csv")
    told = []
    session = open_session([path], symbols=["ABC"], watch=told.append)
    session.play_on()
    session.close()
    assert told == sorted(told) and told[0] < 0.1 and 0.7 < told[-1] < 0.9
