"""Reads TAQ quotes and trades, under WRDS or Daily TAQ column names."""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from functools import lru_cache, partial

from ladderlab.engine.feeds import records
from ladderlab.engine.feeds.readers import stamps
from ladderlab.engine.feeds.readers.figures import positive, shown, symbol
from ladderlab.engine.feeds.readers.table import Cells, Sheet, Table
from ladderlab.engine.feeds.records import Reading, Record, Rest, Timeline
from ladderlab.engine.model.commands import DEFAULT_SYMBOL, Declare, Print, Quote, RecordedTrade
from ladderlab.engine.model.prices import ROUND_LOT
from ladderlab.engine.model.venues import LIT_VENUES, TRADE_REPORTS

MAX_PASSES = 20
"""TAQ files give one symbol's whole day after another's, so each symbol needs its own pass."""
MAX_SURVEYED = 4 * 1024 * 1024
"""A file up to this many bytes is looked through for its symbols; for a larger one the user names them."""

VENUE_CODES = {
    "A": "AMERICAN", "B": "BX", "C": "NATIONAL", "D": TRADE_REPORTS, "J": "EDGA", "K": "EDGX", "M": "CHX",
    "N": "NYSE", "P": "ARCA", "Q": "NASDAQ", "T": "NASDAQ", "V": "IEX", "X": "PSX", "Y": "BYX", "Z": "BZX",
}  # fmt: skip

_BLANK = ("", "NA", "NAN", "NULL", "NONE")  # how R, pandas and SQL write an empty cell
_AUCTIONS = frozenset("O56X")
_NOT_LAST_SALES = frozenset("BCGHMNPQRUVWZ479")
_FIRST_WITHDRAWAL = 7  # correction codes from here up mark cancelled trades and the notices about them

_SHARED = {
    "time": ("timem", "time", "dt", "datetime", "timestamp"),
    "venue": ("ex", "exchange", "exch", "venue"),
    "symbol": ("symroot", "symbol", "symbolroot", "sym", "ticker"),
    "suffix": ("symsuffix", "symbolsuffix"),
    "date": ("date",),
    "tape": ("qusource", "trsource", "sourceofquote", "sourceoftrade"),
}
_QUOTES = {
    "bid": ("bid", "bidprice"),
    "bid size": ("bidsiz", "bidsize"),
    "offer": ("ask", "offerprice", "ofr", "askprice", "offer"),
    "offer size": ("asksiz", "offersize", "ofrsiz", "asksize"),
}
_TRADES = {
    "price": ("price", "tradeprice"),
    "size": ("size", "tradevolume", "volume"),
    "conditions": ("trscond", "cond", "salecondition"),
    "correction": ("trcorr", "corr", "tradecorrectionindicator"),
}

_Build = Callable[[Cells, int, str], Record]


def find_quotes(sheet: Sheet) -> Table | None:
    if not sheet.headed(_QUOTES, 2):
        return None
    table = sheet.headed(_SHARED | _QUOTES, 4)
    if table:
        table.require("TAQ quotes", _SHARED | _QUOTES, "time", "venue", *_QUOTES)
    return table


def find_trades(sheet: Sheet) -> Table | None:
    table = sheet.headed(_SHARED | _TRADES, 4)
    if table:
        table.require("TAQ trades", _SHARED | _TRADES, "time", "venue", "price", "size")
    return table


def read(trades: list[Table], quotes: list[Table], reading: Reading) -> list[Iterator[Record]]:
    """The streams to merge by time. Trades come first: a quote with the same stamp shows what they left."""
    kinds = [(table, _trades(table), table.ending("price", "size")) for table in trades]
    kinds += [(table, _quotes(table), table.ending(*_QUOTES)) for table in quotes]
    days: dict[str, str] = {}
    streams = []
    for table, build, ending in kinds:
        apart = reading.symbols or _grouped_symbols(table)
        for symbols in (
            [[name] for name in apart] if 0 < len(apart) <= MAX_PASSES else [list(reading.symbols)]
        ):
            rows = _Rows(table, build, frozenset(symbols), days)
            streams.append(table.rows(reading.lines(table.file), rows.read, ending))
    return streams


class _Rows:
    """One pass over a file: picks the symbols, and holds the rows to one day in time order."""

    def __init__(self, table: Table, build: _Build, symbols: Collection[str], days: dict[str, str]) -> None:
        self._table = table
        self._build = build
        self._symbols = symbols
        self._symbol = _symbol_reader(table)
        self._time = table.columns["time"]
        self._stamp = lru_cache(1)(partial(stamps.local, figures=table.figures))  # quotes come in bursts
        self._date = table.columns.get("date")
        self._days = days
        """The recording's day and the file that set it, shared by all passes."""
        self._day: object = None
        self._seen: set[str] = set()
        self._timeline = Timeline()

    def read(self, cells: Cells) -> Record | None:
        name = self._symbol(cells)
        if self._symbols and name not in self._symbols:
            return None
        dated, time = self._stamp(cells[self._time])
        day = dated if self._date is None else cells[self._date]
        if day != self._day:
            self._check_day(day)
        if name in self._seen:
            return self._build(cells, self._timeline.check(time), name)
        if self._timeline.runs_back(time):
            both = f"{min(self._seen)},{name}"
            raise Rest(f"the day starts again for {name}, which is not played; choose symbols, as in {both}")
        self._seen.add(name)
        return self._introduce(self._build(cells, self._timeline.check(time), name), cells)

    def _check_day(self, day: object) -> None:
        digits = _day_digits(str(day))
        if self._day is not None and digits != _day_digits(str(self._day)):
            raise records.another_day(str(self._day).strip(), str(day).strip())
        self._day = day
        self._days.setdefault(digits, self._table.file.name)
        first, other = next(iter(self._days.items()))
        if digits != first and digits.startswith("20") and first.startswith("20"):
            raise ValueError(f"this is for the day {digits}, but {other} is for {first}")

    def _introduce(self, record: Record, cells: Cells) -> Record:
        """A symbol on Nasdaq's tape is listed there, which decides whose quote opens it."""
        tape = self._table.columns.get("tape")
        if tape is None or cells[tape].strip().upper() != "N":
            return record
        return record._replace(commands=(Declare(record.symbol, listing="NASDAQ"), *record.commands))


def _day_digits(text: str) -> str:
    digits = re.sub(r"[.,]0$|[ T]00:00.*|[^0-9]", "", text.strip())
    if not 4 <= len(digits) <= 8 or len(text) > 30:
        raise ValueError(f"the date {shown(text)} is not a date, such as 20180102")
    return digits


def _symbol_reader(table: Table) -> Callable[[Cells], str]:
    root, suffix = table.columns.get("symbol"), table.columns.get("suffix")
    if root is None:
        return lambda cells: DEFAULT_SYMBOL
    if suffix is None:
        return lambda cells: symbol(cells[root])
    return lambda cells: _joined(cells[root], cells[suffix])


@lru_cache(1024)
def _joined(root: str, suffix: str) -> str:
    blank = suffix.strip().upper() in _BLANK
    return symbol(root) if blank else symbol(f"{root.strip()}.{suffix.strip()}")


def _grouped_symbols(table: Table) -> list[str]:
    """The symbols of a small file that gives one's day after another's; otherwise none."""
    if table.file.path.stat().st_size > MAX_SURVEYED:
        return []
    name_of, names, grouped = _symbol_reader(table), dict[str, None](), False
    for before, after in table.changes("symbol", "suffix"):
        with suppress(ValueError):  # reported when play reaches it
            names.update(dict.fromkeys((name_of(before), name_of(after))))
            grouped = grouped or _time(table, after) < _time(table, before) - records.MAX_STEP_BACK
    return list(names) if grouped else []


def _time(table: Table, cells: Cells) -> int:
    return stamps.local(cells[table.columns["time"]], table.figures)[1]


@lru_cache(256)
def _venue(cell: str) -> str | None:
    """None for a venue that is not simulated."""
    code = cell.strip().upper()
    if code in (*LIT_VENUES, TRADE_REPORTS):
        return code
    if not re.fullmatch("[A-Z]", code):
        raise ValueError(f"the venue {shown(cell)} is not one of TAQ's one-letter exchange codes")
    return VENUE_CODES.get(code)


def _quotes(table: Table) -> _Build:
    venue_at = table.columns["venue"]
    bid_at, bid_size_at, ask_at, ask_size_at = (table.columns[field] for field in _QUOTES)
    bid, ask = _side_reader(table, "the bid"), _side_reader(table, "the offer")

    def build(cells: Cells, time: int, name: str) -> Record:
        venue = _venue(cells[venue_at])
        sides = bid(cells[bid_at], cells[bid_size_at]) + ask(cells[ask_at], cells[ask_size_at])
        if venue is None or venue == TRADE_REPORTS:
            return Record(time, name, (), records.UNKNOWN_VENUE)
        return Record(time, name, (Quote(venue, *sides, name),))

    return build


def _side_reader(table: Table, what: str) -> Callable[[str, str], tuple[int | None, int]]:
    prices, sizes = table.figures.prices(what), table.figures.sizes(f"{what} size", ROUND_LOT)

    @lru_cache(8192)
    def side(price: str, size: str) -> tuple[int | None, int]:
        if not price.strip() and not (size.strip() and sizes(size)):
            return None, 0
        amount, shares = prices(price), sizes(size)
        return (amount, shares) if amount and shares else (None, 0)

    return side


@lru_cache(256)
def _conditions(cell: str) -> str:
    codes = cell.strip().upper()
    if not re.fullmatch("[@A-Z0-9 ]{0,4}", codes):
        raise ValueError(f"the sale condition {shown(cell)} is not up to four one-letter codes")
    return "" if codes in _BLANK else codes


def _trades(table: Table) -> _Build:
    at, figures = table.columns, table.figures
    prices, sizes = figures.prices("the price"), figures.sizes("the size")

    def build(cells: Cells, time: int, name: str) -> Record:
        venue, price, qty = _venue(cells[at["venue"]]), prices(cells[at["price"]]), sizes(cells[at["size"]])
        conditions = _conditions(cells[at["conditions"]]) if "conditions" in at else ""
        correction = cells[at["correction"]].strip() if "correction" in at else ""
        if correction and figures.whole(correction, "the correction code") >= _FIRST_WITHDRAWAL:
            return Record(time, name, (), records.WITHDRAWN_TRADE)
        if not qty or not _NOT_LAST_SALES.isdisjoint(conditions):
            return Record(time, name, (), records.NOT_LAST_SALE)
        positive(price, "the price")
        if venue is None or not _AUCTIONS.isdisjoint(conditions):
            return Record(time, name, (Print(qty, price, venue, name),))
        return Record(time, name, (RecordedTrade(qty, price, name, venue),))

    return build
