"""``ladderlab report``: the people's fills and accounts in a script or a journal, and their review."""

import json
from pathlib import Path

from ladderlab.engine.desk.export import check_export_name, export_fills
from ladderlab.engine.desk.reporting import Report, reported
from ladderlab.engine.desk.results import results_json, results_lines
from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.files.safety import printable
from ladderlab.engine.files.text import write_text
from ladderlab.engine.model.commands import ME
from ladderlab.engine.review.page import review_html
from ladderlab.engine.review.review import Review
from ladderlab.engine.review.reviewing import Reviewing
from ladderlab.engine.review.tables import review_text
from ladderlab.engine.training.kinds import is_guided
from ladderlab.tui.cli import FINE, command_parser, warn
from ladderlab.tui.cli.scripts import check_outputs, refuse_case


def main(argv: list[str]) -> int:
    parser = command_parser("report")
    parser.add_argument("file", metavar="FILE", type=Path, help="a script, or a journal")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--branch", metavar="N", type=int, help="the end of that branch of a journal")
    parser.add_argument("--fills", metavar="OUT", type=Path, help="also write the fills to a .csv or .jsonl")
    parser.add_argument("--review", action="store_true", help="print the review: P&L, round trips, costs")
    parser.add_argument("--html", metavar="OUT", type=Path, help="also write the review as one web page")
    parser.add_argument("--trader", metavar="NAME", help="review this trader alone")
    options = parser.parse_args(argv)
    if options.fills:
        check_export_name(options.fills)
    if options.html and options.html.suffix.lower() not in (".html", ".htm"):
        raise InputError("must end in .html", str(options.html))
    if options.review and options.json:
        raise InputError("--review is for reading and --json for programs: choose one")
    check_outputs(options.file, [options.fills, options.html])
    refuse_case(options.file)
    if is_guided(options.file):
        raise InputError(
            "is a lesson or a demo, which may have several markets: try 'run'", str(options.file)
        )
    with reported(options.file, options.branch) as found:
        reviews = _reviews(found, options.trader) if options.review or options.html or options.trader else []
        if options.html:
            write_text(options.html, review_html(reviews, options.file.name))
        if options.json:
            print(json.dumps(results_json(found.results)))
        elif options.review or options.trader:
            print(*map(review_text, reviews), sep="\n", end="")
        else:
            print(_text(options.file, found))
        for notice in found.notices:
            warn(notice)
        if options.fills:
            export_fills(found.results.fills, options.fills, found.session)
    return FINE


def _reviews(found: Report, trader: str | None) -> list[Review]:
    """A review needs the prices in between, so it comes from playing the file and not from its record."""
    session = found.session
    if session is None:
        raise InputError(f"there can be no review. {found.notices[0]}")
    if session.drift:
        warn("The review is of the session as it plays today, which is not as it was recorded.")
    traders = list(dict.fromkeys(trader for trader, _ in session.accounts()))
    if trader is not None and trader not in traders:
        raise InputError(f"'{trader}' made no trade{suggestion(trader, traders)}")
    chosen = traders or [ME] if trader is None else [trader]
    return list(map(Reviewing(session, chosen).review, chosen))


def _text(path: Path, found: Report) -> str:
    source = f"as ladderlab {found.results.release} recorded it" if found.recorded else "as it plays today"
    return "\n".join((printable(f"{path}, {source}"), "", *results_lines(found.results)))
