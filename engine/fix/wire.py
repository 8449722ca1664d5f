"""Cuts a stream of bytes into messages, reads their fields, and writes messages."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import UTC, datetime
from enum import IntEnum
from typing import TypeVar

import simplefix

from ladderlab.engine.files.safety import printable
from ladderlab.engine.fix.limits import MAX_GARBLED, MAX_MESSAGE
from ladderlab.engine.fix.tags import Tag
from ladderlab.engine.model.prices import price

VERSION = "FIX.4.2"

Fields = list[tuple[int, str]]
_Value = TypeVar("_Value")

_START = b"8=FIX"
_HEAD = re.compile(rb"8=FIX[T.0-9]{1,8}\x019=([0-9]{1,12})\x01(?=35=)")
_LONGEST_HEAD = 32
_TRAILER = re.compile(rb"\x0110=([0-9]{3})\x01")
_TRAILER_BYTES = 7
_NUMBER = re.compile(r"([0-9]{1,15})(?:\.0*)?")
_STAMP = re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})-([0-9]{2}):([0-9]{2}):([0-9]{2})(?:\.([0-9]{1,9}))?")


class Fault(IntEnum):
    """Values of SessionRejectReason."""

    MISSING = 1
    EMPTY = 4
    VALUE = 5
    FORMAT = 6
    COMP_ID = 9


class Malformed(Exception):
    """A message that breaks the protocol. It is answered with a Reject."""

    def __init__(self, tag: int, fault: Fault | None, text: str) -> None:
        super().__init__(text)
        self.tag = tag
        self.fault = fault


class Unreadable(Exception):
    """A stream that is past reading. The connection ends."""


class Message:
    """A message that arrived whole. Every method that reads a field raises Malformed."""

    def __init__(self, fields: Iterable[tuple[int, str]]) -> None:
        self._fields: dict[int, str] = {}
        self.repeated: int | None = None
        """A tag that came more than once."""
        for tag, value in fields:
            if tag in self._fields:
                self.repeated = tag
            self._fields.setdefault(tag, value)
        self.type = self.get(Tag.MsgType)

    def __contains__(self, tag: int) -> bool:
        return tag in self._fields

    def get(self, tag: int, default: str = "") -> str:
        return self._fields.get(tag, default)

    def items(self) -> Iterable[tuple[int, str]]:
        return self._fields.items()

    def check_filled(self) -> None:
        for tag, value in self._fields.items():
            if not value:
                raise Malformed(tag, Fault.EMPTY, f"Tag {tag} has no value.")

    def text(self, tag: Tag) -> str:
        if tag not in self:
            raise Malformed(tag, Fault.MISSING, f"{tag.label} is missing.")
        return self._fields[tag]

    def flag(self, tag: Tag, default: bool = False) -> bool:
        if self.get(tag, "Y") not in ("Y", "N"):
            raise Malformed(tag, Fault.VALUE, f"{tag.label} must be Y or N.")
        return self.get(tag) == "Y" if tag in self else default

    def number(self, tag: Tag) -> int:
        return self._read(tag, _whole, "a whole number, zero or more")

    def dollars(self, tag: Tag) -> int:
        return self._read(tag, price, "an amount in dollars, such as 10.01")

    def moment(self, tag: Tag) -> datetime:
        return self._read(tag, _moment, "a time in UTC, such as 20260105-14:30:00")

    def _read(self, tag: Tag, convert: Callable[[str], _Value], what: str) -> _Value:
        try:
            return convert(self.text(tag))
        except ValueError:
            raise Malformed(tag, Fault.FORMAT, f"{tag.label} must be {what}.") from None


def _whole(text: str) -> int:
    if not (match := _NUMBER.fullmatch(text)):
        raise ValueError(text)
    return int(match[1])


def _moment(text: str) -> datetime:
    match = _STAMP.fullmatch(text)
    if not match or not "1970" <= match[1] <= "2999":
        raise ValueError(text)
    year, month, day, hour, minute, second = map(int, match.groups()[:6])
    return datetime(year, month, day, hour, minute, second, int((match[7] or "").ljust(6, "0")[:6]), UTC)


def stamp(moment: datetime | None = None) -> str:
    """A moment, by default this one, as FIX writes it."""
    return f"{(moment or datetime.now(UTC)).astimezone(UTC):%Y%m%d-%H:%M:%S.%f}"[:-3]


class Framer:
    """Finds the messages in a stream. One with a wrong length or checksum is dropped, as FIX asks."""

    def __init__(self) -> None:
        self._buffer = bytearray()
        self._garbled = 0

    def feed(self, data: bytes) -> Iterator[Message]:
        """The messages that these bytes complete. Raises Unreadable."""
        buffer = self._buffer
        buffer += data
        while True:
            start = buffer.find(_START)
            self._skip(start if start >= 0 else max(0, len(buffer) - len(_START) + 1))
            head = _HEAD.match(buffer)
            if not head:
                if len(buffer) < _LONGEST_HEAD:
                    return
                self._skip(1)
                continue
            length = int(head[1])
            if length > MAX_MESSAGE:
                raise Unreadable(f"A message of {length:,} bytes is over the limit of {MAX_MESSAGE:,}.")
            end = head.end() + length + _TRAILER_BYTES
            if len(buffer) < end:
                return
            if message := _parse(bytes(buffer[:end])):
                del buffer[:end]
                self._garbled = 0
                yield message
            else:
                self._garbled += length  # counts the work of trying, which nested heads would multiply
                self._skip(1)

    def _skip(self, count: int) -> None:
        del self._buffer[:count]
        self._garbled += count
        if self._garbled > MAX_GARBLED:
            raise Unreadable("Too much of what arrives is garbled: check BodyLength (9) and CheckSum (10).")


def _parse(frame: bytes) -> Message | None:
    trailer = _TRAILER.fullmatch(frame, len(frame) - _TRAILER_BYTES - 1)
    if not trailer or int(trailer[1]) != sum(frame[:-_TRAILER_BYTES]) % 256:
        return None
    parser = simplefix.FixParser(allow_empty_values=True)
    parser.append_buffer(frame)
    try:
        parsed = parser.get_message()
    except (simplefix.errors.ParsingError, ValueError):
        return None
    if parsed is None or parser.get_buffer():
        return None
    return Message((tag, value.decode(errors="replace")) for tag, value in parsed)


def encode(type: str, fields: Iterable[tuple[int, str]]) -> bytes:
    """A whole message. Control characters are spelled out, so that no value can hold a field of its own."""
    message = simplefix.FixMessage()
    message.append_pair(Tag.BeginString.value, VERSION)
    message.append_pair(Tag.MsgType.value, str(type))
    for tag, value in fields:
        message.append_pair(int(tag), printable(value))
    return bytes(message.encode())


def given(values: Mapping[Tag, object]) -> Fields:
    """The fields that have a value."""
    return [(tag, str(value)) for tag, value in values.items() if value is not None and value != ""]
