"""The base of the panes that list things: columns that give way on a narrow screen, and a selected row."""

from collections.abc import Hashable, Sequence
from typing import ClassVar, Generic, NamedTuple, TypeVar

from rich.cells import cell_len
from textual.actions import SkipAction
from textual.binding import BindingType

from ladderlab.engine.files.safety import printable
from ladderlab.tui.drawing import Line, Span, fit, more, row, scrolled, wrap
from ladderlab.tui.keys import binding
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.pane import ENDS, Click, Pane, moving

Item = TypeVar("Item")


class Column(NamedTuple):
    title: str
    right: bool = True
    spare: int = 0
    """Columns with a higher number are left out first; 0 stays."""


class Pick(NamedTuple):
    key: Hashable


class Table(Pane, Generic[Item]):
    COLUMNS: tuple[Column, ...] = ()
    EMPTY = ""
    BINDINGS: ClassVar[list[BindingType]] = [*moving("Select"), *ENDS, binding("choose", "choose")]

    def __init__(self, station: Station, name: str = "") -> None:
        super().__init__(station, name)
        self.picked: Hashable = None
        self.first = 0
        self._hidden: Line = []

    def items(self) -> Sequence[Item]:
        raise NotImplementedError

    def cells(self, item: Item) -> Sequence[Span]:
        raise NotImplementedError

    def columns(self) -> Sequence[Column]:
        return self.COLUMNS

    def key_of(self, item: Item, number: int) -> Hashable:
        return number

    def selection(self) -> Hashable:
        """The key of the row that is lit."""
        return self.picked if self.active else None

    def pick(self, key: Hashable) -> None:
        self.picked = key

    def choose(self, item: Item) -> None:
        """Act on Enter, or on a click on the selected row."""

    def resting_row(self, items: Sequence[Item], height: int) -> int:
        """The first row to show while none is selected."""
        return 0

    def reset(self) -> None:
        self.picked, self.first = None, 0

    def draw(self, width: int, height: int) -> list[Line]:
        items, height = self.items(), max(1, height - 1)
        self._hidden = []
        if not items:
            return wrap(self.EMPTY, width, "muted")
        selected = self._number(items)
        anchor = self.resting_row(items, height) if selected is None else selected
        self.first = scrolled(anchor if selected is None else self.first, anchor, len(items), height)
        self._hidden = more(self.first, len(items) - self.first - height)
        shown = range(self.first, min(len(items), self.first + height))
        titles, *lines = tabulate(self.columns(), [self.cells(items[number]) for number in shown], width)
        keys = [Pick(self.key_of(items[number], number)) for number in shown]
        return [
            titles,
            *(row(line, width, k, n == selected) for n, line, k in zip(shown, lines, keys, strict=True)),
        ]

    def footnote(self, width: int) -> Line:
        return self._hidden

    def action_choose(self) -> None:
        items = self.items()
        if (selected := self._number(items)) is None:
            raise SkipAction
        self.choose(items[selected])

    def action_move(self, rows: int) -> None:
        if items := self.items():
            selected = self._number(items)
            position = max(0, min(self.first if selected is None else selected + rows, len(items) - 1))
            self.pick(self.key_of(items[position], position))

    def wheel(self, rows: int) -> None:
        self.approach()
        super().wheel(rows)

    def clicked(self, click: Click) -> None:
        if isinstance(click.target, Pick):
            if click.target.key == self.selection() and click.again:
                self.action_choose()
            else:
                self.pick(click.target.key)

    def _number(self, items: Sequence[Item]) -> int | None:
        key = self.selection()
        numbers = (number for number, item in enumerate(items) if self.key_of(item, number) == key)
        return None if key is None else next(numbers, None)


def tabulate(columns: Sequence[Column], rows: Sequence[Sequence[Span]], width: int) -> list[Line]:
    """A line of titles, and a line for each row. A column with nothing in it is left out."""
    rows = [[Span(column.title, "muted") for column in columns], *rows]
    sizes = {
        number: max(cell_len(printable(cells[number].text)) for cells in rows)
        for number in range(len(columns))
        if any(cells[number].text for cells in rows[1:])
    }

    def excess() -> int:
        return sum(sizes.values()) + len(sizes) - 1 - width

    for number in sorted(sizes, key=lambda number: -columns[number].spare):
        if excess() > 0 and columns[number].spare:
            del sizes[number]
    if excess() > 0:
        widest = max(sizes, key=lambda number: sizes[number])
        sizes[widest] = max(3, sizes[widest] - excess())
    gap = Span(" " * (1 + min(3, max(0, -excess()) // max(1, len(sizes) - 1))))
    lines = []
    for cells in rows:
        line: Line = []
        for number, size in sizes.items():
            cell = cells[number]
            line += [gap, *fit([cell._replace(text=cell.text.rjust(size * columns[number].right))], size)]
        lines.append(line[1:])
    return lines
