"""What the crowd thinks a share is worth, and the bid and offer that it draws from that."""

from dataclasses import dataclass
from itertools import pairwise
from math import sqrt

from ladderlab.engine.feeds.simulated.dice import Dice
from ladderlab.engine.feeds.simulated.presets import Preset
from ladderlab.engine.model.prices import CENT, DOLLAR, ROUND_LOT, snap, tick_at

LOWEST = CENT
HIGHEST = 100_000 * DOLLAR

_TREND = 0.035  # ticks a second, for each step of trend
_WANDER_SECONDS = 600  # how long the price takes to come back from a random walk
_SHOCK_SECONDS = 20  # and from a large order
_LASTING = 0.4  # the part of a large order's effect that stays
_ORDERS_PER_TICK = 4  # how many typical orders, traded at once, move the price a tick
_LEAN = 0.08  # ticks a second, for a round lot on show
_RELUCTANCE = 1.3  # ticks that the value must gain on a quote before the quote follows


@dataclass
class Value:
    """Amounts are in the units of prices, but not whole."""

    preset: Preset
    trend: int
    volatility: int
    base: float
    wander: float = 0.0
    shock: float = 0.0
    plot_seconds: float = 0.0
    fair: float = 0.0
    bid: int = 0
    ask: int = 0

    def jump(self, price: float) -> None:
        self.base, self.wander, self.shock = price / self._plot_factor(), 0.0, 0.0

    def drift(self, seconds: float, tick: int, dice: Dice, follow_plot: bool) -> None:
        size = tick_at(int(self.fair), tick)
        deviation = (0.06 + 0.025 * self.volatility) * self.volatility * size
        chance = deviation * sqrt(seconds) * dice.bell() - self.wander * seconds / _WANDER_SECONDS
        self.move(chance, seconds, tick)
        self.plot_seconds += seconds if follow_plot else 0

    def move(self, chance: float, seconds: float, tick: int) -> None:
        """Let time pass, in which chance has moved the value by this much."""
        self.base += _TREND * self.trend * tick_at(int(self.fair), tick) * seconds
        self.wander += chance
        self.shock /= 1 + seconds / _SHOCK_SECONDS

    def push(self, sign: int, shares: int, tick: int) -> float:
        """Move the value after buying (1) or selling (-1) from outside the crowd; returns the ticks."""
        ticks = shares / (_ORDERS_PER_TICK * self.preset.lots * ROUND_LOT)
        ticks = min(ticks, sqrt(5 * ticks))  # ever larger orders add less and less
        move = sign * min(ticks * tick_at(int(self.fair), tick), self.fair / 20)
        self.base += move * _LASTING
        self.shock += move * (1 - _LASTING)
        return ticks

    def lean(self, sign: int, shares: int, seconds: float, tick: int) -> None:
        """Shares shown at the best bid (1) or offer (-1) draw the value their way while they stay."""
        weight = min(2.0, sqrt(shares / ROUND_LOT))
        self.shock += sign * _LEAN * weight * seconds * tick_at(int(self.fair), tick)

    def settle(self, low: int = LOWEST, high: int = HIGHEST) -> None:
        """Work out the fair value, and hold it within bounds."""
        fair = (self.base + self.wander + self.shock) * self._plot_factor()
        self.fair = max(min(fair, high, HIGHEST), low, LOWEST)
        self.base += (self.fair - fair) / self._plot_factor()

    def quote(self, tick: int, widening: float) -> None:
        """Set the crowd's bid and offer: quick to retreat, and slower to follow."""
        size = tick_at(int(self.fair), tick)
        half = (self.preset.spread + widening) * size / 2 + 1
        if not 0 <= self.fair - half - self.bid < _RELUCTANCE * size:
            self.bid = snap(int(self.fair - half), -1, tick)
        if not 0 <= self.ask - self.fair - half < _RELUCTANCE * size:
            self.ask = snap(int(self.fair + half) + 1, 1, tick)

    def _plot_factor(self) -> float:
        plot = self.preset.plot
        for (began, before), (ends, after) in pairwise(plot):
            if self.plot_seconds < ends:
                return 1 + before + (after - before) * (self.plot_seconds - began) / (ends - began)
        return 1 + plot[-1][1] if plot else 1
