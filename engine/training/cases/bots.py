"""The players of a case, and the moves that its ``answer`` and ``mistake`` lines give the bots among them."""

from collections.abc import Sequence
from decimal import Decimal
from enum import StrEnum
from itertools import count, cycle, islice
from typing import NamedTuple

from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.terms import Side
from ladderlab.engine.script.quoting import name_text
from ladderlab.engine.script.statements import Statement, parse_line
from ladderlab.engine.script.words import Words
from ladderlab.engine.training.cases.figures import Figures, dollars, fill_in, work_out
from ladderlab.engine.training.cases.statements import FORMS, LIVE, If

REPLIES = ("accept", "refuse")
"""What a player can say to a block."""
MAX_BOTS = 50


class Style(StrEnum):
    PERSON = "person"
    STEADY = "steady"
    """Plays the case's ``answer`` lines."""
    RASH = "rash"
    """Plays its ``mistake`` lines."""
    IDLE = "idle"


class Player(NamedTuple):
    name: str
    style: Style = Style.PERSON


class Move(NamedTuple):
    time: int
    player: str
    text: str
    figures: Figures
    symbol: str
    source: Statement


def seated(seats: Sequence[str], bots: int) -> list[Player]:
    """The people, and then so many bots, each named for how it plays. Raises InputError."""
    if not 0 <= bots <= MAX_BOTS:
        raise InputError(f"a case takes 0 to {MAX_BOTS} bots")
    players = [Player(seat) for seat in seats]
    for style in islice(cycle((Style.STEADY, Style.RASH, Style.IDLE, Style.STEADY)), bots):
        names = (f"{style}-bot{f'-{number}' * (number > 1)}" for number in count(1))
        taken = {player.name for player in players}
        players.append(Player(next(name for name in names if name not in taken), style))
    return players


def live_figures(session: Session, move: Move, end: int) -> Figures:
    """What the bot knows as it moves. The last sale stands in for a missing bid or offer."""
    market = session.exchange.view(move.symbol).state()
    orders = session.orders(move.player, move.symbol, live=True)
    bidding, offering = (sum(order.open for order in orders if order.side.sign == sign) for sign in (1, -1))
    counts = {
        "position": session.position(move.player, move.symbol).shares,
        "bidding": bidding,
        "offering": offering,
        "left": (end - session.time) // SECOND,
    }
    prices = {name: dollars(getattr(market.nbbo, name) or market.last or 0) for name in ("bid", "ask")}
    return {**move.figures, **prices, **{name: Decimal(number) for name, number in counts.items()}}


def chosen(move: Move, figures: Figures, regardless: bool = False) -> str | None:
    """The move's line with its sums worked out, or None if it has an ``if`` that fails."""
    text = move.text
    while (words := Words(text)).has("if"):
        test = FORMS["if"].read(words)
        assert isinstance(test, If)
        if not work_out(test.condition, figures) and not regardless:
            return None
        text = test.text
    return fill_in(text, figures)


def reply_in(text: str) -> str | None:
    """ "accept" or "refuse", if that is all that the line says."""
    words = Words(text)
    reply = words.accept(REPLIES)
    return None if words.more() else reply


def statement_of(move: Move, text: str) -> Statement:
    """The line as the bot's own statement. Raises InputError."""
    _check_word(text)
    statement = parse_line(f"{text.partition('#')[0]} by {name_text(move.player)}")
    assert statement
    return statement


def try_move(move: Move) -> None:
    """Raises InputError if its names or its first word are wrong. The rest shows only in play."""
    figures = {**move.figures, **dict.fromkeys(LIVE, Decimal(1))}
    _check_word(chosen(move, figures, regardless=True) or "")


def _check_word(text: str) -> None:
    """Several bots may play one line, so an order has no id, and only ``cancel all`` can cancel it."""
    words = Words(text)
    if words.choice((*Side, "cancel", "flatten", *REPLIES), "a bot's move") == "cancel":
        words.choice(("all",), "what a bot can cancel")
