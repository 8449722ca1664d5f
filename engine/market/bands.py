"""Price bands computed in the manner of the Limit Up-Limit Down Plan."""

from collections import deque

from ladderlab.engine.market import hours
from ladderlab.engine.model.clock import DAY, MINUTE, SECOND
from ladderlab.engine.model.prices import CENT, DOLLAR, SUB_PENNY, tick_at

WINDOW = 5 * MINUTE
SETTLING = 30 * SECOND
"""How long a reference price stands before it may move."""


class ComputedBands:
    """The reference price: the mean of five minutes' sales, followed only in steps of 1% or more."""

    def __init__(self, reference: int | None, time: int) -> None:
        self.reference = reference
        self.since = time
        self._seconds: deque[tuple[int, int, int]] = deque()
        """For each second with sales: its start, the sum of their prices and their number."""
        self._total = self._count = 0

    def copy(self) -> "ComputedBands":
        twin = ComputedBands(self.reference, self.since)
        twin._seconds, twin._total, twin._count = self._seconds.copy(), self._total, self._count
        return twin

    def add_sale(self, time: int, price: int) -> None:
        second = time - time % SECOND
        _, total, count = (
            self._seconds.pop() if self._seconds and self._seconds[-1][0] == second else (0,) * 3
        )
        self._seconds.append((second, total + price, count + 1))
        self._total += price
        self._count += 1
        if self.reference is None:
            self.reference, self.since = price, time

    def review(self, time: int) -> None:
        """Move the reference price if it is due to move."""
        while self._seconds and self._seconds[0][0] <= time - WINDOW:
            _, total, count = self._seconds.popleft()
            self._total -= total
            self._count -= count
        if self.reference is not None and self._count and time >= self.since + SETTLING:
            mean = self._total // self._count
            if abs(mean - self.reference) * 100 >= self.reference:
                self.reference, self.since = mean, time

    def stands_until(self, time: int) -> int:
        """When `review` could next move the reference price, if there is no sale before then."""
        if time < self.since + SETTLING:
            return self.since + SETTLING
        return self._seconds[0][0] + WINDOW if self._seconds else DAY

    def bands(self, time: int, close: int | None, tier: int) -> tuple[int, int] | None:
        if self.reference is None:
            return None
        width = _width(self.reference, close or self.reference, tier)
        if hours.near_open_or_close(time):
            width *= 2
        return max(_nearest(self.reference - width), SUB_PENNY), _nearest(self.reference + width)


def _width(reference: int, close: int, tier: int) -> int:
    if close > 3 * DOLLAR:
        return reference * (5 if tier == 1 else 10) // 100
    if close >= 75 * CENT:
        return reference * 20 // 100
    return min(15 * CENT, reference * 75 // 100)


def _nearest(amount: int) -> int:
    tick = tick_at(amount)
    return (amount + tick // 2) // tick * tick
