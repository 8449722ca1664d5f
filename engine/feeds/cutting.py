"""Takes some symbols or hours out of a recording, in one pass."""

import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from ladderlab.engine.feeds import cuts, formats
from ladderlab.engine.feeds.lines import first_block
from ladderlab.engine.feeds.readers.orders import OpenOrders
from ladderlab.engine.feeds.records import Reading, Record
from ladderlab.engine.feeds.unpacking import Packed
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import write_bytes
from ladderlab.engine.model import commands as c
from ladderlab.engine.model.clock import DAY, format_time


class Cut(NamedTuple):
    counts: Counter[str]
    """The records written from the start time on, by symbol."""
    fault: InputError | None
    """What ended the reading early. The records before it are written."""


def cut(paths: Sequence[Path], out: Path, reading: Reading, start: int = 0, end: int = DAY) -> Cut:
    """Write the records from ``start`` to ``end``, after the book as it stood. Raises InputError."""
    if end < start:
        raise InputError(f"the end, {format_time(end)}, is before the start, {format_time(start)}")
    if out.suffix.lower() == ".lab":
        raise InputError("is a name for a script; give the recording another, such as day.cut", str(out))
    parts = formats.gather(paths)
    if out.exists() and any(out.samefile(part.file.path) for part in parts):
        raise InputError("is the recording itself; give the cut another name", str(out))
    if out.is_file() and out.stat().st_size and not _is_cut(out):
        raise InputError("is there already, and is no cut; give another name, or delete it first", str(out))
    start = max(start, parts[0].start)
    counts, faults = Counter[str](), list[InputError]()
    missed = ""

    def wanted() -> Iterator[Record]:
        nonlocal missed
        records, standing = formats.stream(parts, reading), _Standing()
        latest = None
        try:
            for record in records:
                if record.time >= start:
                    break
                standing.note(record)
                latest = record.time
            else:
                missed = "" if latest is None else f": the last is at {format_time(latest, 0)}"
                return
            if record.time > end:
                missed = f": the {'first' if latest is None else 'next'} is at {format_time(record.time, 0)}"
                return
            yield from standing.records(start - 1)
            for each in chain([record], records):
                if each.time > end:
                    return
                counts[each.symbol] += 1
                yield each
        except InputError as error:
            faults.append(error)

    with closing(reading):
        records = wanted()
        first = next(records, None)
        if first is None:
            hours = missed and f" in those hours{missed}, New York time"
            raise faults[0] if faults else formats.nothing_to_play(parts, reading, hours)
        heading = cuts.Heading(parts[0].format, formats.book_of(parts), start)
        write_bytes(out, _gzipped(cuts.lines(heading, chain([first], records))))
    return Cut(counts, faults[0] if faults else None)


def _is_cut(path: Path) -> bool:
    try:
        return first_block(Packed(path)).startswith(cuts.TITLE.encode())
    except InputError:
        return False


def _gzipped(lines: Iterator[str]) -> Iterator[bytes]:
    packer = zlib.compressobj(wbits=zlib.MAX_WBITS | 16)
    yield from filter(None, (packer.compress(line.encode()) for line in lines))
    yield packer.flush()


class _Standing:
    """What the records so far have left in force. It grows with the book, and not with their number."""

    def __init__(self) -> None:
        self._orders = OpenOrders()
        self._latest: dict[tuple[object, ...], Record] = {}
        """The last command for each venue, level and fact of a symbol."""

    def note(self, record: Record) -> None:
        name = record.symbol
        for command in record.commands:
            key: tuple[object, ...] | None = None
            match command:
                case c.RecordedAdd():
                    self._orders.add(command._replace(replaces=None))
                    if command.replaces != command.id:
                        self._orders.reduce(command.replaces or "", None)
                case c.RecordedCancel():
                    self._orders.reduce(command.id, command.qty)
                case c.RecordedTrade():
                    self._orders.reduce(command.id or "", command.qty)
                    key, command = (name, c.Print), c.Print(command.qty, command.price, command.venue, name)
                case c.RecordedClear():
                    self._orders.drop(name)
                    self._latest = {
                        key: old for key, old in self._latest.items() if key[:2] != (name, c.RecordedLevel)
                    }
                case c.RecordedLevel() if command.qty:
                    key = (name, c.RecordedLevel, command.side, command.price)
                case c.RecordedLevel():
                    self._latest.pop((name, c.RecordedLevel, command.side, command.price), None)
                case c.Quote():
                    key = (name, c.Quote, command.venue)
                case c.Declare():
                    key = (name, c.Declare, command.lot is None)
                case c.Resume() | c.OpenNow():
                    self._latest.pop((name, c.Halt), None)
                case _:
                    key = (name, type(command))
            if key:
                self._latest[key] = Record(0, name, (command,), unit=record.unit)

    def records(self, time: int) -> Iterator[Record]:
        facts_first = sorted(self._latest.items(), key=lambda item: item[0][1] is not c.Declare)
        yield from (record._replace(time=time) for _, record in facts_first)
        yield from (Record(time, order.symbol, (order,)) for order in self._orders.values())
