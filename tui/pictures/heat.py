"""The heat map: how much was resting at each price, over time."""

from collections import Counter
from collections.abc import Iterator

from ladderlab.engine.market.charts import Bar
from ladderlab.tui.drawing import Line, Span, first_that_fits
from ladderlab.tui.pictures.scale import Scale
from ladderlab.tui.pictures.timeplot import Cell, TimePlot
from ladderlab.tui.wording import price, shares

_SHADES = "·░▒▓█"
_UNSEEN = "∘▖▚▙▙"


class HeatMap(TimePlot):
    NAME = "heat"
    HELP = (
        "The size resting at each price as time went by, here and on other venues: denser is more. Bids "
        "are below the gap and offers above, and ● is the last trade. In the x-ray ∘▖▚▙ mark a price where "
        "most of the size was hidden. A click goes back to that moment."
    )
    AROUND = 3
    _unit = 1
    """The shares that each shade adds."""

    def column(self, bar: Bar, scale: Scale) -> Iterator[tuple[int, Cell]]:
        if bar is self.bars[0]:
            self._unit = self._usual(scale) // (len(_SHADES) - 1) or 1
        shown, unseen = self._sizes(bar, scale)
        first_bid = scale.row(bar.bid) if bar.bid else scale.rows
        for row, size in (shown + unseen).items():
            level = min(size // self._unit, len(_SHADES) - 1)
            side = "buy" if row >= first_bid else "sell"
            yield row, (_UNSEEN[level], "short") if unseen[row] > shown[row] else (_SHADES[level], side)
        if bar.volume:
            yield scale.row(bar.close), ("●", "")

    def about(self, bar: Bar) -> list[Line]:
        return [[Span(f"{price(bar.bid)} × {price(bar.ask)}, {bar.volume:,} traded")]]

    def footnote(self, width: int) -> Line:
        legend = [Span(f"{_SHADES[-1]} {shares(self._unit * (len(_SHADES) - 1))} or more", "muted")]
        hidden = [Span(f"  {_UNSEEN[:-1]} hidden", "short")] * self.station.xray
        return super().footnote(width) or first_that_fits(width, legend + hidden, legend)

    def _sizes(self, bar: Bar, scale: Scale) -> tuple[Counter[int], Counter[int]]:
        shown, unseen, xray = Counter[int](), Counter[int](), self.station.xray
        for at, displayed, hidden in bar.book():
            if 0 <= (row := scale.row(at)) < scale.rows:
                shown[row] += displayed
                if xray and hidden:
                    unseen[row] += hidden
        return shown, unseen

    def _usual(self, scale: Scale) -> int:
        """A size that few cells pass, so that one huge order does not bleach the rest."""
        sample = self.bars[:: len(self.bars) // 8 + 1]
        sizes = sorted(size for bar in sample for size in self._sizes(bar, scale)[0].values())
        return sizes[len(sizes) * 19 // 20] if sizes else 0
