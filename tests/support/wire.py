"""Writes the binary formats, field by field from their specifications."""

import csv
import io
import struct
from datetime import date, datetime
from types import SimpleNamespace

from ladderlab.engine.model.clock import SECOND

TEN_OCLOCK = 36_000 * SECOND
TEN_OCLOCK_UTC = 1_719_842_400 * SECOND  # on 1 July 2024
TOPS, DEEP = 0x8003, 0x8004


def itch(kind, locate, layout, *fields, second=0):
    head = (
        kind.encode() + struct.pack(">HH", locate, 0) + (TEN_OCLOCK + int(second * SECOND)).to_bytes(6, "big")
    )
    body = head + struct.pack(">" + layout, *fields)
    return struct.pack(">H", len(body)) + body


def stock(name):
    return name.encode().ljust(8)


def directory(locate, name, lot=100):
    return itch("R", locate, "8s2sI14x", stock(name), b"QN", lot)


def itch_add(locate, name, number, side, qty, price, second=0):
    return itch("A", locate, "QcI8sI", number, side.encode(), qty, stock(name), price, second=second)


ITCH = b"".join(
    (
        itch("S", 0, "c", b"O"),
        directory(1, "ABC"),
        directory(2, "DEF"),
        itch_add(1, "ABC", 1, "B", 300, 100_000),
        itch_add(2, "DEF", 2, "S", 500, 550_000, second=1),
        itch("F", 1, "QcI8sI4s", 3, b"S", 200, stock("ABC"), 100_200, b"MMID", second=2),
        itch("E", 1, "QIQ", 1, 100, 1, second=3),
        itch("X", 1, "QI", 3, 50, second=4),
        itch("U", 1, "QQII", 3, 4, 400, 100_300, second=5),
        itch("P", 1, "QcI8sIQ", 0, b"B", 70, stock("ABC"), 100_100, 2, second=6),
        itch("C", 1, "QIQcI", 4, 30, 3, b"Y", 100_250, second=7),
        itch("C", 1, "QIQcI", 4, 20, 4, b"N", 100_250, second=8),
        itch("Q", 1, "Q8sIQc", 20, stock("ABC"), 100_250, 4, b"H", second=8),
        itch("D", 2, "Q", 2, second=9),
    )
)


def iex(kind, flags, name, layout, *fields, second=0):
    time = TEN_OCLOCK_UTC + int(second * SECOND)
    return struct.pack("<cBq8s" + layout, kind.encode(), flags, time, stock(name), *fields)


def level(side, qty, price, second=0, name="ABC"):
    return iex("8" if side == "bid" else "5", 1, name, "Iq", qty, price, second=second)


def sale(qty, price, second=0, flags=0):
    return iex("T", flags, "ABC", "Iqq", qty, price, 1, second=second)


def frames(protocol, messages, vlan=b""):
    """An Ethernet frame for each message."""
    for number, message in enumerate(messages, 1):
        payload = struct.pack("<H", len(message)) + message
        segment = struct.pack("<BxHIIHHqqq", 1, protocol, 1, 7, len(payload), 1, 0, number, 0) + payload
        ip = struct.pack(">BxH5xB10x", 0x45, 28 + len(segment), 17)
        yield bytes(12) + vlan + b"\x08\x00" + ip + struct.pack(">4xH2x", 8 + len(segment)) + segment


def pcap(packets, order="<"):
    head = struct.pack(order + "IHH8xII", 0xA1B2C3D4, 2, 4, 65_535, 1)
    return head + b"".join(struct.pack(order + "8xII", len(p), len(p)) + p for p in packets)


def pcapng(packets, order="<"):
    def block(kind, body):
        body += bytes(-len(body) % 4)
        length = struct.pack(order + "I", len(body) + 12)
        return struct.pack(order + "I", kind) + length + body + length

    head = block(0x0A0D0D0A, struct.pack(order + "IHHq", 0x1A2B3C4D, 1, 0, -1))
    head += block(1, struct.pack(order + "HHI", 1, 0, 0))
    return head + b"".join(block(6, struct.pack(order + "12xII", len(p), len(p)) + p) for p in packets)


DEEP_MESSAGES = [
    level("bid", 300, 100_000),
    level("ask", 200, 100_200, 1),
    level("bid", 900, 550_000, 1, "DEF"),
    level("bid", 100, 99_900, 2),
    sale(50, 100_200, 3),
    level("ask", 150, 100_200, 3),
    level("bid", 0, 100_000, 4),
]


def dbn(text, live=False):
    """Market-by-order CSV as DBN. A ``live`` session names its schema and symbol as it goes."""
    import databento_dbn as lib

    raw, by_id = lib.SType.RAW_SYMBOL, lib.SType.INSTRUMENT_ID
    days = SimpleNamespace(start_date=date(2024, 7, 1), end_date=date(2024, 7, 2), symbol="77")
    mappings = [] if live else [SimpleNamespace(raw_symbol="ABC", intervals=[days])]
    schema = None if live else lib.Schema.MBO
    data = lib.Metadata("XNAS.ITCH", TEN_OCLOCK_UTC, raw, by_id, schema, mappings=mappings).encode()
    if live:
        data += bytes(
            lib.SymbolMappingMsg(2, 77, TEN_OCLOCK_UTC, raw, "ABC", raw, "ABC", 0, 2 * TEN_OCLOCK_UTC)
        )
    for row in csv.DictReader(io.StringIO(text)):
        price = int(row["price"].replace(".", "") or lib.UNDEF_PRICE)
        fields = (
            int(row["order_id"]),
            price,
            int(row["size"]),
            lib.Action(row["action"]),
            lib.Side(row["side"]),
        )
        data += bytes(lib.MBOMsg(2, 77, nanos(row["ts_event"]), *fields, nanos(row["ts_recv"])))
    return data


def nanos(stamp):
    return int(datetime.fromisoformat(stamp[:19] + "Z").timestamp()) * SECOND + int(stamp[20:29])


def parquet(text):
    """CSV as Parquet, with the column types that pyarrow finds."""
    import pyarrow.csv
    import pyarrow.parquet

    data = io.BytesIO()
    pyarrow.parquet.write_table(pyarrow.csv.read_csv(io.BytesIO(text.encode())), data)
    return data.getvalue()
