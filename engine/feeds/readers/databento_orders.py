"""Plays Databento's market-by-order rows.

An execution takes three rows there: the trade (T), the fill of a resting order (F), and the cancel (C)
or modify (M) that removes its shares. It is played on the last of them, where the book changes.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ladderlab.engine.feeds import records
from ladderlab.engine.feeds.readers.depth import Depths, Sizes, best
from ladderlab.engine.feeds.readers.orders import OpenOrders
from ladderlab.engine.feeds.records import Record
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import Command, RecordedAdd, RecordedCancel, RecordedClear, RecordedTrade
from ladderlab.engine.model.terms import Side

MAX_BURST = 10_000
"""The most rows of one moment that are searched for the parts of an execution."""
TOP = "top"
"""In place of the action, for a row that is a side's best price rather than an order."""
RESTING = {Side.BUY: Side.SELL, Side.SELL: Side.BUY, None: None}
"""A trade gives the side that took liquidity."""


class Row(NamedTuple):
    time: int
    symbol: str
    action: str
    side: Side | None = None
    price: int = 0
    qty: int = 0
    id: str = ""
    irregular: str = ""
    book: tuple[Sizes, Sizes] | None = None
    """The bids and the asks, in the schemas that give levels."""


def play(rows: Iterator[Row]) -> Iterator[Record]:
    book = _Book()
    for burst in _bursts(rows):
        for row, record in zip(burst, book.play(burst), strict=True):
            yield record._replace(irregular=row.irregular) if row.irregular else record


def _bursts(rows: Iterator[Row]) -> Iterator[list[Row]]:
    """Single rows, or a trade or fill with all that follows it in the same moment."""
    burst: list[Row] = []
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


class _Book:
    """The open orders, which a modify needs in order to tell whether its order keeps its place."""

    def __init__(self) -> None:
        self._orders = OpenOrders()
        self._tops = Depths(1)

    def play(self, burst: list[Row]) -> Iterator[Record]:
        last_change = {row.id: index for index, row in enumerate(burst) if row.action in ("C", "M")}
        printed = _printed(burst)
        fills: dict[str, list[Row]] = {}
        for index, row in enumerate(burst):
            qty = printed.get(index, 0)
            if row.action == "F" and last_change.get(row.id, -1) > index:
                fills.setdefault(row.id, []).append(row._replace(qty=qty))
                yield Record(row.time, row.symbol)
            elif row.action in ("T", "F"):
                resting = row.side if row.action == "F" else RESTING[row.side]
                trade = _trade(row, qty, resting)._replace(by_level=row.symbol in self._tops)
                yield Record(row.time, row.symbol, (trade,) if qty else ())
            elif row.action in ("C", "M"):
                yield self._change(row, fills.pop(row.id, []))
            else:
                yield Record(row.time, row.symbol, self._other(row))

    def _other(self, row: Row) -> tuple[Command, ...]:
        if row.action == "A":
            return (self._add(row),)
        if row.action == TOP:
            top = best(row.price, row.qty)
            return self._tops[row.symbol].show(*((top, None) if row.side is Side.BUY else (None, top)))
        if row.action == "R":
            self._orders.drop(row.symbol)
            self._tops.pop(row.symbol, None)
            return (RecordedClear(row.symbol),)
        return ()

    def _add(self, row: Row, replaces: str | None = None) -> RecordedAdd:
        assert row.side is not None
        return self._orders.add(
            RecordedAdd(row.id, row.side, row.qty, row.price, row.symbol, replaces=replaces)
        )

    def _change(self, row: Row, fills: list[Row]) -> Record:
        order = self._orders.get(row.id)
        held = order.qty if order else 0
        in_place = (
            order is not None and (row.side, row.price) == (order.side, order.price) and row.qty <= held
        )
        removed = min(row.qty, held) if row.action == "C" else held - row.qty if in_place else held
        self._orders.reduce(row.id, removed)
        commands: list[Command] = []
        for fill in fills:
            shown_part = min(fill.qty, removed)  # the rest was a reserve
            removed -= shown_part
            parts = ((shown_part, row.id), (fill.qty - shown_part, None))
            commands += [_trade(fill, qty, fill.side, id) for qty, id in parts if qty]
        if row.action == "M" and not in_place and row.qty:
            commands.append(self._add(row, row.id if removed else None))
        elif removed:
            commands.append(RecordedCancel(row.id, removed, row.symbol))
        return Record(row.time, row.symbol, tuple(commands), "" if order else records.UNKNOWN_ORDER)


def _printed(burst: list[Row]) -> dict[int, int]:
    """By index, the shares to print for each fill, and for each trade those that no fill accounts for.

    Only trades are volume. A fill of the order that took liquidity, or one with no trade, prints nothing.
    """
    shares: dict[int, int] = {}
    latest: dict[str, int] = {}
    for index, row in enumerate(burst):
        if row.action == "T":
            shares[index], latest[row.symbol] = row.qty, index
        elif row.action == "F" and (trade := latest.get(row.symbol)) is not None:
            took = row.side is not None and row.side is burst[trade].side
            shares[index] = 0 if took else min(row.qty, shares[trade])
            shares[trade] -= shares[index]
    return shares


def _trade(row: Row, qty: int, resting: Side | None, id: str | None = None) -> RecordedTrade:
    return RecordedTrade(qty, row.price, row.symbol, None, resting, id)
