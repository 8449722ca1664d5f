"""Reads the time stamps of recordings as a day and a time of day, Eastern Time.

Every function raises ValueError, naming the value and the cause.
"""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from ladderlab.engine.feeds.readers.figures import Figures, shown
from ladderlab.engine.model.clock import DAY, HOUR, MINUTE, SECOND, time_of_day

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_NEW_YORK = "America/New_York"
_EARLIEST = 10**17  # nanoseconds by 1973: anything smaller is in some other unit
_LATEST = 5 * 10**18
_CLOCK = re.compile(r"([0-9]{1,2}:[0-9]{2}:[0-9]{2})(?:[.,]([0-9]{1,12}))?(?: ?([AP]M))?")
_DATED = re.compile(
    rf"([0-9]{{8}}|[0-9]{{1,4}}[-/.][0-9]{{1,2}}[-/.][0-9]{{1,4}})[TD -] ?{_CLOCK.pattern}"
    r" ?(Z|UTC|[+-][0-9:]{2,5})?"
)
_PACKED = re.compile(r"([0-9]{1,2})([0-9]{2})([0-9]{2})((?:[0-9]{3}){0,3})(?:\.([0-9]*))?")
# Seconds to nanoseconds since 1970. No packed time of day has 10, 13, 16 or 19 digits.
_SINCE_1970 = re.compile(r"([0-9]{10})((?:[0-9]{3}){0,3})(?:[.,]([0-9]*))?")
_DATE_FORMS = ("%Y%m%d", "%Y-%m-%d", "%m-%d-%Y", "%d-%m-%Y", "%m-%d-%y", "%d-%m-%y", "%d%b%Y", "%d-%b-%Y")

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
    """A time as tables give it: ``9:30:00.115``, ``093000115000000``, seconds, with its date, or since 1970.

    One that does not say its zone is left as it is.
    """
    text = cell.strip()
    if match := _CLOCK.fullmatch(text):
        return None, _clock(*match.groups())
    if match := _SINCE_1970.fullmatch(text):
        return since_1970(int(match[1]) * SECOND + _nanos(match[2] + (match[3] or "")))
    if match := _DATED.fullmatch(text):
        return _dated(match, "")
    if len(text.partition(".")[0]) > 5 and (match := _PACKED.fullmatch(text)):
        return None, _whole_seconds(":".join(match.group(1, 2, 3))) + _nanos(match[4] or match[5])
    with suppress(ValueError):
        return None, after_midnight(text, figures)
    if re.fullmatch(r"[0-9]{1,3}(?:\W[0-9]{3}){3,6}", text):  # with a spreadsheet's thousands separators
        return local(re.sub(r"\W", "", text), figures)
    if re.fullmatch(r"[0-9][.,][0-9]+[eE]\+?(09|9|1[0-9])|[0-5][0-9]:[0-5][0-9][.,][0-9]", text):
        raise ValueError(f"the time {shown(cell)} has been shortened by a spreadsheet; use the original file")
    raise ValueError(f"the time {shown(cell)} is not a time of day, such as 09:30:01.250")


def has_date(cell: str) -> bool:
    return bool(_DATED.fullmatch(cell.strip()))


def days_in(cell: str, figures: Figures) -> tuple[date, ...]:
    """Every day that a time stamp could be on; none if it gives only a time of day."""
    dated, day = _DATED.fullmatch(cell.strip()), local(cell, figures)[0]
    return dates(dated[1]) if dated and not dated[5] else (day,) if day else ()


def counts_from_1970(cell: str) -> bool:
    return bool(_SINCE_1970.fullmatch(cell.strip()))


def in_utc(day: date, time: int) -> Stamp:
    """What clocks on UTC show at a time in New York."""
    minutes, rest = divmod(time, MINUTE)
    days, time = divmod(_minute_in(day, minutes, _NEW_YORK) + rest, DAY)
    return _EPOCH.date() + timedelta(days), time


def has_zone(cell: str) -> bool:
    dated = _DATED.fullmatch(cell.strip())
    return bool(dated[5] if dated else _SINCE_1970.fullmatch(cell.strip()))


def universal(cell: str, figures: Figures) -> Stamp:
    """A date and time that is in UTC unless it says otherwise, or nanoseconds since 1970."""
    if not cell.isdigit() and (match := _DATED.fullmatch(cell.strip())):
        return _dated(match, "Z")
    nanos = 0 if ":" in cell or "/" in cell else figures.exact(cell, "the time")
    if not _EARLIEST < nanos < _LATEST:
        raise ValueError(
            f"the time {shown(cell)} is neither like 2025-07-17T13:30:00.25Z nor nanoseconds since 1970"
        )
    return _eastern(nanos)


def since_1970(nanos: int) -> Stamp:
    if not _EARLIEST < nanos < _LATEST:
        raise ValueError("a time stamp is not between the years 1973 and 2128")
    return _eastern(nanos)


def from_zone(day: date, time: int, zone: str) -> Stamp:
    minutes, rest = divmod(time, MINUTE)
    return _eastern(_minute_in(day, minutes, zone) + rest)


@lru_cache(64)
def dates(text: str) -> tuple[date, ...]:
    """Every day that the text could mean, month first before day first."""
    text = re.sub("[/.]", "-", re.sub(r"(?<=[0-9]{8})[.,]0$|[ T]00:00.*", "", text.strip()))
    found = []
    for form in _DATE_FORMS:
        with suppress(ValueError):
            found.append(datetime.strptime(text, form).date())
    return tuple(dict.fromkeys(day for day in found if 1973 < day.year < 2128))


def date_in_name(name: str) -> date | None:
    """Daily TAQ gives its day nowhere else."""
    found = re.findall(r"(?<![0-9])(?:20[0-9]{6}|20[0-9]{2}-[0-9]{2}-[0-9]{2})(?![0-9])", name)
    return next((day for text in found for day in dates(text)), None)


def _clock(seconds: str, decimals: str | None, half: str | None) -> int:
    time = _whole_seconds(seconds) + _nanos(decimals)
    return time % (12 * HOUR) + 12 * HOUR * (half == "PM") if half else time


def _dated(match: re.Match[str], default_zone: str) -> Stamp:
    time, zone, days = _clock(*match.group(2, 3, 4)), match[5] or default_zone, dates(match[1])
    if len(days) > 1 and zone:
        raise ValueError(
            f"the date {shown(match[1])} could have its day or its month first; write it as 2024-03-05"
        )
    with suppress(ValueError, OverflowError, IndexError):
        return _eastern(_midnight(days[0], zone) + time) if zone else (days[0], time)
    raise ValueError(f"the time {shown(match[0])} is not a real date")


@lru_cache(16)
def _minute_in(day: date, minutes: int, zone: str) -> int:
    """In nanoseconds since 1970."""
    there = datetime(day.year, day.month, day.day, *divmod(minutes, 60), tzinfo=ZoneInfo(zone))
    return (there - _EPOCH) // timedelta(seconds=1) * SECOND


@lru_cache(16)
def _midnight(day: date, zone: str) -> int:
    """In nanoseconds since 1970."""
    midnight = datetime.fromisoformat(f"{day}T00:00:00{zone.replace('UTC', 'Z')}")
    return (midnight - _EPOCH) // timedelta(seconds=1) * SECOND


def _eastern(nanos: int) -> Stamp:
    minutes, rest = divmod(nanos, MINUTE)
    day, time = _eastern_minute(minutes)
    return day, time + rest


@lru_cache(16)
def _eastern_minute(minutes: int) -> Stamp:
    there = (_EPOCH + timedelta(minutes=minutes)).astimezone(ZoneInfo(_NEW_YORK))
    return there.date(), (there.hour * 60 + there.minute) * MINUTE
