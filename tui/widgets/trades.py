"""The latest last sales, here and elsewhere."""

from collections.abc import Sequence
from typing import ClassVar

from textual.binding import BindingType

from ladderlab.engine.desk.log import is_personal
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.events import Event
from ladderlab.engine.seat.seat import Power
from ladderlab.tui.actions.registry import later
from ladderlab.tui.drawing import Line, Span, restyled
from ladderlab.tui.keys import binding
from ladderlab.tui.widgets.table import Column, Table
from ladderlab.tui.wording import price, shares

_AGGRESSORS = {1: ("▲", "buy"), -1: ("▼", "sell"), 0: (" ", "")}
_WHOLE_TIME = 28
"""In a narrower pane the hour is left out, so that any price fits beside the time."""


class Trades(Table[Event]):
    NAME = "trades"
    HELP = (
        "The tape: the latest sales on every venue, newest first. ▲ is a buyer taking an offer, and ▼ a "
        "seller hitting a bid. Those of people's orders are lit and starred."
    )
    EMPTY = "No trades yet."
    BINDINGS: ClassVar[list[BindingType]] = [binding("choose", "choose", "Why not me?")]
    COLUMNS = (Column("Time", False), Column("Qty"), Column("Price"), Column("Venue", False, 2))

    def columns(self) -> Sequence[Column]:
        return self.COLUMNS if self.area.width >= _WHOLE_TIME else (Column("mm:ss", False), *self.COLUMNS[1:])

    def items(self) -> list[Event]:
        return list(self.seat.tape(self.seat.symbol))[::-1]

    def choose(self, item: Event) -> None:
        later("insight.why", "show_why_not", item)(self.station)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "choose" or self.station.may(Power.REWIND)

    def footnote(self, width: int) -> Line:
        return super().footnote(width) if self.active else []

    def cells(self, item: Event) -> list[Span]:
        figures, personal = item.figures, is_personal(item)
        mark, style = _AGGRESSORS[figures.get("aggressor", 0)]
        cells = [
            Span(format_time(item.time, 0)[3 * (self.area.width < _WHOLE_TIME) :], "muted"),
            Span("*" * personal + shares(figures["qty"])),
            Span(mark + price(figures["price"]), style),
            Span(figures["venue"] or "", "muted"),
        ]
        return restyled(cells, "bold on good-tint") if personal else cells
