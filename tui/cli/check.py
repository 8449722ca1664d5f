"""``ladderlab check``: plays scripts and says, in a line for each, whether their expectations hold.

A lesson or a demo is played with its model answers, and each wrong answer must fail.
"""

import os
from contextlib import closing
from pathlib import Path

from ladderlab.engine.desk.history import Problem
from ladderlab.engine.desk.opening import open_script
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.training.checking import first_problem
from ladderlab.engine.training.kinds import is_guided
from ladderlab.engine.training.lesson import read_lesson
from ladderlab.engine.training.library import scripts_in
from ladderlab.engine.training.stage import Overrule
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
        for path in scripts_in(Path(name)) or [Path(name)]:
            try:
                status = max(status, _check(path, options.rulebook, options.seed))
            except InputError as error:
                report(error)
                status = UNUSABLE
    return status


def _check(path: Path, rulebook: str | None, seed: int | None) -> int:
    if os.path.isdir(path):
        raise InputError("there are no .lab scripts in this folder", str(path))
    if is_guided(path):
        problem = first_problem(read_lesson(path), Overrule(rulebook, seed))
    else:
        problem = _first_in_script(path, rulebook, seed)
    if problem:
        origin = "" if problem.file == str(path) else f" (included by {printable(str(path))})"
        print(failure_line(problem) + origin)
        return FAILED
    print(f"ok {printable(str(path))}")
    return FINE


def _first_in_script(path: Path, rulebook: str | None, seed: int | None) -> Problem | None:
    with closing(open_script(path, rulebook, seed)) as session:
        while not session.log.problems.count and session.play_act():
            pass
        report_notices(session, path)
        return next(iter(session.problems), None)
