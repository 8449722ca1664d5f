"""Joins the tables of one recording, whose column names say what they hold, into streams of records."""

from collections.abc import Iterator

from ladderlab.engine.feeds.readers import codes, columns, passes
from ladderlab.engine.feeds.readers.figures import is_blank
from ladderlab.engine.feeds.readers.levels import Books, Updates
from ladderlab.engine.feeds.readers.quotes import Nbbo, Quotes
from ladderlab.engine.feeds.readers.table import Cells, Ending, Table
from ladderlab.engine.feeds.readers.trades import Trades
from ladderlab.engine.feeds.records import Reading, Record
from ladderlab.engine.files.errors import InputError

ONE_BOOK = (columns.LEVELS, columns.UPDATES)


def read(tables: list[columns.Found], reading: Reading) -> list[Iterator[Record]]:
    """The streams to merge by time. Trades come first: a quote with the same stamp shows what they left."""
    quoting = [(holds, table) for holds, table in tables if holds != columns.TRADES]
    for holds, table in quoting:
        if holds != quoting[0][0]:
            cause = f"is another kind of quotes than {quoting[0][1].file.name}; play one or the other"
            raise InputError(cause, table.file.name)
    venues, one_book = codes.Venues(reading), any(holds in ONE_BOOK for holds, _ in tables)
    streams: list[Iterator[Record]] = []
    build: passes.Build
    for holds, table in tables:
        if holds == columns.TRADES:
            build = Trades(table, venues, one_book).build
            streams += passes.streams(table, build, table.ending("price", "size"), reading)
    for holds, table in quoting:
        if holds == columns.UPDATES:
            updates = Updates(table, reading)
            rows = passes.streams(table, updates.build, table.ending("price", "size"), reading)
            streams += map(updates.gathered, rows)
            continue
        if holds == columns.LEVELS:
            books = Books(table, reading)
            build, figures = books.build, [at for level in books.levels for at in level]
        else:
            build = (Nbbo if holds == columns.NBBO else Quotes)(table, reading, venues).build
            figures = [table.columns[field] for field in columns.SIDES]
        if "price" in table.columns and "size" in table.columns:
            build = _either(table, build, Trades(table, venues, one_book).build)
        if "kind" not in table.columns and any(map(_both_given, table.column("bid"), table.column("price"))):
            reading.assume(
                "a last price beside a quote is not played, since it may be no new trade", table.file
            )
        streams += passes.streams(table, build, Ending(figures, table.columns.get("symbol")), reading)
    return streams


def _both_given(bid: str, price: str) -> bool:
    return not is_blank(bid) and not is_blank(price)


def _either(table: Table, quote: passes.Build, trade: passes.Build) -> passes.Build:
    """For a table of both. A row is a trade if it says so, or has a price and no bid or offer."""
    at = table.columns

    def build(cells: Cells, time: int, name: str) -> Record:
        said = "kind" in at and codes.code(cells[at["kind"]]) in ("T", "TRADE")
        bare = (
            is_blank(cells[at["bid"]]) and is_blank(cells[at["offer"]]) and not is_blank(cells[at["price"]])
        )
        return (trade if said or bare else quote)(cells, time, name)

    return build
