"""A recording as a source: its clock, start time, symbols, copies, progress and memory."""

import tempfile
import tracemalloc

import pytest

from ladderlab.engine.feeds.recorded import open_recording
from ladderlab.engine.feeds.spool import CHUNK
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import time_of_day
from ladderlab.engine.model.commands import CommandError
from support.feeds import MESSAGES, PITCH, QUOTES, drain, read, staged, write


def long_feed(folder, orders):
    """Each order is added and then cancelled."""
    pair = "{0}A{1:012}B000100ABC   0000100000Y\n{0}X{1:012}000100\n"
    return write(folder, "".join(pair.format(36_000_000 + n, n) for n in range(orders)), f"{orders}.txt")


def skip(recording, count):
    for _ in range(count):
        recording.step(None, lambda command: [])


def test_records_before_the_start_build_the_book_at_that_time(tmp_path):
    start = time_of_day("10:00:03")
    stage = staged(tmp_path, MESSAGES, start=start)
    assert stage.source.first_time == stage.source.next_time() == start

    stage.play(0)

    assert (stage.book(1), stage.book(-1)) == ([("10.00", 150)], [("10.02", 300)])
    assert stage.source.next_time() == time_of_day("10:00:03.125")


def test_a_start_after_the_end_is_pointed_out(tmp_path):
    _, notices = read(write(tmp_path, QUOTES), start=time_of_day("11:00"))
    assert notices == ["The recording ends at 10:00:04.500, before the start time"]


def test_symbols_can_be_chosen(tmp_path):
    path = write(tmp_path, PITCH)
    assert open_recording([path]).symbol == "ABC"
    assert open_recording([path], ["def", "abc"]).symbol == "DEF"

    records, notices = read(path, symbols=["def", "ghi"])

    assert [record.symbol for record in records] == ["DEF", "DEF"]
    assert notices == ["The recording has no records for GHI"]
    with pytest.raises(InputError, match="has no records for GHI"):
        open_recording([path], ["ghi"])


def test_the_clock_never_runs_back(tmp_path):
    stage = staged(tmp_path, PITCH.replace("36000004", "36000001")).step(3)
    assert stage.source.next_time() == time_of_day("10:00:00.003")
    assert stage.play().source.notices() == [
        "Records stamped earlier than the one before, played in file order: 1"
    ]


def test_the_error_is_set_only_once_play_reaches_it(tmp_path):
    stage = staged(tmp_path, QUOTES.replace("10.01,4", "x,4")).step()
    before = stage.source.copy()
    assert stage.source.error is None

    stage.step()

    assert (stage.source.next_time(), stage.source.error.line) == (None, 4)
    assert before.error is None


def test_a_command_that_the_exchange_refuses_ends_play(tmp_path):
    def refuse(command):
        raise CommandError("too many symbols")

    recording = open_recording([write(tmp_path, PITCH)])
    recording.step(None, refuse)

    assert recording.next_time() is None
    assert recording.error.cause == "stops at 10:00:00.001, in ABC: too many symbols"


@pytest.mark.parametrize("played", [0, 7, CHUNK - 1, CHUNK, CHUNK + 1, 4 * CHUNK])
def test_a_copy_goes_on_from_its_place_without_the_file(tmp_path, played):
    path = long_feed(tmp_path, 2 * CHUNK)
    whole, _ = read(path)
    recording = open_recording([path])
    skip(recording, played)
    checkpoint = recording.copy()

    assert drain(recording) == whole[played:]
    path.unlink()
    assert drain(checkpoint.copy()) == drain(checkpoint) == whole[played:]


def test_a_copy_keeps_its_own_counts(tmp_path):
    recording = open_recording([write(tmp_path, PITCH + "36000007X00000000000Q000060\n")])
    checkpoint = recording.copy()
    drain(recording)
    assert (len(recording.notices()), checkpoint.notices()) == (1, [])


def test_a_full_disk_ends_play_with_the_cause(tmp_path, monkeypatch):
    def full(**options):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(tempfile, "TemporaryFile", full)
    recording = open_recording([long_feed(tmp_path, CHUNK)])

    assert len(drain(recording.copy())) == CHUNK
    assert len(drain(recording)) == CHUNK
    assert "no space left on device" in str(recording.error)


def test_progress_follows_the_records(tmp_path):
    recording = open_recording([long_feed(tmp_path, 5000)])
    for tenth in range(10):
        assert recording.progress() == pytest.approx(tenth / 10, abs=0.05)
        skip(recording, 1000)
    assert recording.progress() == 1


def test_memory_does_not_grow_with_the_file(tmp_path):
    def peak(path, count):
        tracemalloc.start()
        recording = open_recording([path])
        checkpoint = recording.copy()
        skip(recording, count)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert (recording.next_time(), checkpoint.played) == (None, 0)
        return most

    assert peak(long_feed(tmp_path, 8000), 16_000) < 1.5 * peak(long_feed(tmp_path, 800), 1600)
