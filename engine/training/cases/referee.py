"""Runs a case on a session: holds the clock between rounds, offers blocks, moves the bots and keeps score.

The case's market is an ordinary queued script, and all that the referee does is ordinary acts. So the
session can be journalled, saved and wound back like any other, and the referee stores nothing: on a resumed
session it finds its place by watching the past again.
"""

from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from ladderlab.engine.desk.binding import bind
from ladderlab.engine.desk.history import Load, Place, Problem
from ladderlab.engine.desk.opening import overruled
from ladderlab.engine.desk.session import Session
from ladderlab.engine.feeds.simulated.news import is_news
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import format_duration
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.rulebooks.books import DEFAULT_RULEBOOK
from ladderlab.engine.script.actions import Say
from ladderlab.engine.script.quoting import name_text, quote
from ladderlab.engine.training.cases import bots
from ladderlab.engine.training.cases.board import BlockOffer, Board, Headline, Stage, points, side_word
from ladderlab.engine.training.cases.bots import Move, Player
from ladderlab.engine.training.cases.case import Case
from ladderlab.engine.training.cases.plan import GAP, LEAD_IN, Line, Offer, Round, plan
from ladderlab.engine.training.cases.scoring import Ledger, deal, priced
from ladderlab.engine.training.cases.statements import Block

_HEADLINES = 12
_BLOCK = "a block"


class _Cue(NamedTuple):
    """A moment at which the clock stops, for the referee to look at a session and perhaps to act on it."""

    time: int
    follow: Callable[[Session], None]


def open_case(case: Case, players: Sequence[Player], seed: int, rulebook: str | None = None) -> Session:
    """A new session with the case's script queued. Raises InputError."""
    session = Session(rulebook or DEFAULT_RULEBOOK, seed)
    session.load(overruled(plan(case, players, seed).script, rulebook, None))
    return session


class Referee:
    """For a session from `open_case`, new or resumed. Raises InputError if it was opened for another."""

    def __init__(self, case: Case, session: Session, players: Sequence[Player]) -> None:
        self.case, self.session, self.players = case, session, tuple(players)
        self.stage: Stage = "ready"
        self.totals: list[dict[str, int]] = []
        """Every player's total after each round that is over."""
        self.absent: set[str] = set()
        """The seats that nobody has taken. They are not ranked."""
        self.trouble: list[Problem] = []
        """The first move of a bot that could not be read."""
        self._plan = plan(case, players, session.history.setup.seed)
        self._check_script()
        self._ledger: Ledger | None = None
        self._blocks: dict[str, BlockOffer] = {}
        self._news: dict[str, deque[Headline]] = {each.name: deque(maxlen=_HEADLINES) for each in players}
        self._read = 0
        self._moves = deque(move for move in self._plan.moves if move.time > session.time)
        cues = [_Cue(offer.time, partial(self._offer, offer)) for offer in self._plan.offers]
        for round in self._plan.rounds:
            cues[:0] = [_Cue(round.start, partial(self._open, round))]
            cues += [_Cue(round.end, self._close)]
        self._cues = deque(sorted(cues, key=lambda cue: cue.time))
        self._catch_up()
        self.tick()

    @property
    def rounds(self) -> Sequence[Round]:
        return self._plan.rounds

    @property
    def terms(self) -> list[Line]:
        """Every ``client``, ``settle`` and ``block``."""
        rounds = (line for each in self.rounds for line in (*each.clients.values(), *each.settles.values()))
        return [*rounds, *(offer.line for offer in self._plan.offers)]

    @property
    def number(self) -> int:
        """Of the round that is on, to come or last, from 1."""
        return min(len(self.totals) + 1, len(self.rounds))

    @property
    def round(self) -> Round:
        return self.rounds[self.number - 1]

    def start(self) -> None:
        """Let the next round begin, if one is waiting."""
        if self.stage == "ready":
            self.stage = "trading"
            self.tick()

    def tick(self) -> None:
        """Do what is due. Whoever moves the clock calls this after each slice."""
        session = self.session
        while self._moves and self._moves[0].time <= session.time and self.stage == "trading":
            self._move(self._moves.popleft())
        while self._cues and (self._cues[0].time <= session.time or not self._ledger):
            cue = self._cues.popleft()
            session.horizon = cue.time
            session.advance(cue.time)
            cue.follow(session)
        session.horizon = self._cues[0].time if self.stage == "trading" else session.time
        self._read_news()

    def play_round(self) -> None:
        """Play the next round through at full speed."""
        self.start()
        while self.stage == "trading":
            self.session.advance(self._moves[0].time if self._moves else self.session.horizon)
            self.tick()

    def plays(self, name: str) -> bool:
        return name in self._news

    def refusal(self, seat: str) -> str | None:
        """Why a seat cannot trade now, if not."""
        if not self.plays(seat):
            return "this seat was added after the case began, so it can only watch"
        if self.stage == "trading":
            return None
        return "the case is over" if self.stage == "over" else f"round {self.number} has not started yet"

    def answer(self, seat: str, text: str) -> bool:
        """Take a player's ``accept`` or ``refuse``. False for any other line. Raises InputError."""
        if (reply := bots.reply_in(text)) is None:
            return False
        if cause := self.refusal(seat):
            raise InputError(cause)
        if (block := self._block(seat)) is None:
            raise InputError(f"there is no block to {reply} now")
        if reply == "accept":
            shares = block["qty"] if block["side"] == "buy" else -block["qty"]
            self._check_room(seat, block["symbol"], shares)
            deal(self.session, seat, block["symbol"], shares, block["price"], _BLOCK)
        del self._blocks[seat]
        return True

    def score(self, player: str) -> int:
        """In all, if the round ended now."""
        if self._ledger and self.stage == "trading":
            return points(self._ledger.worth(self.session, player))
        return self.totals[-1][player] if self.totals else 0

    def scores(self, player: str) -> list[int]:
        """Of each round that is over."""
        totals = [0, *(each[player] for each in self.totals)]
        return [after - before for before, after in pairwise(totals)]

    def ranking(self, reader: str = "") -> list[tuple[str, int]]:
        """As the last round left it, best first. The ``reader`` is in it even if they came too late."""
        totals = self.totals[-1].items() if self.totals else ()
        ranked = (each for each in totals if each[0] == reader or each[0] not in self.absent)
        return sorted(ranked, key=lambda each: -each[1])

    def board(self, seat: str) -> Board:
        """For a name that is no player's, such as the instructor's, it has no scores of its own."""
        round, over, plays = self.round, self.stage == "over", self.plays(seat)
        ledger, limits = self._ledger, self.session.limits(seat)
        named = {
            "position": limits.position,
            "size": limits.size,
            "loss": limits.loss and points(limits.loss),
        }
        return Board(
            title=self.case.title,
            brief=list(self.case.brief),
            debrief=list(self.case.debrief) if over else [],
            stage=self.stage,
            round=self.number,
            rounds=len(self.rounds),
            heading=round.title,
            symbol=round.symbol,
            start=round.start,
            end=round.end,
            score=self.score(seat) if plays else 0,
            charge=points(ledger.charge(self.session, seat)) if ledger and self.stage == "trading" else 0,
            limits={name: most for name, most in named.items() if most is not None},
            scores=self.scores(seat) if plays else [],
            ranking=self.ranking(seat),
            client=ledger.client_order(self.session, seat) if ledger else None,
            block=self._block(seat) if self.stage == "trading" else None,
            news=[each for each in self._news.get(seat, ()) if each["time"] >= round.start - LEAD_IN],
        )

    def _check_script(self) -> None:
        acts = self.session.history.branch.acts
        loaded = next((act.action.statements for act in acts if isinstance(act.action, Load)), ())
        texts = {statement.text for statement in self._plan.script}
        if not loaded or any(statement.text not in texts for statement in loaded):
            began = loaded[0].action if loaded else None
            was = f" It began: {began.text}" if isinstance(began, Say) else ""
            raise InputError(f"this session was opened for other players, or another text of the case.{was}")

    def _catch_up(self) -> None:
        """Follow the cues of the past on a copy of the session."""
        session = self.session
        if self._cues[0].time >= session.time:
            return
        past = session.replay(Place(session.start, 0))
        while self._cues and self._cues[0].time < session.time:
            cue = self._cues.popleft()
            past.advance(cue.time)
            cue.follow(past)
        if self._ledger and session.time > self.round.start:
            self.stage = "trading"

    def _open(self, round: Round, session: Session) -> None:
        self._ledger = Ledger(round, session)

    def _offer(self, offer: Offer, session: Session) -> None:
        if (block := priced(offer.line, session, Block)) is None:
            return
        side, until = side_word(block.sign), min(offer.time + block.length, self.round.end)
        self._blocks[offer.player] = BlockOffer(
            side=side, qty=block.qty, symbol=block.symbol, price=block.price, until=until
        )
        if session is self.session and Player(offer.player) in self.players:
            terms = f"{side} {block.qty:,} {block.symbol} at {format_price(block.price)}"
            text = f"A customer asks you to {terms}. Accept or refuse in {format_duration(block.length)}."
            session.execute(f"news to {name_text(offer.player)} {quote(text)}")

    def _close(self, session: Session) -> None:
        assert self._ledger
        names, end, live = [player.name for player in self.players], self.round.end, session is self.session
        if live:
            self._ledger.close(session, names)
        self.totals.append({name: points(session.total(name)) for name in names})
        self._ledger, self.stage = None, "ready" if self._cues else "over"
        self._blocks.clear()
        if live:
            standing = ", ".join(f"{name} {score:+,}" for name, score in self.ranking()[:100])
            session.perform(Say(f"After round {len(self.totals)}: {standing}."))
            session.horizon = end + GAP
            session.advance(end + GAP)

    def _block(self, player: str) -> BlockOffer | None:
        block = self._blocks.get(player)
        return block if block and self.session.time < block["until"] else None

    def _check_room(self, player: str, symbol: str, shares: int) -> None:
        held, most = self.session.position(player, symbol).shares, self.session.limits(player).position
        if most is not None and abs(held + shares) > max(most, abs(held)):
            raise InputError(
                f"the block would take your position past its limit of {most:,}: reduce it first"
            )

    def _move(self, move: Move) -> None:
        figures = bots.live_figures(self.session, move, self.round.end)
        try:
            text = bots.chosen(move, figures)
            statement = bots.statement_of(move, text) if text and not bots.reply_in(text) else None
        except InputError as error:
            self.trouble = self.trouble or [Problem(error.cause, move.source.file, move.source.line, True)]
            return
        with suppress(InputError):  # like a person, it may be too late for a block or a price
            if statement:
                self.session.perform(bind(statement, move.symbol, self.session))
            elif text:
                self.answer(move.player, text)

    def _read_news(self) -> None:
        kept = self.session.log.kept
        for entry in kept.items[self._read : kept.count]:
            event = entry.event
            if is_news(event):
                headline = Headline(time=event.time, text=event.figures["text"], private=bool(event.trader))
                for name, news in self._news.items():
                    if event.trader in ("", name):
                        news.append(headline)
            elif event.figures.get("note") == _BLOCK and self._answers(event.trader, event.time):
                del self._blocks[event.trader]
        self._read = kept.count

    def _answers(self, player: str, time: int) -> bool:
        """Whether a block dealt at this time, before the session was resumed, is the one that is open."""
        offered = [offer.time for offer in self._plan.offers if offer.player == player]
        return player in self._blocks and not any(time < each <= self.session.time for each in offered)
