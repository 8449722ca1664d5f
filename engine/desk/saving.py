"""Writes a session as a script that plays to the identical event log, with a record of what came of it."""

import os
import re
from dataclasses import replace
from pathlib import Path

from ladderlab.engine.desk.history import Load, Problem, Skip
from ladderlab.engine.desk.journal_format import is_journal
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.files.text import encoding_of, read_text, write_text
from ladderlab.engine.model.commands import DEFAULT_SYMBOL, Declare
from ladderlab.engine.script.actions import At, Feed, Format, Say, Seed, UseRulebook, Wait
from ladderlab.engine.script.limits import FORMAT
from ladderlab.engine.script.record import record_lines
from ladderlab.engine.script.statements import Action, is_action
from ladderlab.engine.script.writer import action_text

_HEADING = "# Saved by ladderlab. Open it with `ladderlab FILE`, or print its log with `ladderlab run FILE`."
_RECORD_HEADING = "# What came of it. `ladderlab check FILE` says whether it still does."
_FORMAT_LINE = re.compile(r"^\s*format\s+([0-9]{1,9})\b", re.IGNORECASE | re.MULTILINE)


def save_script(session: Session, path: Path) -> None:
    """Save this branch as far as the present place. Raises InputError, leaving any old file whole."""
    _refuse_newer(path)
    refuse_recording(session, path)
    text = script_text(session, path.parent)
    _refuse_other_outcome(session, path, text)
    write_text(path, text)
    session.unsaved = False


def script_text(session: Session, folder: Path | None = None) -> str:
    """The script; a recording is named relative to ``folder``, where that keeps the two together."""
    session.settle()
    rulebook, seed, time = session.history.setup
    symbol, begun = DEFAULT_SYMBOL, False
    lines = []
    for act in session.history.branch.acts[: session.place.acts]:
        action = act.action
        if isinstance(action, Format | UseRulebook | At | Wait | Load | Skip):
            continue
        begun = begun or is_action(action)
        if isinstance(action, Seed) and not begun:
            seed = action.value
            continue
        if act.time != time:
            time = act.time
            lines.append(action_text(At(time)))
        if isinstance(action, Feed):
            lines += [f"# {printable(each)}" for each in session.recordings[action].assumptions]
        lines.append(action_text(_as_saved(action, folder), symbol))
        if isinstance(action, Declare | Feed):
            symbol = action.symbol if isinstance(action, Declare) else session.recordings[action].symbol
    if session.time != time:
        lines.append(action_text(At(session.time)))
    setup = map(action_text, (Format(FORMAT), UseRulebook(rulebook), Seed(seed), At(session.start)))
    return "\n".join(
        (_HEADING, *setup, "", *lines, "", _RECORD_HEADING, *record_lines(session.results()), "")
    )


def refuse_recording(session: Session, path: Path) -> None:
    """Raises InputError if writing there would destroy a file that the session is playing."""
    playing = session.recording.paths if session.recording else ()
    if os.path.exists(path) and any(os.path.exists(each) and path.samefile(each) for each in playing):
        raise InputError("is the recording being played: choose another name", str(path))


def _refuse_other_outcome(session: Session, path: Path, text: str) -> None:
    """A record is never replaced by what the same statements give today, and a journal never at all."""
    if not os.path.isfile(path):
        return
    if is_journal(path):
        raise InputError("is a journal: choose another name", str(path))
    try:
        played, record = _parts(read_text(path))
    except InputError:
        return  # it is no script
    playing, outcome = _parts(text)
    drifted = session.drift and os.path.exists(session.drift.file) and path.samefile(session.drift.file)
    if drifted or (record and played == playing and record[1:] != outcome[1:]):
        raise InputError("holds recorded results that differ from these: choose another name", str(path))


def _parts(text: str) -> tuple[list[str], list[str]]:
    """A saved script's statements, and its record, whose first line names the release."""
    lines = [line for line in text.split("\n") if line and not line.startswith("#")]
    played = [line for line in lines if not line.startswith("recorded ")]
    return played, lines[len(played) :]


def _as_saved(action: Action, folder: Path | None) -> Action:
    if isinstance(action, Problem):
        return Say(action.note)
    if isinstance(action, Feed) and folder is not None:
        return replace(action, paths=tuple(_relative(path, folder) for path in action.paths))
    return action


def _relative(path: Path, folder: Path) -> Path:
    """Relative, unless the two have nothing in common but the root or a drive."""
    # ".." is followed from where a linked folder really is.
    real_folder, real_path = folder.resolve(), path.parent.resolve() / path.name
    shared = [parent for parent in real_path.parents[:-1] if real_folder.is_relative_to(parent)]
    return Path(os.path.relpath(real_path, real_folder)) if shared else path


def _refuse_newer(path: Path) -> None:
    if not os.path.isfile(path):
        return
    try:
        with path.open("rb") as file:
            head = file.read(4096)
    except OSError:
        return  # writing says what is wrong
    version = _FORMAT_LINE.search(head.decode(encoding_of(head), "replace"))
    if version and int(version[1]) > FORMAT:
        raise InputError(f"is in format {version[1]}, from a later release: choose another name", str(path))
