import os
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from ladderlab.engine.desk import journals
from ladderlab.engine.desk.history import Memo
from ladderlab.engine.desk.journal import Journal, journal_folder
from ladderlab.engine.desk.journals import dismiss, saved_sessions, to_offer
from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.desk.resuming import Resuming, resume
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import time_of_day
from support.desk import order_ids, picture, write_quotes

resource = pytest.importorskip("resource")

TRADER = """
from ladderlab.engine.desk.journal import Journal
from ladderlab.engine.desk.opening import open_session
session = open_session()
Journal(session)
for number in range(100_000):
    session.execute("wait 1ms")
    print(session.execute("buy 100 @1.00")[0].order, flush=True)
"""


def journalled(*lines, session=None):
    session = session or Session()
    Journal(session)
    for line in lines:
        session.execute(line)
    return session


def cut_short(*lines):
    """The journal of a session that was never closed."""
    session = journalled(*lines)
    path = session.journal.path
    data = path.read_bytes()
    session.close()
    path.write_bytes(data)
    return path


@contextmanager
def disk_holding(size):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def test_every_acknowledged_order_survives_kill_9():
    with subprocess.Popen([sys.executable, "-c", TRADER], stdout=subprocess.PIPE, text=True) as process:
        try:
            acknowledged = [process.stdout.readline().strip() for _ in range(20)]
            assert saved_sessions() == []
            with pytest.raises(InputError, match="another running copy"):
                resume(next(journal_folder().iterdir()))
        finally:
            process.send_signal(signal.SIGKILL)
        acknowledged += [line.strip() for line in process.stdout if line.endswith("\n")]
    (saved,) = saved_sessions()
    assert not saved.finished
    assert order_ids(resume(saved.path))[: len(acknowledged)] == acknowledged


def test_a_mere_look_leaves_no_journal():
    session = journalled("wait 2s", session=open_session())
    session.close()
    assert saved_sessions() == []


def test_a_journal_cut_at_any_byte_resumes_with_every_whole_line():
    path = cut_short("A: buy 100 @10", "B: buy 100 @10")
    data = path.read_bytes()
    for size in range(data.index(b"\n", data.index(b"A: buy")) + 1, data.index(b"B: buy") + 30, 9):
        path.write_bytes(data[:size])
        session = resume(path)
        session.execute("C: buy 100 @10")
        session.close()
        again = resume(path)
        assert (order_ids(again), again.notices()) == (["A", "C"], [])
        again.close()


def test_a_full_disk_is_reported_loses_nothing_and_is_caught_up_with():
    session = journalled("A: buy 100 @10")
    path = session.journal.path
    with disk_holding(path.stat().st_size + 20):
        session.execute("B: buy 100 @10")
        session.execute("C: buy 100 @10")
    assert "not being saved: file too large" in session.notices()[0]
    assert order_ids(resume(Path(shutil.copy(path, path.with_name("copy.journal"))))) == ["A"]
    session.execute("D: buy 100 @10")
    assert session.notices() == []
    session.close()
    assert order_ids(resume(path)) == ["A", "B", "C", "D"]


def test_a_data_folder_that_cannot_be_made_does_not_stop_trading(private_home):
    (private_home / "data").write_text("in the way")
    session = journalled("A: buy 100 @10")
    assert (order_ids(session), len(session.notices()), saved_sessions()) == (["A"], 1, [])
    (private_home / "data").unlink()
    session.close()
    assert order_ids(resume(saved_sessions()[0].path)) == ["A"]


def test_two_running_copies_keep_apart():
    first, second = journalled("A: buy 100 @10"), journalled("B: buy 100 @10")
    path = second.journal.path
    second.close()
    assert [(saved.path, saved.finished) for saved in saved_sessions()] == [(path, True)]
    assert first.journal.path != path


def test_branches_the_place_and_the_rest_of_a_script_come_back(tmp_path):
    (tmp_path / "a.lab").write_text("A: buy 100 @10\nwait 5s\nB: buy 100 @10\nwait 5s\nC: buy 100 @10")
    session = journalled("wait 6s", session=open_session([tmp_path / "a.lab"]))
    session.seek(time_of_day("10:00:02"))
    session.execute("H: buy 100 @10")
    session.execute("wait 1s")
    session.back()
    path = session.journal.path
    session.close()
    assert saved_sessions()[0].summary == "edgx-2018, a.lab, 3 orders, 2 branches, at 10:00:02"
    resumed = resume(path)
    assert picture(resumed) == picture(session)
    resumed.play_on()
    assert order_ids(resumed) == ["A", "H", "B", "C"]
    resumed.switch_branch(1)
    assert order_ids(resumed) == ["A", "B"]


@pytest.mark.parametrize("damage", [b"\x00\xff", b"[]", b'{"branch": 9}', b'{"fork": [0, 0]}', b"[" * 9000])
def test_damage_in_the_middle_is_reported_and_the_file_is_left_alone(damage):
    path = cut_short("A: buy 100 @10", "B: buy 100 @10")
    lines = path.read_bytes().splitlines(keepends=True)
    data = b"".join([*lines[:-2], damage + b"\n", *lines[-2:]])
    path.write_bytes(data)
    session = resume(path)
    assert (order_ids(session), path.read_bytes()) == (["A"], data)
    assert "damaged" in session.notices()[0]


def test_a_newer_journal_is_refused_and_never_written_to():
    path = cut_short("A: buy 100 @10")
    data = path.read_bytes().replace(b'journal": 2', b'journal": 3')
    path.write_bytes(data)
    with pytest.raises(InputError, match="update ladderlab"):
        resume(path)
    dismiss(path)
    assert "format 3" in saved_sessions()[0].summary
    assert path.read_bytes() == data


def test_a_moved_recording_is_named_and_the_journal_waits_for_it(tmp_path):
    quotes = write_quotes(tmp_path / "quotes.csv")
    session = journalled("A: buy 100 @9", session=open_session([quotes]))
    path = session.journal.path
    session.close()
    quotes.rename(tmp_path / "elsewhere.csv")
    with pytest.raises(InputError, match=r"quotes\.csv' has moved"):
        resume(path)
    (tmp_path / "elsewhere.csv").rename(quotes)
    assert order_ids(resume(path)) == ["A"]


def test_a_dismissed_session_is_still_listed():
    dismiss(cut_short("A: buy 100 @10"))
    (saved,) = saved_sessions()
    assert (saved.finished, order_ids(resume(saved.path))) == (True, ["A"])


def test_only_old_finished_journals_beyond_the_newest_are_pruned(monkeypatch):
    monkeypatch.setattr(journals, "KEEP_NEWEST", 1)
    newest, recent, old, unfinished = (cut_short("say hi") for _ in range(4))
    for path in (newest, recent, old):
        dismiss(path)
    for path in (old, unfinished):
        os.utime(path, (0, 0))
    saved_sessions()
    assert set(journal_folder().iterdir()) == {newest, recent, unfinished}


def test_a_journal_in_format_1_opens_whole(tmp_path):
    session = resume(Path(shutil.copy(Path(__file__).with_name("format-1.journal"), tmp_path)))
    assert (session.exchange.rulebook.name, order_ids(session), session.notices()) == (
        "edga-2019",
        ["A", "O1"],
        [],
    )
    assert (session.position().shares, len(session.problems)) == (100, 1)
    session.switch_branch(2)
    assert order_ids(session) == ["A", "H"]


@pytest.mark.parametrize(
    "data", [b'{"ladderlab-journal": 1}\n{"rulebook": "e', b'{"ladderlab-jou', b"\0" * 99]
)
def test_an_unusable_journal_is_told_of_once_and_hides_no_other(data):
    good = cut_short("A: buy 100 @10")
    os.utime(good, (0, 0))
    (bad := good.with_name("bad.journal")).write_bytes(data)
    first, second = to_offer(), to_offer()
    assert (first.saved.path, len(first.notices), second) == (good, 1, (first.saved, []))
    assert bad.read_bytes() == data


def test_a_damaged_journal_is_offered_once_and_copied_only_for_new_work():
    path = cut_short("A: buy 100 @10", "B: buy 100 @10")
    path.write_bytes(path.read_bytes().replace(b"B: buy", b"B: bye"))
    resume(to_offer().saved.path).close()
    assert (to_offer().saved, len(saved_sessions())) == (None, 1)
    session = resume(path)
    session.execute("C: buy 100 @10")
    assert session.journal.path != path


def test_resuming_shows_progress_and_can_be_cancelled():
    path = cut_short("market calm", "wait 30s", "buy 100 market", "wait 30s")
    data = path.read_bytes()
    job = Resuming(path)
    assert not job.run(0)
    job.cancel()
    assert path.read_bytes() == data
    job, fractions = Resuming(path), []
    while not job.run(0):
        fractions.append(job.fraction)
    assert fractions == sorted(fractions)
    assert {int(fraction * 4) for fraction in fractions} >= {0, 1, 2, 3}
    assert job.session.position().shares == 100


def test_leaving_on_a_full_disk_says_what_is_lost():
    session = journalled("A: buy 100 @10")
    with disk_holding(session.journal.path.stat().st_size):
        session.execute("B: buy 100 @10")
        session.execute("C: buy 100 @10")
        lost = session.close()
    assert lost.startswith("Your last 2 actions were not saved: file too large")
    assert journalled("A: buy 100 @10").close() is None


def test_a_batched_journal_at_a_given_path_keeps_memos_in_step(tmp_path):
    session, path = Session(), tmp_path / "class.log"
    journal = Journal(session, path, batched=True)
    size = path.stat().st_size
    session.execute("A: buy 100 @10")
    session.history.apply(Memo({"request": 1}))
    assert path.stat().st_size == size > 0
    journal.write(durably=True)
    assert b"A: buy" in path.read_bytes()
    session.close()
    with pytest.raises(InputError, match="exists already"):
        Journal(Session(), path)
    assert Memo({"request": 1}) in resume(path, batched=True).history.changes


def test_a_long_seek_adds_one_place_to_the_journal():
    session = journalled("market calm", "buy 100 market")
    lines = session.journal.path.read_bytes().count(b"\n")
    while not session.seek(time_of_day("10:00:20"), limit=2):
        pass
    assert session.journal.path.read_bytes().count(b"\n") == lines + 2
