"""One moment of a simulated market: what its makers, takers and venues see, and how they act."""

from bisect import bisect
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from ladderlab.engine.feeds.simulated.dice import Dice
from ladderlab.engine.feeds.simulated.value import Value
from ladderlab.engine.feeds.source import Send
from ladderlab.engine.market.hours import CLOSE
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.commands import CROWD, Cancel, NewOrder
from ladderlab.engine.model.prices import DOLLAR, ROUND_LOT, SUB_PENNY, snap, step
from ladderlab.engine.model.terms import Side, Terms, Tif
from ladderlab.engine.model.views import Tier

if TYPE_CHECKING:
    from ladderlab.engine.exchange.exchange import Exchange

MAKER, TAKER = "~maker", "~taker"
SIGNS = (1, -1)

_RESTING_TIFS = (Tif.DAY, Tif.GTX, Tif.PTX)
_SIZES = ((0.36, 1, 99, 1), (0.90, 100, 100, 1), (0.953, 200, 200, 1), (1.0, 500, 2000, 100))
"""A lively crowd's orders, after LOBSTER's: the share up to this class, its least and most, and its step."""


class Turn:
    def __init__(
        self,
        exchange: "Exchange",
        send: Send,
        symbol: str,
        value: Value,
        dice: Dice,
        new_id: Callable[[], str],
    ) -> None:
        self.exchange = exchange
        self.send = send
        self.symbol = symbol
        self.value = value
        self.preset = value.preset
        self.dice = dice
        self.now = exchange.time
        self.view = exchange.view(symbol)
        self.state = self.view.state()
        self._new_id = new_id

    def inside(self, sign: int) -> int:
        """The crowd's own best bid (1) or offer (-1), kept to the price bands."""
        bid, ask = self.value.bid, self.value.ask
        if self.state.bands:
            lower, upper = self.state.bands
            if ask <= lower:
                ask = snap(lower, 1, self.state.tick)
                bid = self.behind(1, ask, 1)
            elif bid >= upper:
                bid = snap(upper, -1, self.state.tick)
                ask = self.behind(-1, bid, 1)
        return max(bid, SUB_PENNY) if sign > 0 else ask

    def behind(self, sign: int, price: int, ticks: int) -> int:
        """The price so many ticks worse for a bid (1) or an offer (-1)."""
        tick = self.state.tick
        moved = price - sign * ticks * tick
        if price >= DOLLAR and moved >= DOLLAR and price % tick == 0:
            return moved
        for _ in range(ticks):
            price = step(price, -sign, tick)
        return max(price, SUB_PENNY)

    def short_of(self, sign: int, price: int, contra: int | None) -> int:
        """The price, or if that would lock or cross ``contra``, the best one that does not."""
        return price if contra is None or sign * (price - contra) < 0 else self.behind(sign, contra, 1)

    def in_bands(self, price: int) -> bool:
        return not self.state.bands or self.state.bands[0] <= price <= self.state.bands[1]

    def people_at_best(self, sign: int) -> tuple[int | None, int]:
        """Our best displayed bid (1) or offer (-1), and the shares that people show there."""
        price = self.view.top().price(sign)
        if price is None:
            return None, 0
        # An order that has slid ranks a tick better than it shows.
        queue = self.view.queue(sign, price) + self.view.queue(sign, self.behind(-sign, price, 1))
        return price, sum(e.qty for e in queue if e.tier is Tier.DISPLAYED and not e.trader.startswith(CROWD))

    def size(self) -> int:
        """A likely size for an order."""
        if self.preset.flow is None:
            return self.lots()
        _, least, most, unit = _SIZES[bisect(_SIZES, (self.dice.between(0, 1),))]
        return least + unit * self.dice.mostly_low((most - least) // unit + 1)

    def lots(self) -> int:
        """A likely size for a quote, in whole round lots."""
        return ROUND_LOT * (1 + self.dice.mostly_low(3 * self.preset.lots))

    def within(self, low: float, high: float) -> int:
        """A time between so many seconds from now."""
        return self.now + int(self.dice.between(low, high) * SECOND)

    def enter(self, trader: str, sign: int, qty: int, price: int | None, *choices: Terms) -> str | None:
        """Send an order with the first terms that the rulebook accepts now; returns its id."""
        order = NewOrder(Side.BUY if sign > 0 else Side.SELL, qty, price, id=self._new_id(), trader=trader)
        for terms in choices:
            if terms.tif is Tif.DAY and self.now >= CLOSE:
                terms = _lasting(terms, self._resting_tif)
            order = order._replace(terms=terms, symbol=self.symbol, ambient=True)
            if self.exchange.refusal(order) is None:
                self.send(order)
                return order.id
        return None

    def cancel(self, id: str) -> None:
        if self.exchange.knows(id):
            self.send(Cancel(id))

    @cached_property
    def _resting_tif(self) -> Tif:
        """After the close a Day order would be refused."""
        for tif in _RESTING_TIFS:
            probe = NewOrder(Side.BUY, ROUND_LOT, self.inside(1), Terms(tif=tif), symbol=self.symbol)
            if self.exchange.refusal(probe) is None:
                return tif
        return Tif.DAY


@lru_cache(64)
def _lasting(terms: Terms, tif: Tif) -> Terms:
    return replace(terms, tif=tif)
