"""A drill topic, and the situations that its questions are drawn from."""

from collections.abc import Callable
from typing import NamedTuple

from ladderlab.engine.training.practice.asks import Ask
from ladderlab.engine.training.practice.stage import Stage

Script = Callable[[Stage], Ask]


class Situation(NamedTuple):
    script: Script
    rule: str
    """The catalogue's entry that it turns on; empty where that is whichever the outcome cites."""


class Topic(NamedTuple):
    name: str
    """What the learner's progress knows it by."""
    about: str
    lesson: str
    """The name of the lesson that teaches it, if one does."""
    hint: str
    """What to think of after a wrong answer."""
    situations: list[Situation]

    def on(self, rule: str) -> Callable[[Script], None]:
        """A decorator that adds a situation."""
        return lambda script: self.situations.append(Situation(script, rule))
