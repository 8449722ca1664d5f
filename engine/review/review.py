"""One trader's review, worked out from their dealings and from how prices went."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from statistics import median
from typing import NamedTuple

from ladderlab.engine.desk.history import Place
from ladderlab.engine.model.clock import SECOND, format_time
from ladderlab.engine.model.prices import CENT, format_price
from ladderlab.engine.review.deals import Deal, Dealings, RoundTrip, average_price, round_trips

HORIZONS = (SECOND, 10 * SECOND, 60 * SECOND)
COSTLIEST = 3


@dataclass
class Path:
    """How things went for one trader, at the moments that were looked at."""

    times: list[int] = field(default_factory=list)
    total: list[int] = field(default_factory=list)
    nets: defaultdict[str, dict[int, int]] = field(default_factory=lambda: defaultdict(dict))
    """By symbol and time, as are the marks."""
    marks: defaultdict[str, dict[int, int]] = field(default_factory=lambda: defaultdict(dict))


class Drawdown(NamedTuple):
    depth: int
    peak: int
    trough: int
    """The times of its top and its bottom."""


class Moment(NamedTuple):
    cost: int
    place: Place
    """Where to go back to, to try it another way."""
    symbol: str
    text: str


class Review:
    def __init__(
        self, trader: str, dealings: Dealings, ordered: dict[str, int], given: list[Deal], path: Path
    ) -> None:
        """``ordered`` has each order's size, and ``given`` any position that the trader did not trade for."""
        self.trader, self.dealings, self.path = trader, dealings, path
        self.deals, self.ordered = dealings.deals, ordered
        self.net = path.total[-1] if path.total else 0
        self.trips = round_trips([*given, *self.deals])
        before = Counter[str]()
        for trip in self.trips:
            self._follow(trip, before[trip.symbol])
            before[trip.symbol] += trip.net

    @property
    def fees(self) -> int:
        return sum(abs(deal.shares) * deal.fee for deal in self.deals if deal.fee > 0)

    @property
    def rebates(self) -> int:
        return sum(abs(deal.shares) * -deal.fee for deal in self.deals if deal.fee < 0)

    @property
    def drawdown(self) -> Drawdown:
        """The deepest fall from a high, counting the start as a high of 0."""
        points = list(zip(self.path.total, self.path.times, strict=True))
        start = (0, points[0][1] if points else 0)
        highs = accumulate(points, max, initial=start)
        falls = (Drawdown(top - net, at, time) for (top, at), (net, time) in zip(highs, points, strict=False))
        return max((Drawdown(0, start[1], start[1]), *falls), key=lambda fall: fall.depth)

    def net_at(self, time: int) -> int:
        looks = bisect_right(self.path.times, time)
        return self.path.total[looks - 1] if looks else 0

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
        return self.path.marks[deal.symbol].get(deal.time + horizon)

    def markout(self, horizon: int, took: bool) -> int | None:
        """For each share taken, or made, how far the midpoint then stood in the trader's favour."""
        pairs = [(d, mid) for d in self.deals if d.took is took and (mid := self.midpoint_after(d, horizon))]
        shares = sum(abs(deal.shares) for deal, _ in pairs)
        return sum(deal.shares * (mid - deal.price) for deal, mid in pairs) // shares if shares else None

    def moments(self) -> list[Moment]:
        """The costliest, dearest first. A loss that shows in several ways is named once."""
        found, named = [], set[str]()
        for moment, orders in sorted((*self._bad_orders(), *self._bad_trips()), key=lambda e: -e[0].cost):
            if moment.cost >= CENT and not named & orders:
                found.append(moment)
                named |= orders
        return found[:COSTLIEST]

    def _follow(self, trip: RoundTrip, before: int) -> None:
        times, nets, marks = self.path.times, self.path.nets[trip.symbol], self.path.marks[trip.symbol]
        trip.mark = next(reversed(marks.values()), trip.deals[-1].price)
        end = len(times) if trip.closed is None else bisect_left(times, trip.closed)
        during = times[bisect_left(times, trip.opened) : end]
        stood = [(nets[time] - before, time) for time in during if time in nets]
        stood.append((trip.net, times[-1] if trip.closed is None else trip.closed))
        trip.best, trip.worst = max(stood), min(stood)[0]

    def _bad_orders(self) -> Iterator[tuple[Moment, set[str]]]:
        """Each order against the midpoint a minute after its fills, or as late as the session goes."""
        by_order = defaultdict[str, list[Deal]](list)
        for deal in self.deals:
            by_order[deal.order].append(deal)
        for id, deals in by_order.items():
            last = deals[-1]
            whole = self.midpoint_after(last, HORIZONS[-1])
            mark = whole or next(reversed(self.path.marks[last.symbol].values()), None)
            if mark is None or id not in self.dealings.sent:
                continue
            cost = sum(d.shares * (d.price - mark) + abs(d.shares) * d.fee for d in deals)
            when = "A minute after that" if whole else "At the end"
            text = f"You {_dealt(deals)} ({id}). {when} the midpoint "
            text += f"was {format_price(mark)}, so with fees the order had cost you {dollars(cost)}."
            yield Moment(cost, self.dealings.sent[id], last.symbol, text), {id}

    def _bad_trips(self) -> Iterator[tuple[Moment, set[str]]]:
        """A gain that was given back, from its top; and otherwise a loss, from the order that began it."""
        for trip in self.trips:
            (best, when), first = trip.best, trip.deals[0].order
            orders = {deal.order for deal in trip.deals if deal.shares * trip.sign > 0}
            what = f"{'long' if trip.sign > 0 else 'short'} {trip.shares:,} {trip.symbol}"
            end = "is now" if trip.closed is None else f"ended at {format_time(trip.closed, 0)},"
            result = f"{dollars(abs(trip.net))} {'up' if trip.net > 0 else 'down'}"
            if best >= CENT and when > trip.opened:
                text = f"You were {dollars(best)} up, {what}, and held on. The trade {end} {result}."
                yield Moment(best - trip.net, Place(when, 0), trip.symbol, text), orders
            elif first in self.dealings.sent:
                text = f"You went {what} at {format_price(trip.entry or 0)} ({first}), and were never "
                text += f"ahead. The trade {end} {result}."
                yield Moment(-trip.net, self.dealings.sent[first], trip.symbol, text), orders


def dollars(amount: int, signed: bool = False) -> str:
    """To the nearest cent."""
    whole, cents = divmod((abs(amount) + CENT // 2) // CENT, 100)
    sign = "" if not (whole or cents) else "-" if amount < 0 else "+" * signed
    return f"{sign}${whole:,}.{cents:02d}"


def _dealt(deals: list[Deal]) -> str:
    shares = sum(deal.shares for deal in deals)
    at = format_price(average_price(deals) or 0)
    return f"{'bought' if shares > 0 else 'sold'} {abs(shares):,} {deals[0].symbol} at {at}"
