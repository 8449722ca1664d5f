"""Opens a journal again: plays it a slice at a time, and holds every branch to its record."""

import os
from collections.abc import Iterator
from pathlib import Path
from time import perf_counter

from ladderlab.engine.desk.drift import Difference, Drift, difference, fill_difference
from ladderlab.engine.desk.history import Branch, Place
from ladderlab.engine.desk.journal import Earlier, Journal, hold
from ladderlab.engine.desk.journal_format import HEADER, Reading
from ladderlab.engine.desk.journals import dismiss
from ladderlab.engine.desk.record import Played, Standing
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import MILLISECOND
from ladderlab.engine.model.commands import CommandError

_SLICE = 16
"""Records, acts or lines between looks at the wall clock."""
_ACT_LENGTH = 10 * MILLISECOND
"""The market time that an act counts for in the progress, which would stand still for a timeless script."""
_READING_SHARE = 0.05


class Replay:
    """Plays a journal that has been read to where it was left, and notes any drift on the session."""

    def __init__(self, path: Path, reading: Reading, rewindable: bool = True) -> None:
        """Raises InputError, as do `steps` and `finish`."""
        self._path, self._record, self._history = path, reading.record, reading.history
        try:
            self.session = Session.recall(reading.history, rewindable)
        except InputError as error:
            raise InputError(str(error), str(path)) from error
        if reading.damaged_line:
            self.session.remarks.append(
                f"Line {reading.damaged_line} of {path} is damaged. Only the work before it is opened."
            )
        self._drift: Drift | None = None
        self.played: list[Played] = []
        """What each branch gave, as far as anything could fill on it."""
        self._travelled = 0

    def finish(self) -> Session:
        for _ in self.steps():
            pass
        return self.session

    def steps(self) -> Iterator[float]:
        """How much is done, from 0 to 1, after each slice."""
        history = self._history
        home, place = history.branch, history.bookmark.place
        # The branch that was left comes last, so that the session ends on it, and its drift is the one told.
        tour = sorted(history.branches, key=lambda branch: branch is home)
        ends = [*((branch, branch.tip) for branch in tour), (home, place)]
        total = max(self._length(ends), 1)
        try:
            for _ in self._visit(tour, home, place):
                yield min(self._travelled / total, 1.0)
        except (InputError, CommandError) as error:
            self.session.close()
            raise InputError(str(error), str(self._path)) from error
        if self._drift:
            self.session.note_drift(self._drift)

    def _visit(self, tour: list[Branch], home: Branch, place: Place) -> Iterator[None]:
        session, record = self.session, self._record
        for branch in tour:
            self._turn_to(branch)
            if standing := record.furthest(branch.number):
                yield from self._play_while_fills_can_come(standing.place)
                if branch is home or not self._drift:
                    self._note(fill_difference(record.results(standing).fills, session.fills()), standing)
            yield from self._play_while_fills_can_come(branch.tip)
            if session.settled:
                self.played.append(Played(branch.number, session.place, session.results()))
        latest = record.latest
        if latest and latest.branch == home.number:
            yield from self._play_to(latest.place)
            found = difference(record.results(latest), session.results())
            if found and not (self._drift and self._drift.branch in (None, home.number)):
                self._note(found, latest)
        yield from self._play_to(place)

    def _turn_to(self, branch: Branch) -> None:
        """Unlike a switch of branch, this is no part of history."""
        if branch is not self._history.branch:
            self.session.leave_for(branch)
            self._history.branch = branch

    def _play_to(self, place: Place) -> Iterator[None]:
        arrived = False
        while not arrived:
            before = _distance(self.session.place)
            arrived = self.session.go_to(place, _SLICE)
            self._travelled += max(_distance(self.session.place) - before, 0)
            yield

    def _play_while_fills_can_come(self, place: Place) -> Iterator[None]:
        """Somebody may have looked hours ahead after the last order was done."""
        session = self.session
        for count, _ in enumerate(self._play_to(place)):
            yield
            if count % 16 == 0 and session.place.acts == place.acts and self._is_over():
                return

    def _is_over(self) -> bool:
        return self.session.settled and not self.session.is_working()

    def _note(self, found: Difference | None, standing: Standing) -> None:
        if found:
            branch = standing.branch if len(self._history.branches) > 1 else None
            self._drift = Drift(self._path, self._record.results(standing), *found, branch)

    def _length(self, ends: list[tuple[Branch, Place]]) -> int:
        """Of the whole tour: each branch from where it parts from the one before."""
        history, length = self._history, 0
        here, at = ends[0][0], Place(history.setup.start, 0)
        for branch, place in ends:
            at = min(at, here.parting(branch))
            length += max(_distance(place) - _distance(at), 0)
            here, at = branch, place
        return length


def _distance(place: Place) -> int:
    return place.time + place.acts * _ACT_LENGTH


class Resuming:
    """A session on its way back to where it was left. Until it arrives, its file is locked and untouched."""

    def __init__(self, path: Path, batched: bool = False, rewindable: bool = True) -> None:
        """Raises InputError."""
        self.fraction = 0.0
        """How much is done, from 0 to 1."""
        self._path, self._batched, self._rewindable = path, batched, rewindable
        self._writable = os.access(path, os.W_OK)
        self._file = hold(path, self._writable)
        self._replay: Replay | None = None
        self._steps = self._work()

    @property
    def session(self) -> Session:
        """Once `run` has returned True."""
        assert self._replay
        return self._replay.session

    def run(self, seconds: float = float("inf")) -> bool:
        """Go on for about that long; True when it has arrived. Raises InputError, with the file as it was."""
        deadline = perf_counter() + seconds
        try:
            for fraction in self._steps:
                self.fraction = fraction
                if perf_counter() >= deadline:
                    return False
        except (OSError, InputError) as error:
            self.cancel()
            if isinstance(error, InputError) and error.file:
                raise
            raise InputError(str(error), str(self._path)) from error
        self.fraction = 1.0
        return True

    def cancel(self) -> None:
        """Give up, before it has arrived."""
        self._file.close()
        if self._replay:
            self._replay.session.close()

    def _work(self) -> Iterator[float]:
        reading = Reading(self._file.read())
        while not reading.read(_SLICE):
            yield reading.fraction * _READING_SHARE
        self._replay = Replay(self._path, reading, self._rewindable)
        for fraction in self._replay.steps():
            yield _READING_SHARE + fraction * (1 - _READING_SHARE)
        self._go_on_journalling(reading)

    def _go_on_journalling(self, reading: Reading) -> None:
        assert self._replay
        session = self._replay.session
        # A damaged file may give up more by hand, and one that has drifted is the only record of its fills.
        apart = bool(reading.damaged_line or session.drift) or not self._writable
        untouched = apart or reading.header != HEADER
        if untouched and not reading.finished:
            dismiss(self._path)
        if apart:
            self._file.close()
        earlier = None if apart else Earlier(self._file, reading.size, reading.record, reading.header)
        Journal(
            session, batched=self._batched, earlier=earlier, reopened=untouched, played=self._replay.played
        )


def resume(path: Path, batched: bool = False, rewindable: bool = True) -> Session:
    """The session where it was left, with every branch, and journalling again.

    Raises InputError, and then the file is as it was.
    """
    resuming = Resuming(path, batched, rewindable)
    resuming.run()
    return resuming.session
