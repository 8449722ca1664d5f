"""Reads Nasdaq TotalView-ITCH 5.0: big-endian messages, each after two bytes of length.

Some tools leave the length zero, so a message's type decides. Every message has its symbol's number for
the day, the stock locate, in the same place, which lets a regular expression step over other symbols.
"""

import re
from collections.abc import Collection, Iterator
from struct import Struct

from ladderlab.engine.feeds import records
from ladderlab.engine.feeds.lines import Blocks
from ladderlab.engine.feeds.readers.figures import ten_thousandths
from ladderlab.engine.feeds.readers.orders import OpenOrders
from ladderlab.engine.feeds.readers.status import Status
from ladderlab.engine.feeds.records import Reading, Record, Timeline
from ladderlab.engine.feeds.unpacking import Packed
from ladderlab.engine.model.clock import DAY
from ladderlab.engine.model.commands import (
    Command,
    Declare,
    Print,
    RecordedAdd,
    RecordedCancel,
    RecordedTrade,
)
from ladderlab.engine.model.prices import ROUND_LOT
from ladderlab.engine.model.terms import Side

LENGTHS = dict(
    zip(
        b"ADUEXFPCINLQBRHYSVWKJhO",  # the commonest first
        (36, 19, 35, 31, 23, 40, 44, 36, 50, 20, 26, 40, 19, 39, 25, 20, 12, 35, 12, 28, 35, 21, 48),
        strict=True,
    )
)
_SYMBOL_AT = dict.fromkeys(b"RHYh", 11) | dict.fromkeys(b"AFP", 24) | {ord("Q"): 19}
_SIDES = {b"B": Side.BUY, b"S": Side.SELL}
_BODY = 11  # after the type, the stock locate, a tracking number and the time
_ORDER = Struct(">QcI8xI").unpack_from
_SHARES = Struct(">QI").unpack_from
_PRICED = Struct(">QI8xcI").unpack_from
_REPLACED = Struct(">QQII").unpack_from
_CROSS = Struct(">Q8xI").unpack_from
_LOOKED_AT = 3


def is_itch(head: bytes) -> bool:
    at = 0
    for _ in range(_LOOKED_AT):
        if len(head) < at + 2 + _BODY:
            break
        length = LENGTHS.get(head[at + 2])
        if not length or head[at] or head[at + 1] not in (0, length) or _time(head[at + 2 : at + 13]) >= DAY:
            return False
        at += 2 + length
    return at > 0


def is_older(head: bytes) -> bool:
    """Versions 4.0 and 4.1 begin with a five-byte message of seconds."""
    return head.startswith(b"\x00\x05T\x00")


def read(file: Packed, reading: Reading) -> Iterator[Record]:
    blocks, feed = reading.blocks(file), _Feed(reading)
    pulse_due = records.PULSE_BYTES
    for message, unread in _messages(blocks, feed):
        if not unread:
            if reading.pulsing and blocks.number >= pulse_due and _time(message) < DAY:
                pulse_due = blocks.number + records.PULSE_BYTES
                yield records.pulse(_time(message))
            continue
        try:
            if record := feed.read(message):
                yield record
        except ValueError as error:
            raise blocks.damaged(error, unread) from error


def symbols(file: Packed, reading: Reading) -> Iterator[str | None]:
    """The symbol of each order and trade."""
    names: dict[bytes, str | None] = {}
    for message, unread in _messages(reading.blocks(file), _Feed(reading)):
        if unread and message[0] in b"AFP":
            raw = message[24:32]
            yield names.get(raw) or names.setdefault(raw, reading.wanted(raw.decode("latin-1")))


def _time(message: bytes) -> int:
    return int.from_bytes(message[5:_BODY], "big")


def _skipper(locates: Collection[bytes]) -> re.Pattern[bytes]:
    """Matches a run of whole messages that have none of these stock locates."""
    others = b"(?!...(?:%s))" % b"|".join(map(re.escape, locates)) if locates else b""
    kinds = (rb"[\x00\x%02x]%c.{%d}" % (length, kind, length - 1) for kind, length in LENGTHS.items())
    return re.compile(rb"(?:%s\x00(?:%s))*" % (others, b"|".join(kinds)), re.DOTALL)


def _messages(blocks: Blocks, feed: "_Feed") -> Iterator[tuple[bytes, int]]:
    """Each message that may be wanted, and how far before the end of its block it begins.

    A block that is being skipped through also gives the head of its first message, with 0, for the time.
    """
    data = b""
    for block in blocks:
        data += block
        at, end, skipper = 0, len(data), feed.skipper(data)
        if skipper and end >= 2 + _BODY:
            yield data[2 : 2 + _BODY], 0
        while True:
            if skipper:
                at = skipper.match(data, at).end()  # type: ignore[union-attr]  # it matches nothing too
            if at + 3 > end:
                break
            stated, known = data[at] << 8 | data[at + 1], LENGTHS.get(data[at + 2], 0)
            length = stated or known
            if length < max(known, _BODY) or not (known or data[at + 2 : at + 3].isalpha()):
                raise blocks.damaged("no ITCH 5.0 message begins there", end - at)
            if at + 2 + length > end:
                break
            yield data[at + 2 : at + 2 + length], end - at
            at += 2 + length
        data = data[at:]
    if data.strip(b"\0"):  # a length of zero may mark the end
        blocks.cut_off()


class _Feed:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._names: dict[bytes, str] = {}
        """The wanted symbols, by stock locate."""
        self._skipper: re.Pattern[bytes] | None = None
        self._unmet = {name: name.encode().ljust(8) for name in reading.symbols}
        self._orders = OpenOrders()
        self._status = Status()
        self._timeline = Timeline()

    def skipper(self, data: bytes) -> re.Pattern[bytes] | None:
        """None if every message must be looked at, as when the data may give a wanted symbol its locate."""
        if not self._reading.symbols or any(name in data for name in self._unmet.values()):
            return None
        self._skipper = self._skipper or _skipper(self._names)
        return self._skipper

    def read(self, message: bytes) -> Record | None:
        name = self._symbol(message)
        if name is None:
            return None
        time, kind = _time(message), chr(message[0])
        if time >= DAY:
            raise ValueError("a message is stamped after the end of the day")
        self._timeline.check(time)
        if kind in "AFDXECU":
            return self._order(time, name, kind, message)
        if kind == "P":  # the side that it gives for a hidden order is always B
            _, _, qty, price = _ORDER(message, _BODY)
            return _sale(time, RecordedTrade(qty, ten_thousandths(price), name))
        if kind == "Q":
            qty, price = _CROSS(message, _BODY)
            return _sale(time, Print(qty, ten_thousandths(price), None, name)) if qty else None
        if kind == "B" or message[0] not in LENGTHS:
            irregular = records.WITHDRAWN_TRADE if kind == "B" else records.UNKNOWN_MESSAGE
            return Record(time, name, (), irregular, aside=True)
        commands = self._state(name, kind, message)
        return Record(time, name, commands, aside=True) if commands else None

    def _symbol(self, message: bytes) -> str | None:
        locate, at = message[1:3], _SYMBOL_AT.get(message[0])
        if at is None:
            return self._names.get(locate)
        name = self._reading.wanted(message[at : at + 8].decode("latin-1"))
        if name and self._names.get(locate) != name:
            self._names[locate], self._skipper = name, None
            self._unmet.pop(name, None)
        return name

    def _order(self, time: int, name: str, kind: str, message: bytes) -> Record:
        if kind in "AF":
            number, side, qty, price = _ORDER(message, _BODY)
            if side not in _SIDES:
                raise ValueError("an order's side is neither B nor S")
            return self._add(time, RecordedAdd(f"~{number}", _SIDES[side], qty, ten_thousandths(price), name))
        order = self._orders.get(f"~{int.from_bytes(message[_BODY : _BODY + 8], 'big')}")
        if order is None:
            return Record(time, name, (), records.UNKNOWN_ORDER, aside=True)
        if kind == "U":
            _, number, qty, price = _REPLACED(message, _BODY)
            new = order._replace(id=f"~{number}", qty=qty, price=ten_thousandths(price), replaces=order.id)
            return self._add(time, new)
        qty = order.qty if kind == "D" else _SHARES(message, _BODY)[1]
        if not qty:
            return Record(time, order.symbol, (), records.EMPTY)
        self._orders.reduce(order.id, qty)
        price = order.price if kind == "E" else 0
        if kind == "C":  # one that is not printable is part of a cross, which prints as a whole
            _, _, printable, given = _PRICED(message, _BODY)
            price = ten_thousandths(given) if printable == b"Y" else 0
        if price:
            return Record(
                time, order.symbol, (RecordedTrade(qty, price, order.symbol, None, order.side, order.id),)
            )
        return Record(time, order.symbol, (RecordedCancel(order.id, qty, order.symbol),))

    def _add(self, time: int, order: RecordedAdd) -> Record:
        if not order.qty or not order.price:
            return Record(time, order.symbol, (), records.EMPTY)
        return Record(time, order.symbol, (self._orders.add(order),))

    def _state(self, name: str, kind: str, message: bytes) -> tuple[Command, ...]:
        if kind == "H":  # halted, paused and quotation only all stop trading
            return self._status.halt(name, message[19:20] != b"T")
        if kind == "h" and message[19:20] == b"Q":  # Nasdaq's own market, not BX or PSX
            return self._status.halt(name, message[20:21] == b"H", "operational")
        if kind == "Y":
            return self._status.restrict(name, message[19:20] != b"0")
        if (
            kind == "R"
            and not self._reading.hints.lot
            and 0 < (lot := int.from_bytes(message[21:25])) < ROUND_LOT
        ):
            return (Declare(name, lot=lot),)
        return ()


def _sale(time: int, sale: RecordedTrade | Print) -> Record:
    if not sale.qty or not sale.price:
        return Record(time, sale.symbol, (), records.EMPTY, aside=True)
    return Record(time, sale.symbol, (sale,), aside=True)
