"""Every symbol's quote, with the trader's position in it."""

from collections.abc import Hashable

from ladderlab.tui.drawing import Line, Span
from ladderlab.tui.widgets.table import Column, Table
from ladderlab.tui.wording import gain, holding, money, price, state_chips


class Watchlist(Table[str]):
    NAME = "watchlist"
    HELP = (
        "Every symbol's best bid and offer, last sale and change from the close, with your position, profit "
        "and working orders. The ladder and the ticket follow the selected one."
    )
    HINTS = ("buy", "sell", "flatten", "next_symbol")
    EMPTY = "No symbol is trading yet."
    COLUMNS = (
        Column("Symbol", False),
        Column("Bid"),
        Column("Ask"),
        Column("Last", spare=3),
        Column("Change", spare=4),
        Column("Pos"),
        Column("P&L"),
        Column("Orders", spare=2),
        Column("State", False, 1),
    )

    def items(self) -> list[str]:
        return self.seat.symbols()

    def key_of(self, item: str, number: int) -> Hashable:
        return item

    def selection(self) -> Hashable:
        return self.seat.symbol

    def pick(self, key: Hashable) -> None:
        self.seat.symbol = str(key)

    def choose(self, item: str) -> None:
        self.station.stage.leave()

    def cells(self, item: str) -> list[Span]:
        seat, trader = self.seat, self.station.trader
        state, position = seat.book(item).state(), seat.position(trader, item)
        working = sum(order.symbol == item and order.trader == trader for order in seat.orders(live=True))
        change = (state.last - state.close) / state.close if state.last and state.close else None
        return [
            Span(item, "bold"),
            Span(price(state.nbbo.bid), "buy"),
            Span(price(state.nbbo.ask), "sell"),
            Span(price(state.last)),
            Span("" if change is None else f"{change:+.2%}", "muted"),
            holding(position.shares),
            gain(position.net),
            Span(str(working or "")),
            Span(" ".join("".join(span.text for span in state_chips(state, brief=True)).split()), "warning"),
        ]

    def heading(self, width: int) -> Line:
        total = self.station.sitting.total(self.station.trader)
        return [Span("total ", "muted"), gain(total)] * (len(money(total)) + 6 <= width)
