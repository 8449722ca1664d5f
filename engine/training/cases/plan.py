"""Draws a case's figures for one sitting, and parts it into a plain script and the referee's cues."""

from collections import ChainMap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from ladderlab.engine.desk.session import LAST_MOMENT
from ladderlab.engine.feeds.simulated.dice import Dice
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.market.hours import DEFAULT_START
from ladderlab.engine.model.clock import MILLISECOND, SECOND, format_duration, format_time
from ladderlab.engine.model.commands import DEFAULT_SYMBOL, Declare
from ladderlab.engine.script.actions import At, End, Feed, Include, Repeat, Say, Wait
from ladderlab.engine.script.quoting import name_text
from ladderlab.engine.script.statements import STATEMENTS, Forms, Statement, is_action, parse_line
from ladderlab.engine.script.writer import action_text
from ladderlab.engine.training.cases import statements as written
from ladderlab.engine.training.cases.bots import Move, Player, Style, try_move
from ladderlab.engine.training.cases.case import Case
from ladderlab.engine.training.cases.figures import Figure, fill_in, work_out
from ladderlab.engine.training.statements import Prose

LEAD_IN = 3 * SECOND
"""From a round's first statements to its start, for the market to settle."""
GAP = SECOND
"""From a round's end to the next one's first statements."""
OPENING = "The case "
"""Begins the line that says who plays."""
REACTION = (1_500, 3_500)
"""The milliseconds that a bot takes over a move, so that a person can be ahead of it."""
MAX_ROUNDS = 50
MAX_STEPS = 500_000
"""Statements and cues, once they are written out for every player."""
MAX_NESTING = 10


class Line(NamedTuple):
    """A statement whose price is looked up when it is due."""

    statement: Statement
    symbol: str


class Offer(NamedTuple):
    time: int
    player: str
    line: Line


@dataclass
class Round:
    title: str
    start: int
    end: int
    symbol: str
    settles: dict[str, Line]
    """By symbol."""
    clients: dict[str, Line] = field(default_factory=dict)
    """By player."""


@dataclass
class Plan:
    script: list[Statement] = field(default_factory=list)
    rounds: list[Round] = field(default_factory=list)
    offers: list[Offer] = field(default_factory=list)
    moves: list[Move] = field(default_factory=list)


def plan(case: Case, players: Sequence[Player], seed: int) -> Plan:
    """Raises InputError."""
    planner = _Planner(players, seed)
    names = ", ".join(player.name for player in players)
    planner.write(Say(f"{OPENING}{case.name}, for {names}."), Statement(Say(""), "", str(case.path)))
    for statement in case.statements:
        with _placed(statement):
            planner.take(statement, None)
    if not planner.plan.rounds:
        raise InputError("a case needs a round, such as 'round 3m'", str(case.path))
    planner.plan.moves.sort(key=lambda move: move.time)
    return planner.plan


@contextmanager
def _placed(statement: Statement) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, statement.file, statement.line) from error


class _Planner:
    def __init__(self, players: Sequence[Player], seed: int) -> None:
        self.plan, self.players = Plan(), players
        self.time, self.symbol, self.begun = DEFAULT_START, DEFAULT_SYMBOL, False
        self.settles: dict[str, Line] = {}
        self.reactions: dict[Player, int] = {}
        self.steps = 0
        # Each has dice of their own, so that what all share does not depend on how many play.
        self.dice = {None: Dice(f"{seed} case")} | {
            player: Dice(f"{seed} case {number}") for number, player in enumerate(players)
        }
        shared: ChainMap[str, Figure] = ChainMap({"seats": Decimal(len(players)), "round": Decimal(0)})
        self.figures = {None: shared} | {
            player: shared.new_child({"seat": name_text(player.name), "number": Decimal(number)})
            for number, player in enumerate(players, 1)
        }

    def take(self, statement: Statement, player: Player | None, depth: int = 0) -> None:
        """``player`` is the one whose turn it is in an ``each``."""
        self._count(1)
        if depth > MAX_NESTING:
            raise InputError(f"'each' and 'if' are nested more than {MAX_NESTING} deep")
        figures, dice = self.figures[player], self.dice[player]
        concerned = [player] if player else self.players
        match action := statement.action:
            case written.Template(text) if player is None and _is_for_players(text):
                for each in concerned:
                    self.take(statement, each, depth)
            case written.Template(text):
                self.take(_read(fill_in(text, figures), statement, written.FILLED_IN), player, depth + 1)
            case written.Each(text):
                for each in concerned:
                    self.take(_read(text, statement), each, depth + 1)
            case written.If(condition, text):
                inner = _read(text, statement)
                if work_out(condition, figures):
                    self.take(inner, player, depth + 1)
            case written.Draw(name, low, high, step):
                self._set(player, name, low + step * dice.below(int((high - low) / step) + 1))
            case written.Pick(names, choices):
                for name, value in zip(names, dice.pick(choices), strict=True):
                    self._set(player, name, value)
            case written.Client():
                self._round("client").clients |= {
                    each.name: Line(statement, self.symbol) for each in concerned
                }
            case written.Block():
                line = Line(statement, self.symbol)
                self.plan.offers += [Offer(self._trading("block"), each.name, line) for each in concerned]
            case written.Settle():
                settles = self.plan.rounds[-1].settles if self.plan.rounds else self.settles
                settles[getattr(statement.bind(self.symbol), "symbol")] = Line(statement, self.symbol)  # noqa: B009
            case written.Play():
                self._play(action, statement, concerned)
            case Prose() | Include() | Repeat() | End():
                raise InputError("this statement must stand on a line by itself")
            case written.NewRound() | At() | Wait() if player:
                raise InputError("there is one clock for all, so 'each' cannot move it")
            case written.NewRound(length, title):
                self._begin(length, title, statement)
            case At(time):
                self._go(time, statement)
            case Wait(length):
                self._go((self._trading("wait") if self.plan.rounds else self.time) + length, statement)
            case _:
                self._pass_on(statement)

    def write(self, action: At | Say | Wait, source: Statement) -> None:
        self._pass_on(_read(action_text(action), source, STATEMENTS))

    def _pass_on(self, statement: Statement) -> None:
        action, rounds = statement.action, self.plan.rounds
        if isinstance(action, Feed) and not self.begun:
            if action.start is None:
                raise InputError("in a case, say where the recording starts: feed FILE from 10:00")
            self.time = action.start
        if isinstance(action, Declare):
            self.symbol = action.symbol
            if rounds and self.time < rounds[-1].start:
                rounds[-1].symbol = self.symbol
        self.begun = self.begun or is_action(action)
        self.plan.script.append(statement._replace(forms=STATEMENTS))

    def _set(self, player: Player | None, name: str, value: Figure) -> None:
        for figures in self.figures.values() if player is None else ():
            figures.maps[0].pop(name, None)
        self.figures[player][name] = value

    def _begin(self, length: int, title: str, statement: Statement) -> None:
        rounds = self.plan.rounds
        if len(rounds) == MAX_ROUNDS:
            raise InputError(f"that is one round too many: the limit is {MAX_ROUNDS}")
        self.time = rounds[-1].end + GAP if rounds else self.time
        start = self.time + LEAD_IN
        if start + length + GAP > LAST_MOMENT:
            raise InputError("this round would run past midnight, and a session is one day")
        self.write(At(self.time), statement)
        rounds.append(Round(title, start, start + length, self.symbol, dict(self.settles)))
        self.write(Say(f"Round {len(rounds)}{f': {title}' if title else ''}."), statement)
        self.figures[None]["round"] = Decimal(len(rounds))
        self.reactions = {
            each: int(self.dice[each].between(*REACTION)) * MILLISECOND for each in self.players
        }

    def _go(self, time: int, statement: Statement) -> None:
        if self.plan.rounds and time > (end := self.plan.rounds[-1].end):
            raise InputError(f"that is {format_duration(time - end)} after the round's end: make it longer")
        if time > LAST_MOMENT:
            raise InputError("that would take the clock past midnight, and a session is one day")
        if self.begun and time < self.time:
            raise InputError(f"the clock cannot be moved back: it is {format_time(self.time)} already")
        self.time = time
        self.write(At(time), statement)

    def _play(self, play: written.Play, statement: Statement, players: Sequence[Player]) -> None:
        keyword, style = ("answer", Style.STEADY) if play.model else ("mistake", Style.RASH)
        start, end = self._trading(keyword), self._round(keyword).end
        for player in players:
            move = Move(start, player.name, play.text, dict(self.figures[player]), self.symbol, statement)
            try_move(move)
            if player.style is style:
                first = start + self.reactions[player]
                times = range(first, min(end, first + (play.length or end)), play.every or end)
                self._count(len(times))
                self.plan.moves += [move._replace(time=time) for time in times]

    def _round(self, keyword: str) -> Round:
        if not self.plan.rounds:
            raise InputError(f"'{keyword}' belongs in a round: put 'round' above it")
        return self.plan.rounds[-1]

    def _trading(self, keyword: str) -> int:
        """The present time, or the round's start if that is still to come."""
        return max(self.time, self._round(keyword).start)

    def _count(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise InputError(f"for this many players the case comes to over {MAX_STEPS:,} steps")


def _is_for_players(text: str) -> bool:
    return text.split()[0].lower() in ("client", "block")


def _read(text: str, source: Statement, forms: Forms = written.FORMS) -> Statement:
    statement = parse_line(text, source.file, source.line, forms)
    if statement is None:
        raise InputError("the line ends where a statement is needed")
    return statement
