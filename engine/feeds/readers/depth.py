"""One symbol's book as a feed of price levels shows it, and the commands that keep ours equal to it."""

from collections.abc import Mapping, Sequence

from ladderlab.engine.feeds.readers.figures import SideReader
from ladderlab.engine.feeds.records import BAD_LEVEL
from ladderlab.engine.model.commands import RecordedLevel
from ladderlab.engine.model.terms import Side

QUEUE_MODEL = (
    "This feed gives price levels, not orders, so your place in a queue is assumed: behind all the size that "
    "was there, and cancels come from behind you first"
)

Sizes = Mapping[int, int]
"""The shares at each price of one side."""


class Depth:
    def __init__(self, symbol: str, levels: int) -> None:
        """The feed shows at most ``levels`` prices a side; 0 for all."""
        self._symbol = symbol
        self._levels = levels
        self._shown: dict[Side, Sizes] = {Side.BUY: {}, Side.SELL: {}}

    def show(self, bids: Sizes | None, asks: Sizes | None) -> tuple[RecordedLevel, ...]:
        """None leaves a side as it is. Size leaves before any comes, so the book never crosses on the way."""
        less: list[RecordedLevel] = []
        more: list[RecordedLevel] = []
        for side, new in ((Side.BUY, bids), (Side.SELL, asks)):
            old = self._shown[side]
            if new is None or new == old:
                continue
            self._shown[side], sign = new, side.sign
            # A price beyond the last one in view may have had its size all along.
            edge = min(sign * price for price in old) if 0 < self._levels <= len(old) else None
            less += [RecordedLevel(side, 0, price, self._symbol) for price in old if price not in new]
            for price, qty in new.items():
                if qty != (before := old.get(price, 0)):
                    ahead = edge is not None and sign * price < edge
                    (less if qty < before else more).append(
                        RecordedLevel(side, qty, price, self._symbol, ahead)
                    )
        return (*less, *more)


class Depths(dict[str, Depth]):
    """By symbol."""

    def __init__(self, levels: int) -> None:
        self._levels = levels

    def __missing__(self, symbol: str) -> Depth:
        return self.setdefault(symbol, Depth(symbol, self._levels))


def book_in(
    cells: Sequence[str], levels: Sequence[tuple[int, int, int, int]], bid: SideReader, ask: SideReader
) -> tuple[tuple[Sizes, Sizes], str]:
    """A row's bids and asks, and what was irregular. A bad figure in the best level raises ValueError."""
    sides: tuple[dict[int, int], dict[int, int]] = {}, {}
    irregular = ""
    for level in levels:
        for side, read, price_at, size_at in ((sides[0], bid, *level[:2]), (sides[1], ask, *level[2:])):
            try:
                price, qty = read(cells[price_at], cells[size_at])
            except ValueError:
                if level is levels[0]:
                    raise
                price, irregular = None, BAD_LEVEL
            if price:
                side[price] = qty
    return sides, irregular


def best(price: int, qty: int) -> Sizes:
    """A side of which only the best price is shown. With no price or no size it is empty."""
    return {price: qty} if price and qty else {}
