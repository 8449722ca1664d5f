"""A browser has no way to the host's files, programs or clipboard."""

import json
import os
import subprocess
import sys

import pytest

from ladderlab.tui.actions.registry import actions
from support.hosts import PATIENCE, hosted, invitation
from support.shared import ROOT

BARRED = (
    "open('secret.lab')",
    "open('new.lab', 'w')",
    "open(walls.__file__, 'a')",
    "open(os.path.dirname(walls.__file__) + '/../../pyproject.toml')",
    "os.listdir(os.pardir)",
    "os.mkdir('folder')",
    "os.remove('secret.lab')",
    "os.rename('secret.lab', 'other.lab')",
    "subprocess.run([sys.executable, '-V'])",
    "os.system('true')",
)


def python(folder, *arguments):
    environment = os.environ | {"PYTHONPATH": str(ROOT / "tests")}
    done = subprocess.run(
        [sys.executable, "-P", "-B", *arguments],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        timeout=PATIENCE * 5,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "secret.lab").write_text("say the answers\n")
    (tmp_path / "given.csv").write_text("a demo's recording")
    return tmp_path


def test_a_walled_process_reads_what_it_was_given_and_nothing_else(folder):
    program = f"""
import os, subprocess, sys
from ladderlab.tui.web import walls
walls.wall_in(["given.csv"])
print(open("given.csv").read())
for line in {BARRED!r}:
    try:
        eval(line)
    except PermissionError:
        print(line)
"""
    assert python(folder, "-c", program).splitlines() == ["a demo's recording", *BARRED]


@pytest.mark.parametrize("seated", [True, False], ids=["seat", "demo"])
def test_no_action_or_statement_tries_to_open_a_file(folder, private_home, seated, monkeypatch):
    monkeypatch.chdir(folder)
    with hosted("--seats", "ann", "--journal", folder / "class.journal") as host:
        before = set(folder.rglob("*"))
        found = json.loads(python(folder, "-m", "support.walled", *[invitation(host, "ann")] * seated))
        assert set(folder.rglob("*")) == before
    listings = {"theme_files", "shelf"}  # they look for the user's own themes and lessons, and go on without
    assert [each for each in found["struck"] if listings.isdisjoint(each[1])] == []
    assert list(private_home.iterdir()) == []
    assert {"palette", "command", "choose_theme", "copy", "glossary"} <= set(found["tried"]) < set(actions())
    assert ("lessons" in found["tried"]) != seated
    assert not {"save", "export", "open_file", "progress", "hand_in"} & set(found["tried"])
    assert all("No file can be opened" in said or (seated and "A seat" in said) for said in found["said"])
