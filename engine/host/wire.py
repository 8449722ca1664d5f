"""The wire: JSON Lines, with prices and money as strings of dollars, and times as on the market's clock.

A reply holds ``ok``. Every other line from a host holds ``type``. A field with no value is left out.
"""

import json
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from ladderlab.engine.desk.accounts import Account
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host.messages import Book, Conditions, Level, Public, Reply, Report, Sale, Update
from ladderlab.engine.model.clock import format_time, time_of_day
from ladderlab.engine.model.commands import NewOrder
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.prices import format_price, price
from ladderlab.engine.model.terms import Side, Terms
from ladderlab.engine.model.views import Hold, MarketState, Note, OrderState, Phase, Status, Top
from ladderlab.engine.script.instructions import terms_text
from ladderlab.engine.script.statements import parse_command

PROTOCOL = 1

Record = dict[str, Any]

_dollars = lru_cache(4_096)(format_price)
_price = lru_cache(4_096)(price)
_dumps = json.JSONEncoder(separators=(", ", ": ")).encode


@lru_cache(256)
def _terms(text: str) -> Terms:
    order = parse_command(f"buy 1 @1 {text}")
    assert isinstance(order, NewOrder)
    return order.terms


def _fields(value: NamedTuple) -> Record:
    return {
        name: _FORMS[name][0](field) if name in _FORMS else field
        for name, field in zip(value._fields, value, strict=True)
        if field is not None
    }


def _made(kind: Any, record: Record) -> Any:
    """Fields that this release does not know are passed over, so that a later host may add some."""
    fields = (
        (name, record.get(name))
        for name in kind._fields
        if name in record or name not in kind._field_defaults
    )
    return kind(
        **{name: _FORMS[name][1](it) if name in _FORMS and it is not None else it for name, it in fields}
    )


_PRICES = "price ranked displayed discretion limit fee bid ask last close tick cost realised fees"
_ENUMS = {"kind": Kind, "side": Side, "status": Status, "hold": Hold, "note": Note, "phase": Phase}
_FORMS: dict[str, tuple[Callable[[Any], Any], Callable[[Any], Any]]] = {
    **dict.fromkeys(_PRICES.split(), (_dollars, _price)),
    **dict.fromkeys(("time", "until"), (format_time, time_of_day)),
    **{name: (str, kind) for name, kind in _ENUMS.items()},
    "terms": (lru_cache(256)(terms_text), _terms),
    "nbbo": (_fields, lambda record: _made(Top, record)),
    "bands": (lambda bands: [*map(_dollars, bands)], lambda bands: tuple(map(_price, bands))),
    "speed": (
        lambda speed: "max" if speed == float("inf") else speed,
        lambda it: float("inf" if it == "max" else it),
    ),
}
"""How a field is written and read, by its name."""


def line(record: Mapping[str, Any]) -> bytes:
    return _dumps(record).encode() + b"\n"


def read_record(text: bytes) -> Record:
    """Raises InputError."""
    try:
        record = json.loads(text.decode("utf-8-sig"))
    except (ValueError, RecursionError):
        record = None
    if not isinstance(record, dict):
        raise InputError('a line must be one JSON object in UTF-8, such as {"do": "buy 100 @10.00"}')
    return record


def reply_line(reply: Reply, **more: Any) -> bytes:
    numbers = [report.number for report in reply.reports]
    fields = {"error": reply.error, "order": reply.order, "reports": numbers, "ref": reply.ref, **more}
    return line({"ok": reply.ok, **{name: value for name, value in fields.items() if value}})


def update_lines(update: Update) -> Iterator[bytes]:
    if update.conditions:
        yield line({"type": "conditions", **_fields(update.conditions)})
    for order in update.orders:
        yield line({"type": "order", **_fields(order)})
    for symbol, account in update.accounts.items():
        yield line({"type": "account", "symbol": symbol, **_fields(account)})
    for report in update.reports:
        yield line({"type": "report", **_fields(report)})
    for name, value in update.boards.items():
        yield line({"type": "board", "name": name, "value": value})


def public_lines(public: Public) -> Iterator[bytes]:
    for book in public.books:
        bids, asks = ([[_dollars(at), shares] for at, shares in side] for side in (book.bids, book.asks))
        quotes = {venue: _fields(quote) for venue, quote in book.quotes.items()}
        yield line({"type": "book", **_fields(book.state), "bids": bids, "asks": asks, "quotes": quotes})
    if public.sales or public.whole:
        volumes = {
            symbol: {_dollars(at): shares for at, shares in each.items()}
            for symbol, each in public.volumes.items()
        }
        sales = [_fields(sale) for sale in public.sales]
        yield line({"type": "tape", "sales": sales, "volumes": volumes, "whole": public.whole})


def clock_line(time: int) -> bytes:
    return line({"type": "clock", "time": format_time(time)})


def read_message(record: Record) -> Update | Public | None:
    """What a host's line says; None for a type that this release does not know. Raises ValueError."""
    try:
        return _message(record)
    except (LookupError, TypeError, AttributeError) as error:
        raise ValueError(f"a line of the type {record.get('type')!r} is not as expected") from error


def _message(record: Record) -> Update | Public | None:
    match record.get("type"):
        case "report":
            report = _made(Report, record)
            return Update(report.time, reports=[report])
        case "order":
            return Update(0, orders=[_made(OrderState, record)])
        case "account":
            return Update(0, accounts={record["symbol"]: _made(Account, record)})
        case "conditions":
            return Update(0, conditions=_made(Conditions, record))
        case "board":
            return Update(0, boards={record["name"]: record["value"]})
        case "book":
            bids, asks = (
                tuple(Level(_price(at), qty) for at, qty in record[side]) for side in ("bids", "asks")
            )
            quotes = {venue: _made(Top, quote) for venue, quote in record["quotes"].items()}
            return Public(0, [Book(_made(MarketState, record), bids, asks, quotes)])
        case "tape":
            volumes = {
                symbol: {_price(at): shares for at, shares in each.items()}
                for symbol, each in record["volumes"].items()
            }
            return Public(0, (), [_made(Sale, sale) for sale in record["sales"]], volumes, record["whole"])
        case "clock":
            return Public(time_of_day(record["time"]))
    return None
