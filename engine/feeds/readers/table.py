"""Finds the table in a text file as people save it: its separator, header, columns and rows."""

import csv
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple, TypeVar

from ladderlab.engine.feeds.lines import Line, Lines
from ladderlab.engine.feeds.readers.figures import Figures, decimal_mark, is_number, shown
from ladderlab.engine.feeds.records import Rest
from ladderlab.engine.feeds.unpacking import Packed
from ladderlab.engine.files.errors import InputError

MAX_PREAMBLE = 30
"""How many rows of titles and notes may stand above a table."""
PULSE_ROWS = 2_000

_SEPARATORS = "\t|;,"  # the comma last, since it may also be a decimal mark

Cells = list[str]
Names = Mapping[str, Sequence[str]]
"""For each field, the names that its column may have, best first, in letters and digits only."""

_Item = TypeVar("_Item")


def plain_name(cell: str) -> str:
    return re.sub("[^a-z0-9]", "", cell.lower())


def filled(cells: Cells) -> Cells:
    """The cells without the empty ones at the end."""
    return cells[: max((index + 1 for index, cell in enumerate(cells) if cell.strip()), default=0)]


class Sheet:
    """A file's first lines, split into cells."""

    def __init__(self, file: Packed, head: list[Line]) -> None:
        self.file = file
        self.separator = max(_SEPARATORS, key=lambda mark: _regularity(mark, head))
        rows = ((number, self.split(text)) for number, text in head)
        self.rows = [row for row in rows if filled(row[1])]

    def split(self, text: str) -> Cells:
        if '"' not in text:
            return text.split(self.separator)
        return next(csv.reader([text], delimiter=self.separator, skipinitialspace=True))

    def headed(self, names: Names, at_least: int) -> "Table | None":
        """The table under the first row that names so many of the fields."""
        for index, (number, cells) in enumerate(self.rows[:MAX_PREAMBLE]):
            header = [plain_name(cell) for cell in cells]
            found = {field: [name for name in aliases if name in header] for field, aliases in names.items()}
            if sum(map(bool, found.values())) < at_least:
                continue
            columns = {}
            for field, aliases in found.items():
                if aliases and header.count(aliases[0]) > 1:
                    raise InputError(f"two columns are named '{aliases[0]}'", self.file.name, number)
                if aliases:
                    columns[field] = header.index(aliases[0]) + self._unnamed_index(index)
            return Table(self, number + 1, len(cells) + self._unnamed_index(index), columns, cells)
        return None

    def _unnamed_index(self, header: int) -> bool:
        """Whether each row begins with a row number that the header leaves out, as R writes it."""
        width = len(self.rows[header][1])
        body = [cells for _, cells in self.rows[header + 1 : header + 4]]
        return bool(body) and counts_up([cells[0] for cells in body]) and len(body[0]) == width + 1

    def first_figures(self) -> int | None:
        """The index of the first row that is mostly numbers, other than a header of 0, 1, 2..."""
        for index, (_, cells) in enumerate(self.rows[:MAX_PREAMBLE]):
            values = [cell for cell in cells if cell.strip()]
            if sum(map(is_number, values)) >= max(3, len(values) / 2) and not counts_up(values):
                return index
        return None


def _regularity(mark: str, head: list[Line]) -> int:
    """How many lines the mark could split into a table. A time, a price and a size are the narrowest."""
    return sum(text.count(mark) >= 2 for _, text in head)


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells read 0, 1, 2... or 1, 2, 3..."""
    texts = [cell.strip() for cell in cells]
    return any(texts == [str(number) for number in range(first, first + len(texts))] for first in (0, 1))


class Ending(NamedTuple):
    """The columns in which a value that has been cut short would still read as one."""

    figures: Collection[int] = ()
    symbol: int | None = None


class Table:
    """The rows of a file from line ``first`` on, with the column that holds each field."""

    def __init__(self, sheet: Sheet, first: int, width: int, columns: dict[str, int], header: Cells) -> None:
        self.file = sheet.file
        self.columns = columns
        self.width = width
        self.header = header
        self.sample = [cells for number, cells in sheet.rows if number >= first]
        self._sheet = sheet
        self._first = first

    @cached_property
    def figures(self) -> Figures:
        # A list of codes, such as Massive's "12,37", would pass for a decimal comma.
        lists = {at for name, at in self.names().items() if re.search("cond|indicator", name)}
        mark = decimal_mark(cell for cells in self.sample for at, cell in enumerate(cells) if at not in lists)
        return Figures(mark or ("." if self._sheet.separator == "," else ""))

    @cached_property
    def _narrowest(self) -> int:
        """Spreadsheets may drop the empty cells at the end of a row."""
        return max((len(filled(cells)) for cells in self.sample), default=self.width)

    def column(self, field: str) -> Cells:
        """The field's cells in the first rows; none if it has no column."""
        at = self.columns.get(field, self.width)
        return [cells[at] for cells in self.sample if at < min(len(cells), self.width)]

    def names(self) -> dict[str, int]:
        """Every column, by its name in letters and digits."""
        first = self.width - len(self.header)
        return {plain_name(cell): at for at, cell in reversed(list(enumerate(self.header, first)))}

    def require(self, kind: str, names: Names, *fields: str) -> None:
        """Raise InputError unless the header has a column for each field."""
        for field in fields:
            if field not in self.columns:
                cause = f"looks like {kind}, but has no column for the {field}, such as {names[field][0]}"
                raise InputError(cause, self.file.name, self._first - 1)

    def ending(self, *figures: str) -> Ending:
        return Ending([self.columns[field] for field in figures], self.columns.get("symbol"))

    def rows(
        self,
        lines: Lines,
        read: Callable[[Cells], _Item | None],
        ending: Ending,
        pulse: Callable[[], _Item] | None = None,
    ) -> Iterator[_Item]:
        """What ``read`` makes of each row. It may return None to skip one, or raise ValueError or Rest.

        What ``pulse`` makes is sent each time that so many rows have been skipped.
        """
        split, width, first, due = self._sheet.split, self.width, self._first, PULSE_ROWS
        suspect = ("", "END", *(cell.strip() for cell in self.header[:1]))
        for number, text in lines:
            if pulse and number > due:
                due = number + PULSE_ROWS
                yield pulse()
            if number < first:
                continue
            cells = split(text)
            if cells[0].strip() in suspect and self._is_filler(cells):
                continue
            try:
                if number == lines.unfinished:
                    self._check_last(lines, cells, ending)
                item = read(cells if len(cells) == width else self._fit(cells))
            except ValueError as error:
                if not self._is_filler(cells):
                    lines.refuse(number, error)
            except Rest as rest:
                lines.remark(number, str(rest))
                return
            else:
                if item is not None:
                    due += 1
                    yield item

    def changes(self, *fields: str) -> Iterator[tuple[Cells, Cells]]:
        """A quick look through the file: each pair of neighbouring rows that differ in these fields."""
        columns = [self.columns[field] for field in fields if field in self.columns]
        if not columns:
            return
        key, split, before = itemgetter(*columns), self._sheet.split, None
        with closing(Lines(self.file, [])) as lines, suppress(InputError):
            for number, text in lines:
                cells = split(text)
                if len(cells) != self.width:
                    cells = (cells + [""] * self.width)[: self.width]
                if before and key(cells) == key(before):
                    before = cells
                elif number >= self._first and not self._is_filler(cells):
                    if before:
                        yield before, cells
                    before = cells

    def _fit(self, cells: Cells) -> Cells:
        if len(filled(cells)) > self.width or len(cells) < min(self._narrowest, self.width):
            raise ValueError(f"the row should have {self.width} columns, not {len(cells)}")
        return cells + [""] * (self.width - len(cells))

    def _is_filler(self, cells: Cells) -> bool:
        """An empty row, the header again where files were joined, or Daily TAQ's closing row."""
        names = filled([plain_name(cell) for cell in cells])
        return (
            not filled(cells) or names[:1] == ["end"] or names == filled(list(map(plain_name, self.header)))
        )

    def _check_last(self, lines: Lines, cells: Cells, ending: Ending) -> None:
        """Look for a cut inside the last value of a line that has no line end."""
        column, value = len(cells) - 1, cells[-1].strip()
        others = [row[column].strip() for row in self.sample if len(row) > column and row != cells]
        if not value and others and all(others) and column in (*self.columns.values(), *ending.figures):
            raise ValueError("its last value is missing")
        if column == ending.symbol:
            if value not in others and any(other.startswith(value) for other in others):
                raise ValueError(f"the symbol {shown(value)} is incomplete")
        elif column in ending.figures and value and column >= self._narrowest - 1:
            doubt = f"the last line has no line end, so its last figure, {shown(value)}, may be cut off"
            lines.remark(lines.unfinished, doubt)
