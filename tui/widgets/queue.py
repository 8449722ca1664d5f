"""The queue at one price, in the order in which it would trade."""

from collections.abc import Sequence

from ladderlab.engine.model.commands import CROWD
from ladderlab.engine.model.views import QueueEntry, Tier
from ladderlab.tui.drawing import Span
from ladderlab.tui.ladder.ladder import Ladder
from ladderlab.tui.widgets.table import Column, Table
from ladderlab.tui.wording import SIGN_STYLES, price, shares

_TIERS = {Tier.DISPLAYED: "shown", Tier.PEGGED: "peg", Tier.MIDPOINT: "mid", Tier.SUPPLEMENTAL: "suppl"}
Place = tuple[int, int, QueueEntry]
"""The side's sign, the position from 1, and the entry."""


class Queue(Table[Place]):
    NAME = "queue"
    HELP = (
        "Who trades first at one price: the ladder cursor's, or else the selected order's, or else our best "
        "bid. A reserve order has two places. Outside the x-ray, other traders' unseen orders are left out."
    )
    COLUMNS = (Column("#"), Column("Order", False), Column("Qty"), Column("Class", False, 1))
    EMPTY = "Nothing rests at this price on our book."

    @property
    def price(self) -> int | None:
        seat, order = self.seat, self.station.sitting.order
        top = seat.book(seat.symbol).top()
        cursor = Ladder.current(self.station).cursor
        ranked = order.ranked if order and order.symbol == seat.symbol else None
        if order and ranked and cursor in (None, order.displayed, order.limit):
            return ranked
        return cursor or top.bid or top.ask

    def caption(self) -> str:
        return f"Queue at {price(self.price)}" if self.price and len(self.tabs) < 3 else super().caption()

    def columns(self) -> Sequence[Column]:
        named = Column(price(self.price), False) if len(self.tabs) >= 3 else self.COLUMNS[1]
        return (self.COLUMNS[0], named, *self.COLUMNS[2:])

    def items(self) -> list[Place]:
        seat, at, trader = self.seat, self.price, self.station.trader
        view = seat.book(seat.symbol)
        return [
            (sign, position, entry)
            for sign in ((1, -1) if at else ())
            for position, entry in enumerate(view.queue(sign, at or 0), 1)
            if self.station.xray or entry.trader == trader or self._class(entry) == "shown"
        ]

    def resting_row(self, items: Sequence[Place], height: int) -> int:
        own = (
            number for number, (_, _, entry) in enumerate(items) if entry.id == self.station.sitting.selected
        )
        return max(0, max(own, default=0) - height + 1)

    def cells(self, item: Place) -> list[Span]:
        sign, position, entry = item
        crowd = entry.id.startswith(CROWD)
        name = entry.id if not crowd else "maker" if entry.trader == f"{CROWD}maker" else "other"
        return [
            Span(str(position), "muted"),
            Span(("▲" if sign > 0 else "▼") + name, SIGN_STYLES[sign] + " bold reverse" * (not crowd)),
            Span(shares(entry.qty)),
            Span(self._class(entry), "muted"),
        ]

    def _class(self, entry: QueueEntry) -> str:
        order = self.seat.order(entry.id) if entry.tier is Tier.DISPLAYED else None
        if order and order.displayed != order.ranked:
            return "slid"
        return _TIERS.get(entry.tier, entry.tier.value)
