"""``ladderlab compare``: plays a script twice with one thing changed, and prints what differs."""

import shutil
import textwrap
from collections.abc import Iterator
from contextlib import closing
from itertools import zip_longest
from pathlib import Path

from ladderlab.engine.desk.opening import open_script
from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.files.safety import printable
from ladderlab.engine.insight.change import read_change
from ladderlab.engine.insight.comparison import Comparison
from ladderlab.engine.insight.tally import tally
from ladderlab.engine.model.clock import format_time
from ladderlab.tui.cli import FINE
from ladderlab.tui.cli.scripts import event_text, failure_line, report_notices, script_parser

_LABEL = 10


def main(argv: list[str]) -> int:
    parser = script_parser("compare")
    parser.add_argument("file", metavar="FILE", type=Path, help="a script; its expectations are not tested")
    parser.add_argument(
        "--against",
        metavar="CHANGE",
        required=True,
        help="another rulebook, or other instructions for one order: 'A: adjust', 'A: no post-only'",
    )
    options = parser.parse_args(argv)
    change = read_change(options.against)
    with closing(open_script(options.file, options.rulebook, options.seed)) as session:
        while session.play_act():
            pass
        for problem in session.problems:
            failure_line(problem)  # raises for a statement that could not be played
        report_notices(session, options.file)
        ids = [order.id for order in session.exchange.orders()]
        if change.order and change.order not in ids:
            near = suggestion(change.order, ids) or f"; it has {', '.join(ids[:8]) or 'none'}"
            raise InputError(f"has no order '{change.order}'{near}", str(options.file))
        comparison = Comparison(session, change)
        comparison.follow()
        print(*_report(comparison, ids), sep="\n")
    return FINE


def _report(comparison: Comparison, ids: list[str]) -> Iterator[str]:
    width = (min(130, max(70, shutil.get_terminal_size().columns)) - _LABEL - 3) // 2

    def columns(label: str, *texts: str) -> Iterator[str]:
        wrapped = (textwrap.wrap(printable(text), width) for text in texts)
        for number, (left, right) in enumerate(zip_longest(*wrapped, fillvalue="")):
            yield f"{'' if number else label:{_LABEL}}{left:{width}}  {right}".rstrip()

    yield from columns("", *comparison.labels)
    if found := comparison.difference:
        yield from ("", printable(f"First difference: {found.order} at {format_time(found.place.time)}"))
        told = (" ".join(map(event_text, events)) or "Nothing happens to it." for events in found.events)
        yield from columns("", *told)
    else:
        yield from ("", "No order is priced, routed, filled or cancelled differently.")
    for id in ids:
        left, right = (tally(side, id) for side in comparison.sides)
        if left != right or id == comparison.change.order or len(ids) == 1:
            yield from ("", printable(f"Order {id}"))
            for label in left:
                mark = "*" if left[label] != right[label] else " "
                yield from columns(f"{mark} {label}", left[label], right[label])
