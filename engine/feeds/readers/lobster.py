"""Reads LOBSTER's messages, and with its book file the liquidity that they never mention."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from ladderlab.engine.feeds import records
from ladderlab.engine.feeds.readers import stamps
from ladderlab.engine.feeds.readers.figures import PER_TEN_THOUSANDTH, or_zero, shown
from ladderlab.engine.feeds.readers.ledger import Ledger, Levels
from ladderlab.engine.feeds.readers.lobster_files import FIELDS
from ladderlab.engine.feeds.readers.status import Status
from ladderlab.engine.feeds.readers.table import Cells, Ending, Table
from ladderlab.engine.feeds.records import Reading, Record, Timeline
from ladderlab.engine.model.commands import (
    Command,
    Print,
    RecordedCancel,
    RecordedTrade,
)
from ladderlab.engine.model.prices import DOLLAR
from ladderlab.engine.model.terms import Side

_ADD, _REDUCE, _DELETE, _EXECUTE, _HIDDEN, _CROSS, _STATUS = range(1, 8)
_HALTED, _TRADING = -1, 1  # in the price column of a status message
_PER_DOLLAR = DOLLAR // PER_TEN_THOUSANDTH
_PRICE = "the price (dollars x 10,000)"

_Outcome = tuple[tuple[Command, ...], str]
"""A message's commands, and what was irregular about it."""


def read(messages: Table, book: Table | None, symbol: str, prefix: str, reading: Reading) -> Iterator[Record]:
    """``prefix`` begins every order's id."""
    feed = _Feed(messages, symbol, prefix)
    lines = reading.lines(messages.file)
    played = messages.rows(lines, feed.read, messages.ending("time", "id", "size", "price"))
    if book is None:
        yield from played
        return
    book_lines, row_reader = reading.lines(book.file), _BookRows(book)
    rows = book.rows(book_lines, row_reader.read, Ending([book.width - 1]))
    count = 0
    for count, record in enumerate(played, 1):
        row = next(rows, None)
        if row is None:
            if not book_lines.cut:
                book_lines.remark(0, f"is cut off after {count - 1:,} rows; the messages play up to there")
            return
        yield feed.reconcile(record, row, row_reader.depth)
    if not lines.cut and next(rows, None):
        lines.remark(0, f"is cut off after {count:,} messages, since its book file goes on")


class _BookRows:
    def __init__(self, table: Table) -> None:
        self._first = table.columns["first"]
        self.depth = (table.width - self._first) // 4
        self._end = self._first + 4 * self.depth
        self._prices = table.figures.prices(_PRICE, _PER_DOLLAR)
        self._sizes = table.figures.sizes("the size")
        self._side = lru_cache(8)(self._levels)  # a message leaves one side as it was, or both

    def read(self, cells: Cells) -> tuple[Levels, Levels]:
        """The bids and the asks."""
        row = tuple(cells[self._first : self._end])
        return self._side(row[2::4], row[3::4], 1), self._side(row[0::4], row[1::4], -1)

    def _levels(self, price_cells: Sequence[str], size_cells: Sequence[str], sign: int) -> Levels:
        sizes = list(map(self._sizes, size_cells))
        if 0 in sizes:  # levels past the end of the book have no size and a dummy price
            sizes = sizes[: sizes.index(0)]
        prices = list(map(self._prices, price_cells[: len(sizes)]))
        if 0 in prices or prices != sorted(set(prices), reverse=sign > 0):
            raise ValueError(f"the {'bids' if sign > 0 else 'asks'} do not run from the best price outward")
        return prices, sizes


class _Feed:
    def __init__(self, table: Table, symbol: str, prefix: str) -> None:
        self._columns = [table.columns[field] for field in FIELDS]
        self._figures = table.figures
        self._prices = or_zero(table.figures.prices(_PRICE, _PER_DOLLAR))
        self._sizes = table.figures.sizes("the size")
        self._symbol = symbol
        self._prefix = prefix
        self._bids, self._asks = Ledger(Side.BUY, symbol), Ledger(Side.SELL, symbol)
        self._ledgers = {"1": self._bids, "-1": self._asks}
        self._timeline = Timeline()
        self._status = Status()

    def read(self, cells: Cells) -> Record:
        when, what, number, size, price, direction = (cells[column] for column in self._columns)
        time = self._timeline.check(stamps.after_midnight(when, self._figures))
        kind = self._figures.whole(what, "the type")
        if not _ADD <= kind <= _STATUS:
            raise ValueError(f"the type {shown(what)} is not one of LOBSTER's, 1 to 7")
        if kind == _STATUS:
            status = self._figures.whole(price, "the status")
            changed = status in (_HALTED, _TRADING)
            return Record(
                time, self._symbol, self._status.halt(self._symbol, status == _HALTED) if changed else ()
            )
        qty, amount = self._sizes(size), self._prices(price)
        if kind == _CROSS:
            return Record(
                time, self._symbol, (Print(qty, amount, None, self._symbol),) * bool(qty and amount)
            )
        id = f"{self._prefix}{self._figures.exact(number, 'the order id')}"
        ledger = self._ledgers.get(direction) or self._ledger(direction)
        outcome = self._order(kind, ledger, id, qty, amount) if qty and amount else ((), records.EMPTY)
        return Record(time, self._symbol, *outcome)

    def reconcile(self, record: Record, row: tuple[Levels, Levels], depth: int) -> Record:
        """The record, followed by whatever makes the book equal its row."""
        bids, bids_disagree = self._bids.reconcile(row[0], depth)
        asks, asks_disagree = self._asks.reconcile(row[1], depth)
        if not bids and not asks:
            return record
        corrections = sorted(bids + asks, key=lambda command: not isinstance(command, RecordedCancel))
        irregular = records.BOOK_DISAGREES if bids_disagree or asks_disagree else record.irregular
        return Record(record.time, record.symbol, (*record.commands, *corrections), irregular)

    def _ledger(self, direction: str) -> Ledger:
        ledger = self._ledgers.get(str(self._figures.whole(direction, "the direction")))
        if ledger is None:
            raise ValueError(f"the direction {shown(direction)} is neither 1 (buy) nor -1 (sell)")
        return ledger

    def _order(self, kind: int, ledger: Ledger, id: str, qty: int, price: int) -> _Outcome:
        symbol = self._symbol
        if kind == _ADD:
            return (ledger.add(id, qty, price),), ""
        if kind == _HIDDEN:
            return (RecordedTrade(qty, price, symbol, None, ledger.side),), ""
        if not ledger.holds(id, price):
            irregular = "" if ledger.was_guessed_gone(id, price) else records.UNKNOWN_ORDER
            return self._unknown(kind, ledger, qty, price), irregular
        ledger.owe(qty - ledger.take(id, None if kind == _DELETE else qty, price), price)
        if kind == _EXECUTE:
            return (RecordedTrade(qty, price, symbol, None, ledger.side, id),), ""
        return (RecordedCancel(id, None if kind == _DELETE else qty, symbol),), ""

    def _unknown(self, kind: int, ledger: Ledger, qty: int, price: int) -> tuple[Command, ...]:
        parts = ledger.take_unknown(qty, price)
        missing = qty - sum(part for _, part in parts)
        ledger.owe(missing, price)
        if kind != _EXECUTE:
            return tuple(RecordedCancel(id, part, self._symbol) for id, part in parts)
        executed = [*parts, (None, missing)]
        return tuple(
            RecordedTrade(part, price, self._symbol, None, ledger.side, id) for id, part in executed if part
        )
