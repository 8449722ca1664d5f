"""``ladderlab report``: the people's fills and accounts in a script or a journal."""

import json
from pathlib import Path

from ladderlab.engine.desk.export import check_export_name, export_fills
from ladderlab.engine.desk.reporting import Report, reported
from ladderlab.engine.desk.results import results_json, results_lines
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.training.kinds import is_guided
from ladderlab.tui.cli import FINE, command_parser, warn
from ladderlab.tui.cli.scripts import check_outputs


def main(argv: list[str]) -> int:
    parser = command_parser("report")
    parser.add_argument("file", metavar="FILE", type=Path, help="a script, or a journal")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--branch", metavar="N", type=int, help="the end of that branch of a journal")
    parser.add_argument("--fills", metavar="OUT", type=Path, help="also write the fills to a .csv or .jsonl")
    options = parser.parse_args(argv)
    if options.fills:
        check_export_name(options.fills)
    check_outputs(options.file, [options.fills])
    if is_guided(options.file):
        raise InputError(
            "is a lesson or a demo, which may have several markets: try 'run'", str(options.file)
        )
    with reported(options.file, options.branch) as found:
        print(json.dumps(results_json(found.results)) if options.json else _text(options.file, found))
        for notice in found.notices:
            warn(notice)
        if options.fills:
            export_fills(found.results.fills, options.fills, found.session)
    return FINE


def _text(path: Path, found: Report) -> str:
    source = f"as ladderlab {found.results.release} recorded it" if found.recorded else "as it plays today"
    return "\n".join((printable(f"{path}, {source}"), "", *results_lines(found.results)))
