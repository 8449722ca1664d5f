"""Opens recorded markets, and plays them into an exchange a record at a time."""

import copy
from collections import Counter
from collections.abc import Callable, Sequence
from math import gcd
from pathlib import Path
from typing import TYPE_CHECKING, Self

from ladderlab.engine.feeds import formats
from ladderlab.engine.feeds.hints import LOTS, NO_HINTS, Hints
from ladderlab.engine.feeds.lines import first_block
from ladderlab.engine.feeds.records import IRREGULARITIES, OUT_OF_ORDER, Book, Reading, Record
from ladderlab.engine.feeds.source import Send
from ladderlab.engine.feeds.spool import Chunk, Spool
from ladderlab.engine.feeds.tabulating import is_binary_table
from ladderlab.engine.feeds.unpacking import Packed, is_packed
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.commands import Command, CommandError, Declare, Quote, RecordedLevel
from ladderlab.engine.model.prices import DOLLAR, ROUND_LOT

if TYPE_CHECKING:
    from ladderlab.engine.exchange.exchange import Exchange

_DATA_SUFFIXES = (
    ".csv",
    ".tsv",
    ".psv",
    ".gz",
    ".zip",
    ".zst",
    ".dbn",
    ".parquet",
    ".pcap",
    ".pcapng",
    ".jsonl",
)
_ROUND_LOTS = {40: 125 * DOLLAR, 10: 500 * DOLLAR, 1: 5000 * DOLLAR}
"""Those of dear stocks, from half the price at which each begins, since a stock keeps its lot for months."""
_MOST_REMARKS = 10


def is_recording(path: Path) -> bool:
    """Whether the file is meant as market data, rather than as a script. It may still be unusable."""
    suffix = path.suffix.lower()
    if suffix == ".lab" or suffix in _DATA_SUFFIXES:
        return suffix != ".lab"
    try:
        file = Packed(path)
        return is_packed(path) or is_binary_table(first_block(file)) or bool(formats.identify(file))
    except InputError:
        return False


def open_recording(
    paths: Sequence[Path],
    symbols: Sequence[str] = (),
    start: int | None = None,
    hints: Hints = NO_HINTS,
    watch: Callable[[float], None] | None = None,
    pulsing: bool = False,
) -> "Recording":
    """Open the files of one recording, whatever its format. Raises InputError.

    ``symbols`` picks those to play. Records from before ``start`` are played at that time, to build the book.
    ``watch`` is given the progress, from 0 to 1, as the files are read. With ``pulsing``, a step never
    skips far through a whole market's feed, so it suits a screen; some steps then play nothing.
    """
    reading = Reading(symbols, hints, watch, pulsing)
    parts = formats.gather(paths)
    spool = Spool(formats.stream(parts, reading), reading)
    first = spool.chunk(0).records
    if not first:
        spool.close()
        raise spool.error or formats.nothing_to_play(parts, reading)
    return Recording(parts, reading, spool, first, start)


class Recording:
    """A place in a recorded market; a `Source`. Its copies share the files, and are closed with it."""

    def __init__(
        self,
        parts: list[formats.Part],
        reading: Reading,
        spool: Spool,
        first: list[Record],
        start: int | None,
    ) -> None:
        self.format = parts[0].format
        self.book = formats.book_of(parts)
        self.has_orders = self.book not in (Book.VENUES, Book.NBBO)
        """Whether it is played on our book alone, rather than as many venues' quotes."""
        self.symbols, self.hints = reading.symbols, reading.hints
        self.assumptions = reading.assumptions
        self.told = False
        """Whether the assumptions are no news, as when saved work is opened again."""
        self.paths = list(dict.fromkeys(part.file.path for part in parts))
        """Every file read, including those found beside the ones named."""
        self.first_time = max(first[0].time, start or 0, parts[0].start)
        active = {record.symbol for record in first if record.commands}
        counts = Counter(record.symbol for record in first if record.symbol in active or not active)
        # A pulse ends the first records early, so that a symbol's absence from them says nothing.
        heard = (name for name in reading.symbols if name in counts or not first[-1].symbol)
        self.symbol = next(heard, counts.most_common(1)[0][0])
        """The one to show first."""
        self.played = 0
        """How many records have been played."""
        self.irregularities: Counter[str] = Counter()
        """So far, by the keys of `IRREGULARITIES`."""
        self._reading = reading
        self._spool = spool
        self._number = self._index = 0
        self._chunk: Chunk | None = None
        self._latest = 0
        self._unheard = reading.symbols
        self._refusal: InputError | None = None

    def upcoming(self) -> Record | None:
        """The next record, with its time as recorded; None at the end."""
        records = self._current().records
        return records[self._index] if records and not self._refusal else None

    def next_time(self) -> int | None:
        record = self.upcoming()
        return record and max(record.time, self._latest, self.first_time)

    def step(self, exchange: "Exchange", send: Send) -> None:
        record = self.upcoming()
        if record is None:
            return
        time, symbol, commands, irregular, unit = record[:5]
        if not symbol:
            self._index += 1
            return
        try:
            for command in commands:
                if unit:
                    command = self._sized(command, unit, exchange, send)
                for event in send(command):
                    if event.reason.code in IRREGULARITIES:
                        self.irregularities[event.reason.code] += 1
        except CommandError as error:
            cause = f"stops at {format_time(time)}, in {symbol}: {error}"
            self._refusal = InputError(cause, str(self.paths[0]))
            return
        if irregular:
            self.irregularities[irregular] += 1
        if time < self._latest:
            self.irregularities[OUT_OF_ORDER] += 1
        else:
            self._latest = time
        if symbol in self._unheard:
            self._unheard = tuple(name for name in self._unheard if name != symbol)
        self._index += 1
        self.played += 1

    def copy(self) -> Self:
        self._spool.keep()
        twin = copy.copy(self)
        twin.irregularities = self.irregularities.copy()
        twin._chunk = None  # a checkpoint that is never used should hold no records
        return twin

    @property
    def error(self) -> InputError | None:
        """The fault at which play has stopped, if it has."""
        return None if self.upcoming() else self._refusal or self._spool.error

    def progress(self) -> float:
        """From 0 to 1."""
        records, begins, ends = self._current()
        return begins + (ends - begins) * self._index / len(records) if records else 1.0

    def notices(self) -> list[str]:
        """What the user should know so far: assumptions, faults in the files, and irregularities."""
        notices = [*(() if self.told else self.assumptions), *self._reading.remarks]
        if self.upcoming() is None:
            if self._unheard:
                notices.append(f"The recording has no records for {', '.join(self._unheard)}")
            if self._latest < self.first_time and not self.error:
                notices.append(f"The recording ends at {format_time(self._latest)}, before the start time")
        counts = self.irregularities
        notices += [f"{label}: {counts[code]:,}" for code, label in IRREGULARITIES.items() if counts[code]]
        return [*notices, str(self.error)] if self.error else notices

    def close(self) -> None:
        self._spool.close()

    def _sized(self, command: Command, unit: str, exchange: "Exchange", send: Send) -> Command:
        """Lots are of the size that the symbol has by now. Sizes in shares show what that size is."""
        if not isinstance(command, Quote | RecordedLevel):
            return command
        symbol = command.symbol
        lot = exchange.round_lot(symbol)
        if unit == LOTS and lot != ROUND_LOT:
            if isinstance(command, RecordedLevel):
                return command._replace(qty=command.qty // ROUND_LOT * lot)
            bid, ask = (size // ROUND_LOT * lot for size in (command.bid_size, command.ask_size))
            return command._replace(bid_size=bid, ask_size=ask)
        if unit != LOTS and isinstance(command, Quote) and (command.bid_size % lot or command.ask_size % lot):
            sizes, price = gcd(command.bid_size, command.ask_size), command.bid or command.ask or 0
            fits = (each for each, least in _ROUND_LOTS.items() if price >= least and not sizes % each)
            if 0 < (shown := next(fits, 0)) < lot:
                send(Declare(symbol, lot=shown))
                if len(self._reading.remarks) < _MOST_REMARKS:
                    self._reading.remark(f"{symbol}'s quotes show a round lot of {shown}; if not, give --lot")
        return command

    def _current(self) -> Chunk:
        if self._chunk is None:
            self._chunk = self._spool.chunk(self._number)
        if self._index and self._index == len(self._chunk.records):
            self._number, self._index = self._number + 1, 0
            self._chunk = self._spool.chunk(self._number)
        return self._chunk
