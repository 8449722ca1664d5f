"""What statements ask for, beside the exchange's own commands."""

from dataclasses import dataclass
from pathlib import Path

from ladderlab.engine.feeds.hints import NO_HINTS, Hints
from ladderlab.engine.model.terms import Side


@dataclass(frozen=True)
class Directive:
    """A statement for whoever plays the script. A layer that adds statements derives its own from this."""


@dataclass(frozen=True)
class Remark(Directive):
    """A statement that is no action: the rulebook and the start can still be chosen after it."""


@dataclass(frozen=True)
class Format(Remark):
    version: int


@dataclass(frozen=True)
class UseRulebook(Remark):
    name: str


@dataclass(frozen=True)
class Seed(Remark):
    value: int


@dataclass(frozen=True)
class Say(Remark):
    text: str


@dataclass(frozen=True)
class News(Remark):
    text: str
    trader: str = ""
    """The only one to hear it; empty for everyone."""


@dataclass(frozen=True)
class Deal(Directive):
    """A trade made off the exchange, such as a starting position."""

    side: Side
    qty: int
    price: int
    trader: str
    symbol: str
    note: str = ""


@dataclass(frozen=True)
class At(Directive):
    time: int


@dataclass(frozen=True)
class Wait(Directive):
    length: int


@dataclass(frozen=True)
class Market(Directive):
    """Start a symbol's simulated market, or with no preset stop it."""

    preset: str | None
    symbol: str
    price: int | None = None


@dataclass(frozen=True)
class Steer(Directive):
    symbol: str
    price: int | None = None
    trend: int | None = None
    volatility: int | None = None
    activity: int | None = None


@dataclass(frozen=True)
class Feed(Directive):
    """Play a recorded market."""

    paths: tuple[Path, ...]
    start: int | None = None
    symbols: tuple[str, ...] = ()
    fingerprints: tuple[str, ...] = ()
    """One for each file that was read when the work was saved, those found beside the named ones too."""
    hints: Hints = NO_HINTS


@dataclass(frozen=True)
class Include(Directive):
    path: Path


@dataclass(frozen=True)
class Repeat(Directive):
    times: int


@dataclass(frozen=True)
class End(Directive):
    """Closes a `Repeat`."""
