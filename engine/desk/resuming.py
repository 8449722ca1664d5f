"""Lists the journals of earlier sessions, opens one again, and clears away the long finished."""

import os
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import BinaryIO, NamedTuple

from ladderlab.engine.desk.history import Act, History, Load, Setup
from ladderlab.engine.desk.journal import SUFFIX, Journal, hold, journal_folder
from ladderlab.engine.desk.journal_format import FINISHED, check_header, decode
from ladderlab.engine.desk.locks import try_lock
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.files.text import describe
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.commands import CommandError, NewOrder
from ladderlab.engine.script.actions import Feed, Market

KEEP_NEWEST = 100
KEEP_FOR = timedelta(days=180)


class SavedSession(NamedTuple):
    path: Path
    when: datetime
    """When it was last written to."""
    finished: bool
    """False for one that was cut short, which is worth offering unasked."""

    @property
    def summary(self) -> str:
        """What it holds, in a line. It takes a reading of the whole journal."""
        try:
            with self.path.open("rb") as file:
                return printable(_summary(_read(file).history))
        except OSError as error:
            return f"Cannot be read: {describe(error)}"
        except InputError as error:
            return f"Cannot be opened: it {error.cause}"


class _Reading(NamedTuple):
    history: History
    size: int
    """How many bytes are sound."""
    damaged_line: int | None
    """The first line that cannot be read, unless it is only a last one cut short."""


def saved_sessions() -> list[SavedSession]:
    """Newest first, leaving out those that a running copy is writing."""
    found = sorted(_journals(), key=lambda saved: (saved.when, saved.path), reverse=True)
    # A journal goes only when it was closed in good order, long ago, and many newer ones remain.
    stale = [old for old in found[KEEP_NEWEST:] if old.finished and datetime.now() - old.when > KEEP_FOR]
    for old in stale:
        with suppress(OSError, InputError), _open(old.path) as file:
            check_header(file.readline())
            old.path.unlink()
            found.remove(old)
    return found


def resume(path: Path) -> Session:
    """The session where it was left, with every branch, and journalling to the same file again.

    Raises InputError, and then the file is as it was.
    """
    file = _open(path)
    try:
        reading = _read(file)
        session = Session.recall(reading.history)
        if reading.damaged_line:
            # The file stays as it is, since more might be saved from it by hand.
            file.close()
            Journal(session)
            session.remarks.append(
                f"Line {reading.damaged_line} of {path} is damaged. The work before it has been resumed."
            )
        else:
            Journal(session, file, reading.size)
    except (OSError, InputError, CommandError) as error:
        file.close()
        raise InputError(str(error), str(path)) from error
    return session


def dismiss(path: Path) -> None:
    """Stop offering a session that was cut short. It stays in the list, and can still be resumed."""
    with suppress(OSError, InputError), _open(path) as file:
        reading = _read(file)
        if not reading.damaged_line:
            file.truncate(reading.size)
        file.seek(0, os.SEEK_END)
        file.write(FINISHED)


def _journals() -> Iterator[SavedSession]:
    try:
        paths = [path for path in journal_folder().iterdir() if path.suffix == SUFFIX and path.is_file()]
    except OSError:
        return
    for path in paths:
        with suppress(OSError), path.open("rb") as file:
            status = os.fstat(file.fileno())
            if status.st_size and try_lock(file, shared=True):
                file.seek(max(status.st_size - len(FINISHED), 0))
                yield SavedSession(path, datetime.fromtimestamp(status.st_mtime), file.read() == FINISHED)


def _open(path: Path) -> BinaryIO:
    try:
        file = hold(path.open("r+b", buffering=0))
    except OSError as error:
        raise InputError(f"cannot be opened: {describe(error)}", str(path)) from error
    if file is None:
        raise InputError("is in use by another running copy of ladderlab", str(path))
    return file


def _read(file: BinaryIO) -> _Reading:
    header, *lines = file.read().splitlines(keepends=True) or [b""]
    check_header(header)
    history, size, damaged = None, len(header), None
    for number, line in enumerate(lines, 2):
        if not line.endswith(b"\n") or (line == FINISHED and number > len(lines)):
            break
        try:
            history = _with_change(history, line)
        except (ValueError, LookupError, TypeError, RecursionError):
            damaged = number
            break
        size += len(line)
    if history is None:
        raise InputError("holds no work")
    return _Reading(history, size, damaged)


def _with_change(history: History | None, line: bytes) -> History:
    change = decode(line)
    if history is None:
        if not isinstance(change, Setup):
            raise ValueError("no setup")
        return History(change)
    if not history.admits(change):
        raise ValueError("out of order")
    history.apply(change)
    return history


def _summary(history: History) -> str:
    actions = [change.action for change in history.changes if isinstance(change, Act)]
    orders = sum(isinstance(action, NewOrder) for action in actions)
    parts = [
        history.setup.rulebook,
        next(filter(None, map(_subject, actions)), ""),
        f"{orders:,} order{'' if orders == 1 else 's'}",
        f"{len(history.branches)} branches" if len(history.branches) > 1 else "",
        f"at {format_time(history.bookmark.place.time, 0)}",
    ]
    return ", ".join(filter(None, parts))


def _subject(action: object) -> str:
    match action:
        case Feed(paths):
            return paths[0].name
        case Market(str(preset)):
            return f"{preset} market"
        case Load(statements) if statements:
            return Path(statements[0].file).name
    return ""
