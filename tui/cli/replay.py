"""``ladderlab replay``: plays a recorded market through the engine, and prints its book or a summary."""

import argparse
import sys
from collections import Counter, deque
from collections.abc import Callable, Iterator
from contextlib import closing
from decimal import Decimal
from functools import lru_cache

from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.feeds.recorded import Recording, open_recording
from ladderlab.engine.feeds.records import PER_SHARE, Book, Record
from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.commands import Advance, Command
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.rulebooks.books import DEFAULT_RULEBOOK, RULEBOOKS
from ladderlab.tui.cli import FINE, warn
from ladderlab.tui.cli.recordings import Bar, add_recording_options, chosen_symbols, hints_of

MAX_LEVELS = 1000

_COLUMNS = ("bid", "bid_size", "ask", "ask_size")
_LISTED_BESIDE_ROWS = 10  # how many symbols' volumes the summary lists when it is not the main output


def main(argv: list[str]) -> int:
    options = _parser().parse_intermixed_args(argv)
    if options.rulebook not in RULEBOOKS:
        raise InputError(
            f"there is no rulebook '{options.rulebook}'{suggestion(options.rulebook, RULEBOOKS)}"
        )
    symbols, rows = (
        chosen_symbols(options.files, options.symbols, needed=False),
        options.top or options.levels,
    )
    with (
        Bar("Playing", shown=not (rows and sys.stdout.isatty())) as bar,
        closing(open_recording(options.files, symbols, options.start, hints_of(options), bar)) as recording,
    ):
        replay = Replay(recording, options.rulebook)
        if rows:
            _print_rows(replay, options.levels or 1)
        else:
            deque(replay.play(), 0)
    if rows:
        warn("\n".join(replay.summary(_LISTED_BESIDE_ROWS)))
        if len(replay.volumes) > 1:
            warn("Each row shows the symbol of its own record; choose one with --symbols")
    else:
        print("\n".join(replay.summary()))
    if recording.error:
        raise recording.error
    return FINE


class Replay:
    """A recording playing into an exchange of its own."""

    def __init__(self, recording: Recording, rulebook: str) -> None:
        self.recording = recording
        self.exchange = Exchange(rulebook, start=recording.first_time)
        self.volumes = Counter[str]()
        """The shares executed from the start time on, for every symbol played, in `PER_SHARE`."""
        self._counting = False

    def play(self) -> Iterator[Record]:
        """Play every record; yields each from the start time on."""
        recording, exchange = self.recording, self.exchange
        while record := recording.upcoming():
            self._counting = self._counting or record.time >= recording.first_time
            if record.time > exchange.time:
                exchange.apply(Advance(record.time))
            played = recording.played
            recording.step(exchange, self._send)
            if self._counting and recording.played > played:
                self.volumes[record.symbol] += record.fraction
                yield record

    def summary(self, most: int | None = None) -> Iterator[str]:
        recording, volumes = self.recording, self.volumes
        names = ", ".join(volumes) if 0 < len(volumes) <= 3 else f"{len(volumes):,} symbols"
        times = f"{format_time(recording.first_time)} to {format_time(self.exchange.time)}"
        records = "1 record" if recording.played == 1 else f"{recording.played:,} records"
        yield f"{recording.format}: {records}, {names}, {times}"
        traded = sorted((name for name in volumes if volumes[name]), key=lambda name: (-volumes[name], name))
        yield "Executed volume:" if traded else "Executed volume: none"
        listed = traded[:most]
        width = max(map(len, listed), default=0)
        yield from (f"  {name:{width}} {Decimal(volumes[name]) / PER_SHARE:f}" for name in listed)
        if len(listed) < len(traded):
            yield f"  and {len(traded) - len(listed):,} more"
        yield from (notice for notice in recording.notices() if notice != str(recording.error))

    def _send(self, command: Command) -> list[Event]:
        events = self.exchange.apply(command)
        for event in events:
            if event.reason.kind is Kind.PRINT and self._counting:
                self.volumes[event.symbol] += event.figures["qty"] * PER_SHARE
        return events


def _print_rows(replay: Replay, levels: int) -> None:
    if levels > 1 and not replay.recording.has_orders:
        raise InputError("--levels needs a feed of orders or levels: this one has only venues' best prices")
    deeper = (f"{column}_{level}" for level in range(2, levels + 1) for column in _COLUMNS)
    write, exchange, row = sys.stdout.write, replay.exchange, _row_writer(replay, levels)
    write(",".join(("time", *_COLUMNS, *deeper)) + "\n")
    # A level's stamp is that of the event behind it, and IEX's run back; the clock cannot.
    stamped, first = replay.recording.book is Book.LEVELS, replay.recording.first_time
    for record in replay.play():
        if not record.aside:
            time = max(record.time, first) if stamped else exchange.time
            write(f"{format_time(time)},{row(record.symbol)}\n")


def _row_writer(replay: Replay, levels: int) -> Callable[[str], str]:
    exchange, has_orders = replay.exchange, replay.recording.has_orders

    def top(symbol: str) -> str:
        view = exchange.view(symbol)
        bid, bid_size, ask, ask_size = view.top() if has_orders else view.nbbo()
        return f"{_side(bid, bid_size)},{_side(ask, ask_size)}"

    def depth(symbol: str) -> str:
        cells = [","] * (2 * levels)
        for column, sign in enumerate((1, -1)):
            for level, (price, shares) in enumerate(exchange.view(symbol).displayed(sign, levels)):
                cells[2 * level + column] = _side(price, shares)
        return ",".join(cells)

    return top if levels == 1 else depth


@lru_cache(4096)
def _side(price: int | None, size: int) -> str:
    return "," if price is None else f"{format_price(price)},{size}"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ladderlab replay",
        description="Play a recorded market through the engine: TAQ or any table of quotes, trades or "
        "levels, Databento, Nasdaq ITCH, IEX, LOBSTER or Cboe PITCH; plain, gzip, zip or zstd. Prints a "
        "summary, or with --top a row after each record.",
    )
    add_recording_options(parser, "play")
    add = parser.add_argument
    add("--top", action="store_true", help="print CSV: the NBBO of quotes, or else the best displayed prices")
    add("--levels", metavar="N", type=_levels, help="as --top, with N prices a side, for orders or levels")
    add("--rulebook", metavar="NAME", type=str.lower, default=DEFAULT_RULEBOOK, help="default: %(default)s")
    return parser


def _levels(text: str) -> int:
    if not (text.isdecimal() and len(text) < 9 and 1 <= int(text) <= MAX_LEVELS):
        raise argparse.ArgumentTypeError(f"needs a whole number from 1 to {MAX_LEVELS}")
    return int(text)
