"""Each trader's position, profit and fees."""

from ladderlab.tui.drawing import Span
from ladderlab.tui.widgets.table import Column, Table
from ladderlab.tui.wording import average, charge, gain, holding


class Account(Table[tuple[str, str]]):
    NAME = "account"
    HELP = (
        "Position and profit by trader. Open is the profit on shares still held, valued at the midpoint of "
        "other people's quotes, or at the last sale if there is none or it is over 10% wide. Net is "
        "after fees."
    )
    HINTS = ("flatten",)
    EMPTY = "No trades yet, so no position, fees or profit."
    COLUMNS = (
        Column("Trader", False),
        Column("Symbol", False),
        Column("Shares"),
        Column("Average", spare=1),
        Column("Realised", spare=2),
        Column("Open", spare=2),
        Column("Fees"),
        Column("Net"),
    )

    def items(self) -> list[tuple[str, str]]:
        return self.seat.accounts()

    def cells(self, item: tuple[str, str]) -> list[Span]:
        seat, (trader, symbol) = self.seat, item
        position = seat.position(trader, symbol)
        return [
            Span("you" if trader == seat.trader else trader, "bold"),
            Span(symbol * (len(seat.symbols()) > 1)),
            holding(position.shares),
            Span(average(position.average)),
            gain(position.realised),
            gain(position.unrealised),
            Span(charge(position.fees)),
            gain(position.net),
        ]
