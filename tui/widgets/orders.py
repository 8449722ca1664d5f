"""People's orders, with the limit, the ranked price and the displayed price side by side."""

from collections.abc import Hashable

from ladderlab.engine.model.commands import ME
from ladderlab.engine.model.views import OrderState, Status
from ladderlab.engine.script.instructions import terms_text
from ladderlab.tui.drawing import Span, restyled
from ladderlab.tui.widgets.table import Column, Table
from ladderlab.tui.wording import SIDE_STYLES, condition, price

_ENDINGS = {Status.FILLED: "good", Status.REJECTED: "sell", Status.CANCELLED: "muted", Status.RESTING: ""}


class Orders(Table[OrderState]):
    TITLE = "Orders"
    ABOUT = (
        "Every person's order, open ones first. Limit is the price asked for, Ranked the price at which it "
        "can trade, and Shown the price that the market sees. Qty is open/total once part has traded, and # "
        "is the place in the queue. The lit row is the order that the order keys act on."
    )
    KEYS = (("↑↓", "Select"), ("enter", "Details"))
    HINTS = ("cancel", "amend", "tick_up", "tick_down", "copy")
    EMPTY = "No orders yet. Press b to buy or s to sell."
    COLUMNS = (
        Column("ID", False),
        Column("Symbol", False, 2),
        Column("By", False, 3),
        Column("Side", False, 1),
        Column("Qty"),
        Column("Limit"),
        Column("Ranked"),
        Column("Shown"),
        Column("#", spare=1),
        Column("State", False),
        Column("Instructions", False, 4),
    )

    def items(self) -> list[OrderState]:
        return self.station.seat.orders()

    def key_of(self, item: OrderState, number: int) -> Hashable:
        return item.id

    def selection(self) -> Hashable:
        return self.station.seat.selected or None

    def pick(self, key: Hashable) -> None:
        self.station.seat.selected = str(key)

    def choose(self, item: OrderState) -> None:
        self.station.perform("order_details")

    def cells(self, item: OrderState) -> list[Span]:
        session, order = self.station.session, item
        resting = order.status is Status.RESTING
        place = session.exchange.view(order.symbol).place(order.id) if resting else None

        def moved(at: int | None, absent: str) -> Span:
            if not resting or at is None:
                return Span(absent if resting else "–", "muted")
            return Span(price(at), "warning bold" * (at != order.limit))

        cells = [
            Span(order.id, f"{SIDE_STYLES[order.side]} bold"),
            Span(order.symbol * (len(session.exchange.symbols()) > 1)),
            Span(order.trader * (order.trader != ME)),
            Span(order.side.value.replace("short-", ""), SIDE_STYLES[order.side]),
            Span(f"{order.open}/{order.qty}" if order.live and order.traded else str(order.qty)),
            Span("market" if order.limit is None else price(order.limit)),
            moved(order.ranked, "–"),
            moved(order.displayed, "hidden"),
            Span(str(place[0]) if place else "–", "" if place else "muted"),
            Span(condition(order, session.time), _ENDINGS.get(order.status, "accent")),
            Span(terms_text(order.terms), "muted"),
        ]
        return cells if order.live else [*restyled(cells[:-2], "muted"), *cells[-2:]]
