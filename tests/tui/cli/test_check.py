from pathlib import Path

import pytest

from ladderlab.tui.cli import main
from support.shared import SHARED, needs_shared

GOOD = "A: buy 100 @10\nexpect A resting\n"
WRONG = "A: buy 100 @10\nexpect A filled\nexpect A away\n"


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(files, *arguments):
        for name, text in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text)
        status = main(["check", *(arguments or files)])
        out, err = capsys.readouterr()
        return status, out.splitlines(), err.splitlines()

    return run


def test_a_line_for_each_script(check):
    assert check({"a.lab": GOOD}) == (0, ["ok a.lab"], [])
    assert check({"b.lab": WRONG, "a.lab": GOOD}) == (
        1,
        ["FAIL b.lab:2: expected A filled, got A resting", "ok a.lab"],
        [],
    )


def test_folders_are_searched_in_order_at_any_depth(check):
    files = {
        "d/z.lab": GOOD,
        "d/sub/B.LAB": GOOD,
        "d/notes.txt": "no",
        "d/.git/x.lab": "no",
        "d/._z.lab": "no",
    }
    assert check(files, "d") == (0, ["ok d/sub/B.LAB", "ok d/z.lab"], [])


def test_unusable_input_stops_no_other_file(check):
    files = {"typo.lab": "\nhlat", "late.lab": "halt\nat 09:00", "b.lab": WRONG, "a.lab": GOOD, "empty/x": ""}
    status, out, err = check(files, "typo.lab", "late.lab", "gone.lab", "empty", "b.lab", "a.lab")
    assert (status, [line.split()[0] for line in out]) == (2, ["FAIL", "ok"])
    assert err == [
        "typo.lab:2: 'hlat' is not a statement (did you mean 'halt'?)",
        "late.lab:2: the clock cannot be moved back: it is 10:00:00.000 already",
        "gone.lab: cannot be read: no such file or directory",
        "empty: there are no .lab scripts in this folder",
    ]


def test_a_failure_in_an_included_file_names_both(check):
    status, out, _ = check({"a.lab": "include b.lab", "b.lab": WRONG}, "a.lab")
    assert (status, out) == (1, ["FAIL b.lab:2: expected A filled, got A resting (included by a.lab)"])


def test_the_rulebook_flag_overrules_the_script(check):
    files = {"a.lab": "rulebook edgx-2018\nA: buy 100 @10 hide-not-slide\nexpect A resting"}
    assert check(files)[0] == 1
    assert check(files, "a.lab", "--rulebook", "EDGX-2015")[0] == 0


def test_a_file_s_name_stays_text(check):
    assert check({"\x1b[31m[b].lab": GOOD})[1] == ["ok \\x1b[31m[b].lab"]


@needs_shared
@pytest.mark.parametrize("case", sorted(SHARED.glob("cases/*/*.lab")), ids=lambda path: path.stem)
def test_reference_case(case, capsys):
    main(["check", str(case)])
    assert tuple(capsys.readouterr()) == (f"ok {case}\n", "")
