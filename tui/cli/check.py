"""``ladderlab check``: plays scripts and says, in a line for each, whether their expectations hold."""

import os
from contextlib import closing
from pathlib import Path

from ladderlab.engine.desk.opening import open_script
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.tui.cli import FAILED, FINE, UNUSABLE, report
from ladderlab.tui.cli.scripts import failure_line, report_notices, script_parser


def main(argv: list[str]) -> int:
    parser = script_parser("check")
    parser.add_argument(
        "paths", metavar="PATH", nargs="+", help="a script, or a folder to search for .lab files"
    )
    options = parser.parse_intermixed_args(argv)
    status = FINE
    for name in options.paths:
        for path in _scripts(Path(name)):
            try:
                status = max(status, _check(path, options.rulebook, options.seed))
            except InputError as error:
                report(error)
                status = UNUSABLE
    return status


def _scripts(path: Path) -> list[Path]:
    """A folder's scripts, at any depth, leaving out hidden files and folders. Otherwise the path itself."""
    found = []
    for folder, folders, names in os.walk(path):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found += [Path(folder, name) for name in names if name.lower().endswith(".lab") and name[0] != "."]
    return sorted(found) or [path]


def _check(path: Path, rulebook: str | None, seed: int | None) -> int:
    if os.path.isdir(path):
        raise InputError("there are no .lab scripts in this folder", str(path))
    with closing(open_script(path, rulebook, seed)) as session:
        while not session.log.problems.count and session.play_act():
            pass
        report_notices(session, path)
        if session.problems:
            problem = session.problems[0]
            origin = "" if problem.file == str(path) else f" (included by {printable(str(path))})"
            print(failure_line(problem) + origin)
            return FAILED
    print(f"ok {printable(str(path))}")
    return FINE
