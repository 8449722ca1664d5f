"""One side of one symbol's book. It keeps the queues and knows no rules.

A level holds the places of the orders ranked at its price, and counts the shares displayed there; a slid
order is ranked at one level and displayed at another. Copies share their levels until one is written to,
so a copy costs by the level and not by the order.

A *signed* price is a bid as it is, or an offer negated, so that on either side more is better. A signed bid
and a signed offer that add up to zero or more lock or cross.
"""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable, Iterator
from heapq import merge
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

from ladderlab.engine.exchange.state.order import CLASS, Follower, Slot
from ladderlab.engine.model.prices import NEVER, ROUND_LOT

_PEG, _ID = Follower.PEG, itemgetter(1)
_FIRST_CLASS_ENDS = CLASS // 2

Place = tuple[Slot, str]
"""A slot, and the id of the order in it. A reserve order has two."""


class Level:
    """The queue at one price. It is kept in two parts, so that most orders leave it without a search."""

    __slots__ = ("following", "line", "making", "others", "owner", "price", "shown")

    def __init__(self, price: int, owner: object) -> None:
        self.price = price
        self.owner = owner
        self.line: dict[Slot, str] = {}
        """The orders of the first class that joined at its back, in turn. Their slots are their stamps."""
        self.others: list[Place] = []
        """The later classes, and the orders that came with an old time stamp, sorted."""
        self.shown = 0
        self.following = 0
        """The part of ``shown`` that belongs to orders which follow the NBBO."""
        self.making = 0
        """The part that belongs to Market Maker Pegs, which ``following`` does not count."""

    def places(self) -> Iterable[Place]:
        """The whole queue, in priority."""
        line, others = self.line, self.others
        if not line:
            return others
        if not others:
            return line.items()
        return (merge if others[0][0] < _FIRST_CLASS_ENDS else chain)(line.items(), others)


class BestPrices(NamedTuple):
    shown: int | None
    """Odd lots too."""
    protected: int | None
    """Of a round lot."""
    without_pegs: int | None
    without_makers: int | None
    """Without Market Maker Pegs either."""


class BookSide:
    __slots__ = (
        "band",
        "clear_to",
        "enough",
        "floor",
        "levels",
        "lot",
        "owner",
        "prices",
        "ranged",
        "sign",
        "signed",
        "takes_to",
        "top",
    )

    def __init__(self, sign: int) -> None:
        self.sign = sign
        self.lot = ROUND_LOT
        self.levels: dict[int, Level] = {}
        self.top = -NEVER
        """The best ranked price, signed."""
        self.band = NEVER
        """The best price that the bands allow, signed."""
        self.clear_to = -NEVER
        """The best signed price that is clear of the away quotes, the bands and any discretion opposite."""
        self.takes_to: int | None = None
        """The best signed price that the away quotes and the bands let an order take. None unless price and
        time alone decide its trades: nothing is locked, crossed or delayed, and nothing has discretion."""
        self.ranged: dict[str, int] = {}
        """The discretionary price of each order that has one."""
        self.prices: BestPrices | None = None
        """None from when they may have changed until they are next asked for."""
        self.floor = NEVER
        """The signed price below which no change affects ``prices``, or meets the other side."""
        self.enough = ROUND_LOT
        """From ``floor`` up, shares can leave a level unnoticed while this many are still displayed."""
        self.owner = object()
        """Marks the levels that this side alone holds, and so may change."""
        self.signed: list[int] = []
        """The levels' prices, best last: that is where most come and go."""

    def copy(self, *, lasting: bool) -> "BookSide":
        """A copy that is not ``lasting`` is good only until this side next changes."""
        twin = BookSide(self.sign)
        twin.levels, twin.ranged, twin.signed = self.levels.copy(), self.ranged.copy(), self.signed.copy()
        twin.lot, twin.top, twin.band, twin.enough = self.lot, self.top, self.band, self.enough
        twin.prices, twin.floor, twin.clear_to = self.prices, self.floor, self.clear_to
        twin.takes_to = self.takes_to
        if lasting:
            self.owner = object()
        return twin

    def __iter__(self) -> Iterator[Level]:
        """The levels, best first."""
        levels, sign = self.levels, self.sign
        for signed in reversed(self.signed):
            yield levels[sign * signed]

    def between(self, low: int, high: int) -> list[Level]:
        worst, best = sorted((self.sign * low, self.sign * high))
        found = self.signed[bisect_left(self.signed, worst) : bisect_right(self.signed, best)]
        return [self.levels[self.sign * signed] for signed in reversed(found)]

    def places_to(self, price: int) -> Iterator[Place]:
        """The places at this price or better, in priority."""
        levels, sign, worst = self.levels, self.sign, self.sign * price
        for signed in reversed(self.signed):
            if signed < worst:
                return
            yield from levels[sign * signed].places()

    def ids_to(self, price: int) -> Iterator[str]:
        """Whose those places are. A reserve order comes twice."""
        return map(_ID, self.places_to(price))

    @property
    def best(self) -> int | None:
        """The best ranked price."""
        return self.sign * self.top if self.levels else None

    def furthest(self) -> int | None:
        """The most aggressive price at which anything here would trade, discretion included."""
        if not self.ranged:
            return self.sign * self.top if self.levels else None
        return (max if self.sign > 0 else min)(self.sign * self.top, *self.ranged.values())

    def best_shown(self) -> int | None:
        return (self.prices or self.look()).shown

    def protected(self) -> tuple[int | None, int]:
        """The best price with a round lot displayed, and its size in whole round lots."""
        price = (self.prices or self.look()).protected
        return price, 0 if price is None else self.levels[price].shown // self.lot * self.lot

    def look(self) -> BestPrices:
        levels, sign, lot = self.levels, self.sign, self.lot
        shown = protected = without_pegs = without_makers = None
        self.floor = -NEVER
        for signed in reversed(self.signed):
            level = levels[sign * signed]
            if level.shown:
                shown = shown or level.price
                if level.shown >= lot:
                    protected = protected or level.price
                    if level.shown - level.following >= lot:
                        without_pegs = without_pegs or level.price
                        if level.shown - level.following - level.making >= lot:
                            without_makers, self.floor = level.price, signed
                            break
        prices = self.prices = tuple.__new__(BestPrices, (shown, protected, without_pegs, without_makers))
        return prices

    def forget_prices(self) -> None:
        self.prices, self.floor = None, NEVER

    def writable(self, price: int) -> Level:
        """The level at a price, made if need be, and safe to change."""
        old = self.levels.get(price)
        if old is not None and old.owner is self.owner:
            return old
        level = self.levels[price] = Level(price, self.owner)
        if old is not None:
            level.line, level.others, level.shown = old.line.copy(), old.others.copy(), old.shown
            level.following, level.making = old.following, old.making
        elif (signed := self.sign * price) > self.top:
            self.top = signed
            self.signed.append(signed)
        else:
            insort(self.signed, signed)
        return level

    def discard(self, price: int) -> None:
        """Drop a level that has emptied."""
        del self.levels[price]
        prices, signed = self.signed, self.sign * price
        if signed == self.top:
            prices.pop()
            self.top = prices[-1] if prices else -NEVER
        else:
            del prices[bisect_left(prices, signed)]

    def rank(self, price: int, slot: Slot, id: str) -> bool:
        """Give an order a place. True if it is in the level's `line`."""
        level = self.writable(price)
        line = level.line
        if slot < _FIRST_CLASS_ENDS and (not line or slot > next(reversed(line))):
            line[slot] = id
            return True
        insort(level.others, (slot, id))
        return False

    def unrank(self, price: int, slot: Slot, id: str) -> None:
        level = self.writable(price)
        if level.line.get(slot) == id:
            del level.line[slot]
        else:
            del level.others[bisect_left(level.others, (slot, id))]
        if not (level.shown or level.line or level.others):
            self.discard(price)

    def show(self, price: int, shares: int, follower: Follower) -> None:
        """Add to the shares displayed at a price, or with a negative number take from them."""
        level = self.writable(price)
        level.shown += shares
        if follower is _PEG:
            level.following += shares
        elif follower:
            level.making += shares
        if self.sign * price >= self.floor:
            self.forget_prices()
        if not (level.shown or level.line or level.others):
            self.discard(price)
