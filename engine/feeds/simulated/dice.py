"""Seeded chance that is the same on every machine and Python version.

Only `Random.random` is promised to stay as it is, so everything is built on that and plain arithmetic.
"""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

_Choice = TypeVar("_Choice")


class Dice:
    def __init__(self, seed: int | str) -> None:
        self._random = Random(seed)

    def copy(self) -> "Dice":
        twin = Dice(0)
        twin._random.setstate(self._random.getstate())
        return twin

    def chance(self, probability: float) -> bool:
        return self._random.random() < probability

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self._random.random()

    def below(self, limit: int) -> int:
        return int(limit * self._random.random())

    def mostly_low(self, limit: int) -> int:
        """From 0 to below ``limit``, and more often the lower it is."""
        return int(limit * self._random.random() * self._random.random())

    def pick(self, choices: Sequence[_Choice]) -> _Choice:
        return choices[self.below(len(choices))]

    def sign(self) -> int:
        return 1 if self.chance(0.5) else -1

    def bell(self) -> float:
        """Nearly normal, with mean 0 and deviation 1."""
        draw = self._random.random
        return 2 * (draw() + draw() + draw() - 1.5)
