import json
from pathlib import Path

import pytest

from ladderlab.tui.cli import main

TRADE = "say Two orders \x1b[2J meet\nS: sell 100 @10.01\nB: buy 100 @10.01\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(script, *flags):
        Path("a.lab").write_text(script)
        status = main(["run", "a.lab", *flags])
        out, err = capsys.readouterr()
        return status, out.splitlines(), err

    return run


def test_the_log_has_times_sentences_and_rules(run):
    status, out, err = run(TRADE)
    assert (status, err) == (0, "")
    assert out[0] == "10:00:00.000  note       Two orders \\x1b[2J meet"
    assert all("[Rule 11." in line for line in out[1:])


def test_json_lines(run):
    events = [json.loads(line) for line in run(TRADE, "--json")[1]]
    assert all(list(event)[:4] == ["time", "event", "rule", "text"] for event in events)
    (trade,) = (event for event in events if event["event"] == "trade")
    assert [trade[key] for key in ("buy", "sell", "qty", "price")] == ["B", "S", 100, "10.01"]


def test_a_failed_expectation_goes_to_standard_error_and_the_script_goes_on(run):
    status, out, err = run("expect nbbo 1 2\n" + TRADE, "--json")
    assert (status, out) == (1, run(TRADE, "--json")[1])
    assert err == "FAIL a.lab:1: expected nbbo 1.00 2.00, got nbbo - -\n"


def test_an_unreadable_script_plays_nothing(run):
    assert run(TRADE + "sel 1 @1") == (2, [], "a.lab:4: 'sel' is not a statement (did you mean 'sell'?)\n")


def test_the_seed_flag_overrules_the_script(run):
    script = "seed {}\nmarket calm\nwait 3s"
    assert run(script.format(1), "--seed", "2") == run(script.format(2)) != run(script.format(1))


def test_exports(run):
    _, out, _ = run(TRADE, "--json", "--events", "events.jsonl", "--trades", "trades.csv")
    assert Path("events.jsonl").read_text().splitlines() == out
    assert Path("trades.csv").read_text().splitlines()[1].startswith("10:00:00.000,XYZ,100,10.01,EDGX,B,S,")
    assert run(TRADE, "--events", "events.xlsx")[:2] == (2, [])


def test_a_saved_run_reports_as_a_table(run, capsys):
    assert run("deal buy 50 @4.00 in ABC\nsell 100 @10.00 by Bo\nbuy 100 @10.00", "--save", "b.lab")[0] == 0
    assert main(["report", "b.lab"]) == 0
    assert capsys.readouterr().out.splitlines()[2:] == [
        "Fills",
        "  Time          Trader  Order  Symbol  Side  Shares  Price  Fee/share  Venue",
        "  10:00:00.000  me      deal   ABC     buy       50   4.00       0.00",
        "  10:00:00.000  me      O2     XYZ     buy      100  10.00     0.0030  EDGX",
        "  10:00:00.000  Bo      O1     XYZ     sell     100  10.00    -0.0020  EDGX",
        "",
        "Accounts",
        "  Trader  Symbol   Position   Fees    Net",
        "  me      ABC            50   0.00   0.00",
        "  me      XYZ           100   0.30  -0.30",
        "  me      (total)             0.30  -0.30",
        "  Bo      XYZ          -100  -0.20   0.20",
    ]
