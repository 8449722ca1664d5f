"""The latest last sales, here and elsewhere."""

from ladderlab.engine.desk.log import is_personal
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.events import Event
from ladderlab.tui.actions.registry import later
from ladderlab.tui.drawing import Line, Span, restyled
from ladderlab.tui.widgets.table import Column, Table
from ladderlab.tui.wording import price, shares


class Trades(Table[Event]):
    TITLE = "Trades"
    ABOUT = "The latest sales on every venue, newest first. Those of people's orders are lit and starred."
    EMPTY = "No trades yet."
    KEYS = (("↑↓", "Select"), ("enter", "Why not me?"))
    COLUMNS = (Column("Time", False, 1), Column("Qty"), Column("Price"), Column("Venue", False, 2))

    def items(self) -> list[Event]:
        return self.station.session.trades()[::-1]

    def choose(self, item: Event) -> None:
        later("insight.why", "show_why_not", item)(self.station)

    def footnote(self, width: int) -> Line:
        return super().footnote(width) if self.active else []

    def cells(self, item: Event) -> list[Span]:
        figures, personal = item.figures, is_personal(item)
        cells = [
            Span(format_time(item.time, 0), "muted"),
            Span("*" * personal + shares(figures["qty"])),
            Span(price(figures["price"])),
            Span(figures["venue"] or "", "muted"),
        ]
        return restyled(cells, "good bold") if personal else cells
