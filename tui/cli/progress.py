"""``ladderlab progress``: prints or exports the report on a learner's lessons, drills and exercises."""

from pathlib import Path

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.files.safety import printable
from ladderlab.engine.training.hand_in import write_hand_in
from ladderlab.engine.training.progress import Progress, all_records, choice_problem, read_record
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
    options = parser.parse_args(argv)
    records, problems = all_records() if options.all else ([], [])
    if options.files:
        records = [read_record(path) for path in options.files]
    for problem in problems:
        warn(problem)
    if not records and not problems:
        records = [_record_of(options.learner)]
    if options.hand_in:
        for record in records:
            print(printable(f"Hand in this file for {record.learner}: {write_hand_in(record, Path.cwd())}"))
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
