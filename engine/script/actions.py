"""What statements ask for, beside the exchange's own commands."""

from dataclasses import dataclass, fields
from pathlib import Path
from typing import TypeVar, dataclass_transform

from ladderlab.engine.feeds.hints import NO_HINTS, Hints
from ladderlab.engine.model.terms import Side

_Made = TypeVar("_Made")


@dataclass_transform(frozen_default=True)
def directive(kind: type[_Made]) -> type[_Made]:
    """A frozen dataclass that keeps `Directive`'s methods, since compiling a set for each slows the start."""
    kind.__doc__ = kind.__doc__ or kind.__name__  # or `dataclass` would work one out
    return dataclass(frozen=True, eq=False, repr=False)(kind)


@directive
class Directive:
    """A statement for whoever plays the script. A layer that adds statements derives its own from this."""

    def _values(self) -> tuple[tuple[str, object], ...]:
        return tuple((field.name, getattr(self, field.name)) for field in fields(self) if field.compare)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._values() == other._values()

    def __hash__(self) -> int:
        return hash(self._values())

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in self._values())})"


@directive
class Remark(Directive):
    """A statement that is no action: the rulebook and the start can still be chosen after it."""


@directive
class Format(Remark):
    version: int


@directive
class UseRulebook(Remark):
    name: str


@directive
class Seed(Remark):
    value: int


@directive
class Say(Remark):
    text: str


@directive
class News(Remark):
    text: str
    trader: str = ""
    """The only one to hear it; empty for everyone."""


@directive
class Deal(Directive):
    """A trade made off the exchange, such as a starting position."""

    side: Side
    qty: int
    price: int
    trader: str
    symbol: str
    note: str = ""


@directive
class At(Directive):
    time: int


@directive
class Wait(Directive):
    length: int


@directive
class Market(Directive):
    """Start a symbol's simulated market, or with no preset stop it."""

    preset: str | None
    symbol: str
    price: int | None = None


@directive
class Steer(Directive):
    symbol: str
    price: int | None = None
    trend: int | None = None
    volatility: int | None = None
    activity: int | None = None


@directive
class Feed(Directive):
    """Play a recorded market."""

    paths: tuple[Path, ...]
    start: int | None = None
    symbols: tuple[str, ...] = ()
    fingerprints: tuple[str, ...] = ()
    """One for each file that was read when the work was saved, those found beside the named ones too."""
    hints: Hints = NO_HINTS


@directive
class Include(Directive):
    path: Path


@directive
class Repeat(Directive):
    times: int


@directive
class End(Directive):
    """Closes a `Repeat`."""
