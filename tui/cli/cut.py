"""``ladderlab cut``: takes some symbols or hours out of a large recording."""

from pathlib import Path
from shlex import quote

from ladderlab.engine.feeds.cutting import cut
from ladderlab.engine.feeds.records import Reading
from ladderlab.engine.files.safety import printable
from ladderlab.engine.model.clock import DAY, format_time
from ladderlab.tui.cli import FINE, command_parser, warn
from ladderlab.tui.cli.recordings import Bar, add_recording_options, chosen_symbols, clock_time, hints_of


def main(argv: list[str]) -> int:
    parser = command_parser("cut")
    add_recording_options(parser, "keep")
    add = parser.add_argument
    add("--to", dest="end", metavar="TIME", type=clock_time, default=DAY, help="stop after this time")
    add(
        "-o",
        "--output",
        metavar="OUT",
        type=Path,
        required=True,
        help="the recording to write, such as day.cut",
    )
    options = parser.parse_intermixed_args(argv)
    symbols = chosen_symbols(options.files, options.symbols)
    with Bar("Cutting") as bar:
        reading = Reading(symbols, hints_of(options), bar)
        counts, fault = cut(options.files, options.output, reading, options.start or 0, options.end)
    for remark in reading.assumptions + reading.remarks:
        warn(remark)
    if absent := [name for name in reading.symbols if name not in counts]:
        warn(f"There are no records for {', '.join(absent)}")
    names = ", ".join(counts) if len(counts) <= 5 else f"{len(counts):,} symbols"
    out = printable(quote(str(options.output)))
    book = f", after the book as it stood at {format_time(options.start, 0)}" if options.start else ""
    print(f"Wrote {counts.total():,} records of {names}{book}. Trade in it with: ladderlab {out}")
    if fault:
        raise fault
    return FINE
