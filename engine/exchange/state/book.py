"""One side of one symbol's book. It keeps the queues and knows no rules.

A level holds the places of the orders ranked at its price, and counts the shares displayed there; a slid
order is ranked at one level and displayed at another. Copies share their levels until one is written to,
so a copy costs by the level and not by the order.
"""

from bisect import bisect_left, insort
from collections.abc import Iterator

from sortedcontainers import SortedList

from ladderlab.engine.exchange.state.order import Follower, Slot
from ladderlab.engine.model.prices import ROUND_LOT


class Level:
    __slots__ = ("following", "making", "owner", "price", "shown", "slots")

    def __init__(
        self,
        price: int,
        owner: object,
        slots: list[Slot],
        shown: int = 0,
        following: int = 0,
        making: int = 0,
    ) -> None:
        self.price = price
        self.owner = owner
        self.slots = slots
        self.shown = shown
        self.following = following
        """The part of ``shown`` that belongs to orders which follow the NBBO."""
        self.making = making
        """The part that belongs to Market Maker Pegs, which ``following`` does not count."""


class BookSide:
    def __init__(self, sign: int) -> None:
        self.sign = sign
        self.lot = ROUND_LOT
        self.levels: dict[int, Level] = {}
        self.best: int | None = None
        """The best ranked price."""
        self.ranged: dict[str, int] = {}
        """The discretionary price of each order that has one."""
        self.owner = object()
        """Marks the levels that this side alone holds, and so may change."""
        self._keys: SortedList[int] = SortedList()

    def copy(self, *, lasting: bool) -> "BookSide":
        """A copy that is not ``lasting`` is good only until this side next changes."""
        twin = BookSide(self.sign)
        twin.levels, twin.best, twin.ranged = self.levels.copy(), self.best, self.ranged.copy()
        twin.lot, twin._keys = self.lot, self._keys.copy()
        if lasting:
            self.owner = object()
        return twin

    def __iter__(self) -> Iterator[Level]:
        """The levels, best first."""
        levels, flip = self.levels, -self.sign
        return (levels[key * flip] for key in self._keys)

    def between(self, low: int, high: int) -> Iterator[Level]:
        flip = -self.sign
        first, last = sorted((low * flip, high * flip))
        return (self.levels[key * flip] for key in self._keys.irange(first, last))

    def slots_to(self, price: int) -> Iterator[Slot]:
        """The places at this price or better, in priority."""
        for level in self:
            if self.sign * (level.price - price) < 0:
                return
            yield from level.slots

    def furthest(self) -> int | None:
        """The most aggressive price at which anything here would trade, discretion included."""
        if self.best is None or not self.ranged:
            return self.best
        return (max if self.sign > 0 else min)(self.best, *self.ranged.values())

    def best_shown(self) -> int | None:
        """The best displayed price, odd lots too."""
        return next((level.price for level in self if level.shown), None)

    def protected(self, without: Follower = Follower.NO) -> tuple[int | None, int]:
        """The best price with a round lot displayed, and its size in whole round lots."""
        for level in self:
            shown = level.shown - level.following if without else level.shown
            shown -= level.making if without is Follower.MAKER else 0
            if shown >= self.lot:
                return level.price, shown - shown % self.lot
        return None, 0

    def writable(self, price: int) -> Level:
        """The level at a price, made if need be, and safe to change."""
        level = self.levels.get(price)
        if level is None:
            level = self.levels[price] = Level(price, self.owner, [])
            self._keys.add(-self.sign * price)
            if self.best is None or self.sign * (price - self.best) > 0:
                self.best = price
        elif level.owner is not self.owner:
            level = Level(price, self.owner, level.slots.copy(), level.shown, level.following, level.making)
            self.levels[price] = level
        return level

    def discard(self, price: int) -> None:
        """Drop a level that has emptied."""
        del self.levels[price]
        self._keys.remove(-self.sign * price)
        if price == self.best:
            self.best = -self.sign * self._keys[0] if self.levels else None

    def rank(self, price: int, slot: Slot) -> None:
        insort(self.writable(price).slots, slot)

    def unrank(self, price: int, slot: Slot) -> None:
        level = self.writable(price)
        del level.slots[bisect_left(level.slots, slot)]
        if not level.slots and not level.shown:
            self.discard(price)

    def show(self, price: int, shares: int, follower: Follower) -> None:
        """Add to the shares displayed at a price, or with a negative number take from them."""
        level = self.writable(price)
        level.shown += shares
        if follower is Follower.PEG:
            level.following += shares
        elif follower:
            level.making += shares
        if not level.slots and not level.shown:
            self.discard(price)
