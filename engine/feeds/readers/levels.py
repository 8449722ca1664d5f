"""Makes records of a table of one book's price levels: all of them to a row, or one."""

from collections.abc import Iterator
from itertools import groupby

from ladderlab.engine.feeds.hints import LOTS
from ladderlab.engine.feeds.readers import codes, columns, sizes
from ladderlab.engine.feeds.readers.depth import Depths, book_in
from ladderlab.engine.feeds.readers.figures import or_zero, shown
from ladderlab.engine.feeds.readers.table import Cells, Table
from ladderlab.engine.feeds.records import Reading, Record
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import RecordedLevel
from ladderlab.engine.model.prices import ROUND_LOT
from ladderlab.engine.model.terms import Side

_SIDES = dict.fromkeys(("B", "BID", "BIDS", "BUY", "1"), Side.BUY) | dict.fromkeys(
    ("A", "ASK", "ASKS", "O", "OFFER", "S", "SELL", "-1"), Side.SELL
)


class Books:
    """A row is the whole book, as deep as its columns go. A quote with no venue is a book one level deep."""

    def __init__(self, table: Table, reading: Reading) -> None:
        unit = sizes.unit_of(table, columns.LEVELS, reading)
        at = table.columns
        self.levels = columns.level_columns(table) or [
            (at["bid"], at["bid size"], at["offer"], at["offer size"])
        ]
        self._unit = LOTS if unit == LOTS else ""
        self._bid, self._ask = sizes.side_readers(table, unit)
        self._depths = Depths(len(self.levels))

    def build(self, cells: Cells, time: int, name: str) -> Record:
        sides, irregular = book_in(cells, self.levels, self._bid, self._ask)
        return Record(time, name, self._depths[name].show(*sides), irregular, self._unit)


class Updates:
    """A row is one level. It gives that price's new size, or with the others of its moment a whole book."""

    def __init__(self, table: Table, reading: Reading) -> None:
        self._at = table.columns
        self._unit = LOTS if sizes.unit_of(table, columns.UPDATES, reading) == LOTS else ""
        self._prices = or_zero(table.figures.prices("the price"))
        self._sizes = or_zero(table.figures.sizes("the size", ROUND_LOT if self._unit else 1))
        self._snapshots = _are_snapshots(table)
        self._places: dict[tuple[str, Side, str], int] = {}
        """The price at each numbered level."""
        rows = "the rows of one moment are taken as the whole book"
        reading.assume(
            rows if self._snapshots else "each row is taken as the new size at its price", table.file
        )

    def build(self, cells: Cells, time: int, name: str) -> Record:
        at = self._at
        side = _SIDES.get(codes.code(cells[at["side"]]))
        if side is None:
            raise ValueError(f"the side {shown(cells[at['side']])} is neither bid nor ask")
        price, qty = self._prices(cells[at["price"]]), self._sizes(cells[at["size"]])
        levels = [RecordedLevel(side, qty, price, name)] if price else []
        if "level" in at and not self._snapshots:
            place = name, side, codes.code(cells[at["level"]])
            before, self._places[place] = self._places.get(place), price
            moved = any(key[:2] == place[:2] and held == before for key, held in self._places.items())
            if before and not moved:
                levels.insert(0, RecordedLevel(side, 0, before, name))
        return Record(time, name, tuple(levels), unit=self._unit)

    def gathered(self, rows: Iterator[Record]) -> Iterator[Record]:
        """One record for each snapshot, with only what has changed since the last."""
        if not self._snapshots:
            yield from rows
            return
        depths, fault = Depths(1), list[InputError]()
        levels = (row for row in _until_fault(rows, fault) if row.symbol)  # a pulse would split a snapshot
        for (time, name), group in groupby(levels, lambda row: row[:2]):
            sides: dict[Side, dict[int, int]] = {Side.BUY: {}, Side.SELL: {}}
            for row in group:
                for level in row.commands:
                    if isinstance(level, RecordedLevel) and level.qty:
                        sides[level.side][level.price] = level.qty
            if not fault:  # or it may lack some of its rows
                yield Record(time, name, depths[name].show(*sides.values()), unit=self._unit)
        if fault:
            raise fault[0]


def _until_fault(rows: Iterator[Record], fault: list[InputError]) -> Iterator[Record]:
    try:
        yield from rows
    except InputError as error:
        fault.append(error)


def _are_snapshots(table: Table) -> bool:
    """Whether every moment in the first rows, but the last, has both sides, and no price is emptied."""
    rows = zip(table.column("time"), table.column("side"), strict=False)
    moments = [{codes.code(side) for _, side in group} for _, group in groupby(rows, lambda row: row[0])]
    return all(len(sides) > 1 for sides in moments[:-1] or moments) and not columns.empties_a_level(table)
