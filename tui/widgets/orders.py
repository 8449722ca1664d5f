"""People's orders, with the limit, the ranked price and the displayed price side by side."""

from collections import Counter
from collections.abc import Hashable, Sequence
from typing import ClassVar

from textual.binding import BindingType

from ladderlab.engine.model.events import Event
from ladderlab.engine.model.views import OrderState, Status
from ladderlab.engine.script.instructions import terms_text
from ladderlab.tui.actions.registry import perform
from ladderlab.tui.drawing import Span, restyled
from ladderlab.tui.keys import binding
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.table import Column, Table
from ladderlab.tui.wording import SIDE_STYLES, average, condition, price

_ENDINGS = {Status.FILLED: "good", Status.REJECTED: "sell", Status.CANCELLED: "muted", Status.RESTING: ""}


class Orders(Table[OrderState]):
    NAME = "orders"
    HELP = (
        "Every person's order, working ones first. Limit is the price asked for, Ranked the price at which "
        "it can trade, and Shown the price that the market sees. Filled is the shares traded and their "
        "average price, and # the place in the queue. The order keys act on the lit row."
    )
    BINDINGS: ClassVar[list[BindingType]] = [binding("choose", "choose", "Details")]
    HINTS = ("cancel", "amend", "tick_up", "tick_down", "copy")
    EMPTY = "No orders yet. Press b to buy or s to sell."
    COLUMNS = (
        Column("ID", False),
        Column("Symbol", False, 1),
        Column("By", False, 3),
        Column("Side", False),
        Column("Qty"),
        Column("Filled"),
        Column("Limit"),
        Column("Ranked", spare=1),
        Column("Shown", spare=1),
        Column("#", spare=2),
        Column("State", False),
        Column("Instructions", False, 4),
    )

    def __init__(self, station: Station, name: str = "") -> None:
        super().__init__(station, name)
        self._summed: Sequence[Event] = ()
        self._counted = 0
        self._values: Counter[str] = Counter()

    def items(self) -> list[OrderState]:
        return self.station.sitting.orders()

    def _paid(self, id: str) -> int:
        """The value of an order's trades."""
        fills = self.seat.fills()
        if self._summed != fills[-1:] or self._counted != len(fills):
            self._summed, self._counted, self._values = fills[-1:], len(fills), Counter()
            for trade in fills:
                self._values.update(
                    dict.fromkeys(trade.orders, trade.figures["qty"] * trade.figures["price"])
                )
        return self._values[id]

    def key_of(self, item: OrderState, number: int) -> Hashable:
        return item.id

    def selection(self) -> Hashable:
        return self.station.sitting.selected or None

    def pick(self, key: Hashable) -> None:
        self.station.sitting.selected = str(key)

    def choose(self, item: OrderState) -> None:
        perform(self.station, "order_details")

    def cells(self, item: OrderState) -> list[Span]:
        seat, order = self.seat, item
        resting = order.status is Status.RESTING
        place = seat.book(order.symbol).place(order.id) if resting else None

        def moved(at: int | None, absent: str) -> Span:
            if not resting or at is None:
                return Span(absent * resting, "muted")
            return Span(price(at), "warning bold" * (at != order.limit))

        cells = [
            Span(order.id, f"{SIDE_STYLES[order.side]} bold"),
            Span(order.symbol * (len(seat.symbols()) > 1)),
            Span(order.trader * (order.trader != seat.trader)),
            Span(order.side.value.replace("short-", ""), SIDE_STYLES[order.side]),
            Span(f"{order.qty:,}"),
            Span(
                f"{order.traded:,} at {average(self._paid(order.id) // order.traded)}" if order.traded else ""
            ),
            Span("market" if order.limit is None else price(order.limit)),
            moved(order.ranked, "–"),
            moved(order.displayed, "hidden"),
            Span(str(place[0]) if place else ""),
            Span(condition(order, seat.time), _ENDINGS.get(order.status, "accent")),
            Span(terms_text(order.terms), "muted"),
        ]
        return cells if order.live else [*restyled(cells[:-2], "muted"), *cells[-2:]]
