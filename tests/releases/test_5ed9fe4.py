"""What release 5ed9fe4 stored opens with its true values. The files in 5ed9fe4/ are never regenerated."""

import json
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from ladderlab.engine.desk.journals import saved_sessions
from ladderlab.engine.desk.opening import open_script
from ladderlab.engine.desk.resuming import resume
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.prices import format_price
from ladderlab.themes.loader import load_theme
from ladderlab.tui.preferences import Preferences

KIT = Path(__file__).with_name("5ed9fe4")
JOURNAL = "data/journals/20261221-164302-4f9bb179.journal"


@pytest.fixture(autouse=True)
def home(private_home):
    """A copy of the kit's home, which merely opening things must leave as it is."""
    shutil.copytree(KIT / "home", private_home, dirs_exist_ok=True)
    yield private_home
    for original in filter(Path.is_file, (KIT / "home").rglob("*")):
        assert (private_home / original.relative_to(KIT / "home")).read_bytes() == original.read_bytes()


def truth(name):
    return (KIT / "truth" / f"{name}.txt").read_text(encoding="utf-8").splitlines()


def as_truth(session):
    yield f"time {format_time(session.time)} notices {session.notices()} problems {len(session.problems)}"
    for fill in session.fills():
        what = f"{fill.side} {fill.qty} {format_price(fill.price)} {fill.venue}"
        yield f" fill {format_time(fill.time)} {fill.trader} {fill.order} {what}"
    for order in session.orders():
        yield f" order {order.id} {order.status} traded {order.traded} open {order.open}"
    for trader, symbol, shares, fees, net in session.balances():
        yield f" account {trader} {symbol} shares {shares} fees {format_price(fees)} net {format_price(net)}"


def as_report(lines):
    """The JSON that `report` should give for those lines of the truth."""
    accounts = [line.split() for line in lines if line.startswith(" account")]
    fills = [line.split() for line in lines if line.startswith(" fill")]
    names = ("time", "trader", "order", "symbol", "side", "qty", "price")
    return {
        "fills": [
            dict(zip(names, (*f[1:4], accounts[0][2], f[4], int(f[5]), f[6]), strict=True)) for f in fills
        ],
        "accounts": [
            {"trader": a[1], "symbol": a[2], "position": int(a[4]), "fees": a[6], "net": a[8]}
            for a in accounts
        ],
    }


def command(*arguments):
    installed = shutil.which("ladderlab", path=sysconfig.get_path("scripts"))
    program = (
        [installed] if installed else [sys.executable, "-c", "import ladderlab.tui.cli as c; exit(c.main())"]
    )
    done = subprocess.run([*program, *arguments], capture_output=True, encoding="utf-8", check=False)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.mark.parametrize("name", ["sim", "hand", "feed"])
def test_a_saved_script(name, tmp_path):
    path = KIT / "scripts" / f"{name}.lab"
    session = open_script(path)
    while session.play_act():
        pass
    assert list(as_truth(session)) == truth(name)
    session.close()
    command("run", path, "--save", tmp_path / "again.lab")
    for script in (path, tmp_path / "again.lab"):
        assert json.loads(command("report", script, "--json")) == as_report(truth(name))


def test_the_journal_and_both_its_branches(home):
    (saved,) = saved_sessions()
    session = resume(saved.path)
    lines = [f"resumed on branch {session.history.branch.number}", *as_truth(session)]
    for number in (1, 2):
        session.switch_branch(number)
        lines += [f"end of branch {number}", *as_truth(session)]
    session.close()
    assert lines == truth("journal")
    first, second = lines.index("end of branch 1"), lines.index("end of branch 2")
    assert json.loads(command("report", home / JOURNAL, "--json")) == as_report(lines[:first])
    assert json.loads(command("report", home / JOURNAL, "--json", "--branch", "1")) == as_report(
        lines[first:second]
    )


def test_check_passes_them_all(home):
    assert command("check", KIT / "scripts", home / JOURNAL).count("ok ") == 4


def test_the_learner_s_progress():
    """Later releases have more lessons, so only what was done is held to the letter."""
    report = " ".join(command("progress").split())
    done = [line for line in truth("progress") if line.startswith("  ") and "not taken" not in line]
    assert len(done) == 4
    for part in ("ladderlab progress: Ada 1 of the course's", "0 of 4 drill questions right", *done):
        assert " ".join(part.split()) in report


def test_the_settings_and_the_theme():
    settings = Preferences()
    assert (settings.problem, settings.theme, settings.sizes) == (None, "mine", [50, 300, 500, 1000, 2500])
    assert (settings.xray, settings.follow, settings.hints) == (False, False, False)
    assert load_theme("mine") != load_theme("dark")


def test_the_program_written_against_it_runs_unedited():
    assert subprocess.check_output([sys.executable, KIT / "api.py"], text=True).startswith("ok [")
