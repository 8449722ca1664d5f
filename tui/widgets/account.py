"""Each trader's position, profit and fees."""

from collections import Counter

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
        """With a row that has no symbol, for the total of each trader who has several."""
        accounts = self.seat.accounts()
        traders = Counter(trader for trader, _ in accounts)
        totals = [(trader, "") for trader, count in traders.items() if count > 1]
        return sorted(accounts + totals, key=lambda account: list(traders).index(account[0]))

    def cells(self, item: tuple[str, str]) -> list[Span]:
        seat, (trader, symbol) = self.seat, item
        own = [each for by, each in seat.accounts() if by == trader and symbol in ("", each)]
        positions = [seat.position(trader, each) for each in own]
        return [
            Span("you" if trader == seat.trader else trader, "bold"),
            Span(symbol * (len(seat.symbols()) > 1)) if symbol else Span("total", "bold"),
            holding(positions[0].shares) if symbol else Span(""),
            Span(average(positions[0].average) if symbol else ""),
            gain(sum(position.realised for position in positions)),
            gain(sum(position.unrealised for position in positions)),
            Span(charge(sum(position.fees for position in positions))),
            gain(sum(position.net for position in positions)),
        ]
