"""Writes a session's history to the data folder as it happens, so that no acknowledged action is lost.

Each running copy has a file of its own and holds a lock on it. Lines are only ever added.
What a full disk refuses stays in memory and is written as soon as there is room.
"""

import os
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from ladderlab.engine.desk.history import Act, Change, is_opening
from ladderlab.engine.desk.journal_format import FINISHED, HEADER, encode
from ladderlab.engine.desk.locks import try_lock
from ladderlab.engine.desk.timeline import Timeline
from ladderlab.engine.files.folders import data_folder
from ladderlab.engine.files.text import describe

SUFFIX = ".journal"


def journal_folder() -> Path:
    return data_folder() / "journals"


class Journal:
    """Attaches itself to a session. Its file is made at the first act, so a mere look leaves none."""

    def __init__(self, session: Timeline, file: BinaryIO | None = None, size: int = 0) -> None:
        """``file`` is a locked journal whose first ``size`` bytes hold the session's history so far."""
        self.trouble: str | None = None
        """Why the latest work is not on disk, in a sentence for the person; None when it all is."""
        self._session = session
        self._file = file
        self._size = size
        self._taken = len(session.history.changes) if file else 0
        self._unwritten = bytearray(b"" if file else HEADER)
        self._worth_keeping = file is not None
        self._stale_tail = file is not None  # a torn line, or the mark of having finished
        session.journal = self
        self.write()

    @property
    def path(self) -> Path | None:
        return Path(self._file.name) if self._file else None

    def write(self, durably: bool = False) -> None:
        """Write what is new. That outlives the process, and with ``durably`` a power cut too."""
        changes = self._session.history.changes[self._taken :]
        self._taken += len(changes)
        self._unwritten += b"".join(map(encode, changes))
        self._worth_keeping = self._worth_keeping or any(map(_is_work, changes))
        if not self._worth_keeping or not (self._unwritten or self._stale_tail):
            return
        try:
            self._append(durably)
        except OSError as error:
            self.trouble = (
                f"Your latest work is not being saved: {describe(error)} ({journal_folder()}). "
                "What was saved before is safe. Saving catches up once that is put right; "
                "until then you can save a script elsewhere."
            )
        else:
            self.trouble = None

    def close(self) -> None:
        """Mark the session as finished, so that it is listed but not offered at the next start."""
        self._session.bookmark()
        self._unwritten += FINISHED
        self.write(durably=True)
        self._session.journal = None
        if self._file:
            with suppress(OSError):
                self._file.close()

    def _append(self, durably: bool) -> None:
        file = self._file = self._file or _create()
        if self._stale_tail:
            file.truncate(self._size)
            self._stale_tail = False
        file.seek(self._size)
        while self._unwritten:
            written = file.write(self._unwritten)
            self._size += written
            del self._unwritten[:written]
        if durably:
            os.fsync(file.fileno())


def _is_work(change: Change) -> bool:
    return isinstance(change, Act) and not is_opening(change)


def _create() -> BinaryIO:
    folder = journal_folder()
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{time.strftime('%Y%m%d-%H%M%S')}-{os.urandom(4).hex()}{SUFFIX}"
    return hold(path.open("xb", buffering=0)) or _create()


def hold(file: BinaryIO) -> BinaryIO | None:
    """The file, locked; or None, with the file closed, when a running copy has it."""
    for _ in range(10):
        if try_lock(file):
            return file
        time.sleep(0.02)  # another copy may only be looking through the journals
    file.close()
    return None
