"""What a player needs of anything that feeds the exchange: a recording or a simulated market."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol, Self

from ladderlab.engine.model.commands import Command
from ladderlab.engine.model.events import Event

if TYPE_CHECKING:
    from ladderlab.engine.exchange.exchange import Exchange

Send = Callable[[Command], list[Event]]
"""Applies a command to the exchange, and returns its events."""


class Source(Protocol):
    def next_time(self) -> int | None:
        """The market time of the next record, never decreasing; None at the end."""

    def step(self, exchange: "Exchange", send: Send) -> None:
        """Play one record. The caller has moved the clock to `next_time` or later.

        A source may read the exchange, but changes it only through ``send``.
        """

    def copy(self) -> Self:
        """A cheap, independent snapshot, for checkpoints."""
