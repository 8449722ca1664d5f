"""Each preset is what its name says, under every rulebook."""

from functools import cache
from itertools import groupby, pairwise
from statistics import mean
from typing import NamedTuple

import pytest

from ladderlab.engine.feeds.simulated.presets import PRESETS
from ladderlab.engine.model.commands import NewOrder
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.prices import CENT, DOLLAR
from ladderlab.engine.model.views import Phase
from ladderlab.engine.rulebooks.books import RULEBOOKS
from support.feeds import simulated

SECONDS = 180


class Character(NamedTuple):
    prices: list[int]
    spread: float
    locked: float
    shares_shown: float
    trades: int
    stage: object

    @property
    def path(self):
        return sum(abs(after - before) for before, after in pairwise(self.prices))


@cache
def character(preset):
    stage, quotes, shown = simulated(preset), [], []
    for _ in stage.steps(SECONDS):
        quotes.append(stage.view.nbbo())
        shown.append(sum(shares for _, shares in stage.view.displayed(1, 10)))
    return Character(
        [quote.midpoint for quote in quotes],
        mean(quote.ask - quote.bid for quote in quotes),
        mean(quote.locked for quote in quotes),
        mean(shown),
        sum(event.kind in (Kind.TRADE, Kind.PRINT) for event in stage.events),
        stage,
    )


def test_calm_is_alive_but_goes_nowhere():
    calm = character("calm")
    changes = len(list(groupby(calm.prices)))

    assert 2 < SECONDS / changes < 10
    assert 3 < len(calm.stage.commands) / SECONDS < 10
    assert calm.trades > SECONDS / 3
    assert max(calm.prices) - min(calm.prices) <= 12 * CENT
    assert calm.spread < 2.2 * CENT
    assert calm.locked == 0


def test_trending_climbs():
    prices = character("trending").prices
    thirds = [prices[(len(prices) - 1) * n // 3] for n in range(4)]
    assert all(after > before for before, after in pairwise(thirds))
    assert prices[-1] - prices[0] > 12 * CENT


def test_volatile_moves_much_further_than_calm():
    assert character("volatile").path > 8 * character("calm").path


def test_thin_is_wide_shallow_and_slow():
    thin, calm = character("thin"), character("calm")
    assert thin.spread > 3 * calm.spread
    assert thin.shares_shown < calm.shares_shown / 2
    assert thin.trades < calm.trades * 0.7
    prices = [price for price, _ in thin.stage.view.displayed(1)]
    assert sum(better - worse > CENT for better, worse in pairwise(prices)) >= 5


def test_locked_is_often_locked():
    assert 0.2 < character("locked").locked < 0.6


def test_penny_is_under_a_dollar_in_steps_of_less_than_a_cent():
    penny = character("penny")
    assert max(penny.prices) < DOLLAR
    assert 0 < penny.spread < CENT / 10


@pytest.mark.parametrize("seed", [0, 1])
def test_flash_crash_falls_to_its_band_pauses_and_recovers(seed):
    stage = simulated("flash-crash", seed)
    states = [stage.view.state() for _ in stage.steps(720)]
    sales = [state.last for state in states if state.last]

    phases = [phase for phase, _ in groupby(state.phase for state in states) if phase is not Phase.REOPENING]
    assert phases == [Phase.REGULAR, Phase.PAUSED, Phase.REGULAR]
    assert any(state.limit_state == -1 for state in states)
    assert min(sales) < 0.95 * sales[0]
    assert sales[-1] > 0.98 * sales[0]


@pytest.mark.parametrize("rulebook", RULEBOOKS)
@pytest.mark.parametrize("preset", [name for name, preset in PRESETS.items() if not preset.flow])
def test_the_book_is_full_bounded_and_orderly(preset, rulebook):
    stage = simulated(preset, rulebook=rulebook)
    for _ in stage.steps(30):
        assert not stage.view.nbbo().crossed
        assert preset == "locked" or not stage.view.nbbo().locked
        assert all(10 <= len(stage.view.displayed(sign)) <= 30 for sign in (1, -1))

    orders = [command for command in stage.commands if isinstance(command, NewOrder)]
    assert all(order.ambient and order.id[0] == order.trader[0] == "~" for order in orders)
    assert sum(stage.exchange.knows(order.id) for order in orders) < 130
    assert not [event.text for event in stage.events if event.kind is Kind.REJECTED]
    assert stage.view.volumes()


def test_the_crowd_uses_the_real_order_types():
    commands = character("calm").stage.commands + character("volatile").stage.commands
    orders = [command for command in commands if isinstance(command, NewOrder)]
    words = {word for order in orders for word in order.terms.words}

    assert words >= {"post-only", "book-only", "floor", "hidden", "peg mid", "peg mdo", "peg primary", "iso"}
    assert any(order.price is None for order in orders)
    assert any(event.kind is Kind.ROUTED for event in character("calm").stage.events)
