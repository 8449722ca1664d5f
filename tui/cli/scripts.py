"""What the commands that play scripts have in common: their options, and how a problem is reported."""

import argparse
import os
from collections.abc import Iterable
from pathlib import Path

from ladderlab.engine.desk.history import Problem
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.model.events import Event
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.script.market import read_rulebook, read_seed
from ladderlab.engine.script.words import Words
from ladderlab.engine.training.kinds import is_case
from ladderlab.tui.cli import command_parser, warn


def script_parser(command: str) -> argparse.ArgumentParser:
    parser = command_parser(command)
    rulebooks = ", ".join(RULEBOOKS)
    parser.add_argument(
        "--rulebook", metavar="NAME", type=_rulebook, help=f"overrule the script's: {rulebooks}"
    )
    parser.add_argument("--seed", metavar="N", type=seed_number, help="overrule the script's seed")
    return parser


def event_text(event: Event) -> str:
    return printable(event.text) + f"  [Rule {event.citation}]" * bool(event.rule)


def failure_line(problem: Problem) -> str:
    """For a failed expectation. Raises InputError for a statement that could not be carried out."""
    if problem.error:
        raise InputError(problem.cause, problem.file, problem.line)
    return f"FAIL {problem}"


def report_notices(session: Session, path: Path) -> None:
    """Say what there is to say of the script's recording. Raises InputError if a fault cut its play short."""
    error = session.recording.error if session.recording else None
    for notice in session.notices():
        if notice not in (str(error), session.drift and session.drift.text):
            warn(InputError(notice, str(path)))
    if error:
        raise error


def drift_problem(session: Session) -> Problem | None:
    """How a saved script has played differently from its record, as a failed expectation."""
    drift = session.drift
    if drift is None or session.record is None:
        return drift and Problem(drift.cause, str(drift.file))
    hint = "If you have edited the script on purpose, delete its 'recorded' lines."
    return Problem(f"{drift.cause} {hint}", str(drift.file), session.record.line)


def refuse_case(path: Path) -> None:
    if is_case(path):
        how = "play it with 'ladderlab case FILE', or host it with 'ladderlab host FILE'"
        raise InputError(f"is a case: {how}", str(path))


def check_outputs(source: Path, outputs: Iterable[Path | None]) -> None:
    """Raises InputError if one would be written over another, or over the work that it comes from."""
    taken = {os.path.realpath(source): "is the script or journal itself: choose another name"}
    for path in filter(None, outputs):
        if cause := taken.get(real := os.path.realpath(path)):
            raise InputError(cause, str(path))
        taken[real] = "cannot hold two things at once: name two files"


def _rulebook(text: str) -> str:
    try:
        return read_rulebook(Words(text)).name
    except InputError as error:
        raise argparse.ArgumentTypeError(error.cause) from error


def seed_number(text: str) -> int:
    try:
        return read_seed(Words(text)).value
    except InputError as error:
        raise argparse.ArgumentTypeError(error.cause) from error
