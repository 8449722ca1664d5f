"""The single-stock circuit breakers of 2010 to 2013: a sharp move within five minutes pauses a stock."""

from ladderlab.engine.model.clock import MINUTE
from ladderlab.engine.model.prices import DOLLAR
from ladderlab.engine.rulebooks.settings import PERCENT

WINDOW = 5 * MINUTE

RecentSales = dict[int, int]
"""The latest time of a sale at each price."""


def threshold(percent: int, tier: int, close: int) -> int:
    """Tier 2 needs three times Tier 1's move, and five times under $1."""
    return percent * (1 if tier == 1 else 3 if close >= DOLLAR else 5)


def moved_from(recent: RecentSales, time: int, price: int, percent: int) -> int | None:
    """Take in a sale. Returns an earlier price, within the window, from which it is ``percent`` away."""
    for old in [old for old, when in recent.items() if when < time - WINDOW]:
        del recent[old]
    recent[price] = time
    return next((old for old in recent if abs(price - old) * 100 * PERCENT >= old * percent), None)
