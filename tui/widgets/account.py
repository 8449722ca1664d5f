"""Each trader's position, profit and fees."""

from ladderlab.engine.model.prices import SUB_PENNY
from ladderlab.tui.drawing import Span
from ladderlab.tui.widgets.table import Column, Table
from ladderlab.tui.wording import gain, holding, money, price


class Account(Table[tuple[str, str]]):
    TITLE = "Account"
    ABOUT = (
        "Position and profit by trader. Open is the profit on shares still held, valued at the midpoint, or "
        "else the one side quoted, or else the last sale. Negative fees are rebates. Net is after fees."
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
        return self.station.session.accounts()

    def cells(self, item: tuple[str, str]) -> list[Span]:
        session = self.station.session
        position = session.position(*item)
        average = position.average and round(position.average / SUB_PENNY) * SUB_PENNY
        return [
            Span(item[0], "bold"),
            Span(item[1] * (len(session.exchange.symbols()) > 1)),
            holding(position.shares),
            Span(price(average)),
            gain(position.realised),
            gain(position.unrealised),
            Span(money(position.fees).removeprefix("+")),
            gain(position.net),
        ]
