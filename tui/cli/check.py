"""``ladderlab check``: plays scripts and says, in a line for each, whether their expectations hold.

Saved work, a script or a journal, must also give the results that it recorded.
A lesson or a demo is played with its model answers, and each wrong answer must fail.
"""

import os
from contextlib import closing
from pathlib import Path

from ladderlab.engine.desk.history import Problem
from ladderlab.engine.desk.journal_format import is_journal
from ladderlab.engine.desk.opening import open_script
from ladderlab.engine.desk.reporting import replayed
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.training.checking import first_problem
from ladderlab.engine.training.kinds import is_case, is_guided
from ladderlab.engine.training.lesson import read_lesson
from ladderlab.engine.training.library import scripts_in
from ladderlab.engine.training.stage import Overrule
from ladderlab.tui.cli import FAILED, FINE, UNUSABLE, warn
from ladderlab.tui.cli.scripts import drift_problem, failure_line, report_notices, script_parser


def main(argv: list[str]) -> int:
    parser = script_parser("check")
    parser.add_argument(
        "paths", metavar="PATH", nargs="+", help="a script, a journal, or a folder to search for .lab files"
    )
    options = parser.parse_intermixed_args(argv)
    status = FINE
    for name in options.paths:
        for path in scripts_in(Path(name)) or [Path(name)]:
            try:
                status = max(status, _check(path, options.rulebook, options.seed))
            except InputError as error:
                warn(error)
                status = UNUSABLE
    return status


def _check(path: Path, rulebook: str | None, seed: int | None) -> int:
    if os.path.isdir(path):
        raise InputError("there are no .lab scripts in this folder", str(path))
    if is_case(path):
        from ladderlab.engine.training.cases import case, checking  # slow to import

        problem = checking.first_problem(case.read_case(path), rulebook, seed)
    elif is_guided(path):
        problem = first_problem(read_lesson(path), Overrule(rulebook, seed))
    elif is_journal(path):
        problem = _drift_in_journal(path)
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
        while not (session.log.problems.count or session.drift) and session.play_act():
            pass
        report_notices(session, path)
        if session.record and not session.drift:  # what changed is the better clue to a failed expectation
            while session.play_act():
                pass
        return drift_problem(session) or next(iter(session.problems), None)


def _drift_in_journal(path: Path) -> Problem | None:
    with closing(replayed(path)) as session:
        report_notices(session, path)
        return drift_problem(session)
