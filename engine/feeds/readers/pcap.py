"""Takes the UDP datagrams out of a packet capture, pcap or pcapng."""

from collections.abc import Iterator
from struct import Struct

from ladderlab.engine.feeds.lines import Blocks

MAX_PACKET = 1 << 20

_PCAP = {
    b"\xd4\xc3\xb2\xa1": "<",
    b"\x4d\x3c\xb2\xa1": "<",
    b"\xa1\xb2\xc3\xd4": ">",
    b"\xa1\xb2\x3c\x4d": ">",
}
_SECTION = b"\x0a\x0d\x0d\x0a"
_BYTE_ORDERS = {b"\x4d\x3c\x2b\x1a": "<", b"\x1a\x2b\x3c\x4d": ">"}
_INTERFACE, _SIMPLE_PACKET, _PACKET = 1, 3, 6
_ETHERNET = 1
_LINK_HEADERS = {0: 4, _ETHERNET: 14, 101: 0, 113: 16, 228: 0, 276: 20}  # loopback, raw IP, Linux's two
_VLAN = (b"\x81\x00", b"\x88\xa8")
_UDP = 17

_Packet = tuple[int, bytes]
"""The link type and the frame."""


def is_capture(head: bytes) -> bool:
    return head[:4] in _PCAP or (head[:4] == _SECTION and head[8:12] in _BYTE_ORDERS)


def datagrams(blocks: Blocks) -> Iterator[bytes]:
    """Other packets are passed over. Raises InputError."""
    stream = iter(blocks)
    head = next(stream, b"")
    for link, frame in (_pcap if head[:4] in _PCAP else _pcapng)(head, stream, blocks):
        at = _LINK_HEADERS.get(link, len(frame))
        while link == _ETHERNET and frame[at - 2 : at] in _VLAN:
            at += 4
        if len(frame) >= at + 28 and frame[at] >> 4 == 4 and frame[at + 9] == _UDP:
            yield frame[at + (frame[at] & 15) * 4 + 8 :]


def _pcap(data: bytes, stream: Iterator[bytes], blocks: Blocks) -> Iterator[_Packet]:
    number = Struct(_PCAP[data[:4]] + "I").unpack_from
    link = number(data, 20)[0] & 0xFFFF if len(data) >= 24 else 0
    at = 24
    while True:
        end = len(data)
        while at + 16 <= end:
            (length,) = number(data, at + 8)
            if length > MAX_PACKET:
                raise blocks.damaged("no packet begins there", end - at)
            if at + 16 + length > end:
                break
            yield link, data[at + 16 : at + 16 + length]
            at += 16 + length
        if not (block := next(stream, b"")):
            break
        data, at = data[at:] + block, 0
    if at != end:
        blocks.cut_off()


def _pcapng(data: bytes, stream: Iterator[bytes], blocks: Blocks) -> Iterator[_Packet]:
    links: list[int] = []
    at, order = 0, "<"
    numbers = Struct("<III").unpack_from
    while True:
        end = len(data)
        while at + 12 <= end:
            if data.startswith(_SECTION, at):
                order, links = _BYTE_ORDERS.get(data[at + 8 : at + 12], order), []
                numbers = Struct(order + "III").unpack_from
            kind, length, first = numbers(data, at)
            if not 12 <= length <= MAX_PACKET or length % 4:
                raise blocks.damaged("no pcapng block begins there", end - at)
            if at + length > end:
                break
            if kind == _PACKET and first < len(links):
                yield links[first], data[at + 28 : at + length - 4]
            elif kind == _SIMPLE_PACKET and links:
                yield links[0], data[at + 12 : at + length - 4]
            elif kind == _INTERFACE:
                links.append(first & 0xFFFF if order == "<" else first >> 16)
            at += length
        if not (block := next(stream, b"")):
            break
        data, at = data[at:] + block, 0
    if at != end:
        blocks.cut_off()
