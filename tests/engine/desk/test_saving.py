import csv
import json
from pathlib import Path

import pytest

from ladderlab.engine.desk.export import EVENT_COLUMNS, export_events, export_trades
from ladderlab.engine.desk.log import WINDOW
from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.desk.saving import save_script, script_text
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.release import release
from support.desk import order_ids, typed, write_quotes


def reopened(path):
    session = open_session([path])
    while session.play_act():
        pass
    return session


@pytest.fixture
def saved(tmp_path):
    """A session on a recording, and the script that it was saved as."""
    (tmp_path / "work/data").mkdir(parents=True)
    session = open_session([write_quotes(tmp_path / "work/data/quotes.csv")])
    for line in ("wait 1s", "buy 100 @ask", "wait 1s"):
        session.execute(line)
    assert session.unsaved
    save_script(session, tmp_path / "work/saved.lab")
    assert not session.unsaved
    return session, tmp_path / "work/saved.lab"


def test_the_script_reads_as_one_that_a_person_wrote(tmp_path):
    (tmp_path / "quote.lab").write_text("quote NYSE 500@10.00 500@10.02")
    session = typed(
        "rulebook edgx-2015",
        "seed 4",
        f'include "{tmp_path / "quote.lab"}"',
        "buy 100 @bid+0.01",
        "wait 1.5s",
        "expect O1 resting",
        "expect O1 filled",
        "halt in ABC",
    )
    assert script_text(session).splitlines()[1:] == [
        *("format 2", "rulebook edgx-2015", "seed 4", "at 10:00", ""),
        "quote NYSE 500@10.00 500@10.02",
        "O1: buy 100 @10.01",
        "at 10:00:01.500",
        "expect O1 resting",
        "say Not as expected: expected O1 filled, got O1 resting",
        "halt in ABC",
        "",
        "# What came of it. `ladderlab check FILE` says whether it still does.",
        f"recorded release {release()}",
    ]


def test_a_script_and_its_recording_can_move_together(saved, tmp_path):
    session, _ = saved
    events = list(session.all_events())
    (tmp_path / "work").rename(tmp_path / "moved")
    assert list(reopened(tmp_path / "moved/saved.lab").all_events()) == events


def test_a_moved_recording_is_named_or_found_beside_the_script(saved):
    _, path = saved
    away = (path.parent / "data/quotes.csv").rename(path.parent / "other.csv")
    with pytest.raises(InputError, match=r"saved\.lab:7: .*quotes\.csv' has moved"):
        reopened(path)
    away.rename(path.parent / "quotes.csv")
    session = reopened(path)
    assert order_ids(session) == ["O1"]
    assert "has moved" in session.notices()[0]


def test_a_changed_recording_is_named(saved):
    _, path = saved
    write_quotes(path.parent / "data/quotes.csv", seed=1)
    with pytest.raises(InputError, match=r"saved\.lab:7: .*quotes\.csv' has changed"):
        reopened(path)


def test_saving_never_destroys_a_newer_script_or_the_recording(saved):
    session, path = saved
    path.write_text("# later\nformat 3\n")
    with pytest.raises(InputError, match="later release"):
        save_script(session, path)
    assert path.read_text() == "# later\nformat 3\n"
    for write in (save_script, export_events):
        with pytest.raises(InputError, match="being played"):
            write(session, path.parent / "data/quotes.csv")


def test_a_script_in_format_1_opens_whole():
    session = reopened(Path(__file__).with_name("format-1.lab"))
    assert (order_ids(session), session.problems, session.position().shares) == (["A", "O1"], [], 100)


def test_an_export_has_every_event_not_only_the_log_s_window(tmp_path):
    session = open_session([write_quotes(tmp_path / "quotes.csv", 2 * WINDOW)])
    session.play_on()
    assert export_events(session, tmp_path / "events.jsonl") == session.log.serial > len(session.log)
    rows = [json.loads(line) for line in (tmp_path / "events.jsonl").read_text().splitlines()]
    assert (len(rows), rows[-1]["text"]) == (session.log.serial, session.log[-1].event.text)


def test_csv_keeps_names_as_text(tmp_path):
    session = typed('"=1+1": sell 100 @10.00 by "@x"', "B: buy 100 @10.00", 'say "+a,\\u{1b}"')
    assert export_trades(session, tmp_path / "trades.CSV") == 1
    (trade,) = csv.DictReader((tmp_path / "trades.CSV").read_text().splitlines())
    assert (trade["sell"], trade["seller"], trade["price"], trade["sell_fee"]) == (
        "'=1+1",
        "'@x",
        "10.00",
        "-0.0020",
    )
    export_events(session, tmp_path / "events.csv")
    rows = list(csv.DictReader((tmp_path / "events.csv").read_text().splitlines()))
    assert (tuple(rows[-1]), rows[-1]["text"]) == (EVENT_COLUMNS, "'+a,\\x1b")


@pytest.mark.parametrize(
    ("name", "cause"), [("events.txt", "must end in"), ("no/events.csv", "cannot be written")]
)
def test_an_export_that_cannot_be_made_says_why(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        export_events(typed("halt"), tmp_path / name)
