"""Writes a session's history and results as they happen, so that no acknowledged action is lost.

Each running copy has a file of its own and holds a lock on it. Lines are only ever added.
What a full disk refuses stays in memory and is written as soon as there is room.
"""

import os
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from ladderlab.engine.desk.history import Act, Change, Place, is_opening
from ladderlab.engine.desk.journal_format import FINISHED, HEADER, encode
from ladderlab.engine.desk.record import Outcome, Played, Record, Release
from ladderlab.engine.desk.timeline import Timeline
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.folders import data_folder
from ladderlab.engine.files.locking import lock
from ladderlab.engine.files.release import release
from ladderlab.engine.files.text import describe, opener
from ladderlab.engine.model.clock import SECOND

SUFFIX = ".journal"

_BATCHED_TIME, _BATCHED_ACTS = 5 * SECOND, 500
"""How far a batched journal's record may lag its acts, since valuing a class's accounts is slow."""
_PATIENCE = 0.2
"""Seconds to wait for a lock, since another copy may only be looking through the journals."""


def journal_folder() -> Path:
    return data_folder() / "journals"


class Earlier(NamedTuple):
    """A locked journal whose first ``size`` bytes hold the session's history so far."""

    file: BinaryIO
    size: int
    record: Record
    header: bytes


class Journal:
    """Attaches itself to a session. Its file is made at the first act, so a mere look leaves none."""

    def __init__(
        self,
        session: Timeline,
        path: Path | None = None,
        batched: bool = False,
        *,
        earlier: Earlier | None = None,
        reopened: bool = False,
        played: Sequence[Played] = (),
    ) -> None:
        """A ``path`` is made at once, and raises InputError if it cannot be or if it holds anything.

        For a ``reopened`` session nothing is written until somebody acts in it or plays it further.
        What its branches gave when they were ``played`` is then recorded too, where the record lacks it.
        """
        self.trouble: str | None = None
        """Why the latest work is not on disk, in a sentence for the person; None when it all is."""
        self.batched = batched
        """Whether the session leaves it to another to call `write`."""
        self._session, history = session, session.history
        self._file = earlier.file if earlier else _claim(path) if path else None
        self._size = earlier.size if earlier else 0
        self._header = earlier.header if earlier else HEADER
        self._record = earlier.record if earlier else Record(history)
        self._unwritten = bytearray(b"" if earlier else HEADER)
        self._taken = len(history.changes) if earlier else 0
        self._seen = len(history.changes) if reopened else 0
        self._ends = [branch.end for branch in history.branches] if reopened else []
        self._worth_keeping = self._file is not None and not reopened
        self._stale_tail = earlier is not None  # a torn line, or the mark of having finished
        self._played = played
        self._unsynced = False
        self._failure = ""
        session.journal = self
        self.write(durably=path is not None)

    @property
    def path(self) -> Path | None:
        return Path(self._file.name) if self._file else None

    def write(self, durably: bool = False) -> None:
        """Write what is new. That outlives the process, and with ``durably`` a power cut too."""
        if self._has_work():
            self._take()
            self._flush(durably)

    def close(self) -> str | None:
        """Mark the session as finished, so that it is listed but not offered at the next start.

        Returns what to tell the person if some of the work could not be written.
        """
        self.batched = False
        self._session.bookmark()
        self.write(durably=True)
        lost = self.trouble and self._loss()
        if self._worth_keeping and not lost:
            self._unwritten += FINISHED
            self._flush(durably=True)
        self._session.journal = None
        if self._file:
            with suppress(OSError):
                self._file.close()
        return lost

    def _has_work(self) -> bool:
        if not self._worth_keeping:
            history = self._session.history
            new, self._seen = history.changes[self._seen :], len(history.changes)
            further = any(branch.end > end for branch, end in zip(history.branches, self._ends, strict=False))
            self._worth_keeping = further or any(map(_is_work, new))
        return self._worth_keeping

    def _take(self) -> None:
        """Put the new changes in line to be written, and after them what came of them."""
        session, record = self._session, self._record
        history, place = session.history, session.place
        if place != history.bookmark.place:
            history.mark(place)
        self._unwritten += b"".join(map(encode, history.changes[self._taken :]))
        self._taken = len(history.changes)
        if not history.begun:  # the start may yet change
            return
        for number, end, results in self._played:
            if (known := record.furthest(number)) is None or known.place < end:
                self._add(record.outcome(end, results.fills, len(results.fills), results.accounts, on=number))
        self._played = ()
        fills = session.log.fills
        # In the middle of a moment there is no place to give the results.
        if session.settled and self._is_due(place):
            self._add(record.outcome(place, fills.items, fills.count, session.balances()))

    def _is_due(self, place: Place) -> bool:
        latest = self._record.latest
        if latest is None or latest.branch != self._session.history.branch.number:
            return True
        time, acts = (abs(now - then) for now, then in zip(place, latest.place, strict=True))
        return time >= _BATCHED_TIME or acts >= _BATCHED_ACTS if self.batched else bool(time or acts)

    def _add(self, outcome: Outcome) -> None:
        if self._record.release != release():
            self._record.release = release()
            self._unwritten += encode(Release(release()))
        self._record.add(outcome)
        self._unwritten += encode(outcome)

    def _flush(self, durably: bool) -> None:
        try:
            self._append(durably or self.trouble is not None)
        except OSError as error:
            self._failure = f"{describe(error)} ({self.path.parent if self.path else journal_folder()})"
            self.trouble = (
                f"Your latest work is not being saved: {self._failure}. "
                "What was saved before is safe. Saving catches up once that is put right; "
                "until then you can save a script elsewhere."
            )
        else:
            self.trouble = None

    def _append(self, durably: bool) -> None:
        file = self._file = self._file or _create()
        if self._header != HEADER:  # an earlier format's lines all belong to this one too
            file.seek(0)
            file.write(HEADER[:-1].ljust(len(self._header) - 1))
            os.fsync(file.fileno())
            self._header = HEADER
        if self._stale_tail:
            file.truncate(self._size)
            self._stale_tail = False
        file.seek(self._size)
        while self._unwritten:
            self._unsynced = True
            written = file.write(self._unwritten)
            self._size += written
            del self._unwritten[:written]
        if durably and self._unsynced:
            os.fsync(file.fileno())
            self._unsynced = False

    def _loss(self) -> str:
        count = self._unwritten.count(b'"scripted": ')
        what = "last action was" if count == 1 else f"last {count:,} actions were" if count else "place was"
        kept = " What came before is safe." if self._size > len(HEADER) else ""
        return f"Your {what} not saved: {self._failure}.{kept}"


def _is_work(change: Change) -> bool:
    return isinstance(change, Act) and not is_opening(change)


def _create() -> BinaryIO:
    folder = journal_folder()
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{time.strftime('%Y%m%d-%H%M%S')}-{os.urandom(4).hex()}{SUFFIX}"
    file = path.open("xb", buffering=0)
    lock(file, _PATIENCE)
    return file


def _claim(path: Path) -> BinaryIO:
    try:
        os.close(opener(private=True)(str(path), os.O_CREAT | os.O_RDWR))
    except OSError as error:
        raise InputError(f"cannot be made: {describe(error)}", str(path)) from error
    file = hold(path)
    if file.read(1):
        file.close()
        raise InputError("exists already, and a new journal would destroy it", str(path))
    return file


def hold(path: Path, writing: bool = True) -> BinaryIO:
    """The file, open and locked. Raises InputError."""
    try:
        file = path.open("r+b", buffering=0) if writing else path.open("rb", buffering=0)
    except OSError as error:
        raise InputError(f"cannot be opened: {describe(error)}", str(path)) from error
    if not lock(file, _PATIENCE):
        file.close()
        raise InputError("is in use by another running copy of ladderlab", str(path))
    return file
