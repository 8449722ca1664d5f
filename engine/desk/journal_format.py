"""The journal's format: JSON Lines, a header and then one change to history, or what came of it, a line.

Acts are held as script text, so a journal lasts as long as the language does.
"""

import json
import os
from dataclasses import asdict
from pathlib import Path
from typing import Any, Self, get_type_hints

from ladderlab.engine.desk.history import (
    Act,
    Bookmark,
    Change,
    Fork,
    History,
    Load,
    Memo,
    Place,
    Problem,
    Setup,
    Skip,
    Switch,
)
from ladderlab.engine.desk.record import Outcome, Record, Release
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import describe
from ladderlab.engine.model.terms import Side
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.script.actions import Directive
from ladderlab.engine.script.record import Balance, Fill
from ladderlab.engine.script.statements import Action, Statement, parse_line
from ladderlab.engine.script.writer import action_text

VERSION = 2
HEADER = b'{"ladderlab-journal": %d}\n' % VERSION
FINISHED = b'{"finished": true}\n'
"""The last line of a session that was closed, as opposed to cut short."""

Entry = Change | Release | Outcome
Fields = dict[str, Any]

_DAMAGE = (ValueError, LookupError, TypeError, RecursionError)
_FIELD_TYPES = {
    kind: [str if each is Side else each for each in get_type_hints(kind).values()]
    for kind in (Fill, Balance)
}


class Reading:
    """A journal's history and record, read a number of lines at a time."""

    def __init__(self, data: bytes) -> None:
        """Raises InputError, with no file's name, unless it begins as a journal of some work does."""
        self._lines = data.splitlines(keepends=True) or [b""]
        self.header = self._lines[0]
        check_header(self.header)
        try:
            setup = decode(self._lines[1]) if self._lines[1].endswith(b"\n") else None
        except _DAMAGE:
            setup = None
        if not isinstance(setup, Setup) or not History(setup).admits(setup):
            raise InputError("holds no work that can be read")
        self.history = History(setup)
        self.record = Record(self.history)
        self.size = len(self.header) + len(self._lines[1])
        """How many bytes are sound."""
        self.damaged_line: int | None = None
        """The first line that cannot be read, unless it is only a last one cut short."""
        self._read = 2
        self.finished = self._lines[-1].replace(b"\r", b"") == FINISHED
        if self.finished or not self._lines[-1].endswith(b"\n"):
            del self._lines[-1]

    @property
    def fraction(self) -> float:
        return self._read / len(self._lines)

    def read(self, count: int) -> bool:
        """True when there is no more to read."""
        for line in self._lines[self._read : self._read + count]:
            self._read += 1
            try:
                self._take(decode(line))
            except _DAMAGE:
                self.damaged_line = self._read
                del self._lines[self._read :]
                break
            self.size += len(line)
        return self._read >= len(self._lines)

    def finish(self) -> Self:
        self.read(len(self._lines))
        return self

    def _take(self, entry: Entry) -> None:
        if isinstance(entry, Release):
            self.record.release = entry.name
        elif isinstance(entry, Outcome) and self.record.admits(entry):
            self.record.add(entry)
        elif not isinstance(entry, Outcome) and self.history.admits(entry):
            self.history.apply(entry)
        else:
            raise ValueError("out of order")


def is_journal(path: Path) -> bool:
    """By how it begins, whatever its name."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return b'{"ladderlab-journal"' in file.read(24)
    except (OSError, ValueError):
        return False


def read_journal(path: Path) -> bytes:
    """Raises InputError."""
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {describe(error)}", str(path)) from error


def check_header(line: bytes) -> None:
    """Raises InputError unless the line begins a journal that this release reads."""
    try:
        version = json.loads(line)["ladderlab-journal"]
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise InputError("is not a ladderlab journal") from error
    if version not in range(1, VERSION + 1):
        raise InputError(
            f"is in journal format {version}, and this release reads up to {VERSION}: update ladderlab"
        )


def encode(change: Entry) -> bytes:
    record: Fields
    match change:
        case Act(time, action, scripted):
            record = {"time": time, **_action_record(action), "scripted": scripted}
        case Bookmark(place, end):
            record = {"place": place, "end": end}
        case Fork(place):
            record = {"fork": place}
        case Switch(number):
            record = {"branch": number}
        case Setup():
            record = change._asdict()
        case Memo(data):
            record = {"memo": data}
        case Release(name):
            record = {"release": name}
        case Outcome(branch, place, filled, fills, accounts):
            record = {"results": place, "filled": filled, "fills": fills, "accounts": accounts}
            record |= {"on": branch} if branch else {}
    return json.dumps(record).encode() + b"\n"


def decode(line: bytes) -> Entry:
    """Raises ValueError for a damaged line."""
    match json.loads(line):
        case {"time": int(time), "scripted": bool(scripted)} as record:
            return Act(time, _action(record), scripted)
        case {"place": [int(time), int(acts)], "end": int(end)}:
            return Bookmark(Place(time, acts), end)
        case {"fork": [int(time), int(acts)]}:
            return Fork(Place(time, acts))
        case {"branch": int(number)}:
            return Switch(number)
        case {"rulebook": str(rulebook), "seed": int(seed), "start": int(start)} if rulebook in RULEBOOKS:
            return Setup(rulebook, seed, start)
        case {"memo": dict(data)}:
            return Memo(data)
        case {"release": str(name)}:
            return Release(name)
        case {
            "results": [int(time), int(acts)],
            "filled": int(filled),
            "fills": fills,
            "accounts": accounts,
        } as it:
            branch = int(it["on"]) if "on" in it else None
            sided = (fill._replace(side=Side(fill.side)) for fill in _rows(Fill, fills))
            return Outcome(branch, Place(time, acts), filled, tuple(sided), _rows(Balance, accounts))
    raise ValueError("not a journal record")


def _rows(kind: type[Fill | Balance], rows: Any) -> tuple[Any, ...]:
    if any(list(map(type, row)) != _FIELD_TYPES[kind] for row in rows):
        raise ValueError("not a fill or an account")
    return tuple(map(kind._make, rows))


def _action_record(action: Action) -> Fields:
    match action:
        case Load(statements, symbol):
            # A repeated statement is written once.
            distinct = {id(statement): statement for statement in statements}
            numbers = {key: number for number, key in enumerate(distinct)}
            lines = [
                (each.file and os.path.abspath(each.file), each.line, each.text) for each in distinct.values()
            ]
            return {"script": lines, "order": [numbers[id(each)] for each in statements], "symbol": symbol}
        case Problem():
            return {"problem": asdict(action)}
        case Skip():
            return {"skip": True}
    return {"do": action_text(action)}


def _action(record: Fields) -> Action:
    match record:
        case {"do": str(text)} if statement := parse_line(text):
            return statement.action
        case {"script": list(lines), "order": list(order), "symbol": str(symbol)}:
            distinct = [_statement(*line) for line in lines]
            return Load(tuple(distinct[number] for number in order), symbol)
        case {"problem": {"cause": str(cause), "file": str(file), "line": int(line), "error": bool(error)}}:
            return Problem(cause, file, line, error)
        case {"skip": True}:
            return Skip()
    raise ValueError("not an act")


def _statement(file: str, line: int, text: str) -> Statement:
    """A statement that only a higher layer can read comes back as a place where the script stands still."""
    try:
        statement = parse_line(text, file, line)
    except InputError:
        statement = None
    return statement or Statement(Directive(), text, file, line)
