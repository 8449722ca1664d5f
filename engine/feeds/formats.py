"""Tells what each file holds, and joins the files of one recording into a single stream of records."""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from ladderlab.engine.feeds.lines import sample
from ladderlab.engine.feeds.readers import databento, lobster, lobster_files, pitch, taq
from ladderlab.engine.feeds.readers.figures import shown
from ladderlab.engine.feeds.readers.table import Sheet, Table
from ladderlab.engine.feeds.records import Reading, Record
from ladderlab.engine.feeds.unpacking import Packed, contents
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import time_of_day
from ladderlab.engine.model.commands import DEFAULT_SYMBOL, OpenNow

MAX_FILES = 20

TAQ, LOBSTER, DATABENTO, PITCH = "TAQ", "LOBSTER", "Databento MBO", "Cboe PITCH"

_OPEN = time_of_day("09:30")
# In the order of trying: the stricter a format's signs, the earlier it comes.
_TABLES = (
    (DATABENTO, "orders", databento.find),
    (LOBSTER, "messages", lobster_files.find_messages),
    (LOBSTER, "book", lobster_files.find_book),
    (TAQ, "quotes", taq.find_quotes),
    (TAQ, "trades", taq.find_trades),
)


class Part(NamedTuple):
    """A file whose format is known."""

    file: Packed
    format: str
    holds: str
    table: Table | None = None
    first_line: int = 0
    """Where the messages begin, in a file that is no table."""


def identify(file: Packed) -> Part:
    """Raises InputError for a file in no known format."""
    head = sample(file)
    if first_line := pitch.first_message(head):
        return Part(file, PITCH, "messages", None, first_line)
    sheet = Sheet(file, head)
    for format, holds, find in _TABLES:
        if table := find(sheet):
            return Part(file, format, holds, table)
    number, text = head[0]
    what = "is not text" if "\0" in text or text.count("\ufffd") > 3 else f"begins with {shown(text)}"
    formats = f"{TAQ} with its header, {LOBSTER}, {DATABENTO} or {PITCH}"
    raise InputError(f"is not a recording in a known format ({formats}): it {what}", file.name, number)


def gather(paths: Sequence[Path]) -> list[Part]:
    """The parts of one recording, with any that belong to it and lie beside them. Raises InputError."""
    if not 0 < len(paths) <= MAX_FILES:
        raise InputError(f"a recording has 1 to {MAX_FILES} files, not {len(paths)}")
    parts = [part for path in paths for part in _parts_in(path)]
    places = [(part.file.path.resolve(), part.file.member) for part in parts]
    for index, part in enumerate(parts):
        if part.format != parts[0].format:
            cause = f"is {part.format}, and cannot be played with {parts[0].format} ({parts[0].file.name})"
            raise InputError(cause, part.file.name)
        if places[index] in places[:index]:
            raise InputError("is named twice", part.file.name)
    return _with_partners(parts) if parts[0].format == LOBSTER else parts


def _parts_in(path: Path) -> list[Part]:
    """An archive may also hold files that are no recordings, such as a README."""
    parts, errors = [], []
    for file in contents(path):
        try:
            parts.append(identify(file))
        except InputError as error:
            errors.append((".csv" not in file.basename.lower(), error))
    errors = [(aside, error) for aside, error in errors if not (aside and parts)]
    if errors:
        raise min(errors, key=lambda entry: entry[0])[1]
    return parts


def _with_partners(parts: list[Part]) -> list[Part]:
    """LOBSTER's files in pairs: each message file, then its book file if there is one."""
    if sorted(part.holds for part in parts) == ["book", "messages"]:
        return sorted(parts, key=attrgetter("holds"), reverse=True)
    groups: dict[str, list[Part]] = {}
    for part in parts:
        groups.setdefault(lobster_files.stem(part.file), []).append(part)
    paired = []
    for group in groups.values():
        if len(group) == 1:
            group.extend(_partner(group[0]))
        group.sort(key=attrgetter("holds"), reverse=True)
        if group[0].holds == "book":
            raise InputError("is a LOBSTER book file; name its message file too", group[0].file.name)
        if [part.holds for part in group[1:]] not in ([], ["book"]):
            raise InputError("is one LOBSTER file too many: name messages and one book", group[-1].file.name)
        paired += group
    return paired


def _partner(part: Part) -> list[Part]:
    for path in lobster_files.partners(part.file.path):
        with suppress(InputError):  # the notice that there is no book file covers it
            others = [other for other in _parts_in(path) if other.format == LOBSTER]
            return [other for other in others if other.holds != part.holds][:1]
    return []


def stream(parts: list[Part], reading: Reading) -> Iterator[Record]:
    """The records of all parts, merged by time."""
    if parts[0].format == TAQ:
        return _merged(taq.read(_tables(parts, "trades"), _tables(parts, "quotes"), reading))
    if parts[0].format == LOBSTER:
        streams = list(_lobster_streams(parts, reading))
    elif parts[0].format == DATABENTO:
        streams = [databento.read(table, reading) for table in _tables(parts, "orders")]
    else:
        streams = [pitch.read(part.file, part.first_line, reading) for part in parts]
    return _opened(_merged(streams))


def _tables(parts: Iterable[Part], holds: str) -> list[Table]:
    return [part.table for part in parts if part.table and part.holds == holds]


def _lobster_streams(parts: list[Part], reading: Reading) -> Iterator[Iterator[Record]]:
    symbols: set[str] = set()
    for index, part in enumerate(parts):
        if not part.table or part.holds != "messages":
            continue
        symbol = lobster_files.ticker(part.file) or next(iter(reading.symbols), DEFAULT_SYMBOL)
        if symbol in symbols:
            raise InputError(f"is a second message file for {symbol}; play one at a time", part.file.name)
        symbols.add(symbol)
        if reading.symbols and symbol not in reading.symbols:
            continue
        book = next(iter(_tables(parts[index + 1 : index + 2], "book")), None)
        if book is None:
            lack = "no usable book file is beside it, so orders from before it began are missing"
            reading.remarks.append(str(InputError(lack, part.file.name)))
        yield lobster.read(part.table, book, symbol, f"~{symbol}-" if index else "~", reading)


def _merged(streams: list[Iterator[Record]]) -> Iterator[Record]:
    return streams[0] if len(streams) == 1 else heapq.merge(*streams, key=attrgetter("time"))


def _opened(records: Iterator[Record]) -> Iterator[Record]:
    """An order feed has no listing venue to wait for: a symbol opens with its first record from 9:30."""
    opened: set[str] = set()
    early = False
    for record in records:
        if record.time < _OPEN:
            early = True
        elif early and record.symbol not in opened:
            opened.add(record.symbol)
            record = record._replace(commands=(OpenNow(record.symbol), *record.commands))
        yield record
