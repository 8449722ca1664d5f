"""Which prices the ladder's rows stand for.

Rows stand still while every price that matters is on them. When those prices are too far apart for
the height, as in a wide market, the empty stretches between them fold into one row each.
"""

from collections.abc import Collection, Iterable, Sequence

from ladderlab.engine.model.prices import SUB_PENNY, snap, step

Rows = list[int | None]
"""From the top down; None is a fold."""

MARGIN = 4
"""The rows to keep around the market before its spread is folded."""


class Axis:
    def __init__(self) -> None:
        self.rows: Rows = []
        self.held = False
        """Scrolled by hand: it stays until it is recentred."""
        self._prices: list[int] = []
        """The most important first, so that the last can give way to a midpoint row."""
        self._shape = (0, 0)

    def recentre(self) -> None:
        self._prices, self.held = [], False

    def update(
        self,
        near: Sequence[int],
        far: Sequence[int],
        between: Collection[int],
        height: int,
        tick: int,
        still: bool,
    ) -> None:
        """Keep ``near`` in view with the prices around them, and ``far`` too if there is room.

        ``between`` are prices finer than a tick that need a row. With ``still`` no row moves.
        """
        if self._prices and self._shape == (height, tick):
            if still:
                return
            self._lay_out(between)
            wanted = {*near, *_affordable(near, far, height, tick)}
            if self.held or wanted <= set(self.rows):
                return
        self._shape, self.held = (height, tick), False
        self._prices = _choose(near, _affordable(near, far, height, tick), height, tick)
        self._lay_out(between)

    def unfold(self, centre: int) -> None:
        """Show an unbroken run of prices around one, and stay there."""
        self._prices, self.held = _choose([centre], [], *self._shape), True
        self._lay_out(())

    def scroll(self, rows: int) -> None:
        prices = self._prices[:1] if self.held else [price for price in self.rows if price is not None]
        if prices:
            self.unfold(walk(prices[len(prices) // 2], -rows, self._shape[1]))

    def _lay_out(self, between: Collection[int]) -> None:
        height, tick = self._shape
        kept = list(self._prices)
        beside = [price for price in between if snap(price, 1, tick) in kept or snap(price, -1, tick) in kept]
        while len(rows := _folded([*kept, *beside], tick)) > height and kept:
            kept.pop()
        self.rows = rows[:height]


def walk(price: int, ticks: int, tick: int) -> int:
    """The price so many ticks up or down, and never below the lowest there is."""
    for _ in range(abs(ticks)):
        price = step(price, 1 if ticks > 0 else -1, tick)
    return max(SUB_PENNY, price)


def _folded(prices: Iterable[int], tick: int) -> Rows:
    rows: Rows = []
    above = None
    for price in sorted(set(prices), reverse=True):
        if above is not None and (skipped := step(above, -1, tick)) > price:
            rows.append(skipped if step(skipped, -1, tick) <= price else None)
        rows.append(price)
        above = price
    return rows


def _affordable(near: Sequence[int], far: Sequence[int], height: int, tick: int) -> list[int]:
    """Those of ``far`` that leave the market a few rows on either side."""
    taken: list[int] = []
    for price in far[:height]:
        if len(_folded([*near, *taken, price], tick)) + MARGIN <= height:
            taken.append(price)
    return taken


def _choose(near: Sequence[int], far: Sequence[int], height: int, tick: int) -> list[int]:
    chosen = list(dict.fromkeys([*near, *far]))
    if not near:
        return []
    for ends in (chosen, near):
        run = [min(ends)]
        while run[-1] < max(ends) and len(run) <= height:
            run.append(step(run[-1], 1, tick))
        if len(_folded([*chosen, *run], tick)) + max(0, min(MARGIN, height - 2 * MARGIN)) <= height:
            chosen = list(dict.fromkeys([*chosen, *run]))
            near = (max(ends), min(ends))
            break
    edges = [(price, direction) for direction in (1, -1) for price in near]
    for _ in range(height):
        edges = [(walk(price, direction, tick), direction) for price, direction in edges]
        for price, _ in edges:
            if price not in chosen and len(_folded([*chosen, price], tick)) <= height:
                chosen.append(price)
    return chosen
