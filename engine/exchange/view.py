"""A read-only window on one symbol. It always shows the present, and what it returns are snapshots."""

from collections import Counter
from collections.abc import Callable, Mapping
from itertools import islice
from types import MappingProxyType

from ladderlab.engine.exchange.state.book import Level
from ladderlab.engine.exchange.state.order import Order, Slot
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.venues import DARK_VENUES, VENUES
from ladderlab.engine.model.views import (
    NO_QUOTE,
    Depth,
    Hold,
    MarketState,
    OrderState,
    QueueEntry,
    Tier,
    Top,
    VenueState,
)


class SymbolView:
    """Wherever a method takes a ``sign``, 1 means the bids and -1 the offers."""

    def __init__(self, find: Callable[[], Stock]) -> None:
        self._find = find

    @property
    def _stock(self) -> Stock:
        return self._find()

    def state(self) -> MarketState:
        it = self._stock
        return MarketState(
            it.symbol,
            it.phase(),
            self.nbbo(),
            it.last,
            it.close,
            it.bands,
            it.limit_state,
            it.short_restricted,
            it.listed_on,
            it.tick,
            it.lot,
        )

    def nbbo(self, without: str | None = None) -> Top:
        """The best protected quotes, ours among them, with the sizes summed; ``without`` one trader's."""
        if without is None:
            return Top(*self._best(1), *self._best(-1))
        return Top(*self._best_without(1, without), *self._best_without(-1, without))

    def top(self) -> Top:
        """The best prices that our own book displays, odd lots too."""
        bids, asks = (stock := self._stock).bids, stock.asks
        bid, ask = bids.best_shown(), asks.best_shown()
        return Top(bid, bids.levels[bid].shown if bid else 0, ask, asks.levels[ask].shown if ask else 0)

    def displayed(self, sign: int, levels: int | None = None) -> list[tuple[int, int]]:
        """What the market sees: prices and shares, best first."""
        return list(
            islice(((level.price, level.shown) for level in self._stock.sides[sign] if level.shown), levels)
        )

    def depth(self, sign: int, levels: int | None = None) -> list[Depth]:
        """Every price at which anything is ranked or displayed, best first."""
        return [self._depth(level) for level in islice(self._stock.sides[sign], levels)]

    def between(self, sign: int, low: int, high: int) -> list[Depth]:
        return [self._depth(level) for level in self._stock.sides[sign].between(low, high)]

    def queue(self, sign: int, price: int) -> list[QueueEntry]:
        """The interest ranked at a price, in the order it would trade."""
        level = self._stock.sides[sign].levels.get(price)
        return [
            QueueEntry(
                order.id,
                order.trader,
                order.size_of(slot),
                order.tier if slot == order.slot else Tier.RESERVE,
            )
            for order, slot in (self._places(level) if level else ())
        ]

    def place(self, id: str) -> tuple[int, int] | None:
        """An order's position in the queue at its ranked price, from 1, and the shares ahead of it."""
        orders = self._stock.core.orders
        order = orders.get(id)
        if order is None or order.slot is None or order.symbol != self._stock.symbol:
            return None
        position, ahead = 1, 0
        for slot, other in self._stock.sides[order.sign].levels[order.ranked or 0].places():
            if other == id:
                break
            position, ahead = position + 1, ahead + orders[other].size_of(slot)
        return position, ahead

    def venues(self) -> list[VenueState]:
        """The away venues that have been quoted or set up."""
        away, core = self._stock.away, self._stock.core
        return [
            VenueState(
                name,
                away.quote(name),
                name in DARK_VENUES,
                away.midpoints.get((name, 1), 0),
                away.midpoints.get((name, -1), 0),
                core.delay_to(name),
                core.fee_at(name),
                away.posted.get(name, NO_QUOTE),
            )
            for name in self._venue_names()
        ]

    def lit_quotes(self) -> dict[str, Top]:
        """The quote of each of those that is not dark."""
        quote = self._stock.away.quote
        return {name: quote(name) for name in self._venue_names() if name not in DARK_VENUES}

    def volumes(self) -> Mapping[int, int]:
        """Shares traded at each price, here and elsewhere."""
        return MappingProxyType(self._stock.volumes)

    def unseen(self) -> list[OrderState]:
        """Every trader's orders that are hidden, pegged, re-priced, discretionary, waiting or away."""
        stock = self._stock
        ids = {**stock.watchers.turns, **stock.bids.ranged, **stock.asks.ranged}
        return [order.state() for order in stock.find(ids) + stock.holding(*Hold)]

    def _venue_names(self) -> list[str]:
        stock = self._stock
        known = {*stock.away.venues(), *stock.core.delays, *stock.core.fees}
        return [name for name in VENUES if name in known]

    def _best(self, sign: int) -> tuple[int | None, int]:
        stock = self._stock
        price, away, (own, size) = stock.nbbo().price(sign), stock.away.best, stock.sides[sign].protected()
        return price, size * (own == price) + away.size(sign) * (away.price(sign) == price)

    def _best_without(self, sign: int, trader: str) -> tuple[int | None, int]:
        stock, theirs = self._stock, Counter[int | None]()
        away, away_size = stock.away.best.price(sign), stock.away.best.size(sign)
        for level in stock.sides[sign]:
            if away is not None and sign * (away - level.price) > 0:
                break
            # An order is never displayed at a better price than it ranks at, so each is counted in time.
            for order, slot in self._places(level):
                if order.trader == trader and slot == order.slot:
                    theirs[order.displayed] += order.shown
            if size := (level.shown - theirs[level.price]) // stock.lot * stock.lot:
                return level.price, size + away_size * (away == level.price)
        return away, away_size

    def _places(self, level: Level) -> list[tuple[Order, Slot]]:
        orders = self._stock.core.orders
        return [(orders[id], slot) for slot, id in level.places()]

    def _depth(self, level: Level) -> Depth:
        hidden = reserve = slid = 0
        for order, slot in self._places(level):
            if slot != order.slot:
                reserve += order.size_of(slot)
            elif order.displayed is None:
                hidden += order.open
            elif order.displayed != level.price:
                slid += order.shown
        return Depth(level.price, level.shown, hidden, reserve, slid)
