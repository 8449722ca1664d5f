"""Moves a state through its history: forward by playing, back by a checkpoint and a short replay.

A method that takes a ``limit`` plays at most that many records and acts, and returns False if it has not
arrived. Calling it again goes on; the session is sound in between, so a journey can also be abandoned.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Protocol

from ladderlab.engine.desk.checkpoints import Checkpoint, Checkpoints
from ladderlab.engine.desk.history import Act, Branch, Fork, History, Place, Setup, Switch
from ladderlab.engine.desk.log import Log, is_personal
from ladderlab.engine.desk.recordings import Recordings
from ladderlab.engine.desk.state import State, Witness
from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import NewOrder
from ladderlab.engine.model.events import Event
from ladderlab.engine.script.actions import At, Wait
from ladderlab.engine.script.record import Balance

_STREAM_SLICE = 1_000
_REST_OF_MOMENT = 100
"""Results are recorded between moments, so a bookmark plays out one that is no longer than this."""
SETTLE_LIMIT = 2_000
"""A recording that starts late has hours of records due at once. The rest wait for `settle`."""


class Keeper(Protocol):
    """What a timeline and its users need of a journal."""

    trouble: str | None
    batched: bool

    @property
    def path(self) -> Path | None: ...
    def write(self, durably: bool = False) -> None: ...
    def close(self) -> str | None: ...


class Timeline:
    def __init__(
        self,
        history: History,
        recordings: Recordings,
        rewindable: bool = True,
        witness: Witness | None = None,
    ) -> None:
        self.history = history
        self.recordings = recordings
        self.journal: Keeper | None = None
        self.log = Log()
        self.version = 0
        """Grows with every change."""
        self.rewindable = rewindable
        """When False it takes no checkpoints, and going back replays from the last that it took."""
        self._state = State(history.setup, self.log, recordings, charted=rewindable)
        self._state.witness = witness
        self._checkpoints = Checkpoints(self._state, self.log)

    @property
    def exchange(self) -> Exchange:
        """For reading only. Going back puts another in its place, so do not hold on to it."""
        return self._state.exchange

    @property
    def time(self) -> int:
        return self._state.exchange.time

    @property
    def place(self) -> Place:
        return self._state.place

    @property
    def start(self) -> int:
        return self.history.setup.start

    @property
    def end(self) -> int:
        """The latest time that this branch has been played to."""
        return self.history.branch.end

    @property
    def in_past(self) -> bool:
        """Whether an action now would start a new branch."""
        return self.place < self.history.branch.tip

    @property
    def settled(self) -> bool:
        """False while records of this very moment are unplayed, as when a recording is building its book."""
        due = self._state.next_record()
        return due is None or due > self.time

    def wander(self, symbol: str) -> int:
        """How far chance alone has moved a symbol's simulated market; 0 if it has none."""
        running = self._state.markets.get(symbol)
        return running[1].wander if running else 0

    def balances(self) -> list[Balance]:
        """Every account, in order of its first fill."""
        valued = ((key, self._state.position(*key)) for key in self._state.accounts)
        return [Balance(*key, position.shares, position.fees, position.net) for key, position in valued]

    def settle(self, limit: int | None = None) -> bool:
        return self._play(self.time, self._stop(limit))

    def go_to(self, place: Place, limit: int | None = None) -> bool:
        """Go back or forward to a place on this branch, such as that of a log entry."""
        arrived = self._go_to(place, limit)
        if arrived:
            self.bookmark()
        return arrived

    def back(self) -> bool:
        """Undo the last act, or go to the moment before this one. False at the beginning."""
        here, opening = self.place, self.history.opening()
        if here <= opening:
            return False
        acts = self.history.branch.acts
        last = acts[here.acts - 1] if here.acts else None
        count = here.acts
        if last and last.time == here.time:
            count -= 1
            previous = acts[count - 1].time if count else self.start
            busy_now = here.time in (previous, self._state.moments[1])
            if busy_now or not isinstance(last.action, At | Wait):
                return self.go_to(Place(here.time, count))
        times = (*self._state.moments, acts[count - 1].time if count else self.start)
        return self.go_to(Place(max((time for time in times if time < here.time), default=self.start), count))

    def previous_mine(self) -> bool:
        """Go back to the last event before this place that touched a person's order, if there is one."""
        here = self.place
        earlier = (
            entry for entry in self.log.kept.backwards() if entry.place < here and is_personal(entry.event)
        )
        entry = next(earlier, None)
        return entry is not None and self.go_to(entry.place)

    def branches(self) -> list[Branch]:
        """Oldest first. The current one is ``history.branch``."""
        return list(self.history.branches)

    def switch_branch(self, number: int, limit: int | None = None) -> bool:
        """Go to the end of a branch."""
        history = self.history
        if not 1 <= number <= len(history.branches):
            raise InputError(f"there is no branch {number}; the last is {len(history.branches)}")
        if number != history.branch.number:
            self.bookmark()
            self.leave_for(history.branches[number - 1])
            history.mark(self.place)
            history.apply(Switch(number))
        return self.go_to(history.branch.tip, limit)

    def leave_for(self, other: Branch) -> None:
        """Go back to where this branch and another part, so that either can be played from here."""
        self.go_to(min(self.place, self.history.branch.parting(other)))
        self._checkpoints.drop_after(self.place)

    def all_events(self) -> Iterator[Event]:
        """Every event up to this place. They are played again as they are read, so none need be held."""
        place = self.place
        replay = Timeline(self.history, self.recordings, rewindable=False)
        tap = replay.log.tap = []
        arrived = False
        while not arrived:
            arrived = replay._replay(place, replay._stop(_STREAM_SLICE))
            yield from tap
            tap.clear()

    def retrace(self, witness: Witness, since: Place, until: Place, most: int = sys.maxsize) -> Place:
        """Play a stretch of the past again before a witness, on a copy. Returns where it began.

        That is at or before ``since``, unless it would then take well over ``most`` records and acts.
        """
        checkpoints = self._checkpoints
        earliest = checkpoints.before(max(since, Place(self.start, 0))).state
        affordable = checkpoints.worked(checkpoints.before(until).state.work - most).state
        replay = Timeline(self.history, self.recordings, rewindable=False)
        replay._state = max(earliest, affordable, key=lambda state: state.work).copy(replay.log)
        replay._state.witness, began = witness, replay.place
        replay._replay(until)
        return began

    def bookmark(self) -> None:
        """Have the journal note this place, as the one to resume at."""
        if self.journal:
            self.settle(_REST_OF_MOMENT)
            self.history.mark(self.place)
            if not self.journal.batched:
                self.journal.write()

    def _go_to(self, place: Place, limit: int | None) -> bool:
        place = max(self.history.branch.nearest(place), self.history.opening())
        nearest = self._checkpoints.before(place)
        if place < self.place:
            if not self.in_past:
                self.bookmark()  # the fills so far are recorded before they are wound back
            self._restore(nearest)
            self._replay(place)
            if not self.log.whole:
                self._restore(self._checkpoints.window_before(self.log.serial))
                self._replay(place)
        elif (run_up := self._checkpoints.window_before(nearest.log.serial)).state.work > self._state.work:
            self._restore(run_up)
            self._replay(place, nearest.state.work)
        return self._replay(place, self._stop(limit))

    def _act(self, act: Act) -> list[Event]:
        """Do something new, here and now. In the past that starts a branch."""
        history, here, forks = self.history, self.place, self.in_past
        events = self._state.perform(act)
        if isinstance(act.action, NewOrder) and not act.action.id:
            act = act._replace(action=act.action._replace(id=events[0].order))
        if forks:
            self._checkpoints.drop_after(here)
            history.mark(here)
            history.apply(Fork(here))
        history.apply(act)
        self.version += 1
        self.settle(SETTLE_LIMIT)
        if self.journal and not self.journal.batched:
            self.journal.write(durably=not act.scripted)
        return events

    def _set_up(self, setup: Setup) -> None:
        """Start again under another setup, keeping the remarks made so far."""
        done = self._state.acts
        self._state = State(setup, self.log, self.recordings, charted=self.rewindable)
        self.history.apply(setup)
        self.log.wind_to(Log().mark())
        self._checkpoints = Checkpoints(self._state, self.log)
        self._replay(Place(setup.start, done))

    def _stop(self, limit: int | None) -> int:
        return sys.maxsize if limit is None else self._state.work + limit

    def _restore(self, checkpoint: Checkpoint) -> None:
        self._state = checkpoint.state.copy()
        self.log.wind_to(checkpoint.log)

    def _replay(self, place: Place, stop: int = sys.maxsize) -> bool:
        """Go forward through recorded acts and the records between them."""
        state, acts = self._state, self.history.branch.acts
        while state.acts < place.acts:
            act = acts[state.acts]
            if not self._play(act.time, stop) or state.work >= stop:
                return False
            state.perform(act)
            self.version += 1
        return self._play(place.time, stop)

    def _play(self, time: int, stop: int, run_clock: bool = True) -> bool:
        """Play the market up to a time, taking checkpoints as they fall due."""
        state, checkpoints = self._state, self._checkpoints
        before = (state.work, state.exchange.time)
        while True:
            if self.rewindable and state.work >= checkpoints.due:
                checkpoints.take(state)
            arrived = state.play(time, min(stop, checkpoints.due) if self.rewindable else stop)
            if arrived or state.work >= stop:
                break
        if arrived and run_clock:
            state.run_clock(time)
        branch = self.history.branch
        branch.end = max(branch.end, state.exchange.time)
        self.version += before != (state.work, state.exchange.time)
        return arrived
