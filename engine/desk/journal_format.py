"""The journal's format: JSON Lines, a header and then one change to history a line.

Acts are held as script text, so a journal lasts as long as the language does.
"""

import json
import os
from dataclasses import asdict
from typing import Any

from ladderlab.engine.desk.history import (
    Act,
    Bookmark,
    Change,
    Fork,
    Load,
    Place,
    Problem,
    Setup,
    Skip,
    Switch,
)
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.script.actions import Directive
from ladderlab.engine.script.statements import Action, Statement, parse_line
from ladderlab.engine.script.writer import action_text

VERSION = 1
HEADER = b'{"ladderlab-journal": %d}\n' % VERSION
FINISHED = b'{"finished": true}\n'
"""The last line of a session that was closed, as opposed to cut short."""

Record = dict[str, Any]


def check_header(line: bytes) -> None:
    """Raises InputError unless the line begins a journal that this release reads."""
    try:
        version = json.loads(line)["ladderlab-journal"]
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise InputError("is not a ladderlab journal") from error
    if version != VERSION:
        raise InputError(
            f"is in journal format {version}, and this release reads {VERSION}: update ladderlab"
        )


def encode(change: Change) -> bytes:
    record: Record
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
    return json.dumps(record).encode() + b"\n"


def decode(line: bytes) -> Change:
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
    raise ValueError("not a journal record")


def _action_record(action: Action) -> Record:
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


def _action(record: Record) -> Action:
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
