"""Reads Cboe's ASCII PITCH: fixed-width messages, with or without the ``S`` of their envelope."""

import re
from collections.abc import Iterator

from ladderlab.engine.feeds import records
from ladderlab.engine.feeds.lines import Line
from ladderlab.engine.feeds.readers.figures import PER_TEN_THOUSANDTH, positive, shown, symbol
from ladderlab.engine.feeds.readers.table import MAX_PREAMBLE
from ladderlab.engine.feeds.records import Reading, Record, Timeline
from ladderlab.engine.feeds.unpacking import Packed
from ladderlab.engine.model.clock import DAY, MILLISECOND
from ladderlab.engine.model.commands import (
    DEFAULT_SYMBOL,
    Command,
    Halt,
    OpenNow,
    RecordedAdd,
    RecordedCancel,
    RecordedClear,
    RecordedTrade,
    Resume,
    ShortSaleRestriction,
)
from ladderlab.engine.model.terms import Side

_PADDING = ' \t",;\0\ufeff'
_MESSAGE = re.compile(r"S?([0-9]{8})([A-Za-z0-9])(.*)")
_START = re.compile(r"S?[0-9]{8}[A-Za-z]")
_ID, _SHARES, _PRICE = "([0-9A-Z]{12})", "([0-9]{6})", "([0-9]{10})"
_LAYOUTS = {
    "A": ("an Add Order", re.compile(f"{_ID}([BS]){_SHARES}(.{{6}}){_PRICE}([A-Z])")),
    "d": ("a long Add Order", re.compile(f"{_ID}([BS]){_SHARES}(.{{8}}){_PRICE}([A-Z]).{{0,5}}")),
    "X": ("an Order Cancel", re.compile(f"{_ID}{_SHARES}")),
    "E": ("an Order Executed", re.compile(f"{_ID}{_SHARES}.{{12}}")),
    "P": ("a Trade", re.compile(f"{_ID}[BS]{_SHARES}(.{{6}}){_PRICE}.{{12}}")),
    "r": ("a long Trade", re.compile(f"{_ID}[BS]{_SHARES}(.{{8}}){_PRICE}.{{12}}")),
    "H": ("a Trading Status", re.compile("(.{8})([A-Z])([01]?).{0,2}")),
    "s": ("a Symbol Clear", re.compile("(.{1,8})")),
}
_NO_EFFECT = "IJR"  # auction updates and summaries, and retail interest


def first_message(head: list[Line]) -> int | None:
    """The line on which PITCH messages begin, if the file holds them."""
    texts = [(number, text.strip(_PADDING)) for number, text in head]
    for _, text in texts:
        message = _MESSAGE.fullmatch(text)
        if message and message[2] in "AdXEPrH" and _LAYOUTS[message[2]][1].fullmatch(message[3]):
            return next((number for number, text in texts[:MAX_PREAMBLE] if _START.match(text)), None)
    return None


def read(file: Packed, first: int, reading: Reading) -> Iterator[Record]:
    lines, feed = reading.lines(file), _Feed(frozenset(reading.symbols))
    for number, line in lines:
        text = line.strip(_PADDING)
        if number < first or not text:
            continue
        try:
            record = feed.read(text)
        except ValueError as error:
            lines.refuse(number, error)
        else:
            if record:
                yield record


class _Feed:
    """Cancels and executions name only an order, so this remembers every open order's symbol and price."""

    def __init__(self, symbols: frozenset[str]) -> None:
        self._symbols = symbols
        self._orders: dict[str, RecordedAdd] = {}
        self._halted: set[str] = set()
        self._restricted: set[str] = set()
        self._timeline = Timeline()
        self._latest_symbol = DEFAULT_SYMBOL

    def read(self, text: str) -> Record | None:
        message = _MESSAGE.fullmatch(text)
        if not message or int(message[1]) * MILLISECOND >= DAY:
            raise ValueError(f"{shown(text)} does not begin with milliseconds after midnight and a type")
        time, kind = self._timeline.check(int(message[1]) * MILLISECOND), message[2]
        if kind not in _LAYOUTS:
            irregular = records.WITHDRAWN_TRADE if kind == "B" else records.UNKNOWN_MESSAGE
            return self._nameless(time, "" if kind in _NO_EFFECT else irregular)
        title, layout = _LAYOUTS[kind]
        match = layout.fullmatch(message[3])
        if not match:
            raise ValueError(f"this does not have the fields of {title} message")
        record = self._record(time, kind, match.groups())
        if record is None or (self._symbols and record.symbol not in self._symbols):
            return None
        self._latest_symbol = record.symbol
        return record

    def _nameless(self, time: int, irregular: str) -> Record | None:
        """For a message whose symbol cannot be told."""
        return None if self._symbols else Record(time, self._latest_symbol, (), irregular)

    def _record(self, time: int, kind: str, fields: tuple[str, ...]) -> Record | None:
        if kind in "Ad":
            return self._add(time, *fields)
        if kind in "XE":
            return self._reduce(time, kind == "E", "~" + fields[0], _shares(fields[1]))
        if kind in "Pr":
            # The side that this message gives for a hidden order is not to be relied on.
            name = symbol(fields[2])
            return Record(time, name, (RecordedTrade(_shares(fields[1]), _price(fields[3]), name),))
        name = symbol(fields[0])
        if kind == "H":
            return Record(time, name, self._status(name, *fields[1:]))
        self._orders = {id: order for id, order in self._orders.items() if order.symbol != name}
        return Record(time, name, (RecordedClear(name),))

    def _add(self, time: int, id: str, side: str, shares: str, name: str, price: str, display: str) -> Record:
        order = RecordedAdd(
            "~" + id,
            Side.BUY if side == "B" else Side.SELL,
            _shares(shares),
            _price(price),
            symbol(name),
            display == "N",
        )
        self._orders[order.id] = order
        return Record(time, order.symbol, (order,))

    def _reduce(self, time: int, executed: bool, id: str, qty: int) -> Record | None:
        order = self._orders.pop(id, None)
        if order is None:
            return self._nameless(time, records.UNKNOWN_ORDER)
        if qty < order.qty:
            self._orders[id] = order._replace(qty=order.qty - qty)
        name = order.symbol
        if executed:
            return Record(time, name, (RecordedTrade(qty, order.price, name, None, order.side, id),))
        return Record(time, name, (RecordedCancel(id, qty, name),))

    def _status(self, name: str, status: str, short_sale_test: str) -> tuple[Command, ...]:
        commands: list[Command] = []
        if status == "H" and name not in self._halted:
            self._halted.add(name)
            commands.append(Halt(name))
        elif status == "T" and name in self._halted:
            self._halted.remove(name)
            commands += Resume(name), OpenNow(name)
        if (short_sale_test == "1") != (name in self._restricted):
            self._restricted ^= {name}
            commands.append(ShortSaleRestriction(name in self._restricted, name))
        return tuple(commands)


def _shares(digits: str) -> int:
    return positive(int(digits), "the size")


def _price(digits: str) -> int:
    return positive(int(digits), "the price") * PER_TEN_THOUSANDTH
