"""The volume bought and sold at each price."""

from collections import defaultdict
from typing import ClassVar

from textual.binding import BindingType

from ladderlab.engine.model.prices import tick_at
from ladderlab.tui.drawing import Line, Span, first_that_fits, wrap
from ladderlab.tui.keys import binding
from ladderlab.tui.pictures.scale import Scale, scale_for
from ladderlab.tui.widgets.pane import Pane
from ladderlab.tui.wording import aligned_price, price, shares


class Profile(Pane):
    NAME = "profile"
    HELP = (
        "The shares traded at each price since the session began, on every venue. Sold is where a seller "
        "hit the bid, and Bought where a buyer took the offer; trades at the midpoint and in auctions are "
        "in neither, but count in the bar's pale end."
    )
    BINDINGS: ClassVar[list[BindingType]] = [binding("up", "move(-1)", "Zoom"), binding("down", "move(1)")]
    _near = False
    """Whether it keeps to the ticks around the last sale, and not the whole range."""
    _scale: Scale | None = None

    def action_move(self, rows: int) -> None:
        self._near = rows < 0

    def heading(self, width: int) -> Line:
        step = self._scale and f"{price(self._scale.step)} a row"
        return first_that_fits(width, [Span(step, "muted")]) if step else []

    def draw(self, width: int, height: int) -> list[Line]:
        symbol, charts = self.seat.symbol, self.seat.charts
        profile, state = charts.profile(symbol) if charts else {}, self.seat.book(symbol).state()
        if not profile or height < 2:
            return wrap("No trades yet.", width, "muted")
        last = state.last or max(profile)
        low, high = (last, last) if self._near else (min(profile), max(profile))
        scale = self._scale = scale_for(low, high, height - 1, tick_at(low, state.tick), self._scale)
        totals = defaultdict[int, list[int]](lambda: [0, 0, 0])
        for at, (bought, sold, unknown) in profile.items():
            row = totals[scale.row(at)]
            row[:] = row[0] + sold, row[1] + bought, row[2] + unknown
        margin = len(aligned_price(scale.top))
        room, most = width - margin - 14, max(sum(totals[row]) for row in range(scale.rows)) or 1
        lines = [[Span(f"{'':{margin}}  Sold Bought", "muted")]]
        for number in range(scale.rows):
            sold, bought, _ = row = totals[number]
            style = "bold reverse" if number == scale.row(last) else "muted"
            line = [Span(f"{aligned_price(scale.price(number)):>{margin}}", style)]
            line += [Span(f"{shares(sold) if sold else '':>6}", "sell")]
            line += [Span(f"{shares(bought) if bought else '':>7} ", "buy")]
            ends = [-(-room * sum(row[:part]) // most) for part in range(4)]
            for part, (shade, colour) in enumerate((("▒", "sell"), ("█", "buy"), ("░", "muted"))):
                line.append(Span(shade * (ends[part + 1] - ends[part]), colour))
            lines.append(line)
        return lines
