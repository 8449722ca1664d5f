"""What a user may tell of a recording that its files leave open. Scripts and commands share the names."""

import datetime
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.model.prices import ROUND_LOT

LOTS, SHARES = "lots", "shares"


class Hints(NamedTuple):
    sizes: str | None = None
    """`LOTS` or `SHARES`: the unit of a table's quote sizes."""
    zone: str | None = None
    """The time zone of a table's times, where they name none."""
    date: datetime.date | None = None
    """The day to play, or the day of a file that gives none."""
    lot: int | None = None
    """The round lot of every symbol played."""

    def words(self) -> list[str]:
        """As a ``feed`` statement gives them."""
        return [f"{name} {value}" for name, value in self._asdict().items() if value is not None]


NO_HINTS = Hints()


def _sizes(text: str) -> str:
    if text.lower() not in (LOTS, SHARES):
        raise InputError(f"sizes are in '{LOTS}' or '{SHARES}', not '{text[:40]}'")
    return text.lower()


def _zone(text: str) -> str:
    from zoneinfo import available_timezones  # slow to import, and seldom needed

    zones = {name.lower(): name for name in available_timezones()}
    if text.lower() not in zones:
        near = suggestion(text, zones.values())
        raise InputError(f"'{text[:40]}' is not a time zone, such as UTC or America/Chicago{near}")
    return zones[text.lower()]


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise InputError(f"'{text[:40]}' is not a date, such as 2026-04-01") from None


def _lot(text: str) -> int:
    if not re.fullmatch("[0-9]{1,3}", text) or not 1 <= int(text) <= ROUND_LOT:
        raise InputError(f"a round lot is 1 to {ROUND_LOT} shares, not '{text[:40]}'")
    return int(text)


class Hint(NamedTuple):
    value: str
    """How usage lines show it."""
    help: str
    read: Callable[[str], Any]
    """Raises InputError."""


HINTS = {
    "sizes": Hint("lots|shares", "the unit of a table's quote sizes", _sizes),
    "zone": Hint("ZONE", "the time zone of times that name none, such as UTC", _zone),
    "date": Hint("DATE", "the day to play, such as 2026-04-01", _date),
    "lot": Hint("N", "the shares in a round lot, where it is not 100", _lot),
}
