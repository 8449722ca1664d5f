"""One symbol as a remote seat sees it: the displayed book, with its own orders placed in the queues.

The host sends shares at each price, not orders. So an order joins behind all that was displayed when it
arrived, and moves up only as shares trade there or too few are left: its place is the worst it can be.
"""

from collections.abc import Iterator, Mapping

from ladderlab.engine.client.mirror import Mirror
from ladderlab.engine.host.messages import Level
from ladderlab.engine.model.commands import CROWD
from ladderlab.engine.model.prices import MAX_PRICE
from ladderlab.engine.model.terms import MIDPOINT_PEGS, Peg
from ladderlab.engine.model.views import Depth, MarketState, OrderState, QueueEntry, Tier, Top, VenueState


class RemoteBook:
    def __init__(self, mirror: Mirror, symbol: str, ahead: Mapping[str, int]) -> None:
        """``ahead`` gives, by order, other people's displayed shares in front of it."""
        self._mirror, self._symbol, self._ahead = mirror, symbol, ahead

    def state(self) -> MarketState:
        return self._mirror.books[self._symbol].state

    def nbbo(self) -> Top:
        return self.state().nbbo

    def top(self) -> Top:
        bid, ask = (next(iter(self.displayed(sign, 1)), (None, 0)) for sign in (1, -1))
        return Top(*bid, *ask)

    def displayed(self, sign: int, levels: int | None = None) -> list[tuple[int, int]]:
        return list(self._levels(sign)[:levels])

    def between(self, sign: int, low: int, high: int) -> list[Depth]:
        depths = {price: Depth(price, shares, 0, 0, 0) for price, shares in self._levels(sign)}
        for order in self.resting(sign):
            price = order.ranked or 0
            _, shown, hidden, reserve, slid = depths.get(price, (price, 0, 0, 0, 0))
            if order.displayed is None:
                hidden += order.open
            else:
                reserve += order.open - order.shown
                slid += order.shown * (order.displayed != price)
            depths[price] = Depth(price, shown, hidden, reserve, slid)
        return sorted(
            (it for it in depths.values() if low <= it.price <= high), key=lambda it: -sign * it.price
        )

    def depth(self, sign: int, levels: int | None = None) -> list[Depth]:
        return self.between(sign, 0, MAX_PRICE)[:levels]

    def others(self, sign: int, price: int) -> int:
        """The shares that other people display at a price."""
        return next((shares for at, shares in self._mirror.others(self._symbol, sign) if at == price), 0)

    def queue(self, sign: int, price: int) -> list[QueueEntry]:
        return [entry for entry in self._queue(sign, price) if entry.qty > 0]

    def place(self, id: str) -> tuple[int, int] | None:
        order = self._mirror.live.get(id)
        if order is None or order.ranked is None or order.symbol != self._symbol:
            return None
        queue = self.queue(order.side.sign, order.ranked)
        index = next((index for index, entry in enumerate(queue) if entry.id == id), None)
        return None if index is None else (index + 1, sum(entry.qty for entry in queue[:index]))

    def venues(self) -> list[VenueState]:
        settings, quotes = self._mirror.conditions.settings, self._mirror.books[self._symbol].quotes
        delay, fee = settings["route-delay"], settings["route-fee"]
        return [VenueState(name, quote, False, 0, 0, delay, fee) for name, quote in quotes.items()]

    def volumes(self) -> Mapping[int, int]:
        return self._mirror.volumes.get(self._symbol, {})

    def unseen(self) -> list[OrderState]:
        return []

    def resting(self, sign: int) -> list[OrderState]:
        return [
            order
            for order in self._mirror.live.values()
            if order.ranked is not None and order.symbol == self._symbol and order.side.sign == sign
        ]

    def _levels(self, sign: int) -> tuple[Level, ...]:
        book = self._mirror.books[self._symbol]
        return book.bids if sign > 0 else book.asks

    def _queue(self, sign: int, price: int) -> Iterator[QueueEntry]:
        own = [order for order in self.resting(sign) if order.ranked == price]
        others, placed = self.others(sign, price), 0

        def crowd(until: int) -> QueueEntry:
            return QueueEntry(f"{CROWD}{sign * price}/{placed}", CROWD, until - placed, Tier.DISPLAYED)

        shown = [(min(others, self._ahead.get(it.id, others)), it) for it in own if it.displayed is not None]
        for ahead, order in sorted(shown, key=lambda pair: pair[0]):
            yield crowd(ahead)
            yield QueueEntry(order.id, order.trader, order.shown, Tier.DISPLAYED)
            placed = ahead
        yield crowd(others)
        unseen = [QueueEntry(it.id, it.trader, it.open - it.shown, _unseen_tier(it)) for it in own]
        yield from sorted(unseen, key=lambda entry: list(Tier).index(entry.tier))


def _unseen_tier(order: OrderState) -> Tier:
    peg = order.terms.peg
    if order.displayed is not None:
        return Tier.RESERVE
    if peg is Peg.SUPPLEMENTAL:
        return Tier.SUPPLEMENTAL
    return Tier.MIDPOINT if peg in MIDPOINT_PEGS else Tier.PEGGED if peg else Tier.HIDDEN
