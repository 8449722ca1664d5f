"""People's fills, newest first."""

from typing import ClassVar, NamedTuple

from textual.binding import BindingType

from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.events import Event
from ladderlab.engine.seat.seat import Power
from ladderlab.tui.drawing import Span
from ladderlab.tui.keys import binding
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.table import Column, Table
from ladderlab.tui.wording import charge, price


class Fill(NamedTuple):
    trade: Event
    side: str
    """Either buy or sell, as the trade's figures have it."""


class Fills(Table[Fill]):
    NAME = "fills"
    HELP = "Every fill, newest first: whether it took liquidity or added it, and its fee or its rebate."
    BINDINGS: ClassVar[list[BindingType]] = [binding("choose", "choose", "Go to that moment")]
    EMPTY = "No fills yet."
    COLUMNS = (
        Column("Time", False),
        Column("Symbol", False),
        Column("By", False, 1),
        Column("Side", False),
        Column("Qty"),
        Column("Price"),
        Column("Order", False, 3),
        Column("Venue", False, 4),
        Column("Liquidity", False, 5),
        Column("Fee", spare=2),
    )

    def __init__(self, station: Station, name: str = "") -> None:
        super().__init__(station, name)
        self._fills: list[Fill] = []
        self._listed: object = None

    def items(self) -> list[Fill]:
        seat, trades = self.seat, self.seat.fills()
        if self._listed != (listed := (seat, len(trades), trades[-1:])):
            seen = {trader for trader, _ in seat.accounts()}
            sides = (Fill(trade, side) for trade in reversed(trades) for side in ("buy", "sell"))
            self._listed = listed
            self._fills = [fill for fill in sides if fill.trade.figures[f"{fill.side}er"] in seen]
        return self._fills

    def cells(self, item: Fill) -> list[Span]:
        (trade, side), seat = item, self.seat
        figures = trade.figures
        id, trader, remover = figures[side], figures[f"{side}er"], figures.get("remover")
        return [
            Span(format_time(trade.time, 0), "muted"),
            Span(trade.symbol * (len(seat.symbols()) > 1)),
            Span(trader * (trader != seat.trader)),
            Span("bought" if side == "buy" else "sold", side),
            Span(str(figures["qty"])),
            Span(price(figures["price"]), "bold"),
            Span(id),
            Span(figures["venue"] or "", "muted"),
            Span("" if remover is None else "took" if remover == id else "added", "muted"),
            Span(charge(figures[f"{side}_fee"] * figures["qty"])),
        ]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "choose" or self.station.may(Power.REWIND)

    def choose(self, item: Fill) -> None:
        entry = next((entry for entry in self.seat.log() if entry.event == item.trade), None)
        if entry and self.station.may(Power.REWIND):
            self.station.player.go_to(entry.place)
