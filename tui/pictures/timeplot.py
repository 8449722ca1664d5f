"""The base of the pictures that run over time: a column for each bar, with the trader's fills and orders."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import groupby
from time import perf_counter
from typing import ClassVar, NamedTuple

from textual.binding import BindingType

from ladderlab.engine.market.charts import Bar
from ladderlab.engine.model.clock import MINUTE, SECOND, format_duration, format_time
from ladderlab.engine.model.prices import tick_at
from ladderlab.engine.seat.seat import Power
from ladderlab.tui.drawing import Line, Span, first_that_fits, wrap
from ladderlab.tui.keys import binding
from ladderlab.tui.pictures.scale import Scale, scale_for
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.pane import Click, Pane
from ladderlab.tui.wording import SIGN_STYLES, aligned_price

Cell = tuple[str, str]
"""A character and its style."""
Grid = list[list[Cell]]
"""By row, and then column."""
BLANK: Cell = (" ", "")

ZOOMS = ((SECOND, 1), (SECOND, 3), (10 * SECOND, 1), (10 * SECOND, 3), (MINUTE, 1), (MINUTE, 5))
"""The length of the bars that are kept, and how many make a column."""
_STALE = 0.25
"""Seconds for which a picture of a playing market is reused, so that a key need not wait for it."""
_APART = 0.05
"""Nor is it redrawn this soon after another, so that one frame pays for one picture."""
_LABEL_EVERY = 20
_ORDERLY = 50
"""A quote gives a price to draw when its spread is within this fraction of it."""


class Plotted(NamedTuple):
    """The click target of the picture itself."""


class TimePlot(Pane):
    BINDINGS: ClassVar[list[BindingType]] = [
        binding("less", "point(-1)", "Point"),
        binding("more", "point(1)"),
        binding("up", "move(-1)", "Zoom"),
        binding("down", "move(1)"),
        binding("choose", "go", "Go there"),
    ]
    FOOT = 0
    """Rows under the prices that `foot` fills."""
    AROUND = 0
    """Ticks to show beyond the prices that traded."""

    def __init__(self, station: Station, name: str = "") -> None:
        super().__init__(station, name)
        self.zoom = 1 if self.FOOT else 0
        self.reset()

    def reset(self) -> None:
        self.pointed: int | None = None
        """The start of the bar under the pointer."""
        self.bars: list[Bar] = []
        self.length = SECOND
        self._scale: Scale | None = None
        self._drawn: tuple[object, int, float, list[Line]] = (None, 0, 0.0, [])

    def column(self, bar: Bar, scale: Scale) -> Iterator[tuple[int, Cell]]:
        """The rows that a bar fills, and with what."""
        raise NotImplementedError

    def foot(self) -> Grid:
        return []

    def about(self, bar: Bar) -> list[Line]:
        """A bar's figures for the bottom border, the fullest first."""
        raise NotImplementedError

    # Keys and clicks

    def action_move(self, rows: int) -> None:
        self.zoom, self.pointed = max(0, min(self.zoom + (1 if rows > 0 else -1), len(ZOOMS) - 1)), None

    def action_point(self, columns: int) -> None:
        if self.bars:
            start = (self.bars[-1].start if self.pointed is None else self.pointed) + columns * self.length
            self.pointed = None if start > self.bars[-1].start else max(start, self.bars[0].start)

    def action_go(self) -> None:
        if self.pointed is not None and self.station.may(Power.REWIND):
            self.station.player.pause()
            self.station.player.seek(self.pointed)
            back = self.station.key("go_to_latest")
            self.station.say(f"This is {format_time(self.pointed, 0)}. {back} returns to where you were.")
            self.pointed = None

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "go" or self.station.may(Power.REWIND)

    def clicked(self, click: Click) -> None:
        column = click.x - 1 - self.MARGIN
        if 0 <= column < len(self.bars):
            self.pointed = self.bars[column].start
            self.action_go()

    # Drawing

    def heading(self, width: int) -> Line:
        every = format_duration(self.length)
        texts = (f"{self.seat.symbol}, {every} a column", every)
        return first_that_fits(width, *([Span(text, "muted")] for text in texts))

    def footnote(self, width: int) -> Line:
        bar = next((bar for bar in self.bars if bar.start == self.pointed), None)
        when = [Span(f"{format_time(bar.start, 0)}  ", "accent")] if bar else []
        return first_that_fits(width, *(when + line for line in self.about(bar)), when) if bar else []

    def draw(self, width: int, height: int) -> list[Line]:
        seat, (look, version, when, lines) = self.seat, self._drawn
        wanted = (width, height, seat.symbol, self.zoom, self.pointed, self.station.xray)
        now, panes = perf_counter(), self.station.panes.values()
        latest = max(pane._drawn[2] for pane in panes if isinstance(pane, TimePlot))
        can_wait = self.station.sitting.playing and (now - when < _STALE or now - latest < _APART)
        if look != wanted or not (version == seat.version or can_wait):
            lines = self._picture(width, height)
            self._drawn = (wanted, seat.version, perf_counter(), lines)
        return lines

    def _picture(self, width: int, height: int) -> list[Line]:
        state = self.seat.book(self.seat.symbol).state()
        now = state.last or state.nbbo.midpoint or 0
        margin = len(aligned_price(now - now % tick_at(now))) + 2
        self._gather(width - margin)
        prices = [price for bar in self.bars for price in _prices(bar)]
        foot = self.foot() if height >= 10 else []
        if not prices or height < 3:
            return wrap("There is nothing to draw yet: it begins with a quote or a trade.", width, "muted")
        tick = tick_at(min(prices), state.tick)
        low, high = max(tick, min(prices) - self.AROUND * tick), max(prices) + self.AROUND * tick
        scale = self._scale = scale_for(low, high, height - 1 - len(foot), tick, self._scale)
        grid = [[BLANK] * (width - margin) for _ in range(scale.rows)]
        labels = [Span(f" {aligned_price(scale.price(row))}", "muted") for row in range(scale.rows)]
        self._orders(grid, labels, scale)
        if state.last and scale.holds(state.last):
            row, exact = scale.row(state.last), aligned_price(state.last)
            shown = exact if len(exact) < margin else aligned_price(scale.price(row))
            labels[row] = Span(f"▸{shown}", "bold reverse")
        for column, bar in enumerate(self.bars):
            for row, cell in self.column(bar, scale):
                if 0 <= row < scale.rows:
                    grid[row][column] = cell
        self._fills(grid, scale)
        if self.pointed is not None and self.bars[0].start <= self.pointed <= self.bars[-1].start:
            column = (self.pointed - self.bars[0].start) // self.length
            for cells in (*grid, *foot):
                cells[column] = (cells[column][0], f"{cells[column][1]} on cursor")
        lines = [[*_spans(cells), label] for cells, label in zip(grid, labels, strict=True)]
        return [*lines, *map(_spans, foot), self._axis(width)]

    def _gather(self, columns: int) -> None:
        """Far back in a long day the short bars are no longer kept, and longer ones stand in."""
        charts, symbol = self.seat.charts, self.seat.symbol
        self.bars = []
        if charts is None or columns < 1:
            return
        view = self.seat.model().view(symbol)
        for length, group in ZOOMS[self.zoom :]:
            bars, self.length = charts.bars(symbol, view, length, columns * group), length * group
            runs = groupby(bars, lambda bar: bar.start - bar.start % self.length)
            self.bars = [reduce(Bar.joined, run)._replace(start=start) for start, run in runs][-columns:]
            if not bars or bars[0].previous is None or 3 * len(self.bars) >= columns:
                break

    def _orders(self, grid: Grid, labels: list[Span], scale: Scale) -> None:
        """A line for each working order, or an arrow at the edge for one that is off the picture."""
        for order in self.seat.orders(live=True):
            stop = order.terms.stop if order.ranked is None else None
            price = order.ranked or stop or order.limit
            if price and (order.symbol, order.trader) == (self.seat.symbol, self.station.trader):
                row = max(0, min(scale.row(price), scale.rows - 1))
                style = "warning" if stop else SIGN_STYLES[order.side.sign]
                mark = "◂" if scale.holds(price) else "↓" if row else "↑"
                labels[row] = Span(mark + aligned_price(price), f"{style} bold")
                if scale.holds(price):
                    grid[row] = [("┄" if stop else "╌", style)] * len(grid[row])

    def _fills(self, grid: Grid, scale: Scale) -> None:
        first, trader = self.bars[0].start, self.station.trader
        for trade in reversed(self.seat.fills()):
            if trade.time < first:
                break
            row, column = scale.row(trade.figures["price"]), (trade.time - first) // self.length
            if trade.symbol == self.seat.symbol and 0 <= row < scale.rows and column < len(self.bars):
                for owner, mark in zip(trade.traders, "▲▼", strict=True):
                    if owner == trader:
                        both = grid[row][column][0] in "▲▼◆".replace(mark, "")
                        grid[row][column] = ("◆" if both else mark, "warning bold")

    def _axis(self, width: int) -> Line:
        text = ""
        for column, bar in enumerate(self.bars):
            label = f"╵{format_time(bar.start, 0)[: 5 if self.length >= MINUTE else 8]}"
            due = bar.start // self.length % _LABEL_EVERY == 0 or (column == 0 and len(self.bars) < 30)
            if due and len(text) <= column <= width - len(label):
                text = f"{text:{column}}{label} "
        return [Span(text.rstrip(), "muted")]


def midpoint(bar: Bar) -> int | None:
    """None for a quote too wide to mean anything, such as one of the small hours."""
    bid, ask = bar.bid, bar.ask
    return (bid + ask) // 2 if bid and ask and _ORDERLY * (ask - bid) <= bid else None


def _prices(bar: Bar) -> Sequence[int]:
    middle = midpoint(bar)
    return (bar.low, bar.high) if bar.volume else (middle,) if middle else ()


def _spans(cells: list[Cell]) -> Line:
    runs = groupby(cells, lambda cell: cell[1])
    return [Span("".join(character for character, _ in run), style, Plotted) for style, run in runs]
