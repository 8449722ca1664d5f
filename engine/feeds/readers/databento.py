"""Reads Databento's market-by-order CSV, with pretty or raw times and prices.

An execution takes three rows there: the trade (T), the fill of a resting order (F), and the cancel (C)
or modify (M) that removes its shares. It is played on the last of them, where the book changes.
"""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from typing import NamedTuple

from ladderlab.engine.feeds import records
from ladderlab.engine.feeds.lines import Lines
from ladderlab.engine.feeds.readers import stamps
from ladderlab.engine.feeds.readers.figures import positive, shown, symbol
from ladderlab.engine.feeds.readers.table import Cells, Ending, Sheet, Table, plain_name
from ladderlab.engine.feeds.records import Reading, Record, Timeline
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import HOUR
from ladderlab.engine.model.commands import Command, RecordedAdd, RecordedCancel, RecordedClear, RecordedTrade
from ladderlab.engine.model.prices import DOLLAR, MAX_PRICE
from ladderlab.engine.model.terms import Side

MAX_BURST = 10_000
"""The most rows of one moment that are searched for the parts of an execution."""

_RAW_PER_DOLLAR = 10**9
_SIDES = {"B": Side.BUY, "A": Side.SELL, "N": None}
_UTC_MIDNIGHT = 19 * HOUR  # at its earliest, in winter
_NEEDED = {
    "time": ("tsevent", "tsrecv"),
    "action": ("action",),
    "side": ("side",),
    "price": ("price",),
    "size": ("size",),
    "order id": ("orderid",),
}
_FIELDS = _NEEDED | {
    "received": ("tsrecv", "tsevent"),
    "symbol": ("symbol", "rawsymbol"),
    "instrument": ("instrumentid",),
    "publisher": ("publisherid",),
}


class _Row(NamedTuple):
    time: int
    symbol: str
    action: str
    side: Side | None = None
    price: int = 0
    qty: int = 0
    id: str = ""


def find(sheet: Sheet) -> Table | None:
    table = sheet.headed({"time": _NEEDED["time"]}, 1) and sheet.headed(_FIELDS, 3)
    if table:
        if "bidpx00" in map(plain_name, table.header):
            cause = "holds Databento's snapshots by price level; play the market-by-order (MBO) file"
            raise InputError(cause, sheet.file.name)
        table.require("Databento MBO", _FIELDS, *_NEEDED)
        if "instrument" not in table.columns:
            table.require("Databento MBO", _FIELDS, "symbol")
    return table


def read(table: Table, reading: Reading) -> Iterator[Record]:
    reader, book = _Rows(table, frozenset(reading.symbols)), _Book()
    rows = table.rows(reading.lines(table.file), reader.read, table.ending(*_NEEDED))
    for burst in _bursts(rows):
        yield from book.play(burst)


def _bursts(rows: Iterator[_Row]) -> Iterator[list[_Row]]:
    """Single rows, or a trade or fill with all that follows it in the same moment."""
    burst: list[_Row] = []
    try:
        for row in rows:
            if burst and (row.time != burst[0].time or len(burst) == MAX_BURST):
                yield burst
                burst = []
            if burst or row.action in ("T", "F"):
                burst.append(row)
            else:
                yield [row]
    except InputError:
        yield burst  # the rows before a bad one are still played
        raise
    yield burst


class _Rows:
    def __init__(self, table: Table, symbols: frozenset[str]) -> None:
        self._at = table.columns
        self._figures = table.figures
        self._symbols = symbols
        self._prices = table.figures.prices("the price", _RAW_PER_DOLLAR if _is_raw(table) else 1)
        self._sizes = table.figures.sizes("the size")
        self._day = _trading_day(table)
        self._publisher: int | None = None
        self._timeline = Timeline()

    def read(self, cells: Cells) -> _Row | None:
        at, figures = self._at, self._figures
        if "symbol" in at:
            name = symbol(cells[at["symbol"]])
        else:
            name = symbol(f"ID{figures.whole(cells[at['instrument']], 'the instrument id')}")
        if self._symbols and name not in self._symbols:
            return None
        time = self._time(cells)
        publisher = figures.whole(cells[at["publisher"]], "the publisher id") if "publisher" in at else 0
        if self._publisher is None:
            self._publisher = publisher
        if publisher != self._publisher:
            return _Row(time, name, records.OTHER_PUBLISHER)
        action, side = cells[at["action"]].strip().upper(), cells[at["side"]].strip().upper()
        if action in ("R", "N"):
            return _Row(time, name, action)
        if action not in ("A", "C", "M", "T", "F"):
            raise ValueError(f"the action {shown(action)} is not one of A, C, M, R, T, F and N")
        if side not in _SIDES or (side == "N" and action in "AM"):
            raise ValueError(f"the side {shown(side)} is neither B (bid) nor A (ask)")
        price = 0 if action == "C" else positive(self._prices(cells[at["price"]]), "the price")
        qty = positive(self._sizes(cells[at["size"]]), "the size")
        id = f"~{name}-{figures.exact(cells[at['order id']], 'the order id')}"
        return _Row(time, name, action, _SIDES[side], price, qty, id)

    def _time(self, cells: Cells) -> int:
        """The venue's own stamp, except in a snapshot, which repeats the stamps of old orders."""
        received_day, received = stamps.universal(cells[self._at["received"]], self._figures)
        day, time = stamps.universal(cells[self._at["time"]], self._figures)
        if self._day and received_day > self._day:
            raise records.another_day(str(self._day), str(received_day))
        if received_day != self._day:
            return self._timeline.check(0)
        self._timeline.check(received)
        return received if day != self._day or self._timeline.runs_back(time) else time


def _is_raw(table: Table) -> bool:
    """Whether prices are in billionths of a dollar: some are too large to be dollars."""
    for cells in table.sample:
        with suppress(ValueError, IndexError):
            if table.figures.whole(cells[table.columns["price"]], "") > MAX_PRICE // DOLLAR:
                return True
    return False


def _trading_day(table: Table) -> date | None:
    """The first row's day, unless the file is a UTC day that opens with the evening before."""

    def stamp(cells: Cells) -> stamps.Stamp:
        return stamps.universal(cells[table.columns["received"]], table.figures)

    lines, first = Lines(table.file, []), None
    try:
        for day, time in table.rows(lines, stamp, Ending()):
            first = first or day
            if time < _UTC_MIDNIGHT or day != first:
                return day if day - first <= timedelta(days=1) else first
    except InputError:
        pass  # reported when play reaches it
    finally:
        lines.close()
    return first


class _Book:
    """The open orders, which a modify needs in order to tell whether its order keeps its place."""

    def __init__(self) -> None:
        self._orders: dict[str, _Row] = {}

    def play(self, burst: list[_Row]) -> Iterator[Record]:
        last_change = {row.id: index for index, row in enumerate(burst) if row.action in ("C", "M")}
        unexplained = _without_fills(burst)
        fills: dict[str, list[_Row]] = {}
        for index, row in enumerate(burst):
            if row.action == "F" and last_change.get(row.id, -1) > index:
                fills.setdefault(row.id, []).append(row)
                yield Record(row.time, row.symbol)
            elif row.action == "F":
                yield Record(row.time, row.symbol, (_trade(row, row.qty, row.side),))
            elif row.action == "T":
                resting = {Side.BUY: Side.SELL, Side.SELL: Side.BUY, None: None}[row.side]
                qty = unexplained[index]
                yield Record(row.time, row.symbol, (_trade(row, qty, resting),) if qty > 0 else ())
            elif row.action in ("C", "M"):
                yield self._change(row, fills.pop(row.id, []))
            else:
                yield self._other(row)

    def _other(self, row: _Row) -> Record:
        if row.action == "A":
            return Record(row.time, row.symbol, (self._add(row),))
        if row.action == "R":
            self._orders = {id: order for id, order in self._orders.items() if order.symbol != row.symbol}
            return Record(row.time, row.symbol, (RecordedClear(row.symbol),))
        return Record(row.time, row.symbol, (), "" if row.action == "N" else row.action)

    def _add(self, row: _Row) -> RecordedAdd:
        assert row.side is not None
        self._orders[row.id] = row
        return RecordedAdd(row.id, row.side, row.qty, row.price, row.symbol)

    def _change(self, row: _Row, fills: list[_Row]) -> Record:
        order = self._orders.pop(row.id, None)
        held = order.qty if order else 0
        in_place = (
            order is not None and (row.side, row.price) == (order.side, order.price) and row.qty <= held
        )
        removed = min(row.qty, held) if row.action == "C" else held - row.qty if in_place else held
        if order and removed < held:
            self._orders[row.id] = order._replace(qty=held - removed)
        commands: list[Command] = []
        for fill in fills:
            shown_part = min(fill.qty, removed)  # the rest was a reserve
            removed -= shown_part
            parts = ((shown_part, row.id), (fill.qty - shown_part, None))
            commands += [_trade(fill, qty, fill.side, id) for qty, id in parts if qty]
        if removed:
            commands.append(RecordedCancel(row.id, removed, row.symbol))
        if row.action == "M" and not in_place:
            commands.append(self._add(row))
        return Record(row.time, row.symbol, tuple(commands), "" if order else records.UNKNOWN_ORDER)


def _without_fills(burst: list[_Row]) -> dict[int, int]:
    """For each trade's index, the shares that no fill accounts for: those of hidden orders."""
    shares: dict[int, int] = {}
    latest: dict[str, int] = {}
    for index, row in enumerate(burst):
        if row.action == "T":
            shares[index], latest[row.symbol] = row.qty, index
        elif row.action == "F" and row.symbol in latest:
            shares[latest[row.symbol]] -= row.qty
    return shares


def _trade(row: _Row, qty: int, resting: Side | None, id: str | None = None) -> RecordedTrade:
    return RecordedTrade(qty, row.price, row.symbol, None, resting, id)
