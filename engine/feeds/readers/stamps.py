"""Reads the time stamps of recordings as a day and a time of day, Eastern Time.

Every function raises ValueError, naming the value and the cause.
"""

import re
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from ladderlab.engine.feeds.readers.figures import Figures, shown
from ladderlab.engine.model.clock import DAY, MINUTE, SECOND, time_of_day

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_EARLIEST = 10**17  # nanoseconds by 1973: anything smaller is in some other unit
_LATEST = 5 * 10**18
_CLOCK = re.compile(r"([0-9]{1,2}:[0-9]{2}:[0-9]{2})(?:[.,]([0-9]{1,12}))?")
_DATED = re.compile(rf"([0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}})[T ]{_CLOCK.pattern} ?(Z|UTC|[+-][0-9:]{{2,5}})?")
_PACKED = re.compile(r"([0-9]{1,2})([0-9]{2})([0-9]{2})((?:[0-9]{3}){0,3})(?:\.([0-9]*))?")

Stamp = tuple[date, int]

_whole_seconds = lru_cache(4096)(time_of_day)


def _nanos(decimals: str | None) -> int:
    return int(decimals[:9].ljust(9, "0")) if decimals else 0


def after_midnight(cell: str, figures: Figures) -> int:
    """Seconds after midnight, as in ``34200.004241176``."""
    seconds, _, decimals = cell.partition(".")
    if len(seconds) == 5 and decimals and (seconds + decimals).isdecimal():
        time = int(seconds) * SECOND + _nanos(decimals)
    else:
        time = int(figures.decimal(cell, "the time") * SECOND)
    if not 0 <= time < DAY:
        raise ValueError(f"the time {shown(cell)} is not a number of seconds after midnight")
    return time


def local(cell: str, figures: Figures) -> tuple[date | None, int]:
    """A time as TAQ files give it: ``9:30:00.115``, ``093000115000000``, seconds, or with its date."""
    text = cell.strip()
    if match := _CLOCK.fullmatch(text):
        return None, _whole_seconds(match[1]) + _nanos(match[2])
    if match := _DATED.fullmatch(text):
        return _dated(match, "")
    if len(text.partition(".")[0]) > 5 and (match := _PACKED.fullmatch(text)):
        return None, _whole_seconds(":".join(match.group(1, 2, 3))) + _nanos(match[4] or match[5])
    try:
        return None, after_midnight(text, figures)
    except ValueError:
        raise ValueError(f"the time {shown(cell)} is not a time of day, such as 09:30:01.250") from None


def universal(cell: str, figures: Figures) -> Stamp:
    """A date and time that is in UTC unless it says otherwise, or nanoseconds since 1970."""
    if match := _DATED.fullmatch(cell.strip()):
        return _dated(match, "Z")
    nanos = 0 if re.search("[:/]", cell) else figures.exact(cell, "the time")
    if not _EARLIEST < nanos < _LATEST:
        raise ValueError(
            f"the time {shown(cell)} is neither like 2025-07-17T13:30:00.25Z nor nanoseconds since 1970"
        )
    return _eastern(nanos)


def _dated(match: re.Match[str], default_zone: str) -> Stamp:
    time = _whole_seconds(match[2]) + _nanos(match[3])
    zone = match[4] or default_zone
    try:
        if not zone:
            return date.fromisoformat(match[1]), time
        return _eastern(_midnight(match[1], zone) + time)
    except (ValueError, OverflowError):
        raise ValueError(f"the time {shown(match[0])} is not a real date") from None


@lru_cache(16)
def _midnight(day: str, zone: str) -> int:
    """In nanoseconds since 1970."""
    midnight = datetime.fromisoformat(f"{day}T00:00:00{zone.replace('UTC', 'Z')}")
    return (midnight - _EPOCH) // timedelta(seconds=1) * SECOND


def _eastern(nanos: int) -> Stamp:
    minutes, rest = divmod(nanos, MINUTE)
    day, time = _eastern_minute(minutes)
    return day, time + rest


@lru_cache(16)
def _eastern_minute(minutes: int) -> Stamp:
    there = (_EPOCH + timedelta(minutes=minutes)).astimezone(ZoneInfo("America/New_York"))
    return there.date(), (there.hour * 60 + there.minute) * MINUTE
