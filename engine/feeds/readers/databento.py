"""Reads Databento's orders, price levels and trades, with pretty or raw times and prices."""

from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from datetime import date, timedelta

from ladderlab.engine.feeds import records
from ladderlab.engine.feeds.lines import Lines
from ladderlab.engine.feeds.readers import columns, databento_orders, passes, stamps
from ladderlab.engine.feeds.readers.databento_orders import RESTING, TOP, Row
from ladderlab.engine.feeds.readers.depth import Depths, book_in
from ladderlab.engine.feeds.readers.figures import is_blank, or_zero, shown, side_reader
from ladderlab.engine.feeds.readers.table import Cells, Ending, Sheet, Table
from ladderlab.engine.feeds.records import Reading, Record, Timeline
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import HOUR
from ladderlab.engine.model.commands import RecordedTrade
from ladderlab.engine.model.prices import DOLLAR, MAX_PRICE
from ladderlab.engine.model.terms import Side

MBO, MBP, TRADES = "Databento MBO", "Databento MBP", "Databento trades"

_RAW_PER_DOLLAR = 10**9
_NO_PRICE = ("9223372036854775807", "9.223372036854776e+18")
_BAD_BOOK, _TOP_OF_BOOK = 4, 64  # flags
_SIDES = {"B": Side.BUY, "A": Side.SELL, "N": None}
_UTC_MIDNIGHT = 19 * HOUR  # at its earliest, in winter
_NEEDED = {
    "time": ("tsevent", "tsrecv"),
    "action": ("action",),
    "side": ("side",),
    "price": ("price",),
    "size": ("size",),
}
_OWN = {"order id": ("orderid",), "instrument": ("instrumentid",), "publisher": ("publisherid",)}
_FIELDS = (
    _NEEDED
    | _OWN
    | {"received": ("tsrecv", "tsevent"), "symbol": ("symbol", "rawsymbol"), "flags": ("flags",)}
)
_OTHER_SCHEMAS = {
    "istrading": "status",
    "stattype": "statistics",
    "pairedqty": "imbalance",
    "instrumentclass": "definition",
}


def find(sheet: Sheet) -> tuple[str, Table] | None:
    """The schema, and the table."""
    table = sheet.headed({"time": _NEEDED["time"]}, 1) and sheet.headed(_FIELDS, 3)
    if not table or not {"action", *_OWN} & set(table.columns):
        return None
    names = table.names()
    for name, schema in _OTHER_SCHEMAS.items():
        if name in names:
            cause = f"is Databento's {schema} schema; play mbo, mbp-10, mbp-1, tbbo or trades"
            raise InputError(cause, sheet.file.name)
    if columns.level_columns(table):
        kind, needed = MBP, list(_NEEDED if "action" in table.columns else ())
    elif "order id" in table.columns or _actions(table) - {"T"}:
        kind, needed = MBO, [*_NEEDED, "order id"]
    else:
        kind, needed = TRADES, list(_NEEDED)
    table.require(kind, _FIELDS | {"time": ["ts_event"], "order id": ["order_id"]}, *needed)
    return kind, table


def read(kind: str, tables: list[Table], reading: Reading) -> Iterator[Iterator[Record]]:
    """A stream for each file of the day to play. A download has a file for each day."""
    days = [_trading_day(table) for table in tables]
    day = reading.hints.date or min(filter(None, days), default=None)
    for table, first in zip(tables, days, strict=True):
        if first and day and first > day + timedelta(days=bool(reading.hints.date)):
            reading.remark(f"Only {day} is played, and the files for later days are not (see --date)")
            continue
        named = "symbol" in table.columns and not any(map(is_blank, table.column("symbol")[:1]))
        lines = reading.lines(table.file, passes.roots(reading.symbols) if named else ())
        figures = [at for field, at in table.columns.items() if field in (*_NEEDED, "order id")]
        figures += [at for level in columns.level_columns(table) for at in level]
        ending = Ending(figures, table.columns.get("symbol"))
        rows = table.rows(lines, _Rows(kind, table, day, reading).read, ending)
        yield databento_orders.play(rows) if kind == MBO else _play_levels(rows, table)


def symbol_reader(table: Table, reading: Reading) -> Callable[[Cells], str | None]:
    """An instrument with no symbol goes by its number."""
    at, named = table.columns, passes.symbol_reader(table, reading)
    if "instrument" not in at:
        return named

    def symbol(cells: Cells) -> str | None:
        if "symbol" in at and cells[at["symbol"]].strip():
            return named(cells)
        return reading.wanted(f"ID{table.figures.whole(cells[at['instrument']], 'the instrument id')}")

    return symbol


def _actions(table: Table) -> set[str]:
    return {cell.strip().upper() for cell in table.column("action")}


def _play_levels(rows: Iterator[Row], table: Table) -> Iterator[Record]:
    depths = Depths(len(columns.level_columns(table)))
    book_first = _actions(table) == {"T"}  # tbbo gives the book as it stood before each trade
    for row in rows:
        levels = depths[row.symbol].show(*row.book) if row.book else ()
        trade = RecordedTrade(row.qty, row.price, row.symbol, None, RESTING[row.side], by_level=True)
        trades = (trade,) if row.action == "T" else ()
        yield Record(
            row.time, row.symbol, (*levels, *trades) if book_first else (*trades, *levels), row.irregular
        )


class _Rows:
    def __init__(self, kind: str, table: Table, day: date | None, reading: Reading) -> None:
        figures = table.figures
        self._kind = kind
        self._file = table.file
        self._at = table.columns
        self._levels = columns.level_columns(table)
        self._figures = figures
        self._reading = reading
        self._symbol = symbol_reader(table, reading)
        prices = figures.prices("the price", _RAW_PER_DOLLAR if _is_raw(table) else 1)
        self._prices = or_zero(lambda cell: 0 if cell.strip().startswith(_NO_PRICE) else prices(cell))
        self._sizes = or_zero(figures.sizes("the size"))
        self._side = side_reader(self._prices, self._sizes)
        self._flags = or_zero(lambda cell: figures.whole(cell, "the flags"))
        self._day = day
        self._publisher: int | None = None
        self._timeline = Timeline()

    def read(self, cells: Cells) -> Row | None:
        at, name = self._at, self._symbol(cells)
        if name is None or (time := self._time(cells)) is None:
            return None
        publisher = (
            self._figures.whole(cells[at["publisher"]], "the publisher id") if "publisher" in at else 0
        )
        if self._publisher is None:
            self._publisher = publisher
        if publisher != self._publisher and self._kind != TRADES:
            return Row(time, name, "N", irregular=records.OTHER_PUBLISHER)
        flags = self._flags(cells[at["flags"]]) if "flags" in at else 0
        row = self._event(cells, time, name, flags) if "action" in at else Row(time, name, "N")
        if flags & _BAD_BOOK:
            row = row._replace(irregular=records.GAP)
        if not self._levels:
            return row
        book, irregular = book_in(cells, self._levels, self._side, self._side)
        return row._replace(book=book, irregular=row.irregular or irregular)

    def _event(self, cells: Cells, time: int, name: str, flags: int) -> Row:
        at = self._at
        action, side = cells[at["action"]].strip().upper(), cells[at["side"]].strip().upper()
        if action not in ("A", "C", "M", "R", "T", "F", "N"):
            raise ValueError(f"the action {shown(action)} is not one of A, C, M, R, T, F and N")
        if action in "RN" or (self._kind != MBO and action != "T"):
            return Row(time, name, action)
        if side not in _SIDES or (side == "N" and action in "AM"):
            raise ValueError(f"the side {shown(side)} is neither B (bid) nor A (ask)")
        price, qty = 0 if action == "C" else self._prices(cells[at["price"]]), self._sizes(cells[at["size"]])
        if flags & _TOP_OF_BOOK and action in "AMC" and side != "N":
            return Row(time, name, TOP, _SIDES[side], price, qty)
        if not (qty or action == "M") or not (price or action == "C"):
            return Row(time, name, "N", irregular=records.EMPTY)
        id = (
            f"~{name}-{self._figures.exact(cells[at['order id']], 'the order id')}"
            if self._kind == MBO
            else ""
        )
        return Row(time, name, action, _SIDES[side], price, qty, id)

    def _time(self, cells: Cells) -> int | None:
        """The venue's own stamp, except in a snapshot, which repeats the stamps of old orders."""
        received_day, received = stamps.universal(cells[self._at["received"]], self._figures)
        self._day = self._day or received_day
        if received_day > self._day:
            raise records.another_day(str(self._day), str(received_day))
        if received_day != self._day:
            if self._reading.hints.date:
                return None
            evening = f"it begins on the evening of {received_day}, whose rows are played at 00:00"
            self._reading.remark(f"{evening}; to trade in them, give --date {received_day}", self._file)
            return self._timeline.check(0)
        self._timeline.check(received)
        if "action" not in self._at:  # a sampled book, whose ts_event is its last trade's
            return received
        day, time = stamps.universal(cells[self._at["time"]], self._figures)
        return received if day != self._day or self._timeline.runs_back(time) else time


def _is_raw(table: Table) -> bool:
    """Whether prices are in billionths of a dollar: some are too large to be dollars."""
    best = [at for level in columns.level_columns(table)[:1] for at in level[::2]]
    for cell in table.column("price") + [
        cells[at] for cells in table.sample for at in best if at < len(cells)
    ]:
        with suppress(ValueError):
            if table.figures.whole(cell, "") > MAX_PRICE // DOLLAR:
                return True
    return False


def _trading_day(table: Table) -> date | None:
    """The first row's day, unless the file is a UTC day that opens with the evening before."""

    def stamp(cells: Cells) -> stamps.Stamp:
        return stamps.universal(cells[table.columns["received"]], table.figures)

    first = None
    with closing(Lines(table.file, [])) as lines, suppress(InputError):  # reported when play reaches it
        for day, time in table.rows(lines, stamp, Ending()):
            first = first or day
            if time < _UTC_MIDNIGHT or day != first:
                return day if day - first <= timedelta(days=1) else first
    return first
