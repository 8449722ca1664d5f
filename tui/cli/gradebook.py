"""``ladderlab gradebook``: a class's results in one table, from handed-in files or from its seats."""

import shutil
from pathlib import Path

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.training.gradebook import files_in, gradebook_csv, gradebook_text, namesakes
from ladderlab.engine.training.hand_in import class_folder
from ladderlab.engine.training.progress import all_records
from ladderlab.engine.training.report import export_report
from ladderlab.tui.cli import FINE, UNUSABLE, command_parser, warn


def main(argv: list[str]) -> int:
    parser = command_parser("gradebook")
    handed = "files that learners handed in, or folders of them; the seats of markets hosted here are added"
    parser.add_argument("paths", metavar="PATH", nargs="*", type=Path, help=handed)
    parser.add_argument("--no-seats", action="store_true", help="leave out the seats of markets hosted here")
    parser.add_argument("-o", "--output", metavar="OUT", type=Path, help="write it to a .csv or .txt file")
    options = parser.parse_args(argv)
    seated = [] if options.no_seats else sorted(class_folder().glob("*.json"))
    files = files_in(options.paths)
    records, problems = all_records([*files, *seated])
    if not records and not problems:
        raise InputError(
            "there are no results yet: host a case, or name the files that learners made with "
            "'ladderlab progress --hand-in'"
        )
    if records and options.output:
        export_report(records, options.output, gradebook_text, gradebook_csv)
        print(printable(f"Wrote {options.output}: {len(records)} learner{'s' * (len(records) != 1)}."))
    elif records:
        print(gradebook_text(records, shutil.get_terminal_size((120, 0)).columns), end="", flush=True)
    for warning in (*namesakes(files), *(f"Left out: {problem}" for problem in problems)):
        warn(warning)  # last, so that a long table does not scroll it away
    return UNUSABLE if problems else FINE
