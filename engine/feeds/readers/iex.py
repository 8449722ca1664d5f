"""Reads IEX's TOPS and DEEP feeds from a packet capture: little-endian messages, in IEX-TP segments."""

from collections.abc import Iterator
from contextlib import closing
from datetime import date
from itertools import islice
from struct import Struct

from ladderlab.engine.feeds import records
from ladderlab.engine.feeds.lines import Blocks
from ladderlab.engine.feeds.readers import pcap, stamps
from ladderlab.engine.feeds.readers.depth import Depths, best
from ladderlab.engine.feeds.readers.figures import ten_thousandths
from ladderlab.engine.feeds.readers.status import Status
from ladderlab.engine.feeds.records import Reading, Record, Rest
from ladderlab.engine.feeds.unpacking import Packed
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import Command, Declare, Print, RecordedLevel, RecordedTrade
from ladderlab.engine.model.prices import ROUND_LOT
from ladderlab.engine.model.terms import Side

TOPS, DEEP = "IEX TOPS", "IEX DEEP"

_PROTOCOLS = {0x8002: TOPS, 0x8003: TOPS, 0x8004: DEEP}
_DEEP_PLUS = 0x8005
_SEGMENT = Struct("<BxHIIHH8xq8x")  # version, protocol, channel, session, length, count, first number
_LENGTHS = dict(zip(b"Q85TBHOPD", (42, 30, 30, 38, 38, 22, 18, 19, 31), strict=True))
_HEAD = Struct("<cBq8s")  # type, flags, time, symbol
_QUOTE = Struct("<IqqI").unpack_from
_SIZE_AND_PRICE = Struct("<Iq").unpack_from
_AUCTION = 0x08
_LOOKED_AT = 10_000


def feed_in(file: Packed) -> str:
    """`TOPS` or `DEEP`. Raises InputError for a capture of anything else."""
    with closing(Blocks(file, [])) as blocks:
        for datagram in islice(pcap.datagrams(blocks), _LOOKED_AT):
            version, protocol = datagram[:1], int.from_bytes(datagram[2:4], "little")
            if version == b"\x01" and protocol in _PROTOCOLS:
                return _PROTOCOLS[protocol]
            if version == b"\x01" and protocol == _DEEP_PLUS:
                raise InputError("is a capture of IEX DEEP+; play the day's DEEP or TOPS file", file.name)
    cause = "is cut off before its first record" if blocks.cut else "holds neither IEX TOPS nor IEX DEEP"
    raise InputError(f"is a packet capture that {cause}", file.name)


def read(file: Packed, reading: Reading) -> Iterator[Record]:
    blocks, feed = reading.blocks(file), _Feed(file, reading)
    for message in _messages(blocks, reading):
        try:
            if record := feed.pulse(message) if isinstance(message, int) else feed.read(message):
                yield record
        except ValueError as error:
            raise InputError(str(error), file.name) from error
        except Rest as rest:
            blocks.remark(0, str(rest))
            return


def symbols(file: Packed, reading: Reading) -> Iterator[str | None]:
    """The symbol of each trade, level, and quote that is not empty."""
    for message in _messages(reading.blocks(file), reading):
        if isinstance(message, bytes) and message[0] in b"Q85T" and any(message[_HEAD.size :]):
            yield reading.wanted(message[10:18].decode("latin-1"))


def _messages(blocks: Blocks, reading: Reading) -> Iterator[bytes | int]:
    """Those of the kinds that are played, once each, from the segments that name a wanted symbol.

    For a pulse, it gives the time at which a segment that was skipped was sent.
    """
    wanted = [name.encode().ljust(8) for name in reading.symbols]
    expected: dict[tuple[int, int], int] = {}
    feed, unpack, pulse_due = None, _SEGMENT.unpack_from, records.PULSE_BYTES
    for segment in pcap.datagrams(blocks):
        if len(segment) < _SEGMENT.size:
            continue
        version, protocol, channel, session, length, count, first = unpack(segment)
        feed = feed or (protocol if version == 1 and protocol in _PROTOCOLS else None)
        if version != 1 or protocol != feed:
            continue
        due = first if first == 1 else expected.get((channel, session), first)  # a restart counts from 1
        if first > due or _SEGMENT.size + length > len(segment):
            blocks.remark(0, "the capture has a gap where packets were lost, so the book may be wrong")
        expected[channel, session] = max(due, first + count)
        if wanted and not any(map(segment.__contains__, wanted)):
            if reading.pulsing and blocks.number >= pulse_due:
                pulse_due = blocks.number + records.PULSE_BYTES
                yield int.from_bytes(segment[_SEGMENT.size - 8 : _SEGMENT.size], "little")
            continue
        at = _SEGMENT.size
        for number in range(first, first + count):
            size = int.from_bytes(segment[at : at + 2], "little")
            message, at = segment[at + 2 : at + 2 + size], at + 2 + size
            if at > len(segment):
                break
            # A capture of both the A and the B line holds every message twice.
            if size and number >= due and message[0] in _LENGTHS:
                if size < _LENGTHS[message[0]]:
                    raise InputError(
                        f"is damaged: message {number:,} is too short for its type", blocks.file.name
                    )
                yield message


class _Feed:
    def __init__(self, file: Packed, reading: Reading) -> None:
        self._file = file
        self._reading = reading
        self._day: date | None = None
        self._tops = Depths(1)
        self._status = Status()

    def read(self, message: bytes) -> Record | None:
        kind, flags, nanos, raw = _HEAD.unpack_from(message)
        name = self._reading.wanted(raw.decode("latin-1"))
        if name is None or (time := self._time(nanos)) is None:
            return None
        if kind == b"Q":
            bid_size, bid, ask, ask_size = _QUOTE(message, _HEAD.size)
            sides = best(ten_thousandths(bid), bid_size), best(ten_thousandths(ask), ask_size)
            return Record(time, name, self._tops[name].show(*sides))
        if kind == b"B":
            return Record(time, name, (), records.WITHDRAWN_TRADE, aside=True)
        if kind not in b"85T":
            commands = self._state(name, kind, flags, message)
            return Record(time, name, commands, aside=True) if commands else None
        qty, given = _SIZE_AND_PRICE(message, _HEAD.size)
        price, sale = ten_thousandths(given), kind == b"T"
        if not price or (sale and not qty):
            return Record(time, name, (), records.EMPTY, aside=sale)
        if not sale:
            return Record(
                time, name, (RecordedLevel(Side.BUY if kind == b"8" else Side.SELL, qty, price, name),)
            )
        if flags & _AUCTION:
            return Record(time, name, (Print(qty, price, None, name),), aside=True)
        return Record(time, name, (RecordedTrade(qty, price, name, by_level=True),), aside=True)

    def pulse(self, nanos: int) -> Record | None:
        try:
            day, time = stamps.since_1970(nanos)
        except ValueError:  # nothing else reads that stamp, so a bad one stops nothing
            return None
        return records.pulse(time) if day == self._day else None

    def _time(self, nanos: int) -> int | None:
        """None before the day to play."""
        day, time = stamps.since_1970(nanos)
        if day != self._day:
            chosen = self._day or self._reading.hints.date or day
            if day < chosen:
                return None
            if day > chosen:
                raise records.another_day(str(chosen), str(day))
            self._reading.check_day(f"{day:%Y%m%d}", self._file)
            self._day = day
        return time

    def _state(self, name: str, kind: bytes, flags: int, message: bytes) -> tuple[Command, ...]:
        if kind == b"H":  # halted, paused and accepting orders all stop trading
            return self._status.halt(name, flags != ord("T"))
        if kind == b"O":
            return self._status.halt(name, flags == ord("O"), "operational")
        if kind == b"P":
            return self._status.restrict(name, flags == 1)
        lot = _SIZE_AND_PRICE(message, _HEAD.size)[0]
        return (Declare(name, lot=lot),) if 0 < lot < ROUND_LOT and not self._reading.hints.lot else ()
