"""Reads Cboe's ASCII PITCH: fixed-width messages, with or without the ``S`` of their envelope."""

import re
from collections.abc import Iterator

from ladderlab.engine.feeds import records
from ladderlab.engine.feeds.lines import Line
from ladderlab.engine.feeds.readers.figures import shown, ten_thousandths
from ladderlab.engine.feeds.readers.orders import OpenOrders
from ladderlab.engine.feeds.readers.status import Status
from ladderlab.engine.feeds.readers.table import MAX_PREAMBLE
from ladderlab.engine.feeds.records import Reading, Record, Timeline
from ladderlab.engine.feeds.unpacking import Packed
from ladderlab.engine.model.clock import DAY, MILLISECOND
from ladderlab.engine.model.commands import (
    DEFAULT_SYMBOL,
    Command,
    Print,
    RecordedAdd,
    RecordedCancel,
    RecordedClear,
    RecordedTrade,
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
    "E": ("an Order Executed", re.compile(f"{_ID}{_SHARES}(.).{{11}}")),
    "P": ("a Trade", re.compile(f"{_ID}[BS]{_SHARES}(.{{6}}){_PRICE}(.).{{11}}")),
    "r": ("a long Trade", re.compile(f"{_ID}[BS]{_SHARES}(.{{8}}){_PRICE}(.).{{11}}")),
    "H": ("a Trading Status", re.compile("(.{8})([A-Z])([01]?).{0,2}")),
    "s": ("a Symbol Clear", re.compile("(.{1,8})")),
}
_NO_EFFECT = "IJR"  # auction updates and summaries, and retail interest
_STOPPED = "HQS"  # halted, quotation only, suspended
_ROUTED = "R"  # begins the id of an execution at another venue


def first_message(head: list[Line]) -> int | None:
    """The line on which PITCH messages begin, if the file holds them."""
    texts = [(number, text.strip(_PADDING)) for number, text in head]
    for _, text in texts:
        message = _MESSAGE.fullmatch(text)
        if message and message[2] in _LAYOUTS and _LAYOUTS[message[2]][1].fullmatch(message[3]):
            return next((number for number, text in texts[:MAX_PREAMBLE] if _START.match(text)), None)
    return None


def read(file: Packed, first: int, reading: Reading) -> Iterator[Record]:
    lines, feed = reading.lines(file), _Feed(reading)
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
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._orders = OpenOrders()
        self._status = Status()
        self._booked: set[str] = set()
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
        if record:
            self._latest_symbol = record.symbol
        return record

    def _nameless(self, time: int, irregular: str) -> Record | None:
        """For a message whose symbol cannot be told."""
        return None if self._reading.symbols else Record(time, self._latest_symbol, (), irregular)

    def _record(self, time: int, kind: str, fields: tuple[str, ...]) -> Record | None:
        if kind in "XE":
            return self._reduce(time, "~" + fields[0], int(fields[1]), *fields[2:])
        name = self._reading.wanted(fields[3 if kind in "Ad" else 2 if kind in "Pr" else 0])
        if name is None:
            return None
        if kind == "H":
            changed = fields[1] in _STOPPED + "T"
            halt = self._status.halt(name, fields[1] != "T") if changed else ()
            return Record(time, name, halt + self._status.restrict(name, fields[2] == "1"))
        if kind == "s":
            if name not in self._booked:  # each day begins with one for every symbol
                return Record(time, name)
            self._orders.drop(name)
            return Record(time, name, (RecordedClear(name),))
        qty, price = (fields[2], fields[4]) if kind in "Ad" else (fields[1], fields[3])
        return self._priced(time, name, int(qty), ten_thousandths(int(price)), kind, fields)

    def _priced(
        self, time: int, name: str, qty: int, price: int, kind: str, fields: tuple[str, ...]
    ) -> Record:
        if not qty or not price:
            return Record(time, name, (), records.EMPTY)
        command: Command
        if kind in "Ad":
            side = Side.BUY if fields[1] == "B" else Side.SELL
            command = self._orders.add(RecordedAdd("~" + fields[0], side, qty, price, name, fields[5] == "N"))
            self._booked.add(name)
        elif fields[4] == _ROUTED:
            command = Print(qty, price, None, name)
        else:  # the side that it gives for a hidden order is not to be relied on
            command = RecordedTrade(qty, price, name)
        return Record(time, name, (command,))

    def _reduce(self, time: int, id: str, qty: int, execution: str = "") -> Record | None:
        order = self._orders.reduce(id, qty)
        if order is None:
            return self._nameless(time, records.UNKNOWN_ORDER)
        name = order.symbol
        if not qty:
            return Record(time, name, (), records.EMPTY)
        if execution and execution != _ROUTED:
            return Record(time, name, (RecordedTrade(qty, order.price, name, None, order.side, id),))
        elsewhere = (Print(qty, order.price, None, name),) if execution else ()
        return Record(time, name, (RecordedCancel(id, qty, name), *elsewhere))
