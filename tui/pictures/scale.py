"""Which prices go on which rows of a picture."""

from itertools import count
from typing import NamedTuple


class Scale(NamedTuple):
    top: int
    """The price of the first row."""
    step: int
    rows: int

    def row(self, price: int) -> int:
        """The nearest, which may be off the picture."""
        return (self.top - price + self.step // 2) // self.step

    def price(self, row: int) -> int:
        return self.top - row * self.step

    def holds(self, *prices: int) -> bool:
        return all(0 <= self.row(price) < self.rows for price in prices)


def scale_for(low: int, high: int, rows: int, tick: int, before: Scale | None = None) -> Scale:
    """The finest round step that shows both prices.

    So that the picture does not jump, the scale ``before`` stands while they fill a third of it.
    """
    if before and before.rows == rows and before.holds(low, high) and 3 * (high - low) >= rows * before.step:
        return before
    steps = (tick * round * 10**power for power in count() for round in (1, 2, 5))
    for step in steps:
        if before and before[1:] == (step, rows) and before.holds(low, high):
            return before
        middle = (low + high + step) // (2 * step)
        scale = Scale(max(middle + (rows - 1) // 2, rows - 1) * step, step, rows)
        if scale.holds(low, high):
            return scale
    raise AssertionError("some step is wide enough")
