"""``ladderlab run``: plays a script and prints its event log, as text or as JSON Lines."""

import sys
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from ladderlab.engine.desk.export import check_export_name, event_row, export_events, export_trades, json_line
from ladderlab.engine.desk.opening import open_script
from ladderlab.engine.desk.saving import save_script
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.events import Event
from ladderlab.engine.training.checking import transcript
from ladderlab.engine.training.kinds import is_guided
from ladderlab.engine.training.lesson import read_lesson
from ladderlab.engine.training.stage import Overrule
from ladderlab.tui.cli import FAILED, FINE, warn
from ladderlab.tui.cli.scripts import (
    check_outputs,
    drift_problem,
    event_text,
    failure_line,
    refuse_case,
    report_notices,
    script_parser,
)

_SLICE = 1_000


def main(argv: list[str]) -> int:
    parser = script_parser("run")
    parser.add_argument("file", metavar="FILE", type=Path, help="a script")
    parser.add_argument("--json", action="store_true", help="print JSON Lines, an event a line")
    parser.add_argument(
        "--events", metavar="OUT", type=Path, help="also write every event to a .csv or .jsonl"
    )
    parser.add_argument(
        "--trades", metavar="OUT", type=Path, help="also write the trades to a .csv or .jsonl"
    )
    parser.add_argument("--save", metavar="OUT", type=Path, help="also save it as a script, with its results")
    options = parser.parse_args(argv)
    wanted = ((options.events, export_events), (options.trades, export_trades))
    exports = [(path, export) for path, export in wanted if path]
    for path, _ in exports:
        check_export_name(path)
    check_outputs(options.save or options.file, [options.events, options.trades])
    refuse_case(options.file)
    line = _json if options.json else _text
    if is_guided(options.file):
        if exports or options.save:
            raise InputError("a lesson or a demo may have several markets, so use --json", str(options.file))
        events, problems = transcript(read_lesson(options.file), Overrule(options.rulebook, options.seed))
        sys.stdout.writelines(map(line, events))
        for problem in problems:
            warn(failure_line(problem))
        return FAILED if problems else FINE
    with closing(open_script(options.file, options.rulebook, options.seed)) as session:
        _play(session, line)
        report_notices(session, options.file)
        if drift := drift_problem(session):
            warn(failure_line(drift))
        for path, export in exports:
            export(session, path)
        if options.save:
            save_script(session, options.save)
        return FAILED if session.problems or drift else FINE


def _play(session: Session, line: Callable[[Event], str]) -> None:
    """A failed expectation is reported and the script goes on; a statement that cannot be played ends it."""
    events = session.log.tap = []
    problems = session.log.problems
    while session.next_act() is not None or not session.settled:
        known = problems.count
        if session.settle(_SLICE):
            session.play_act(_SLICE)
        if problems.count > known:
            events.pop()  # its note, which standard error carries instead
        sys.stdout.writelines(map(line, events))
        events.clear()
        if problems.count > known:
            warn(failure_line(problems.items[known]))


def _json(event: Event) -> str:
    return json_line(event_row(event))


def _text(event: Event) -> str:
    return f"{format_time(event.time)}  {event.kind:9}  {event_text(event)}\n"
