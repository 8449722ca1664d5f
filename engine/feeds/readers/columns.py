"""Recognises a table of quotes, trades or price levels by its column names: TAQ's, a vendor's or anyone's."""

import re
from itertools import count, takewhile

from ladderlab.engine.feeds.readers import stamps
from ladderlab.engine.feeds.readers.codes import code
from ladderlab.engine.feeds.readers.figures import is_number
from ladderlab.engine.feeds.readers.table import Sheet, Table
from ladderlab.engine.files.errors import InputError

QUOTES, NBBO, TRADES, LEVELS, UPDATES = "quotes", "nbbo", "trades", "levels", "updates"
"""What a table holds: each venue's quotes, the best of them, sales, a book to a row, or a level to a row."""

SIDES = ("bid", "bid size", "offer", "offer size")
BARS = (
    "holds bars, which say too little for a ladder: they have no bids or offers. Use quotes, trades or orders"
)

_SIZES = ("size", "sz", "qty", "quantity", "volume", "vol", "shares", "amount")
_TAQ_SIZES = {"bidsiz", "asksiz", "ofrsiz", "offersize", "bestbidsiz", "bestasksiz", "bestoffersize"}
_TAQ_NAMES = _TAQ_SIZES | {"ex", "timem", "symroot", "tradevolume", "trscond", "salecondition"}


def _joined(firsts: tuple[str, ...], lasts: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(first + last for first in firsts for last in lasts)


_BIDS, _OFFERS = ("bid", "bestbid"), ("ask", "offer", "ofr", "bestask", "bestoffer", "bestofr")
_PRICES, _VENUES = ("", "price", "px"), ("exchange", "ex", "exch", "venue")
_SHARED = {
    "time": (
        *("timem", "time", "dt", "datetime", "siptimestamp", "timestamp", "ts", "tsevent", "eventtime"),
        *(
            "participanttimestamp",
            "exchangetime",
            "localtime",
            "quotetime",
            "tradetime",
            "recvtime",
            "tsrecv",
        ),
        *_joined(("time", "timestamp", "datetime", "ts", "epoch"), ("utc", "et", "ns", "us", "ms", "s", "")),
        "t",
    ),
    "venue": ("ex", "exchange", "exch", "venue", "mic", "exchangeid"),
    "symbol": ("symroot", "symbol", "symbolroot", "sym", "ticker", "stock", "instrument"),
    "suffix": ("symsuffix", "symbolsuffix"),
    "date": ("date",),
    "tape": ("qusource", "trsource", "sourceofquote", "sourceoftrade"),
}
_QUOTES = {
    "bid": (*_joined(_BIDS, _PRICES), "pricebid"),
    "bid size": (*_joined(_BIDS, ("siz", *_SIZES, "sizeshares")), "sizebid"),
    "offer": (*_joined(_OFFERS, _PRICES), "priceask"),
    "offer size": (*_joined(_OFFERS, ("siz", *_SIZES, "sizeshares")), "sizeask"),
}
_QUOTE_FACTS = {
    "bid venue": _joined(_BIDS, _VENUES),
    "offer venue": _joined(_OFFERS, _VENUES),
    "condition": ("qucond", "quotecondition", "conditions", "condition", "cond"),
    "status": ("securitystatusindicator", "secstatind"),
    "restriction": ("shortsalerestrictionindicator", "ssr"),
    "kind": ("type", "event", "eventtype", "kind"),
}
# An NBBO file also has the quote that changed it, under the plain names.
_BEST = {field: tuple(name for name in names if "best" in name) for field, names in _QUOTES.items()}
_TRADES = {
    "price": ("price", "tradeprice", "px", "lastprice", "last"),
    "size": ("size", "tradevolume", "volume", "tradesize", "lastsize", *_SIZES),
    "conditions": ("trscond", "cond", "salecondition", "conditions", "condition"),
    "correction": ("trcorr", "corr", "tradecorrectionindicator", "correction"),
}
_PLAIN = {field: [field.replace("offer", "ask").replace(" ", "_")] for field in ("time", *SIDES, *_TRADES)}
"""The names to suggest for a column that is missing."""
_UPDATES = {"side": ("side",), "level": ("level", "depth", "position")}
_BARS = {name: (name, name[0], f"{name}price") for name in ("open", "high", "low", "close")}
_LEVEL = re.compile(r"(?:l(?:evel)?([0-9]+))?(bid|ask|offer)(?:s?([0-9]+))?([a-z]*)([0-9]*)")

Found = tuple[str, Table]


def find(sheet: Sheet, strict: bool) -> Found | None:
    """With ``strict``, a table that lacks a column raises InputError; without, it is not found."""
    for look in (_levels, _quotes, _trades):
        if found := look(sheet):
            holds, table, needed = found
            _find_time(table)
            if strict or "time" in table.columns:
                kind = "TAQ " if is_taq(table) else "a table of "
                table.require(kind + ("trades" if holds == TRADES else "quotes"), _PLAIN, "time", *needed)
                return holds, table
    return None


def refuse_bars(sheet: Sheet) -> None:
    if sheet.headed(_BARS, len(_BARS)) and not sheet.headed(_QUOTES, len(_QUOTES)):
        raise InputError(BARS, sheet.file.name)


def is_taq(table: Table) -> bool:
    return not _TAQ_NAMES.isdisjoint(table.names())


def has_taq_sizes(table: Table) -> bool:
    return any(name in _TAQ_SIZES and at in table.columns.values() for name, at in table.names().items())


def level_columns(table: Table) -> list[tuple[int, int, int, int]]:
    """The columns of `SIDES` for each level, best first, from names such as bid_px_00 or asks[0].amount."""
    found: dict[tuple[int, int], int] = {}
    for name, at in table.names().items():
        match = _LEVEL.fullmatch(name)
        number = match and (match[1] or match[3] or match[5])
        if match and number and len(number) < 5 and match[4] in (*_PRICES, *_SIZES):
            found[int(number), 2 * (match[2] != "bid") + (match[4] in _SIZES)] = at
    levels = takewhile(lambda level: all((level, n) in found for n in range(4)), count((0, 0) not in found))
    return [(found[level, 0], found[level, 1], found[level, 2], found[level, 3]) for level in levels]


def empties_a_level(table: Table) -> bool:
    return any(is_number(size) and not size.strip("0., ") for size in table.column("size"))


def _levels(sheet: Sheet) -> tuple[str, Table, tuple[str, ...]] | None:
    table = sheet.headed(_SHARED, 1)
    return (LEVELS, table, ()) if table and level_columns(table) else None


def _quotes(sheet: Sheet) -> tuple[str, Table, tuple[str, ...]] | None:
    best = sheet.headed(_BEST, len(_BEST))
    names = _SHARED | (_BEST if best else _QUOTES)
    if not sheet.headed(_QUOTES, 2) or not sheet.headed(names, 3):
        return None
    table = sheet.headed(names | _QUOTE_FACTS | {field: _TRADES[field] for field in ("price", "size")}, 3)
    if table is None:
        return None
    at = table.columns
    if "bid venue" in at and "offer venue" in at:
        return NBBO, table, SIDES
    named = "venue" in at and (any(map(code, table.column("venue"))) or not table.sample)
    return QUOTES if named and not (best and "bid" in table.names()) else LEVELS, table, SIDES


def _trades(sheet: Sheet) -> tuple[str, Table, tuple[str, ...]] | None:
    table = sheet.headed(_SHARED | _TRADES, 3) or sheet.headed({"price": ("price",), "size": _SIZES}, 2)
    table = table and sheet.headed(_SHARED | _TRADES | _UPDATES, len(table.columns))
    if table is None or not {"price", "size"} & set(table.columns):
        return None
    return UPDATES if _are_updates(table) else TRADES, table, ("price", "size")


def _are_updates(table: Table) -> bool:
    """Trades have a side too, but it is buy or sell, and they have no level and no size of zero."""
    sides = set(map(code, table.column("side")))
    if not sides:
        return False
    emptied = empties_a_level(table) and "conditions" not in table.columns
    return (
        "level" in table.columns or not sides.isdisjoint(("BID", "ASK", "OFFER", "BIDS", "ASKS")) or emptied
    )


def _find_time(table: Table) -> None:
    """pandas writes its index under any name or none, and some call the column of times the date."""
    if "time" not in table.columns and table.sample:
        dated = (at for at, cell in enumerate(table.sample[0][: table.width]) if stamps.has_date(cell))
        if (at := next(dated, None)) is not None:
            table.columns["time"] = at
    if "date" in table.columns and table.columns["date"] == table.columns.get("time"):
        del table.columns["date"]
