"""Random refills are those of the first release, whatever Python does to its other draws."""

from random import Random

import pytest

from ladderlab.engine import Exchange, NewOrder, Side, Terms, price

RELEASED = {
    (0, 2000, 200): [1900, 2200, 2200, 2200, 1800, 1800, 2200, 2100],
    (1, 200, 100): [200, 100, 300, 300, 300, 200, 300, 100],
    (7, 100, 100): [100, 100, 100, 100, 200, 200, 100, 100],
    (7, 500, 50): [500, 500, 500, 500, 500, 500, 500, 500],
    (2, 100, 300): [300, 200, 200, 300, 300, 100, 300, 100],
    (3, 1000, 800): [1400, 1800, 1400, 1600, 900, 300, 500, 900],
    (12345, 50000, 49000): [57400, 71300, 36600, 82600, 30000, 30300, 36200, 27800],
}
"""By seed, Max Floor and range."""


@pytest.mark.parametrize(("seed", "floor", "spread"), RELEASED)
def test_refills_are_the_released_ones_and_use_only_the_promised_draw(monkeypatch, seed, floor, spread):
    for draw in ("randint", "randrange", "getrandbits", "choice"):
        monkeypatch.setattr(Random, draw, None)
    exchange, sizes = Exchange(seed=seed), []
    exchange.apply(NewOrder(Side.SELL, 999_999, price("10.00"), Terms(floor=floor, range=spread), id="R"))
    for _ in range(8):
        exchange.apply(NewOrder(Side.BUY, exchange.order("R").shown, price("10.00")))
        sizes.append(exchange.order("R").shown)

    assert sizes == RELEASED[seed, floor, spread]
