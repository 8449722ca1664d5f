"""Reads whole scripts, with their includes and repeats written out."""

import os
import re
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.files.text import read_text
from ladderlab.engine.script.actions import End, Include, Repeat, UseRulebook
from ladderlab.engine.script.limits import MAX_DEPTH, MAX_STATEMENTS
from ladderlab.engine.script.quoting import SPACE
from ladderlab.engine.script.record import Recorded, Results, gathered
from ladderlab.engine.script.statements import STATEMENTS, Forms, Statement, is_action, parse_line

_WORDED_LINE = re.compile(f"^(?:(?!\n)[{SPACE}])*+[^#\n]", re.MULTILINE)


class Script(NamedTuple):
    statements: list[Statement]
    record: Results | None
    """What came of it when it was saved. That of an included script is left out, since more is played."""
    record_line: int


def read_script(path: Path, forms: Forms = STATEMENTS) -> list[Statement]:
    """The statements of a file, in playing order. Raises InputError."""
    return parse_script(read_text(path), str(path), forms)


def read_saved(path: Path) -> Script:
    """The same, with its record of results."""
    return _parse(read_text(path), str(path), STATEMENTS)


def parse_script(text: str, name: str = "<script>", forms: Forms = STATEMENTS) -> list[Statement]:
    """The statements of a text, in playing order. Files that it names are relative to ``name``'s folder."""
    return _parse(text, name, forms).statements


def _parse(text: str, name: str, forms: Forms) -> Script:
    reader = _Reader(forms, name)
    statements = reader.expand(text, name)
    _check_rulebook_comes_first(statements)
    record = gathered(reader.record.values()) if reader.record else None
    return Script(statements, record, min(reader.record, default=0))


class _Reader:
    def __init__(self, forms: Forms, name: str) -> None:
        self.record: dict[int, Recorded] = {}
        """By line."""
        self._forms = forms
        self._reading = [os.path.realpath(name)]
        # A file is read once, so that includes which fan out cannot multiply the work.
        self._included: dict[str, list[Statement]] = {}

    def expand(self, text: str, name: str) -> list[Statement]:
        statements: list[Statement] = []
        repeats: list[tuple[Statement, int, int]] = []
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        _check_length(text, name)
        for number, line in enumerate(text.split("\n"), 1):
            statement = parse_line(line, name, number, self._forms) if line else None
            if statement is None:
                continue
            match statement.action:
                case Repeat(times):
                    if len(repeats) == MAX_DEPTH:
                        raise _error(statement, f"repeats are nested more than {MAX_DEPTH} deep")
                    repeats.append((statement, times, len(statements)))
                case End():
                    if not repeats:
                        raise _error(statement, "this 'end' has no 'repeat' before it")
                    opening, times, begin = repeats.pop()
                    _check_size(opening, begin + (len(statements) - begin) * times)
                    statements[begin:] = statements[begin:] * times
                case Recorded():
                    if len(self._reading) == 1:
                        self.record[number] = statement.action
                case Include(path):
                    included = self._include(statement, path)
                    _check_size(statement, len(statements) + len(included))
                    statements += included
                case _:
                    _check_size(statement, len(statements) + 1)
                    statements.append(statement)
        if repeats:
            raise _error(repeats[-1][0], "this 'repeat' has no 'end'")
        return statements

    def _include(self, statement: Statement, path: Path) -> list[Statement]:
        text = None
        try:
            real = os.path.realpath(path)
            if real not in self._included:
                text = _read_included(path)
        except ValueError as error:
            if isinstance(error, InputError) and error.line:
                raise
            raise _error(statement, f"cannot include {error}") from error
        if real in self._reading:
            raise _error(statement, f"'{path.name}' would include itself, going round for ever")
        if len(self._reading) > MAX_DEPTH:
            raise _error(statement, f"includes are nested more than {MAX_DEPTH} deep")
        if text is not None:
            self._reading.append(real)
            self._included[real] = self.expand(text, str(path))
            self._reading.pop()
        return self._included[real]


def _read_included(path: Path) -> str:
    if not os.path.exists(path):
        near = suggestion(path.name, (other.name for other in _scripts_beside(path)))
        raise InputError(f"there is no such file{near}", str(path))
    if not os.path.isfile(path):  # a pipe or a device could keep us waiting for ever
        raise InputError("it is not a file", str(path))
    return read_text(path)


def _scripts_beside(path: Path) -> list[Path]:
    try:
        return list(path.parent.glob("*.lab"))
    except (OSError, ValueError):
        return []


def _check_length(text: str, name: str) -> None:
    """Counting lines is a hundred times as quick as reading them, so too many are refused at once."""
    if text.count("\n") < MAX_STATEMENTS:
        return
    if beyond := next(islice(_WORDED_LINE.finditer(text), MAX_STATEMENTS, None), None):
        line = text.count("\n", 0, beyond.start()) + 1
        raise InputError(f"the script has too many statements; the limit is {MAX_STATEMENTS:,}", name, line)


def _check_size(statement: Statement, size: int) -> None:
    if size > MAX_STATEMENTS:
        raise _error(
            statement, f"the script would come to {size:,} statements; the limit is {MAX_STATEMENTS:,}"
        )


def _check_rulebook_comes_first(statements: Iterable[Statement]) -> None:
    first: Statement | None = None
    for statement in statements:
        if first is None and is_action(statement.action):
            first = statement
        elif first and isinstance(statement.action, UseRulebook):
            where = f"line {first.line}" if first.file == statement.file else f"{first.file}:{first.line}"
            raise _error(statement, f"'rulebook' must come before any action: move it above {where}")


def _error(statement: Statement, cause: str) -> InputError:
    return InputError(cause, statement.file, statement.line)
