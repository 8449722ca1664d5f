"""Plays a lesson's statements on a session of its own, and judges answers there."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ladderlab.engine.desk.binding import bind
from ladderlab.engine.desk.history import Act, Problem
from ladderlab.engine.desk.opening import overruled
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import DEFAULT_SYMBOL, Cancel, Declare, NewOrder, Replace
from ladderlab.engine.model.events import Event
from ladderlab.engine.rulebooks.books import DEFAULT_RULEBOOK
from ladderlab.engine.script.actions import At, Feed
from ladderlab.engine.script.expectations import Expectation
from ladderlab.engine.script.statements import Statement
from ladderlab.engine.training.evidence import Evidence
from ladderlab.engine.training.lesson import Challenge, Lesson
from ladderlab.engine.training.statements import Claim, Move, Scene


class Overrule(NamedTuple):
    """What the command line chose in the script's stead."""

    rulebook: str | None = None
    seed: int | None = None


class Verdict(NamedTuple):
    right: bool
    claim: Claim | None
    """The answer chosen, or the first goal missed."""
    reasons: list[Event]
    standing: str
    """How things stand, for when the exchange did nothing that would explain it."""
    failure: Problem | None = None


class Stage:
    def __init__(self, overrule: Overrule, tap: list[Event] | None = None) -> None:
        """``tap`` gathers the events of every scene."""
        self.problems: list[Problem] = []
        """Expectations that failed and statements that could not be carried out."""
        self.off_script = False
        """Whether a person has had a hand in it, so that the script's times and figures may not hold."""
        self._overrule, self._tap = overrule, tap
        self._begin(None)

    def play(self, statements: Iterable[Statement]) -> None:
        self.off_script |= self.touched
        self.session.go_to(self.session.history.branch.tip)
        for statement in overruled(statements, *self._overrule):
            try:
                self._perform(statement)
            except InputError as error:
                self.problems.append(Problem(error.cause, statement.file, statement.line, error=True))
        self.session.unsaved &= self.off_script
        self._mark()

    @property
    def touched(self) -> bool:
        """Whether the session has been acted on, played or rewound since the last statement."""
        return self._left != (self.session.history.branch.number, self.session.place)

    def moves(self, challenge: Challenge) -> list[Act]:
        """What a person has done to orders since the last statement, playing the other side apart."""
        traders = {line.action.trader for line in challenge.answer if isinstance(line.action, NewOrder)}
        acts = self.session.history.branch.acts[: self.session.place.acts]
        return [
            act
            for act in acts
            if id(act) not in self._own
            and isinstance(act.action, Move)
            and not (traders and isinstance(act.action, NewOrder) and act.action.trader not in traders)
        ]

    def choose(self, challenge: Challenge, option: int) -> Verdict:
        """Play a question's outcome. An answer with a fact is right when the exchange bears it out."""
        evidence = Evidence(self.session)
        self.play(challenge.outcome)
        claim = self._claim(challenge.options[option])
        true = self._claim(challenge.options[challenge.right])
        failure = self._failure(evidence, challenge.options[option])
        right = not failure if claim.fact else claim.keyword == "right"
        return Verdict(right, claim, evidence.reasons(), evidence.standing(claim.fact or true.fact), failure)

    def attempt(self, challenge: Challenge, moves: Sequence[Act] | Sequence[Statement]) -> Verdict:
        """Make the moves, and play a task's outcome as far as the first goal that is missed."""
        evidence = Evidence(self.session)
        self.play(move for move in moves if isinstance(move, Statement))
        self._repeat([move for move in moves if isinstance(move, Act)], challenge)
        for statement in challenge.outcome:
            if not isinstance(statement.action, Claim):
                self.play([statement])
            elif failure := self._failure(evidence, statement):
                claim = self._claim(statement)
                return Verdict(False, claim, evidence.reasons(), evidence.standing(claim.fact), failure)
        return Verdict(True, None, evidence.reasons(), "")

    def model(self, challenge: Challenge) -> Verdict:
        if challenge.is_task:
            return self.attempt(challenge, challenge.answer)
        return self.choose(challenge, challenge.right)

    def _begin(self, rulebook: str | None) -> None:
        self.session = Session(
            self._overrule.rulebook or rulebook or DEFAULT_RULEBOOK, self._overrule.seed or 0
        )
        self.session.log.tap = self._tap
        self.off_script, self._symbol = False, DEFAULT_SYMBOL
        self._mark()

    def _mark(self) -> None:
        self._left = (self.session.history.branch.number, self.session.place)
        self._own = set(map(id, self.session.history.branch.acts))

    def _perform(self, statement: Statement) -> None:
        session, action = self.session, statement.action
        if isinstance(action, Scene):
            session.close()
            self._begin(action.rulebook)
            return
        overtaken = isinstance(action, At) and action.time < session.time
        if self.off_script and (overtaken or isinstance(action, Expectation)):
            return
        known = session.log.problems.count
        session.perform(bind(statement, self._symbol, session))
        if isinstance(action, Declare | Feed):
            self._symbol = session.symbol
        if session.log.problems.count > known:
            self.problems.append(Problem(session.problems[-1].cause, statement.file, statement.line))

    def _repeat(self, acts: Sequence[Act], challenge: Challenge) -> None:
        """A learner's new orders take the ids of the model answer's, which the goals know them by."""
        ids = [line.action.id for line in challenge.answer if isinstance(line.action, NewOrder)]
        renamed: dict[str, str] = {}
        for act in acts:
            move = act.action
            if act.time > self.session.time:
                self.session.advance(act.time)
            if isinstance(move, NewOrder):
                events = self.session.perform(move._replace(id=ids.pop(0) if ids else ""))
                renamed[move.id] = events[0].order
            elif isinstance(move, Cancel):
                self.session.perform(Cancel(renamed.get(move.id, move.id)))
            elif isinstance(move, Replace):
                self.session.perform(replace(move, id=renamed.get(move.id, move.id)))
            else:
                self.session.perform(move)
            self.off_script = True
        self._mark()

    def _claim(self, statement: Statement) -> Claim:
        try:
            claim = bind(statement, self._symbol, self.session)
        except InputError:
            claim = statement.action  # priced from a quote that is not there, so it will not hold
        assert isinstance(claim, Claim)
        return claim

    def _failure(self, evidence: Evidence, statement: Statement) -> Problem | None:
        fact = self._claim(statement).fact
        cause = evidence.against(fact) if fact else None
        return Problem(cause, statement.file, statement.line) if cause else None


def staged(lesson: Lesson, number: int, overrule: Overrule) -> Stage:
    """The script played as far as a page, with the model answers, from the last ``scene`` before it."""
    stage, pages = Stage(overrule), lesson.pages[: number + 1]
    scenes = [at for at, page in enumerate(pages) if any(isinstance(s.action, Scene) for s in page.before)]
    for at in range(max(scenes, default=0), len(pages)):
        before = pages[at].before
        begins = max((i for i, each in enumerate(before) if isinstance(each.action, Scene)), default=0)
        stage.play(before[begins:])
        if at < number and (challenge := pages[at].challenge):
            stage.model(challenge)
    return stage
