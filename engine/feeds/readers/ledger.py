"""The book that LOBSTER's messages describe, kept in step with its book file.

The ledger follows the files alone and never looks at the exchange. Its corrections are differences
between the two files, so they cannot bring back shares that a person took, or touch a person's order.
"""

from bisect import bisect_left, insort
from collections.abc import Iterator
from math import inf

from ladderlab.engine.model.commands import Command, RecordedAdd, RecordedCancel
from ladderlab.engine.model.terms import Side

Levels = tuple[list[int], list[int]]
"""The prices of one side of a book row, best first, and their sizes."""


class Ledger:
    """One side of one symbol's book."""

    def __init__(self, side: Side, symbol: str) -> None:
        self.side = side
        self._symbol = symbol
        self._sign = side.sign
        self._prices: list[int] = []  # best first
        self._totals: dict[int, int] = {}
        self._queues: dict[int, dict[str, int]] = {}
        self._stand_in = f"~{symbol}-{side}-"
        """Begins the id of an order that stands for size which only the book file has shown."""
        self._stand_ins = 0
        self._horizon = -inf
        """How far down the last book row saw, as a `_depth`."""
        self._guessed: dict[int, set[str]] = {}
        """By price, the orders that were taken to have left while out of view."""
        self._owed = (0, 0)
        """The last message's price, and the shares it removed that were held under other ids."""

    def holds(self, id: str, price: int) -> bool:
        return id in self._queues.get(price, ())

    def was_guessed_gone(self, id: str, price: int) -> bool:
        return id in self._guessed.get(price, ())

    def owe(self, qty: int, price: int) -> None:
        """Expect the book row to take so many more shares off a price than its message could."""
        self._owed = price, qty

    def add(self, id: str, qty: int, price: int, ahead: bool = False) -> RecordedAdd:
        if price not in self._queues:
            self._queues[price], self._totals[price] = {}, 0
            insort(self._prices, price, key=self._depth)
        queue = self._queues[price]
        queue[id] = queue.get(id, 0) + qty
        self._totals[price] += qty
        return RecordedAdd(id, self.side, qty, price, self._symbol, False, ahead)

    def take(self, id: str, qty: int | None, price: int) -> int:
        """Take up to ``qty`` shares, or with None all, off an order; returns how many it had to give."""
        queue = self._queues[price]
        taken = queue[id] if qty is None else min(qty, queue[id])
        queue[id] -= taken
        self._totals[price] -= taken
        if not queue[id]:
            del queue[id]
        if not queue:
            del self._queues[price], self._totals[price]
            self._guessed.pop(price, None)
            del self._prices[bisect_left(self._prices, self._depth(price), key=self._depth)]
        return taken

    def take_unknown(self, qty: int, price: int) -> list[tuple[str, int]]:
        """Take an unknown order's shares off the stand-ins at its price; returns each id and its part."""
        return list(self._take_from([id for id in self._newest(price) if self._stands_in(id)], qty, price))

    def reconcile(self, levels: Levels, depth: int) -> tuple[list[Command], bool]:
        """The commands that make this side equal a book row of ``depth`` levels.

        Also says whether a price that the row before had in view needed one: the files then disagree.
        """
        prices, sizes = levels
        seen_before, (owed_at, owed) = self._horizon, self._owed
        self._owed = (0, 0)
        self._horizon = self._depth(prices[-1]) if len(prices) == depth else inf
        if self._prices[:depth] == prices and [self._totals[price] for price in prices] == sizes:
            return [], False
        wanted = dict.fromkeys((price for price in self._prices if self._depth(price) <= self._horizon), 0)
        wanted.update(zip(prices, sizes, strict=True))
        changes = [(price, size - self._totals.get(price, 0)) for price, size in wanted.items()]
        changes = [change for change in changes if change[1]]
        commands = [command for price, change in changes for command in self._correct(price, change)]
        unexplained = (price for price, change in changes if (price, change) != (owed_at, -owed))
        return commands, any(self._depth(price) <= seen_before for price in unexplained)

    def _correct(self, price: int, change: int) -> Iterator[Command]:
        if change > 0:
            self._stand_ins += 1
            yield self.add(f"{self._stand_in}{self._stand_ins}", change, price, ahead=True)
            return
        # Which orders left while out of view is not recorded: take stand-ins first, then the newest.
        suspects = sorted(self._newest(price), key=self._stands_in, reverse=True)
        for id, qty in self._take_from(suspects, -change, price):
            if price in self._queues and not self._stands_in(id):
                self._guessed.setdefault(price, set()).add(id)
            yield RecordedCancel(id, qty, self._symbol)

    def _take_from(self, ids: list[str], qty: int, price: int) -> Iterator[tuple[str, int]]:
        for id in ids:
            if not qty:
                return
            taken = self.take(id, qty, price)
            qty -= taken
            yield id, taken

    def _newest(self, price: int) -> list[str]:
        return list(reversed(self._queues.get(price, {})))

    def _stands_in(self, id: str) -> bool:
        return id.startswith(self._stand_in)

    def _depth(self, price: int) -> int:
        """Grows away from the best price, on either side."""
        return -self._sign * price
