"""Opens a script or a journal to report on it, and never writes to it."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from ladderlab.engine.desk.journal_format import Reading, is_journal, read_journal
from ladderlab.engine.desk.opening import open_script
from ladderlab.engine.desk.resuming import Replay
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.script.reader import read_saved
from ladderlab.engine.script.record import Results


class Report(NamedTuple):
    results: Results
    recorded: bool
    """Whether they are the file's own record, and not what playing it gave."""
    session: Session | None
    """Played to the same place. None when only the record can be read, as when a recording has gone."""
    notices: list[str]


@contextmanager
def reported(path: Path, branch: int | None = None) -> Iterator[Report]:
    """A script to its end; a journal where it would resume, or a ``branch``'s end. Raises InputError."""
    if branch is not None and not is_journal(path):
        raise InputError("has no branches: only a journal has", str(path))
    report = _of_journal(path, branch) if is_journal(path) else _of_script(path)
    if report.session is None:
        yield report
    else:
        with closing(report.session):
            yield report


def replayed(path: Path) -> Session:
    """A journal's session where it would resume, with no journal of its own. Raises InputError."""
    return Replay(path, _read(path)).finish()


def _read(path: Path) -> Reading:
    try:
        return Reading(read_journal(path)).finish()
    except InputError as error:
        raise InputError(error.cause, str(path)) from error


def _of_script(path: Path) -> Report:
    try:
        session = open_script(path)
    except InputError as error:
        try:
            record = read_saved(path).record
        except InputError:
            record = None
        return _unplayable(record, error)
    while session.play_act():
        pass
    session.settle()
    record = session.record.results if session.record else None
    errors = [InputError(each.cause, each.file, each.line) for each in session.problems if each.error]
    if session.recording and session.recording.error:
        errors.append(session.recording.error)
    if errors:
        session.close()
        return _unplayable(record, errors[0])
    return Report(record or session.results(), record is not None, session, _notices(session))


def _of_journal(path: Path, number: int | None) -> Report:
    reading = _read(path)
    history, record = reading.history, reading.record
    if number is None:
        standing, wanted = record.latest, (history.branch.number, history.bookmark.place)
    elif 1 <= number <= len(history.branches):
        standing, wanted = record.furthest(number), (number, history.branches[number - 1].tip)
    else:
        raise InputError(f"has no branch {number}; the last is {len(history.branches)}", str(path))
    recorded = standing and record.results(standing)
    try:
        session = Replay(path, reading).finish()
    except InputError as error:
        return _unplayable(recorded, error)
    if number is not None:
        session.switch_branch(number)
    # A crash may cut a record short of the last action. If it agrees so far, the replay supplies the rest.
    if standing and recorded and (standing[:2] == wanted or session.drift):
        return Report(recorded, True, session, _notices(session))
    return Report(session.results(), False, session, _notices(session))


def _notices(session: Session) -> list[str]:
    """A drift is told without the advice to ask for this very report."""
    drift = session.drift
    shorter = {drift.text: f"This is the record. {InputError(drift.cause, str(drift.file))}"} if drift else {}
    return [shorter.get(notice, notice) for notice in session.notices()]


def _unplayable(record: Results | None, error: InputError) -> Report:
    if record is None:
        raise error
    return Report(record, True, None, [f"This is its record. It cannot be played again: {error}"])
