"""One trader's review, worked out from their dealings and from how prices went."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Mapping
from itertools import accumulate
from operator import attrgetter
from statistics import median
from typing import NamedTuple

from ladderlab.engine.desk.history import Place
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.prices import CENT
from ladderlab.engine.review.deals import Deal, Dealings, Role, RoundTrip, round_trips

HORIZONS = (SECOND, 10 * SECOND, 60 * SECOND)
_PLACE = attrgetter("place")


class Worth(NamedTuple):
    net: int
    mark: int | None


class Look(NamedTuple):
    """How things stood for one trader at a place."""

    place: Place
    total: int
    symbols: Mapping[str, Worth]


class Drawdown(NamedTuple):
    depth: int
    peak: int
    trough: int
    """The times of its top and its bottom."""


class Review:
    def __init__(self, trader: str, market: str, dealings: Dealings, looks: list[Look]) -> None:
        self.trader, self.dealings, self._looks = trader, dealings, looks
        self.market = market
        """What was traded on, and under which rulebook, in words."""
        self.deals, self.ordered = dealings.deals, dealings.ordered
        self.net = looks[-1].total if looks else 0
        self.trips = round_trips(self.deals)
        self._by_time = {look.place.time: look for look in looks}
        before = Counter[str]()
        for trip in self.trips:
            self._follow(trip, before[trip.symbol])
            before[trip.symbol] += trip.net
        # Nothing is looked at while the trader is flat, so the curve is held level up to each opening fill.
        opened, self.curve = {trip.deals[0].place for trip in self.trips}, list[tuple[int, int]]()
        """Times, and the P&L at each."""
        for place, total, _ in looks:
            if place in opened and self.curve:
                self.curve.append((place.time, self.curve[-1][1]))
            self.curve.append((place.time, total))

    @property
    def fees(self) -> int:
        return sum(abs(deal.shares) * deal.fee for deal in self.deals if deal.fee > 0)

    @property
    def rebates(self) -> int:
        return sum(abs(deal.shares) * -deal.fee for deal in self.deals if deal.fee < 0)

    @property
    def drawdown(self) -> Drawdown:
        """The deepest fall from a high, counting the start as a high of 0."""
        points = [(net, time) for time, net in self.curve]
        start = (0, points[0][1] if points else 0)
        highs = accumulate(points, max, initial=start)
        falls = (Drawdown(top - net, at, time) for (top, at), (net, time) in zip(highs, points, strict=False))
        return max((Drawdown(0, start[1], start[1]), *falls), key=lambda fall: fall.depth)

    def net_at(self, place: Place) -> int:
        count = bisect_right(self._looks, place, key=_PLACE)
        return self._looks[count - 1].total if count else 0

    def fill_rate(self, resting: bool = False) -> tuple[int, int]:
        """Shares filled and shares ordered: by all orders, or by those that rested on the book."""
        ids = self.ordered.keys() & self.dealings.rested if resting else self.ordered.keys()
        filled = sum(abs(deal.shares) for deal in self.deals if deal.order in ids)
        return filled, sum(self.ordered[id] for id in ids)

    @property
    def queue_times(self) -> tuple[int, int] | None:
        """The median and the longest wait on the book for an order's first fill there."""
        waits = {deal.order: deal.queued for deal in reversed(self.deals) if deal.queued is not None}
        return (int(median(waits.values())), max(waits.values())) if waits else None

    def midpoint_after(self, deal: Deal, horizon: int) -> int | None:
        """None if the session ended first, or there was no price."""
        look = self._by_time.get(deal.time + horizon)
        return look.symbols[deal.symbol].mark if look else None

    def markout(self, horizon: int, role: Role) -> int | None:
        """For each share dealt in that role, how far the midpoint then stood in the trader's favour."""
        pairs = [(d, mid) for d in self.deals if d.role is role and (mid := self.midpoint_after(d, horizon))]
        shares = sum(abs(deal.shares) for deal, _ in pairs)
        return sum(deal.shares * (mid - deal.price) for deal, mid in pairs) // shares if shares else None

    def _follow(self, trip: RoundTrip, before: int) -> None:
        looks, symbol, last = self._looks, trip.symbol, trip.deals[-1]
        first = bisect_left(looks, trip.deals[0].place, key=_PLACE)
        during = looks[first : len(looks) if trip.held else bisect_left(looks, last.place, key=_PLACE)]
        trip.mark = looks[-1].symbols[symbol].mark or trip.entry or 0
        stood = [(look.symbols[symbol].net - before, look.place) for look in during]
        stood.append((trip.net, looks[-1].place if trip.held else last.place))
        trip.best, trip.worst = max(stood), min(stood)[0]


def dollars(amount: int, signed: bool = False) -> str:
    """To the nearest cent."""
    whole, cents = divmod((abs(amount) + CENT // 2) // CENT, 100)
    sign = "" if not (whole or cents) else "-" if amount < 0 else "+" * signed
    return f"{sign}${whole:,}.{cents:02d}"
