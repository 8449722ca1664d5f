"""Plays a shadow of a session, with one thing changed, and finds where the two first differ.

The shadow has an act for each of the session's, so a place in one is the same place in the other.
"""

from collections.abc import Hashable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from ladderlab.engine.desk.history import Act, History, Load, Place, Problem, Skip
from ladderlab.engine.desk.log import Entry, is_personal
from ladderlab.engine.desk.session import Session
from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.insight.change import Change
from ladderlab.engine.model.commands import CROWD, Command, CommandError, NewOrder
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.script.expectations import Expectation


class Difference(NamedTuple):
    place: Place
    order: str
    events: tuple[list[Event], list[Event]]
    """What was done to the order there on each side, from where they part. One may be empty."""


class Comparison:
    def __init__(self, session: Session, change: Change) -> None:
        self.session, self.change = session, change
        self.difference: Difference | None = None
        """The first so far. It is remembered when the session is wound back to before it."""
        self._searched: list[int] = []
        self._begin()

    @property
    def sides(self) -> tuple[Session, Session]:
        return self.session, self.shadow

    @property
    def labels(self) -> tuple[str, str]:
        change = self.change
        own = f"{change.order} as sent" if change.order else self.session.exchange.rulebook.name
        return own, str(change)

    def follow(self, limit: int | None = None) -> bool:
        """Bring the shadow to where the session is. False if that takes more records than ``limit``."""
        history = self.session.history
        if history.branch is not self._branch or history.setup != self._setup:
            self._begin()
        copy = self.shadow.history
        for act in history.branch.acts[len(copy.branch.acts) :]:
            copy.apply(self._changed(act))
        copy.branch.end = history.branch.end
        arrived = self.shadow.go_to(self.session.place, limit)
        if self.shadow.symbol != self.session.symbol:
            self.shadow.symbol = self.session.symbol
        counts = [side.log.kept.count for side in self.sides]
        if arrived and self.session.settled and not self.difference and counts != self._searched:
            self.difference, self._searched = self._first_difference(), counts
        return arrived

    def _begin(self) -> None:
        history, change = self.session.history, self.change
        self._branch, self._setup = history.branch, history.setup
        setup = history.setup if change.order else history.setup._replace(rulebook=change.text)
        self.shadow = self.session.twin(History(setup), _Tolerant())
        self.difference, self._searched = None, []

    def _changed(self, act: Act) -> Act:
        """The script has been played out in the acts, and its expectations are about the other side."""
        action = act.action
        if isinstance(action, Load | Problem | Expectation):
            action = Skip()
        elif isinstance(action, NewOrder) and action.id == self.change.order:
            action = action._replace(terms=self.change.revise(action.terms))
        return Act(act.time, action)

    def _first_difference(self) -> Difference | None:
        for pair in zip_longest(*map(_outcomes, self.sides)):
            if None in pair or pair[0][:2] != pair[1][:2]:
                place, _, event = min(filter(None, pair), key=lambda outcome: outcome.place)
                people = _people(event)
                order = self.change.order if self.change.order in people else people[0]
                left, right = (_told(side, place, order) for side in self.sides)
                while left and right and left[0].text == right[0].text:
                    del left[0], right[0]
                return Difference(place, order, (left, right))
        return None


class _Tolerant:
    """Passes over a command that makes no sense under the other rulebook."""

    def apply(self, exchange: Exchange, command: Command, acts: int) -> list[Event]:
        try:
            return exchange.apply(command)
        except CommandError:
            return []


class _Outcome(NamedTuple):
    place: Place
    gist: Hashable
    event: Event


def _outcomes(session: Session) -> Iterator[_Outcome]:
    home = session.exchange.rulebook.venue
    for entry in session.log.kept.played():
        if is_personal(entry.event) and (gist := _gist(entry.event, home)):
            yield _Outcome(entry.place, (_people(entry.event), gist), entry.event)


def _gist(event: Event, home: str) -> Hashable:
    """What an event did, whatever its reason and wording; None if it changed nothing."""
    figures = event.figures
    match event.kind:
        case Kind.TRADE:
            return figures["qty"], figures["price"], "" if figures["venue"] == home else figures["venue"]
        case Kind.POSTED | Kind.REPRICED if "ranked" in figures:
            return tuple(map(figures.get, ("ranked", "displayed", "discretion", "shown")))
        case Kind.REFILLED:
            return event.kind, figures["shown"]
        case Kind.ROUTED:
            return event.kind, figures.get("venue")
        case Kind.CANCELLED | Kind.REJECTED | Kind.WAITING | Kind.POSTED | Kind.REPRICED:
            return event.kind
    return None


def _people(event: Event) -> tuple[str, ...]:
    pairs = zip(event.orders, event.traders, strict=True)
    return tuple(id for id, trader in pairs if trader and not trader.startswith(CROWD))


def _told(session: Session, place: Place, order: str) -> list[Event]:
    entries: list[Entry] = [entry for entry in session.log.kept.played() if entry.place == place]
    return [e.event for e in entries if order in e.event.orders and e.event.kind is not Kind.ACCEPTED]
