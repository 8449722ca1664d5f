"""Opens a host on its journal: a new one, or the one that an earlier run left."""

import time
from collections.abc import Callable, Sequence
from pathlib import Path
from secrets import token_hex
from typing import NamedTuple

from ladderlab.engine.desk.journal import SUFFIX, Journal
from ladderlab.engine.desk.resuming import resume
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.folders import data_folder
from ladderlab.engine.host.host import Host
from ladderlab.engine.host.keys import checked_seats, keys_path, new_keys, read_keys, write_keys
from ladderlab.engine.host.limits import Limits
from ladderlab.engine.market.hours import OPEN
from ladderlab.engine.model.commands import ME


class Opened(NamedTuple):
    host: Host
    journal: Path
    resumed: bool
    ports: dict[str, int]
    """Those of the last run, where its seats will be trying to reconnect."""

    def remember(self, ports: dict[str, int]) -> None:
        """Raises InputError."""
        write_keys(keys_path(self.journal), self.host.keys, {**self.ports, **ports})


def new_journal_path() -> Path:
    """Apart from people's own journals, so that ``ladderlab`` does not offer to resume it alone."""
    folder = data_folder() / "hosted"
    folder.mkdir(parents=True, exist_ok=True)
    return folder / f"{time.strftime('%Y%m%d-%H%M%S')}-{token_hex(2)}{SUFFIX}"


def at_the_bell(begin: Callable[[], Session]) -> Session:
    """As in the workstation, a recording of the small hours is played to the open, if it gets there."""
    session = begin()
    if session.recording and session.time < OPEN:
        session.seek(OPEN)
        if session.next_record() is None:
            session.close()
            return begin()
    return session


def open_host(
    journal: Path,
    seats: Sequence[str],
    begin: Callable[[], Session],
    limits: Limits | None = None,
    rewindable: bool = True,
) -> Opened:
    """Resume the journal, or if there is none start the session that ``begin`` opens. Raises InputError.

    A resumed market keeps its seats and their keys, and gains any of ``seats`` that it lacks. With no seat
    at all there is one, the host's own.
    """
    checked_seats(seats)
    resumed = journal.is_file() and journal.stat().st_size > 0
    stored = keys_path(journal)
    keys, ports = read_keys(stored) if resumed and stored.exists() else ({}, {})
    keys = new_keys([*keys, *(seat for seat in seats if seat not in keys)] or [ME]) | keys
    session = resume(journal, batched=True, rewindable=rewindable) if resumed else begin()
    try:
        if resumed:
            _check_resumed(session, journal)
        else:
            session.rewindable = rewindable
            Journal(session, journal, batched=True)
        write_keys(stored, keys, ports)
        return Opened(Host(session, keys, limits), journal, resumed, ports)
    except InputError:
        session.close()
        raise


def _check_resumed(session: Session, journal: Path) -> None:
    """Seats have been told what the journal holds, so a host cannot go on from anything else."""
    if session.drift:
        raise InputError(f"cannot be hosted again. {session.drift.text}", str(journal))
    if not session.journal or session.journal.path != journal:
        why = " ".join(session.remarks) or "It cannot be written to."
        raise InputError(f"cannot be hosted again as it is. {why}", str(journal))
    if len(session.history.branches) > 1:
        raise InputError("has been wound back and played another way, so it cannot be hosted", str(journal))
    session.go_to(session.history.branch.tip)
