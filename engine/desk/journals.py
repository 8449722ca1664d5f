"""Lists the journals of earlier sessions, picks the one to offer, and clears away the long finished."""

import os
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from ladderlab.engine.desk.history import Act, History, Load
from ladderlab.engine.desk.journal import SUFFIX, hold, journal_folder
from ladderlab.engine.desk.journal_format import FINISHED, Reading, check_header, read_journal
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.folders import data_folder
from ladderlab.engine.files.locking import lock
from ladderlab.engine.files.safety import printable
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.commands import NewOrder
from ladderlab.engine.script.actions import Feed, Market

KEEP_NEWEST = 100
KEEP_FOR = timedelta(days=180)


class SavedSession(NamedTuple):
    path: Path
    when: datetime
    """When it was last written to."""
    finished: bool
    """False for one that was cut short and has not been dealt with, which is worth offering unasked."""

    @property
    def summary(self) -> str:
        """What it holds, in a line. It takes a reading of the whole journal."""
        try:
            return printable(_summary(Reading(read_journal(self.path)).finish().history))
        except InputError as error:
            return f"Cannot be opened: it {error.cause}"


class Offer(NamedTuple):
    saved: SavedSession | None
    """The newest session that was cut short and can be resumed."""
    notices: list[str]
    """Of the newer ones that cannot. Each is told of once."""


def saved_sessions() -> list[SavedSession]:
    """Newest first, leaving out those that a running copy is writing."""
    found = sorted(_journals(), key=lambda saved: (saved.when, saved.path), reverse=True)
    # A journal goes only when it was closed in good order, long ago, and many newer ones remain.
    stale = [old for old in found[KEEP_NEWEST:] if old.finished and datetime.now() - old.when > KEEP_FOR]
    for old in stale:
        with suppress(OSError, InputError):
            with hold(old.path) as file:
                check_header(file.readline())
            mark = _mark(old.path)
            old.path.unlink()  # once it is closed: Windows deletes no open file
            found.remove(old)
            mark.unlink(missing_ok=True)
    return found


def to_offer() -> Offer:
    notices: list[str] = []
    for saved in saved_sessions():
        if saved.finished:
            continue
        try:
            Reading(read_journal(saved.path))
        except InputError as error:
            notices.append(printable(f"The journal {saved.path} {error.cause}. It is left as it is."))
            dismiss(saved.path)
        else:
            return Offer(saved, notices)
    return Offer(None, notices)


def dismiss(path: Path) -> None:
    """Stop offering a session that was cut short. It stays as it is, in the list, and can be resumed."""
    with suppress(OSError):
        if path.parent.samefile(journal_folder()):
            mark = _mark(path)
            mark.parent.mkdir(exist_ok=True)
            mark.touch()


def _mark(path: Path) -> Path:
    """An empty file that stands for a journal at its present size, so that further work is offered anew."""
    return data_folder() / "offered" / f"{path.name}.{path.stat().st_size}"


def _journals() -> Iterator[SavedSession]:
    try:
        paths = [path for path in journal_folder().iterdir() if path.suffix == SUFFIX and path.is_file()]
    except OSError:
        return
    for path in paths:
        with suppress(OSError), path.open("rb") as file:
            status = os.fstat(file.fileno())
            if status.st_size and lock(file):
                file.seek(max(status.st_size - len(FINISHED), 0))
                finished = file.read() == FINISHED or _mark(path).exists()
                yield SavedSession(path, datetime.fromtimestamp(status.st_mtime), finished)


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
