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


def read_table(path: Path, version: int, as_written: Collection[str] = ()) -> Table:
    """The file's keys, in lower case but for those inside the tables ``as_written``.

    ``version`` is the newest format known. Raises InputError.
    """
    text = read_text(path).replace("\N{NO-BREAK SPACE}", " ")
    try:
        table = _lowered(tomllib.loads(text), as_written)
    except tomllib.TOMLDecodeError as error:
        place = _PLACE.search(str(error))
        cause = _PLACE.sub("", str(error))
        cause = f'{cause[:1].lower()}{cause[1:]}; a line reads name = "value", with straight quotes'
        raise InputError(cause, str(path), int(place[1] or 0) if place else 0) from error
    except RecursionError as error:
        raise InputError("is nested too deeply", str(path)) from error
    except ValueError as error:  # Python's limit on the digits of an integer
        raise InputError("holds a number that is far too long", str(path)) from error
    found = table.pop("version", version)
    if type(found) is not int or not 1 <= found < 10**6:
        raise InputError(f"version must be a whole number, such as {version}", str(path))
    if found > version:
        raise InputError(f"has format version {found}, which needs a newer ladderlab", str(path))
    return table


def check_keys(table: Table, known: Collection[str], what: str, path: Path) -> None:
    """Raise InputError for a key that means nothing, so that a slip of the pen is not passed over."""
    for key in table:
        if key not in known:
            raise InputError(f"'{key}' is not a {what}{suggestion(key, known)}", str(path))


def _lowered(table: Table, as_written: Collection[str] = ()) -> Table:
    lowered = {key.strip().lower(): value for key, value in table.items()}
    return {
        key: _lowered(value) if isinstance(value, dict) and key not in as_written else value
        for key, value in lowered.items()
    }
