"""What a player is shown of a case. It holds only what JSON can, so that a host can send it to a seat.

Times and prices are in the engine's units, and scores in whole dollars.
"""

from typing import Literal, TypedDict

from ladderlab.engine.model.prices import DOLLAR

Stage = Literal["ready", "trading", "over"]
"""Before a round, in it, and after the last."""


class ClientOrder(TypedDict):
    side: str
    """What the player must do in the market: "buy" or "sell"."""
    qty: int
    symbol: str
    price: int | None
    """What the client would pay or get, before commission."""
    vwap: bool
    commission: int
    done: int


class BlockOffer(TypedDict):
    side: str
    """What the player would do: "buy" or "sell"."""
    qty: int
    symbol: str
    price: int
    until: int


class Headline(TypedDict):
    time: int
    text: str
    private: bool


class Board(TypedDict):
    title: str
    brief: list[str]
    debrief: list[str]
    """Empty until the case is over."""
    stage: Stage
    round: int
    """From 1."""
    rounds: int
    heading: str
    symbol: str
    start: int
    end: int
    score: int
    """In all, if the round ended now at the midpoint."""
    charge: int
    """What closing the position would be charged. It is already taken off the score."""
    limits: dict[str, int]
    """Those that are set, of ``position`` and ``size`` in shares and ``loss`` in whole dollars."""
    scores: list[int]
    """Of each round that is over."""
    ranking: list[tuple[str, int]]
    """Every player's total after the last round that is over, best first."""
    client: ClientOrder | None
    block: BlockOffer | None
    news: list[Headline]
    """Of this round, oldest first."""


def points(amount: int) -> int:
    """An amount of money as a score."""
    return (amount + DOLLAR // 2) // DOLLAR


def side_word(sign: int) -> str:
    return "buy" if sign > 0 else "sell"


def place_of(name: str, ranking: list[tuple[str, int]]) -> int:
    """From 1. Equal scores share a place."""
    own = next(score for player, score in ranking if player == name)
    return 1 + sum(score > own for _, score in ranking)
