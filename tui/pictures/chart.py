"""The price and volume chart."""

from collections.abc import Iterator

from ladderlab.engine.market.charts import Bar
from ladderlab.tui.drawing import Line, Span, first_that_fits
from ladderlab.tui.pictures.scale import Scale
from ladderlab.tui.pictures.timeplot import BLANK, Cell, Grid, TimePlot, midpoint
from ladderlab.tui.wording import price

_RISING, _FALLING, _LEVEL = ("█", "buy"), ("▒", "sell"), ("━", "")
_LEGEND = (
    (("▲▼", "warning bold"), "fills"),
    (_RISING, "rose"),
    (_FALLING, "fell"),
    (("╌", ""), "order"),
    (("┄", "warning"), "stop"),
    (("▂▅", "muted"), "volume"),
)
_EIGHTHS = " ▁▂▃▄▅▆▇█"


class Chart(TimePlot):
    NAME = "chart"
    HELP = (
        "A candle for each stretch of time: solid if the price rose, shaded if it fell, and a dot at the "
        "midpoint if nothing traded. Under it is the volume. ▲ and ▼ are your fills, and a dashed line is "
        "a working order. ▸ is the last sale. A click goes back to that moment."
    )
    FOOT = 2

    def column(self, bar: Bar, scale: Scale) -> Iterator[tuple[int, Cell]]:
        if not bar.volume:
            if middle := midpoint(bar):
                yield scale.row(middle), ("·", "muted")
            return
        body = _RISING if bar.close > bar.open else _FALLING if bar.close < bar.open else _LEVEL
        top, bottom = sorted((scale.row(bar.open), scale.row(bar.close)))
        for row in range(scale.row(bar.high), scale.row(bar.low) + 1):
            yield row, body if top <= row <= bottom else ("│", body[1])

    def foot(self) -> Grid:
        most = max((bar.volume for bar in self.bars), default=0) or 1
        grid = [[BLANK] * len(self.bars) for _ in range(self.FOOT)]
        for column, bar in enumerate(self.bars):
            eighths = -(-8 * self.FOOT * bar.volume // most)
            for row, cells in enumerate(reversed(grid)):
                cells[column] = (_EIGHTHS[max(0, min(eighths - 8 * row, 8))], "muted")
        return grid

    def footnote(self, width: int) -> Line:
        last = self.seat.book(self.seat.symbol).state().last
        entries = [[Span(f"last {price(last)}", "bold")]] * bool(last)
        entries += [[Span(*cell), Span(f" {name}", "muted")] for cell, name in _LEGEND]
        legends = (
            [span for entry in entries[:count] for span in (Span("  "), *entry)][1:]
            for count in range(len(entries), 0, -1)
        )
        return super().footnote(width) or first_that_fits(width, *legends)

    def about(self, bar: Bar) -> list[Line]:
        if not bar.volume:
            return [[Span("no trades", "muted")]]
        path = f"{price(bar.open)} to {price(bar.close)}"
        reach, volume = f"low {price(bar.low)}, high {price(bar.high)}", f"{bar.volume:,} shares"
        return [[Span(text)] for text in (f"{path}, {reach}, {volume}", f"{path}, {volume}", path)]
