"""A session never skips far through a whole market's feed in one step, and plays the same for it."""

import itertools
import struct

import pytest

from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.feeds import records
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


@pytest.mark.parametrize("day", [itch_day, iex_day])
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
    longest, found = play()
    monkeypatch.setattr(records, "PULSE_BYTES", 1 << 40)
    assert (longest < 0.2, play()) == (True, (1, found))
