"""The seats' keys. They have a file of their own beside the journal, which so holds no secret."""

import hmac
import json
import re
import secrets
from collections.abc import Iterable, Mapping
from pathlib import Path

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import read_text, write_text
from ladderlab.engine.host.limits import MAX_SEAT_NAME, MAX_SEATS

VERSION = 1
_NAME = re.compile(rf"[^\W_][\w-]{{0,{MAX_SEAT_NAME - 1}}}")


def checked_seats(names: Iterable[str]) -> list[str]:
    """Raises InputError."""
    seats: dict[str, str] = {}
    for name in names:
        if not _NAME.fullmatch(name):
            raise InputError(
                f"'{name[:60]}' cannot name a seat: use 1 to {MAX_SEAT_NAME} letters, digits, - and _, "
                "beginning with a letter or a digit"
            )
        if name.casefold() in seats:
            raise InputError(f"the seat {name} is named twice")
        seats[name.casefold()] = name
    if len(seats) > MAX_SEATS:
        raise InputError(f"{len(seats):,} seats are too many; the limit is {MAX_SEATS}")
    return list(seats.values())


def new_keys(seats: Iterable[str]) -> dict[str, str]:
    return {seat: secrets.token_hex(16) for seat in checked_seats(seats)}


def seat_for(key: str, keys: Mapping[str, str]) -> str | None:
    """Every key is compared, each in constant time, so the time taken says nothing of any."""
    offered = key.encode(errors="replace")
    matches = [seat for seat, own in keys.items() if hmac.compare_digest(offered, own.encode())]
    return matches[0] if matches else None


class KeyGuard:
    """Finds a key that was pasted into a text. Pieces are looked up by hash, so a near miss is no slower."""

    def __init__(self, keys: Iterable[str]) -> None:
        self._keys = {key.lower() for key in keys}
        self._lengths = set(map(len, self._keys))

    def finds(self, text: str) -> bool:
        text = text.lower()
        return any(
            text[start : start + length] in self._keys
            for length in self._lengths
            for start in range(len(text) - length + 1)
        )

    def check(self, *texts: str) -> None:
        """Raises InputError."""
        if any(map(self.finds, texts)):
            raise InputError("that holds a seat's key, which must stay secret, so nothing was done with it")


def keys_path(journal: Path) -> Path:
    return journal.with_name(f"{journal.name}.keys")


def read_keys(path: Path) -> tuple[dict[str, str], dict[str, int]]:
    """The keys by seat, and the ports that were last listened on. Raises InputError."""
    text = read_text(path)
    fault = ""
    try:
        record = json.loads(text)
    except json.JSONDecodeError as error:
        record, fault = None, f" (line {error.lineno} is not JSON)"
    except (ValueError, RecursionError):
        record = None
    match record:
        case {"ladderlab-keys": int(version)} if version > VERSION:
            raise InputError(f"is in keys format {version}, and this release reads {VERSION}", str(path))
        case {"ladderlab-keys": int(), "keys": dict(keys), "ports": dict(ports)} if all(
            isinstance(key, str) and key.isascii() and len(key) >= 16 for key in keys.values()
        ) and all(isinstance(port, int) and 0 <= port < 65_536 for port in ports.values()):
            return {seat: keys[seat] for seat in checked_seats(keys)}, ports
        case dict():
            fault = " (it needs a whole-number format and ports, and keys of 16 characters or more)"
    advice = "mend it, or delete it and give --seats again for new keys"
    raise InputError(f"is not a file of seats' keys{fault}; {advice}", str(path))


def write_keys(path: Path, keys: Mapping[str, str], ports: Mapping[str, int]) -> None:
    """In one step, and readable by its owner alone from the first byte. Raises InputError."""
    record = {"ladderlab-keys": VERSION, "keys": keys, "ports": ports}
    write_text(path, json.dumps(record) + "\n", private=True)
