"""Tells what each file holds, and joins the files of one recording into a single stream of records."""

import heapq
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from ladderlab.engine.feeds import cuts
from ladderlab.engine.feeds.lines import first_block, sample
from ladderlab.engine.feeds.readers import (
    columns,
    databento,
    iex,
    itch,
    lobster,
    lobster_files,
    passes,
    pcap,
    pitch,
    tables,
)
from ladderlab.engine.feeds.readers.depth import QUEUE_MODEL
from ladderlab.engine.feeds.readers.figures import shown
from ladderlab.engine.feeds.readers.table import Ending, Sheet, Table
from ladderlab.engine.feeds.records import Book, Reading, Record
from ladderlab.engine.feeds.unpacking import Packed, contents
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import time_of_day
from ladderlab.engine.model.commands import DEFAULT_SYMBOL, Declare, OpenNow

MAX_FILES = 20

TAQ, TABLE, LOBSTER, PITCH, ITCH = "TAQ", "Table", "LOBSTER", "Cboe PITCH", "Nasdaq ITCH"
WHOLE_MARKET = (ITCH, iex.TOPS, iex.DEEP)

_OPEN = time_of_day("09:30")
_NAMED_COLUMNS = (TAQ, TABLE)
_DATABENTO = (databento.MBO, databento.MBP, databento.TRADES)
_BOOKS = dict.fromkeys((iex.TOPS, iex.DEEP, databento.MBP), Book.LEVELS) | {databento.TRADES: Book.NONE}
_KNOWN = f"a table of quotes, trades or levels with its header, Databento, {ITCH}, IEX, {LOBSTER} or {PITCH}"
_MODELS = {
    Book.LEVELS: QUEUE_MODEL,
    Book.NONE: "This feed has trades and no quotes: nothing can be taken, and an order fills only when a "
    "trade is at a worse price",
}


class Part(NamedTuple):
    """A file whose format is known."""

    file: Packed
    format: str
    holds: str = ""
    table: Table | None = None
    first_line: int = 0
    """Where the messages begin, in a text file that is no table."""
    heading: cuts.Heading | None = None
    """For a cut, which keeps the name of the format that it came from."""

    @property
    def start(self) -> int:
        return self.heading.start if self.heading else 0


def identify(file: Packed) -> Part:
    """Raises InputError for a file in no known format. Formats with stricter signs are tried first."""
    block = first_block(file)
    if pcap.is_capture(block):
        return Part(file, iex.feed_in(file))
    if itch.is_itch(block):
        return Part(file, ITCH)
    if itch.is_older(block):
        raise InputError("is Nasdaq ITCH 4; only version 5.0 is read", file.name)
    if block[257:262] == b"ustar":
        raise InputError("is a tar archive; unpack it first, or use gzip, zip or zstd alone", file.name)
    head = sample(file)
    if heading := cuts.heading_of(file, head):
        return Part(file, heading.format, heading=heading)
    if first_line := pitch.first_message(head):
        return Part(file, PITCH, first_line=first_line)
    if part := _table_in(Sheet(file, head)):
        return part
    number, text = head[0]
    what = "is not text" if "\0" in text or text.count("\ufffd") > 3 else f"begins with {shown(text)}"
    raise InputError(f"is not a recording in a known format ({_KNOWN}): it {what}", file.name, number)


def _table_in(sheet: Sheet) -> Part | None:
    file = sheet.file
    columns.refuse_bars(sheet)
    if found := databento.find(sheet):
        return Part(file, found[0], table=found[1])
    if table := lobster_files.find_named_messages(sheet):
        return Part(file, LOBSTER, "messages", table)
    if not (found := columns.find(sheet, strict=False)):
        if table := lobster_files.find_messages(sheet):
            return Part(file, LOBSTER, "messages", table)
        if table := lobster_files.find_book(sheet):
            return Part(file, LOBSTER, "book", table)
        found = columns.find(sheet, strict=True)
    return found and Part(file, TAQ if columns.is_taq(found[1]) else TABLE, *found)


def gather(paths: Sequence[Path]) -> list[Part]:
    """The parts of one recording, with any that belong to it and lie beside them. Raises InputError."""
    if not 0 < len(paths) <= MAX_FILES:
        raise InputError(f"a recording has 1 to {MAX_FILES} files, not {len(paths)}")
    parts = [part for path in paths for part in _parts_in(path)]
    places = [(part.file.path.resolve(), part.file.member) for part in parts]
    for index, part in enumerate(parts):
        if index and (part.heading or parts[0].heading):
            raise InputError(
                "a cut is played alone: cut all the files of a recording at once", part.file.name
            )
        if part.format != parts[0].format and not {part.format, parts[0].format} <= set(_NAMED_COLUMNS):
            cause = f"is {part.format}, and cannot be played with {parts[0].format} ({parts[0].file.name})"
            raise InputError(cause, part.file.name)
        if places[index] in places[:index]:
            raise InputError("is named twice", part.file.name)
    return _with_partners(parts) if parts[0].format == LOBSTER and parts[0].table else parts


def _parts_in(path: Path) -> list[Part]:
    """An archive may also hold files that are no recordings, such as a README or Databento's symbology."""
    parts, errors = [], []
    for file in contents(path):
        try:
            parts.append(identify(file))
        except InputError as error:
            name = file.basename.lower()
            errors.append(
                (not re.search(r"\.(csv|dbn|parquet)", name) or name.startswith("symbology"), error)
            )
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


def book_of(parts: list[Part]) -> Book:
    if parts[0].heading:
        return parts[0].heading.book
    if parts[0].format not in _NAMED_COLUMNS:
        return _BOOKS.get(parts[0].format, Book.ORDERS)
    held = {part.holds for part in parts}
    if not held.isdisjoint(tables.ONE_BOOK):
        return Book.LEVELS
    if columns.NBBO in held:
        return Book.NBBO
    return Book.VENUES if any(part.table and "venue" in part.table.columns for part in parts) else Book.NONE


def stream(parts: list[Part], reading: Reading) -> Iterator[Record]:
    """The records of all parts, merged by time. Raises InputError, now or as it is read."""
    book, hints = book_of(parts), reading.hints
    records = _merged(_streams(parts, reading))
    if book in _MODELS:
        reading.assume(_MODELS[book])
    if (hints.sizes or hints.zone) and (parts[0].format not in _NAMED_COLUMNS or parts[0].heading):
        reading.remark("This recording's sizes and time zone are known, so those that you gave are not used")
    if book is not Book.VENUES and not parts[0].heading:
        records = _opened(records)
    return _with_lot(records, hints.lot) if hints.lot else records


def symbols(part: Part, reading: Reading) -> Iterator[str | None]:
    """The symbol of each record that counts towards being busy, in file order, as quickly as can be."""
    if part.table and part.format != LOBSTER:
        reader = (databento if part.format in _DATABENTO else passes).symbol_reader(part.table, reading)
        return part.table.rows(reading.lines(part.file), reader, Ending())
    if part.format in WHOLE_MARKET and not part.heading:
        return (itch.symbols if part.format == ITCH else iex.symbols)(part.file, reading)
    return (record.symbol for each in _streams([part], reading) for record in each if record.commands)


def nothing_to_play(parts: list[Part], reading: Reading, when: str = "") -> InputError:
    cause = f"has no records for {', '.join(reading.symbols)}" if reading.symbols else "has no records"
    cause += f" on {reading.hints.date}{when}" if reading.hints.date else when
    if any("cut off" in remark for remark in reading.remarks):
        cause += " before the place where it is cut off"
    elif reading.remarks:
        cause += f". {reading.remarks[0]}"
    return InputError(cause, parts[0].file.name)


def _streams(parts: list[Part], reading: Reading) -> list[Iterator[Record]]:
    format = parts[0].format
    if parts[0].heading:
        return [cuts.read(parts[0].file, reading)]
    if format in _NAMED_COLUMNS:
        return tables.read([(part.holds, part.table) for part in parts if part.table], reading)
    if format == LOBSTER:
        return list(_lobster_streams(parts, reading))
    if format in _DATABENTO:
        return list(databento.read(format, _tables(parts, ""), reading))
    if format == PITCH:
        return [pitch.read(part.file, part.first_line, reading) for part in parts]
    if format == ITCH and len(parts) > 1:
        raise InputError(
            "is a second ITCH file, and each is a whole day; play one at a time", parts[1].file.name
        )
    return [(itch.read if format == ITCH else iex.read)(part.file, reading) for part in parts]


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
    """Without the listing venue's quotes to wait for, a symbol opens with its first record from 9:30."""
    opened: set[str] = set()
    early = False
    for record in records:
        if not record.symbol:
            pass
        elif record.time < _OPEN:
            early = True
        elif early and record.symbol not in opened:
            opened.add(record.symbol)
            record = record._replace(commands=(OpenNow(record.symbol), *record.commands))
        yield record


def _with_lot(records: Iterator[Record], lot: int) -> Iterator[Record]:
    told: set[str] = set()
    for record in records:
        if record.symbol and record.symbol not in told:
            told.add(record.symbol)
            record = record._replace(commands=(Declare(record.symbol, lot=lot), *record.commands))
        yield record
