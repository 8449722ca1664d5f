"""Makes records of a table's trades."""

from functools import lru_cache

from ladderlab.engine.feeds import records
from ladderlab.engine.feeds.readers import codes
from ladderlab.engine.feeds.readers.figures import MAX_SIZE, is_blank, or_zero, positive, shown
from ladderlab.engine.feeds.readers.table import Cells, Table
from ladderlab.engine.feeds.records import PER_SHARE, Record
from ladderlab.engine.model.commands import Command, Print, RecordedTrade
from ladderlab.engine.model.venues import TRADE_REPORTS

_MASSIVE_NAMES = {"siptimestamp", "participanttimestamp", "trfid"}


class Trades:
    def __init__(self, table: Table, venues: codes.Venues, one_book: bool) -> None:
        """With ``one_book`` the quotes name no venue, so our book stands for every exchange."""
        self._at = table.columns
        self._figures = table.figures
        self._venues = venues
        self._one_book = one_book
        self._prices = table.figures.prices("the price")
        self._sizes = or_zero(self._parts)
        self._corrections = or_zero(lambda cell: table.figures.whole(cell, "the correction code"))
        venues_numbered = any(codes.code(cell).isdigit() for cell in table.column("venue"))
        numbered = venues_numbered or not _MASSIVE_NAMES.isdisjoint(table.names())
        self._conditions = lru_cache(256)(lambda cell: codes.sale_conditions(cell, numbered))

    def build(self, cells: Cells, time: int, name: str) -> Record:
        at = self._at
        venue = self._venues.named(cells[at["venue"]]) if "venue" in at else None
        if is_blank(cells[at["price"]]):
            return Record(time, name, (), records.EMPTY)
        price, (qty, fraction) = (
            self._prices(cells[at["price"]]),
            divmod(self._sizes(cells[at["size"]]), PER_SHARE),
        )
        conditions = self._conditions(cells[at["conditions"]]) if "conditions" in at else ""
        if "correction" in at and self._corrections(cells[at["correction"]]) >= codes.FIRST_WITHDRAWAL:
            return Record(time, name, (), records.WITHDRAWN_TRADE)
        if not codes.NOT_LAST_SALES.isdisjoint(conditions):
            return Record(time, name, (), records.NOT_LAST_SALE)
        if not qty:
            return Record(time, name, (), "" if fraction else records.EMPTY, fraction=fraction)
        positive(price, "the price")
        sale: Command
        if not codes.AUCTIONS.isdisjoint(conditions):
            sale = Print(qty, price, venue, name)
        elif venue is None or (self._one_book and venue != TRADE_REPORTS):
            sale = RecordedTrade(qty, price, name, by_level=True)
        else:
            sale = RecordedTrade(qty, price, name, venue)
        return Record(time, name, (sale,), fraction=fraction)

    def _parts(self, cell: str) -> int:
        """A size in parts of a share, since the tape reports fractions."""
        shares = self._figures.decimal(cell, "the size")
        if not 0 <= shares <= MAX_SIZE:
            raise ValueError(f"the size {shown(cell)} is not between 0 and {MAX_SIZE:,}")
        return round(shares * PER_SHARE)
