"""ladderlab's own recording, which ``ladderlab cut`` writes: records as they were read, whatever from.

It is gzipped text. The first line names the format and its version, the second describes the recording,
and each further one is a record. All but the first are JSON. Prices are in millionths of a dollar.
"""

import json
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from ladderlab.engine.feeds.hints import LOTS, SHARES
from ladderlab.engine.feeds.lines import Line
from ladderlab.engine.feeds.readers import figures
from ladderlab.engine.feeds.records import IRREGULARITIES, PER_SHARE, Book, Reading, Record
from ladderlab.engine.feeds.unpacking import Packed
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.model import commands as c
from ladderlab.engine.model.clock import DAY
from ladderlab.engine.model.terms import Side

VERSION = 1

TITLE = "ladderlab recording "
_COMMANDS: dict[str, tuple[Any, list[str]]] = {
    name: (kind, fields.split())
    for name, kind, fields in (
        ("add", c.RecordedAdd, "id side qty price hidden ahead replaces"),
        ("cancel", c.RecordedCancel, "id qty"),
        ("trade", c.RecordedTrade, "qty price venue side id by_level"),
        ("level", c.RecordedLevel, "side qty price ahead"),
        ("clear", c.RecordedClear, ""),
        ("quote", c.Quote, "venue bid bid_size ask ask_size"),
        ("print", c.Print, "qty price venue"),
        ("symbol", c.Declare, "listing lot"),
        ("halt", c.Halt, ""),
        ("resume", c.Resume, ""),
        ("open", c.OpenNow, ""),
        ("ssr", c.ShortSaleRestriction, "on"),
    )
}
_NAMES = {kind: name for name, (kind, _) in _COMMANDS.items()}
_encode = json.JSONEncoder(separators=(",", ":")).encode


class Heading(NamedTuple):
    format: str
    """Of the recording that it was cut from."""
    book: Book
    start: int
    """The records before this time only build the book."""


def lines(heading: Heading, records: Iterable[Record]) -> Iterator[str]:
    yield f"{TITLE}{VERSION}\n{_encode(heading._asdict())}\n"
    for time, symbol, commands, *rest in records:
        while rest and not rest[-1]:
            rest.pop()
        yield _encode([time, symbol, list(map(_listed, commands)), *rest]) + "\n"


def heading_of(file: Packed, head: list[Line]) -> Heading | None:
    """None if the file is no cut. Raises InputError."""
    title = head[0][1].strip()
    if not title.startswith(TITLE) or not title[len(TITLE) :].isdecimal():
        return None
    if title != f"{TITLE}{VERSION}":
        raise InputError(
            f"was cut by a later release, and this one reads format {VERSION}: update", file.name
        )
    try:
        found = json.loads(head[1][1])
        return Heading(printable(found["format"])[:30], Book(found["book"]), _whole(found["start"], DAY))
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise InputError("is damaged: its second line does not describe a recording", file.name) from error


def read(file: Packed, reading: Reading) -> Iterator[Record]:
    source = reading.lines(file)
    rows = iter(source)
    next(rows, None), next(rows, None)
    for number, text in rows:
        try:
            record = _record(*json.loads(text))
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            source.refuse(number, ValueError("this is not a record as 'ladderlab cut' writes one"))
        else:
            if reading.wanted(record.symbol):
                yield record


def _listed(command: c.Command) -> list[object]:
    name = _NAMES[type(command)]
    return [name, *(getattr(command, field) for field in _COMMANDS[name][1])]


def _record(
    time: int,
    symbol: str,
    commands: Any,
    irregular: str = "",
    unit: str = "",
    fraction: int = 0,
    aside: bool = False,
) -> Record:
    if (irregular and irregular not in IRREGULARITIES) or unit not in ("", LOTS, SHARES):
        raise ValueError
    symbol = figures.symbol(symbol)
    made = tuple(_command(symbol, *listed) for listed in commands)
    return Record(
        _whole(time, DAY), symbol, made, irregular or "", unit, _whole(fraction, PER_SHARE), bool(aside)
    )


def _command(symbol: str, name: str, *values: Any) -> c.Command:
    """The exchange checks the types and the prices. No id may be a person's."""
    kind, fields = _COMMANDS[name]
    given = dict(zip(fields, values, strict=True))
    for field, value in given.items():
        if field in ("id", "replaces") and value is not None:
            if not (value.startswith(c.CROWD) and value.isprintable() and len(value) < 60):
                raise ValueError
        elif field == "side" and (value is not None or name != "trade"):
            given[field] = {"buy": Side.BUY, "sell": Side.SELL}[value]
        elif field in ("price", "bid_size", "ask_size") or (field == "qty" and name != "cancel"):
            _whole(value, 1 << 64)
    command: c.Command = kind(symbol=symbol, **given)
    return command


def _whole(value: object, limit: int) -> int:
    if type(value) is not int or not 0 <= value < limit:
        raise ValueError
    return value
