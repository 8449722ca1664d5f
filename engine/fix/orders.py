"""An order as its FIX program knows it."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from ladderlab.engine.model.terms import Side

SIDES = {"1": Side.BUY, "2": Side.SELL, "5": Side.SHORT, "6": Side.SHORT_EXEMPT}
SIDE_CODES = {side: code for code, side in SIDES.items()}


class State(StrEnum):
    """Values of OrdStatus and of ExecType, which FIX 4.2 spells alike."""

    NEW = "0"
    PARTLY_FILLED = "1"
    FILLED = "2"
    CANCELLED = "4"
    REPLACED = "5"
    PENDING_CANCEL = "6"
    REJECTED = "8"
    PENDING_NEW = "A"
    RESTATED = "D"
    PENDING_REPLACE = "E"


class Waiting(NamedTuple):
    """A cancel or replace that the exchange has yet to grant or refuse."""

    client_id: str
    replacing: bool
    cancel_if_refused: bool


@dataclass
class Order:
    """Stored as JSON: a change to its fields is a change to `store.FORMAT`."""

    id: str
    """The seat's id for it, and its OrderID."""
    client_id: str
    """The last ClOrdID that was accepted."""
    symbol: str
    side: Side
    qty: int
    """The exchange's total, which a decrement lowers."""
    limit: int | None = None
    stop: int | None = None
    untriggered: bool = False
    floor: int | None = None
    peg: str = ""
    hidden: bool = False
    keeps_size: bool = False
    withheld: int = 0
    """Decremented shares that OrderQty still counts."""
    traded: int = 0
    value: int = 0
    """Of the shares traded."""
    state: State = State.PENDING_NEW
    """Leaving aside any request that waits."""
    waiting: list[Waiting] = field(default_factory=list)
    """A replace, a cancel, or a replace and then a cancel."""
    doom: str = ""
    """Why the acceptor is cancelling it, until that is done."""

    @property
    def live(self) -> bool:
        return self.state in (State.PENDING_NEW, State.NEW, State.PARTLY_FILLED)

    @property
    def open(self) -> int:
        return self.qty - self.traded if self.live else 0

    @property
    def status(self) -> State:
        if self.live and self.waiting:
            return State.PENDING_REPLACE if self.waiting[-1].replacing else State.PENDING_CANCEL
        return self.state

    def condemn_for_refusal(self) -> None:
        self.doom = self.doom or "its replace was refused, and CancelOrigOnReject (9619) was Y."
