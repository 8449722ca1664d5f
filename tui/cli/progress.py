"""``ladderlab progress``: prints or exports the report on a learner's lessons, drills and exercises."""

from pathlib import Path

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.files.safety import printable
from ladderlab.engine.training.hand_in import write_hand_in
from ladderlab.engine.training.progress import (
    Progress,
    all_records,
    choice_problem,
    is_login_name,
    read_record,
)
from ladderlab.engine.training.report import export_report, report_text
from ladderlab.engine.training.results import Record
from ladderlab.tui.cli import FINE, UNUSABLE, command_parser, warn


def main(argv: list[str]) -> int:
    parser = command_parser("progress")
    whose = parser.add_mutually_exclusive_group()
    whose.add_argument("--learner", metavar="NAME", help="another than the current learner")
    whose.add_argument("--all", action="store_true", help="every learner on this computer")
    whose.add_argument(
        "--files", metavar="FILE", nargs="+", type=Path, help="progress files from other computers"
    )
    parser.add_argument("--output", metavar="OUT", type=Path, help="write it to a .txt or .csv file")
    parser.add_argument("--hand-in", action="store_true", help="write one file here, for the instructor")
    parser.add_argument("--as", dest="name", metavar="NAME", help="the name to hand it in under")
    options = parser.parse_args(argv)
    if options.name is not None and (not options.hand_in or options.all or options.files):
        raise InputError("--as names one learner's file: use it with --hand-in, and without --all or --files")
    records, problems = all_records() if options.all else ([], [])
    if options.files:
        records = [read_record(path) for path in options.files]
    for problem in problems:
        warn(problem)
    if not records and not problems:
        records = [_record_of(options.learner)]
    if options.hand_in:
        for record in records:
            path = write_hand_in(record, Path.cwd(), options.name)
            print(printable(f"Hand in this file for {options.name or record.learner}: {path}"))
            if options.name is None and is_login_name(record.learner):
                print("That is your login name. If your instructor knows you by another, add: --as NAME")
    elif records and options.output:
        export_report(records, options.output)
    else:
        print(report_text(records), end="")
    return UNUSABLE if problems else FINE


def _record_of(learner: str | None) -> Record:
    if problem := choice_problem():
        warn(problem)
    progress = Progress(learner)
    if not progress.path.exists() and progress.path != Progress().path:
        near = suggestion(progress.learner, (record.learner for record in all_records()[0]))
        raise InputError(f"there is no learner '{progress.learner}'{near}")
    return progress.read()
