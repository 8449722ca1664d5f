from random import Random

import pytest

from ladderlab.engine.exchange.state.book import BookSide
from ladderlab.engine.exchange.state.order import CLASS

PRICE = 10_000


@pytest.mark.parametrize("seed", range(5))
def test_a_queue_is_in_priority_however_its_orders_come_and_go(seed):
    """Stamps are mostly the newest, but some are old, shared or negative, as a recording's can be."""
    random, side, places, copies = Random(seed), BookSide(1), [], []
    for number in range(1, 400):
        if places and random.random() < 0.4:
            side.unrank(PRICE, *places.pop(random.randrange(len(places))))
        else:
            stamp = random.choice((number, number, number, random.randint(1, number), -number))
            places.append((random.choice((0, 0, 0, 1, 4)) * CLASS + stamp, f"O{number}"))
            side.rank(PRICE, *places[-1])
        assert list(side.places_to(PRICE)) == sorted(places)
        assert bool(side.levels) == bool(places)
        if number % 50 == 0:
            copies.append((side.copy(lasting=True), sorted(places)))
    for twin, then in copies:
        assert list(twin.places_to(PRICE)) == then
