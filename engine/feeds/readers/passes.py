"""Passes over a table of quotes, trades or levels: picks symbols, and holds the rows to a day in order."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from functools import lru_cache

from ladderlab.engine.feeds import records
from ladderlab.engine.feeds.readers import codes, columns, stamps
from ladderlab.engine.feeds.readers.figures import is_blank, shown
from ladderlab.engine.feeds.readers.table import Cells, Ending, Table
from ladderlab.engine.feeds.records import Reading, Record, Rest, Timeline
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import DEFAULT_SYMBOL, Declare

MAX_PASSES = 20
"""Many files give one symbol's whole day after another's, so each symbol needs its own pass."""
MAX_SURVEYED = 4 * 1024 * 1024
"""A file up to this many bytes is looked through for its symbols; for a larger one the user names them."""

_MILLISECOND_DIGITS = 13
_SECONDS = re.compile(r"\s*([0-9]{1,5})(?:[.,][0-9]*)?\s*")  # after midnight; or a spreadsheet's days

Build = Callable[[Cells, int, str], Record]
"""Makes a record of a row, its time and its symbol."""


def streams(table: Table, build: Build, ending: Ending, reading: Reading) -> Iterator[Iterator[Record]]:
    """One for each pass, to be merged by time."""
    clock = _Clock(table, reading)
    apart = (reading.symbols or _grouped_symbols(table, reading, clock)) if "symbol" in table.columns else ()
    for symbols in [[name] for name in apart] if 0 < len(apart) <= MAX_PASSES else [[]]:
        rows = _Rows(table, build, symbols, reading, clock)
        lines = reading.lines(table.file, roots(symbols or apart))
        yield table.rows(lines, rows.read, ending, rows.pulse if reading.pulsing else None)


def roots(symbols: Sequence[str]) -> list[str]:
    """What every row of these symbols must hold, however the file writes a suffix."""
    return [name.partition(".")[0] for name in symbols]


def symbol_reader(table: Table, reading: Reading) -> Callable[[Cells], str | None]:
    """It gives None for a symbol that is not to be played."""
    root, suffix, wanted = table.columns.get("symbol"), table.columns.get("suffix"), reading.wanted
    if root is None:
        only = next(iter(reading.symbols), DEFAULT_SYMBOL)
        return lambda cells: only
    if suffix is None:
        return lambda cells: wanted(cells[root])
    return lambda cells: wanted(_joined(cells[root], cells[suffix]))


def days(table: Table, reading: Reading) -> tuple[date, ...]:
    """The day played, if the user, the rows or the file's name say; two if it is spelled unclearly."""
    if reading.hints.date:
        return (reading.hints.date,)
    for cell in table.column("date")[:1]:
        if found := stamps.dates(cell):
            return found
    for cell in table.column("time")[:1]:
        with suppress(ValueError):  # reported when play reaches it
            if found := stamps.days_in(cell, table.figures):
                return found
    named = stamps.date_in_name(table.file.basename) or stamps.date_in_name(table.file.path.name)
    return (named,) if named else ()


class _Clock:
    """Reads a row's day, as the file spells it or as a date, and its time in New York."""

    def __init__(self, table: Table, reading: Reading) -> None:
        self._time, self._date = table.columns["time"], table.columns.get("date")
        self._local = lru_cache(1)(lambda cell: stamps.local(cell, table.figures))  # quotes come in bursts
        self._first = next(iter(table.column("time")), "")
        self._counted = stamps.counts_from_1970(self._first)
        naive = not stamps.has_zone(self._first)
        self._zone = reading.hints.zone if naive or self._counted else None
        self._days = days(table, reading)
        if self._zone and len(self._days) != 1:
            cause = "does not make its day plain, and a time zone needs it: give --date"
            raise InputError(cause, table.file.name)
        if not columns.is_taq(table):
            self._check_kind(table, reading)
        for assumption in self._zone_assumed(naive, table, reading):
            reading.assume(assumption, table.file)
        self._check_order(table)

    def read(self, cells: Cells) -> tuple[object, int]:
        dated, time = self._local(cells[self._time])
        day = dated if self._date is None else cells[self._date]
        if not self._zone:
            return day, time
        if self._counted and dated:
            return stamps.from_zone(*stamps.in_utc(dated, time), self._zone)
        written = stamps.dates(str(day))
        return stamps.from_zone(written[0] if len(written) == 1 else self._days[0], time, self._zone)

    def _zone_assumed(self, naive: bool, table: Table, reading: Reading) -> Iterator[str]:
        if naive and not self._zone and not columns.is_taq(table):
            yield "its times name no zone, and are taken as New York's; if not, give --zone"
        elif self._counted and self._zone:
            yield f"its times are taken as counted from 1970 on the clocks of {self._zone}, and not of UTC"
        elif self._counted and len(self._first.strip()) == _MILLISECOND_DIGITS:
            yield "its times are taken as UTC; if pandas wrote them from times with no zone, give --zone"
        elif reading.hints.zone and not self._zone:
            yield "its times name their own zone, so the one that you gave is not used"

    def _check_kind(self, table: Table, reading: Reading) -> None:
        """A spreadsheet's days and fractions of a day look like seconds after midnight."""
        found = [match for cell in table.column("time") if (match := _SECONDS.fullmatch(cell))]
        dated = any("date" in name and at == self._time for name, at in table.names().items())
        cure = "save them as 2026-04-01 09:30:01.250"
        if found and (dated or not any(int(match[1]) for match in found)):
            raise InputError(f"gives its times as a spreadsheet's day numbers; {cure}", table.file.name)
        if found:
            doubt = f"if they are a spreadsheet's day numbers, {cure}"
            reading.assume(f"its times are taken as seconds after midnight; {doubt}", table.file)

    def _check_order(self, table: Table) -> None:
        try:
            stamped = [(str(day), time) for day, time in map(self.read, table.sample)]
        except (ValueError, IndexError):
            return  # reported when play reaches it
        one = len(set(table.column("symbol"))) < 2
        if one and len(set(stamped)) > 2 and stamped == sorted(stamped, reverse=True):
            raise InputError("has its newest row first; sort the file by time", table.file.name)


class _Rows:
    def __init__(
        self, table: Table, build: Build, symbols: list[str], reading: Reading, clock: _Clock
    ) -> None:
        self._table = table
        self._build = build
        self._symbols = symbols
        self._symbol = symbol_reader(table, reading)
        self._reading = reading
        self._clock = clock
        self._day: object = None
        self._seen: set[str] = set()
        self._timeline = Timeline()

    def read(self, cells: Cells) -> Record | None:
        name = self._symbol(cells)
        if name is None or (self._symbols and name not in self._symbols):
            return None
        day, time = self._clock.read(cells)
        if day != self._day and not self._plays(day):
            return None
        if name in self._seen:
            return self._build(cells, self._timeline.check(time), name)
        if self._timeline.runs_back(time):
            both = f"{min(self._seen)},{name}"
            raise Rest(f"the day starts again for {name}, which is not played; choose symbols, as in {both}")
        self._seen.add(name)
        return self._introduce(self._build(cells, self._timeline.check(time), name), cells)

    def pulse(self) -> Record:
        return records.pulse(self._timeline.latest)

    def _plays(self, day: object) -> bool:
        digits, chosen = _day_digits(str(day)), self._reading.hints.date
        if chosen and chosen not in (stamps.dates(str(day)) or (chosen,)):
            return False
        if self._day is not None and digits != _day_digits(str(self._day)):
            raise records.another_day(str(self._day).strip(), str(day).strip())
        self._day = day
        if digits.startswith("20"):
            self._reading.check_day(digits, self._table.file)
        return True

    def _introduce(self, record: Record, cells: Cells) -> Record:
        """A symbol on Nasdaq's tape is listed there, which decides whose quote opens it."""
        if not on_nasdaq(self._table, cells):
            return record
        return record._replace(commands=(Declare(record.symbol, listing="NASDAQ"), *record.commands))


def on_nasdaq(table: Table, cells: Cells) -> bool:
    return "tape" in table.columns and codes.code(cells[table.columns["tape"]]) == "N"


@lru_cache(16)
def _day_digits(text: str) -> str:
    digits = re.sub(r"[.,]0$|[ T]00:00.*|[^0-9]", "", text.strip())
    if not 4 <= len(digits) <= 8 or len(text) > 30:
        raise ValueError(f"the date {shown(text)} is not a date, such as 20180102")
    return digits


@lru_cache(1024)
def _joined(root: str, suffix: str) -> str:
    return root if is_blank(suffix) else f"{root.strip()}.{suffix.strip()}"


def _grouped_symbols(table: Table, reading: Reading, clock: _Clock) -> list[str]:
    """The symbols of a small file that gives one's day after another's; otherwise none."""
    if table.file.path.stat().st_size > MAX_SURVEYED:
        return []
    name_of, names, grouped = symbol_reader(table, reading), dict[str | None, None](), False
    for before, after in table.changes("symbol", "suffix"):
        names.update(dict.fromkeys((name_of(before), name_of(after))))
        with suppress(ValueError):  # reported when play reaches it
            grouped = grouped or clock.read(after)[1] < clock.read(before)[1] - records.MAX_STEP_BACK
    return [name for name in names if name] if grouped and len(names) <= MAX_PASSES else []
