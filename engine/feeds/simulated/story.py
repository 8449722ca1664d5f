"""What chance and the news do to the values of related symbols, a second at a time.

The story depends on the seed and the time alone. So each symbol's market keeps its own copy, and they move
together without sharing anything.
"""

import copy
from math import sqrt
from typing import Self

from ladderlab.engine.feeds.simulated.dice import Dice
from ladderlab.engine.feeds.simulated.presets import Flow
from ladderlab.engine.model.clock import SECOND

_COMMON = 0.6  # the share of a stock's variance that all the stocks have in common
_NEWS_SIZE = (-4, 40)  # in deviations of a second's move; below zero, the market had expected even more
_DIGESTED = 0.12  # the part of what is left of a headline's effect that arrives each second
_FIRST_NEWS = 20  # seconds

_OF_A_STOCK = (
    ("{} raises its forecast for the year.", "{} cuts its forecast for the year."),
    ("A large broker upgrades {} to buy.", "A large broker downgrades {} to sell."),
    ("{} wins a five-year contract.", "{} loses its second-largest customer."),
    ("{} will buy back its own shares.", "{} will sell new shares."),
    ("A court rules for {} in a patent case.", "A court rules against {} in a patent case."),
    ("{} says that orders are ahead of plan.", "{} recalls a product."),
)
_OF_ALL: tuple[tuple[str, str], ...] = (
    ("Factory orders come in above forecasts.", "Factory orders come in below forecasts."),
    ("The price of raw materials falls.", "The price of raw materials jumps."),
    ("A tariff on the industry's exports is lifted.", "A tariff is put on the industry's exports."),
)


class Story:
    def __init__(self, flow: Flow, symbols: tuple[str, ...], seed: str, start: int) -> None:
        """``symbols`` are the first symbol, and then those of the flow's relatives."""
        self._flow, self._first, self._dice = flow, symbols[0], Dice(seed)
        sympathies = zip(symbols, (1.0, *(relative.sympathy for relative in flow.relatives)), strict=True)
        self._stocks = {symbol: sympathy for symbol, sympathy in sympathies if sympathy is not None}
        self._undigested = dict.fromkeys(self._stocks, 0.0)
        self._time = start
        self._next_news = start + _FIRST_NEWS * SECOND + self._wait() // 2

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin._dice, twin._undigested = self._dice.copy(), dict(self._undigested)
        return twin

    def read(self, symbol: str, time: int) -> tuple[float, list[str]]:
        """Go on to a time. Returns the ticks that a symbol has moved, and the headlines that it carries."""
        moved, headlines = 0.0, []
        while self._time + SECOND <= time:
            self._time += SECOND
            moves = self._moves()
            moved += moves[symbol] if symbol in moves else _mean(list(moves.values()))
            if self._time >= self._next_news:
                subject, headline = self._break_news()
                headlines += [headline] * (subject == symbol)
        return moved * self._flow.ticks, headlines

    def _moves(self) -> dict[str, float]:
        common, moves = sqrt(_COMMON) * self._dice.bell(), {}
        for stock, left in self._undigested.items():
            moves[stock] = common + sqrt(1 - _COMMON) * self._dice.bell() + _DIGESTED * left
            self._undigested[stock] -= _DIGESTED * left
        return moves

    def _break_news(self) -> tuple[str, str]:
        """The symbol that carries the headline, and its words."""
        dice = self._dice
        self._next_news = self._time + self._wait()
        sign, size = dice.sign(), dice.between(*_NEWS_SIZE)
        if dice.chance(0.25):
            subject, headlines, effects = self._first, _OF_ALL, dict.fromkeys(self._stocks, 0.7)
        else:
            subject = dice.pick([self._first, *self._stocks])
            headlines, effects = _OF_A_STOCK, self._stocks if subject == self._first else {subject: 1.0}
        for stock, effect in effects.items():
            self._undigested[stock] += sign * size * effect
        return subject, dice.pick(headlines)[sign < 0].format(subject)

    def _wait(self) -> int:
        return int(self._dice.between(0.3, 1.7) * self._flow.news_seconds) * SECOND


def _mean(moves: list[float]) -> float:
    total = 0.0
    for move in moves:  # how `sum` rounds depends on the Python version
        total += move
    return total / len(moves)
