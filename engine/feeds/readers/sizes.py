"""Decides whether a table's quote sizes are round lots or shares, and reads a side of a quote."""

from contextlib import suppress
from datetime import date

from ladderlab.engine.feeds.hints import LOTS, SHARES
from ladderlab.engine.feeds.readers import columns, passes
from ladderlab.engine.feeds.readers.figures import SideReader, side_reader
from ladderlab.engine.feeds.readers.table import Table
from ladderlab.engine.feeds.records import Reading
from ladderlab.engine.model.prices import ROUND_LOT

IN_SHARES_FROM = date(2025, 11, 3)
"""When the consolidated tapes changed their quote sizes from round lots to shares."""


def unit_of(table: Table, holds: str, reading: Reading) -> str:
    """`LOTS` or `SHARES`. Unless it is known, the user is told what is assumed."""
    if reading.hints.sizes:
        return reading.hints.sizes
    taq = columns.has_taq_sizes(table)
    eras = {day >= IN_SHARES_FROM for day in passes.days(table, reading)}
    if eras == {True}:
        return SHARES
    if eras == {False} and taq:
        return LOTS
    if not taq and holds not in (columns.QUOTES, columns.NBBO):
        unit, why = SHARES, "it names no venue, so it is not the tape's"
    elif _look_like_shares(table):
        unit, why = SHARES, "they are too round to be lots"
    else:
        unit, why = LOTS, f"as on the tape before {IN_SHARES_FROM}"
    taken, other = ("shares", LOTS) if unit == SHARES else ("round lots", SHARES)
    reading.assume(f"its quote sizes are taken as {taken} ({why}); if not, give --sizes {other}", table.file)
    return unit


def side_readers(table: Table, unit: str) -> tuple[SideReader, SideReader]:
    """For the bid and for the offer."""
    figures, lot = table.figures, ROUND_LOT if unit == LOTS else 1
    bid, ask = (
        side_reader(figures.prices(what), figures.sizes(f"{what} size", lot))
        for what in ("the bid", "the offer")
    )
    return bid, ask


def _look_like_shares(table: Table) -> bool:
    """Shares come mostly in hundreds, or for a dear stock in tens; lots come in any small number."""
    sizes = []
    for cell in table.column("bid size") + table.column("offer size"):
        with suppress(ValueError):
            sizes.append(table.figures.whole(cell, ""))
    sizes = [size for size in sizes if size]
    hundreds = sum(size % ROUND_LOT == 0 for size in sizes)
    return bool(sizes) and (
        2 * hundreds >= len(sizes) or (len(sizes) >= 8 and not any(n % 10 for n in sizes))
    )
