"""Recognises LOBSTER's message and book files, which have no header, and pairs them by name."""

import re
from pathlib import Path

from ladderlab.engine.feeds.readers.figures import Figures, is_number
from ladderlab.engine.feeds.readers.table import Cells, Sheet, Table, counts_up, filled, plain_name
from ladderlab.engine.feeds.unpacking import Packed
from ladderlab.engine.files.errors import InputError

FIELDS = {
    "time": ("time", "seconds", "timestamp", "timesec", "sec"),
    "type": ("type", "eventtype", "event", "messagetype", "msgtype"),
    "id": ("orderid", "id", "order"),
    "size": ("size", "shares", "qty", "quantity", "volume"),
    "price": ("price",),
    "direction": ("direction", "side", "dir", "tradedirection"),
}

_NAME = re.compile(r"(.*)(message|orderbook)s?(?:_([0-9]{1,4}))?(.*)", re.IGNORECASE | re.DOTALL)
_TICKER = re.compile(r"([A-Za-z][A-Za-z.]{0,8}[A-Za-z]|[A-Za-z])_[0-9]{4}-[0-9]{2}-[0-9]{2}")
_LOOKED_AT = 5


def find_named_messages(sheet: Sheet) -> Table | None:
    """Under a header. A table of trades may have the same names, but has words for a type or side."""
    table = sheet.headed(FIELDS, len(FIELDS))
    if table and table.sample:
        coded = [table.column(field)[:_LOOKED_AT] for field in ("type", "direction")]
        return table if all(any(map(is_number, cells)) for cells in coded) else None
    return table


def find_messages(sheet: Sheet) -> Table | None:
    for indexed in (False, True):
        table = _by_position(sheet, indexed)
        if table and any(_is_message(cells[indexed:], table.figures) for cells in table.sample[:_LOOKED_AT]):
            table.columns = {field: column + indexed for column, field in enumerate(FIELDS)}
            return table
    return None


def find_book(sheet: Sheet) -> Table | None:
    """Its one named column, ``first``, is the best ask's."""
    for indexed in (False, True):
        table = _by_position(sheet, indexed)
        if table and any(_is_book_row(cells[indexed:], table.figures) for cells in table.sample[:_LOOKED_AT]):
            sides = [side for cell in table.header for side in re.findall("ask|bid", plain_name(cell))]
            if sides[:4] not in ([], ["ask", "ask", "bid", "bid"]):
                cause = "a LOBSTER book's columns must run ask, ask size, bid, bid size for each level"
                raise InputError(cause, sheet.file.name)
            table.columns = {"first": int(indexed)}
            return table
    return None


def _by_position(sheet: Sheet, indexed: bool) -> Table | None:
    """The rows of figures, if their first column is a row number exactly when ``indexed``."""
    first = sheet.first_figures()
    if first is None:
        return None
    rows = [cells for _, cells in sheet.rows[first:]]
    if indexed and not counts_up([cells[0] for cells in rows[:_LOOKED_AT]]):
        return None
    width = max(len(filled(cells)) for cells in rows[:_LOOKED_AT])
    return Table(sheet, sheet.rows[first][0], width, {}, sheet.rows[first - 1][1] if first else [])


def _values(cells: Cells, figures: Figures) -> list[float]:
    try:
        return [float(figures.decimal(cell, "")) for cell in cells]
    except ValueError:
        return []


def _is_message(cells: Cells, figures: Figures) -> bool:
    values = _values(cells[:6], figures)
    fits = len(values) == 6 and 0 <= values[0] < 86_400 and values[1] in range(1, 8) and abs(values[5]) == 1
    return fits and sum(map(is_number, cells)) < 8


def _is_book_row(cells: Cells, figures: Figures) -> bool:
    values = _values(filled(cells), figures)
    whole = bool(values) and all(value.is_integer() for value in values)
    return whole and len(values) % 4 == 0 and values[0] > values[2] and min(values[1::2]) >= 0


def ticker(file: Packed) -> str | None:
    """The symbol that the file's name begins with."""
    match = _TICKER.match(file.basename)
    return match[1].upper() if match else None


def stem(file: Packed) -> str:
    """The part of the name that a message file and its book file share."""
    match = _NAME.fullmatch(file.basename)
    return match[1].lower() if match else file.basename


def partners(path: Path) -> list[Path]:
    """The files beside this one that are named as its other half, likeliest first."""
    own = _NAME.fullmatch(path.name)
    if not own:
        return []
    try:
        names = [_NAME.fullmatch(other.name) for other in sorted(path.parent.iterdir()) if other.is_file()]
    except OSError:
        return []
    others = [name for name in names if name and name[1] == own[1] and name[2].lower() != own[2].lower()]
    others.sort(key=lambda name: (name[3] != own[3], -int(name[3] or 0), name[4] != own[4]))
    return [path.with_name(name[0]) for name in others]
