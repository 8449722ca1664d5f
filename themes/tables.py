"""Reads the small TOML files that people edit by hand: themes and the workstation's settings."""

import re
import tomllib
from collections.abc import Collection
from pathlib import Path
from typing import Any

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.files.text import read_text

Table = dict[str, Any]

_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")


def read_table(path: Path, version: int) -> Table:
    """The file's keys, in lower case. ``version`` is the newest format known. Raises InputError."""
    try:
        table = _lowered(tomllib.loads(read_text(path).replace("\N{NO-BREAK SPACE}", " ")))
    except tomllib.TOMLDecodeError as error:
        place = _PLACE.search(str(error))
        cause = _PLACE.sub("", str(error))
        cause = f'{cause[:1].lower()}{cause[1:]}; a line reads name = "value", with straight quotes'
        raise InputError(cause, str(path), int(place[1] or 0) if place else 0) from error
    except RecursionError as error:
        raise InputError("is nested too deeply", str(path)) from error
    found = table.pop("version", version)
    if type(found) is not int or found < 1:
        raise InputError(f"version must be a whole number, such as {version}", str(path))
    if found > version:
        raise InputError(f"has format version {found}, which needs a newer ladderlab", str(path))
    return table


def check_keys(table: Table, known: Collection[str], what: str, path: Path) -> None:
    """Raise InputError for a key that means nothing, so that a slip of the pen is not passed over."""
    for key in table:
        if key not in known:
            raise InputError(f"'{key}' is not a {what}{suggestion(key, known)}", str(path))


def _lowered(table: Table) -> Table:
    return {
        key.strip().lower(): _lowered(value) if isinstance(value, dict) else value
        for key, value in table.items()
    }
