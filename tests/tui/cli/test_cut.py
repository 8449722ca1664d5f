import io
import subprocess
import sys

import pytest

from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.feeds import survey
from ladderlab.engine.feeds.hints import Hints
from ladderlab.engine.script.reader import read_script
from ladderlab.tui.cli import main
from ladderlab.tui.cli.recordings import chosen_symbols
from support import wire
from support.feeds import QUOTES, SAMPLES, write

HALTED = """\
TIME_M,EX,BID,BIDSIZ,ASK,ASKSIZ,SECSTAT_IND,SSR,SYM_ROOT
10:00:00,P,10,1,10.05,1,,A,ABC
10:00:01,N,0,0,0,0,M,E,ABC
10:00:05,P,10,1,10.06,1,,E,ABC
"""
RECORDINGS = SAMPLES | {"itch": wire.ITCH, "iex": wire.pcap(wire.frames(wire.DEEP, wire.DEEP_MESSAGES))}
MARKET = b"".join(
    wire.itch_add(locate, f"S{locate}", 100 * locate + n, "B", 100, 100_000)
    for locate in range(1, 31)
    for n in range(locate)
)


@pytest.fixture
def run(capsys):
    def command(*arguments):
        return main(list(map(str, arguments))), *capsys.readouterr()

    return command


@pytest.mark.parametrize("start", [(), ("--from", "10:00:00.003"), ("--from", "10:00:02")])
@pytest.mark.parametrize("name", RECORDINGS)
def test_a_cut_plays_as_that_part_of_its_file_does(tmp_path, run, name, start):
    path, out = write(tmp_path, RECORDINGS[name]), tmp_path / "part.csv"
    show = ("--top",) if name in ("quotes", "trades", "nbbo") else ("--levels", 3)
    _, rows, _ = run("replay", path, "--symbols", "ABC", *start, *show)
    status, _, said = run("cut", path, "--symbols", "ABC", *start, "-o", out)

    if rows.count("\n") == 1:
        assert (status, "no records for ABC in those hours" in said, out.exists()) == (2, True, False)
    else:
        assert (status, run("replay", out, *show)[1]) == (0, rows)


def test_a_cut_keeps_queues_and_ends_when_told(tmp_path, run):
    adds = [wire.itch_add(1, "ABC", n, "B", 100 + n, 100_000, second=n) for n in range(5)]
    path = write(tmp_path, b"".join(adds[:2]) + wire.itch("X", 1, "QI", 0, 60, second=1) + b"".join(adds[2:]))
    run("cut", path, "--from", "10:00:02", "--to", "10:00:03", "-o", tmp_path / "day.cut")
    session = open_session([tmp_path / "day.cut"])

    session.play_on()

    assert [entry.qty for entry in session.exchange.view("ABC").queue(1, 10_000_000)] == [40, 101, 102, 103]
    session.close()


def test_a_cut_keeps_a_halt_a_restriction_and_what_it_was_told(tmp_path, run):
    out = tmp_path / "day.cut"
    run("cut", write(tmp_path, HALTED), "--from", "10:00:03", "--sizes", "lots", "--lot", 10, "-o", out)
    script = "feed day.cut\nat 10:00:06\nexpect nbbo 10.00 10.06\nA: buy 10 @10.06\nexpect A waiting\n"

    assert run("check", write(tmp_path, script, "halt.lab"))[0] == 0
    assert run("replay", out, "--top")[1].splitlines()[1:] == ["10:00:05.000,10.00,10,10.06,10"]


def test_a_cut_replaces_only_a_cut_and_only_when_it_has_records(tmp_path, run):
    path, other, out = write(tmp_path, QUOTES), write(tmp_path, "work", "a.journal"), tmp_path / "day.cut"
    assert [run("cut", path, "-o", out)[0] for _ in range(2)] == [0, 0]
    old = out.read_bytes()

    assert "is the recording itself" in run("cut", path, "-o", path)[2]
    assert "is no cut" in run("cut", path, "-o", other)[2]
    assert "the last is at 10:00:04" in run("cut", path, "--from", "13:00", "-o", out)[2]
    assert "the first is at 10:00:00" in run("cut", path, "--to", "01:00", "-o", out)[2]
    assert (path.read_text(), other.read_text(), out.read_bytes()) == (QUOTES, "work", old)


def test_a_bad_row_ends_the_cut_there_and_says_so(tmp_path, run):
    status, out, said = run(
        "cut", write(tmp_path, QUOTES.replace("10.01,4", "x,4")), "-o", tmp_path / "day.cut"
    )
    assert (status, "2 records of ABC" in out, ":4: the bid 'x'" in said) == (2, True, True)


def test_with_no_symbol_and_nobody_to_ask_the_busiest_are_listed(tmp_path, run, monkeypatch):
    path = write(tmp_path, MARKET)
    status, _, said = run("cut", path, "-o", tmp_path / "day.cut")
    lines = said.splitlines()

    assert (status, lines[1].split(), lines[20].split()) == (2, ["S30", "30"], ["S11", "11"])
    assert lines[0].endswith("has 30 symbols. The busiest:")
    assert lines[-1] == "choose symbols, as in --symbols S30"
    assert run("replay", path)[0] == 0
    monkeypatch.setattr(survey, "MAX_SURVEYED", 100)
    assert run("replay", path)[0] == 2


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(("typed", "chosen"), [("\n", ("S30",)), ("S99\ns1, s2\n", ("S1", "S2"))])
def test_on_a_terminal_the_user_is_asked(tmp_path, monkeypatch, typed, chosen):
    monkeypatch.setattr(sys, "stdin", Terminal(typed))
    monkeypatch.setattr(sys, "stderr", Terminal())
    assert chosen_symbols([write(tmp_path, MARKET)], ()) == chosen
    assert chosen_symbols([write(tmp_path, wire.ITCH)], ()) == ()


def test_a_feed_statement_takes_the_same_hints_and_files_may_still_have_their_names(tmp_path):
    told, named = read_script(
        write(tmp_path, "feed a sizes Shares zone utc lot 10\nfeed a date lot\n", "a.lab")
    )
    assert told.action.hints == Hints("shares", "UTC", None, 10)
    assert [path.name for path in named.action.paths] == ["a", "date", "lot"]


def test_a_library_is_imported_only_for_its_format(tmp_path):
    play = (
        f"from ladderlab.tui.cli import main; import sys; main(['replay', {str(write(tmp_path, QUOTES))!r}])"
    )
    loaded = "print({'pyarrow', 'databento_dbn', 'zstandard'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", f"{play}; {loaded}"], text=True).endswith("set()\n")
