"""A replay that differs from its record is always reported, and the record survives it."""

import json
import random
import shutil
from pathlib import Path

import pytest

from ladderlab.engine.desk.journal import Journal, journal_folder
from ladderlab.engine.desk.journals import saved_sessions, to_offer
from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.desk.resuming import resume
from ladderlab.engine.desk.saving import save_script
from ladderlab.engine.desk.session import Session
from ladderlab.engine.feeds.simulated.market import SimulatedMarket
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import SECOND, time_of_day
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.tui.cli import main
from support.desk import write_quotes

TRADING = (
    "market calm",
    "wait 3s",
    "buy 300 market",
    "sell 200 @ask",
    "buy 200 @bid",
    "wait 12s",
    "sell 100 market",
)
POST_ONLY = ("S: sell 100 @10.00 by Ann", "B: buy 100 @10.05 post-only")


def change_the_crowd(monkeypatch):
    """One extra draw from each of its random sources, before its first record."""
    start = SimulatedMarket.__init__

    def drawing_more(self, *arguments):
        with monkeypatch.context() as patch:
            seed = random.Random.seed
            patch.setattr(random.Random, "seed", lambda it, *seeds: (seed(it, *seeds), it.random())[0])
            start(self, *arguments)

    monkeypatch.setattr(SimulatedMarket, "__init__", drawing_more)


def change_a_rule(monkeypatch):
    """The 2018 rules become those of 2013, under which Post Only never removes."""
    monkeypatch.setitem(RULEBOOKS, "edgx-2018", RULEBOOKS["edgx-2013"])


def journalled(*lines, seed=0, session=None):
    session = session or Session(seed=seed)
    Journal(session)
    for line in lines:
        session.execute(line)
    return session


def closed(session):
    path = session.journal.path
    session.close()
    return path


def reported(capsys, *arguments):
    capsys.readouterr()
    assert main(["report", "--json", *map(str, arguments)]) == 0
    out, err = capsys.readouterr()
    return json.loads(out), err


@pytest.mark.parametrize(
    ("lines", "plant", "seed"),
    [(POST_ONLY, change_a_rule, 0), *((TRADING, change_the_crowd, seed) for seed in range(5))],
)
def test_planted_drift_is_reported_and_the_record_stays(tmp_path, monkeypatch, capsys, lines, plant, seed):
    session = journalled(*lines, seed=seed)
    save_script(session, tmp_path / "saved.lab")
    then, files = session.results(), (closed(session), tmp_path / "saved.lab")
    before = [(path.read_bytes(), reported(capsys, path)[0]) for path in files]
    assert (main(["check", *map(str, files)]), before[0][1]) == (0, before[1][1])
    plant(monkeypatch)
    for path, (_, record) in zip(files, before, strict=True):
        assert main(["check", str(path)]) == 1
        assert "The first difference is" in capsys.readouterr().out
        found, notice = reported(capsys, path)
        assert (found, "Then: " in notice) == (record, True)
    assert main(["run", str(files[1]), "--save", str(files[1])]) == 2
    resumed = resume(files[0])
    assert (resumed.drift.recorded, resumed.results() != then) == (then, True)
    resumed.execute("buy 100 @1.00")
    onward = closed(resumed)
    assert [path.read_bytes() for path in files] == [data for data, _ in before]
    assert resume(onward).drift is None


def test_the_first_difference_is_given_then_and_now(monkeypatch):
    path = closed(journalled("sell 100 @9.00 by Bo", "buy 100 @9.00", *POST_ONLY))
    change_a_rule(monkeypatch)
    drift = resume(path).drift
    then = "at 10:00:00.000 B (me) bought 100 XYZ at 10.00 on EDGX, fee 0.0030 a share"
    assert (drift.what, drift.then, drift.now, drift.branch) == ("fill 3", then, "no such fill", None)


@pytest.mark.parametrize("elsewhere", ["on another branch", "ahead of the place"])
def test_drift_is_found_wherever_it_is(monkeypatch, capsys, elsewhere):
    session = journalled("A: buy 100 @9.00", "wait 2s", *POST_ONLY)
    session.seek(time_of_day("10:00:01"))
    if elsewhere == "on another branch":
        session.execute("C: sell 100 @9.00 by Bo")
    place, path = session.place, closed(session)
    change_a_rule(monkeypatch)
    assert [fill["order"] for fill in reported(capsys, path, "--branch", 1)[0]["fills"]] == ["B", "S"]
    resumed = resume(path)
    assert (resumed.place, resumed.history.branch.number) == (place, len(resumed.branches()))
    assert [fill.order for fill in resumed.drift.recorded.fills] == ["B", "S"]


def test_a_fill_that_was_not_recorded_is_drift_and_so_is_a_changed_value(tmp_path, capsys):
    script = "quote NYSE 500@10.00 500@10.02\nbuy 100 @10.02\nbuy 100 @10.01\nquote NYSE 500@10.02 500@10.04"
    (tmp_path / "a.lab").write_text(script)
    saved = tmp_path / "b.lab"
    assert main(["run", str(tmp_path / "a.lab"), "--save", str(saved)]) == 0
    text = saved.read_text()
    for old, new, said in (
        ("@10.01", "@10.02", "Then: no such fill"),
        ("500@10.04", "500@10.06", "net 0.71"),
    ):
        saved.write_text(text.replace(old, new))
        capsys.readouterr()
        assert main(["check", str(saved)]) == 1
        assert said in capsys.readouterr().out


def test_a_script_is_held_to_its_record_only_while_it_plays_alone(tmp_path):
    save_script(journalled(*TRADING), path := tmp_path / "saved.lab")
    session = open_session([path])
    session.advance(session.start + 2 * SECOND)
    session.execute("buy 100 market")
    session.advance(session.start + 15 * SECOND)
    assert (session.upcoming, session.drift) == (None, None)
    (tmp_path / "more.lab").write_text("include saved.lab\nbuy 100 market")
    assert main(["check", str(tmp_path / "more.lab")]) == 0


def test_the_same_statements_with_a_new_outcome_never_replace_a_record(tmp_path, monkeypatch):
    save_script(journalled(*POST_ONLY), path := tmp_path / "saved.lab")
    save_script(journalled(*POST_ONLY), path)
    change_a_rule(monkeypatch)
    with pytest.raises(InputError, match="recorded results that differ"):
        save_script(journalled(*POST_ONLY), path)


@pytest.mark.parametrize("seed", range(6))
def test_wandering_and_crashing_give_no_false_drift(seed):
    chance, session = random.Random(seed), journalled("market volatile", "wait 1s", seed=seed)
    for _ in range(25):
        match chance.randrange(6):
            case 0:
                session.seek(chance.randint(session.start, session.end))
            case 1:
                session.switch_branch(chance.randint(1, len(session.branches())))
            case 2:
                session.advance(session.time + SECOND, limit=chance.choice([3, None]))
            case 3:
                session.back()
            case _:
                session.execute(chance.choice(["buy 300 market", "sell 200 @19.90", "buy 100 @20.00"]))
    session.bookmark()
    results, path = session.results(), closed(session)
    lines = path.read_bytes().splitlines(keepends=True)
    resumed = resume(path)
    assert (resumed.notices(), resumed.results()) == ([], results)
    resumed.close()
    for count in chance.sample(range(3, len(lines)), 3):
        path.write_bytes(b"".join(lines[:count]))
        resumed = resume(path)
        assert resumed.notices() == []
        resumed.close()


def test_a_record_is_readable_and_exportable_when_its_recording_has_gone(tmp_path, capsys):
    quotes = write_quotes(tmp_path / "quotes.csv")
    session = journalled("wait 1s", "=A: buy 100 @ask", session=open_session([quotes]))
    save_script(session, tmp_path / "saved.lab")
    files = (closed(session), tmp_path / "saved.lab")
    quotes.unlink()
    for path in files:
        record, notice = reported(capsys, path, "--fills", tmp_path / "fills.csv")
        assert (record["accounts"][0]["position"], "has moved" in notice) == (100, True)
        assert "10:00:01.000,me,'=A,ABC,buy,100," in (tmp_path / "fills.csv").read_text()


def test_format_1_is_unchanged_until_somebody_acts_and_then_keeps_every_line():
    journal_folder().mkdir(parents=True)
    path = Path(shutil.copy(Path(__file__).with_name("format-1.journal"), journal_folder()))
    data = path.read_bytes().removesuffix(b'{"finished": true}\n')
    path.write_bytes(data)
    session = resume(to_offer().saved.path)
    session.back()
    session.switch_branch(2)
    session.close()
    assert (path.read_bytes(), to_offer().saved) == (data, None)
    session = resume(path)
    session.execute("Z: buy 100 market")
    session.close()
    assert path.read_bytes().startswith(data.replace(b'journal": 1', b'journal": 2'))
    assert [saved.path for saved in saved_sessions()] == [path]
    assert b'"results"' in path.read_bytes()
    assert (resume(path).knows("Z"), len(session.branches())) == (True, 2)


def test_looking_on_past_the_end_of_a_script_is_no_drift(tmp_path):
    save_script(journalled(*TRADING), path := tmp_path / "saved.lab")
    session = open_session([path])
    session.advance(session.start + 60 * SECOND)
    session.execute("say a note")
    session.back()
    session.step()
    assert (session.in_past, session.drift) == (False, None)


@pytest.mark.parametrize("start", ["format 1", "drifted"])
def test_a_journal_that_begins_its_record_late_records_every_branch(tmp_path, start):
    session = journalled("sell 500 @10.00 by Ann", "wait 2s", "A: buy 100 @10.00")
    session.seek(time_of_day("10:00:01"))
    session.execute("B: buy 300 @10.00")
    path = closed(session)
    lines = path.read_bytes().replace(b"B: buy 300", b"B: buy 200").splitlines(keepends=True)
    if start == "format 1":
        lines = [line.replace(b'journal": 2', b'journal": 1') for line in lines if b'"re' not in line[:4]]
    path.write_bytes(b"".join(lines))
    session = resume(path)
    assert bool(session.drift) == (start == "drifted")
    session.execute("buy 100 @9.00")
    path = closed(session)
    assert main(["check", str(path)]) == 0
    path.write_bytes(path.read_bytes().replace(b"A: buy 100", b"A: buy 200"))
    assert resume(path).drift.branch == 1


def test_an_account_is_compared_with_its_own_record(tmp_path, capsys):
    save_script(journalled(*POST_ONLY), path := tmp_path / "saved.lab")
    path.write_text(path.read_text().replace("recorded account Ann", "# "))
    assert main(["check", str(path)]) == 1
    assert "Then: no such account. Now: Ann held -100" in capsys.readouterr().out


def test_a_batched_journal_cut_short_reports_the_fills_that_its_record_lacks(tmp_path, capsys):
    session, path = Session(), tmp_path / "class.journal"
    journal = Journal(session, path, batched=True)
    for line in POST_ONLY:
        session.execute(line)
        journal.write(durably=True)
    assert path.read_bytes().count(b'"results"') == 1
    shutil.copy(path, killed := tmp_path / "killed.journal")
    session.close()
    assert path.read_bytes().count(b'"results"') == 2
    assert reported(capsys, killed) == reported(capsys, path)
    assert len(reported(capsys, killed)[0]["fills"]) == 2
