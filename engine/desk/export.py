"""Events, trades and fills as CSV or JSON Lines, written as they come so that no day is held whole."""

import csv
import json
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path

from ladderlab.engine.desk.results import FILL_COLUMNS, Row, fill_row
from ladderlab.engine.desk.saving import refuse_recording
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import cell
from ladderlab.engine.files.text import write_text
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.script.record import Fill

_SALE = ("qty", "price", "venue")
_PARTIES = ("buy", "sell", "buyer", "seller", "remover")
_FEES = ("buy_fee", "sell_fee")
EVENT_COLUMNS = (
    "time",
    "event",
    "rule",
    "text",
    "symbol",
    "order",
    "trader",
    "reason",
    *_SALE,
    *_PARTIES,
    *_FEES,
    "citation",
)
TRADE_COLUMNS = ("time", "symbol", *_SALE, *_PARTIES, *_FEES, "rule")


def event_row(event: Event) -> Row:
    """The event by `EVENT_COLUMNS`, less those that do not apply. Prices are strings, and so exact."""
    row: Row = {
        "time": format_time(event.time),
        "event": event.kind.value,
        "rule": event.rule,
        "text": event.text,
        "symbol": event.symbol,
        "order": event.order,
        "trader": event.trader,
        "reason": event.reason.code,
        "citation": event.citation,
    }
    figures = event.figures
    if event.kind in (Kind.TRADE, Kind.PRINT):
        row.update(qty=figures["qty"], price=format_price(figures["price"]), venue=figures["venue"])
    if event.kind is Kind.TRADE:
        row.update({name: figures[name] for name in _PARTIES})
        row.update({name: format_price(figures[name]) for name in _FEES})
    return row


def json_line(row: Row) -> str:
    return json.dumps(row) + "\n"


def export_events(session: Session, path: Path) -> int:
    """Write every event up to the present place, and return how many. Raises InputError."""
    return _export(session, path, EVENT_COLUMNS, map(event_row, session.all_events()))


def export_trades(session: Session, path: Path) -> int:
    """The same for the trades on our book and the routed fills."""
    rows = (event_row(event) for event in session.all_events() if event.kind is Kind.TRADE)
    return _export(
        session, path, TRADE_COLUMNS, ({name: row[name] for name in TRADE_COLUMNS} for row in rows)
    )


def export_fills(fills: Iterable[Fill], path: Path, session: Session | None = None) -> int:
    """The same for people's fills, which may be those of a record."""
    return _export(session, path, FILL_COLUMNS, map(fill_row, fills))


def check_export_name(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".jsonl", ".ndjson"):
        raise InputError("must end in .csv or .jsonl, to say which format is wanted", str(path))


def _export(session: Session | None, path: Path, columns: tuple[str, ...], rows: Iterable[Row]) -> int:
    check_export_name(path)
    if session:
        refuse_recording(session, path)
        session.settle()
    tally = count()
    counted = (row for row, _ in zip(rows, tally, strict=False))
    write_text(
        path, _csv_lines(columns, counted) if path.suffix.lower() == ".csv" else map(json_line, counted)
    )
    return next(tally)


def _csv_lines(columns: tuple[str, ...], rows: Iterable[Row]) -> Iterator[str]:
    table = csv.DictWriter(_Echo(), columns)
    yield table.writeheader()
    for row in rows:
        yield table.writerow(
            {name: cell(value) if isinstance(value, str) else value for name, value in row.items()}
        )


class _Echo:
    """A file that hands back what is written to it, so that a CSV writer returns its lines."""

    def write(self, line: str) -> str:
        return line
