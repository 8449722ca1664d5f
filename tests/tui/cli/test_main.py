import subprocess
import sys
from importlib.metadata import version

from ladderlab.tui.cli import COMMANDS, main

PROGRAM = """
import sys
from ladderlab.tui.cli import main
status = main()
assert not {"textual", "rich"} & set(sys.modules)
sys.exit(status)
"""


def test_help_lists_every_command(capsys):
    assert main(["--help"]) == 0
    out = capsys.readouterr().out
    assert all(f"ladderlab {name} " in out for name in COMMANDS)


def test_version(capsys):
    assert (main(["--version"]), capsys.readouterr().out) == (0, f"ladderlab {version('ladderlab')}\n")


def test_a_misspelt_command_gets_the_nearest(capsys):
    assert main(["chekc", "a.lab"]) == 2
    assert "did you mean 'check'" in capsys.readouterr().err


def test_a_headless_command_needs_no_screen_and_is_quiet_when_its_pipe_closes(tmp_path):
    (tmp_path / "a.lab").write_text("repeat 20000\nsay a line\nend")
    command = [sys.executable, "-c", PROGRAM, "run", tmp_path / "a.lab"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert b"a line" in process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_closed_pipe_loses_neither_the_export_nor_the_failure(tmp_path):
    (tmp_path / "a.lab").write_text("repeat 5000\nsay a line\nend\nsell 1 @1\nbuy 1 @1\nexpect position me 5")
    command = [sys.executable, "-c", PROGRAM, "run", tmp_path / "a.lab", "--trades", tmp_path / "t.csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        process.stdout.close()
        assert (process.wait(), len((tmp_path / "t.csv").read_text().splitlines())) == (1, 2)
