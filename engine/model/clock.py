"""Market time as whole nanoseconds after midnight, Eastern Time."""

import re

MICROSECOND = 1_000
MILLISECOND = 1_000_000
SECOND = 1_000_000_000
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR

_UNITS = {"m": MINUTE, "s": SECOND, "ms": MILLISECOND, "us": MICROSECOND, "ns": 1}
_TIME = re.compile(r"([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:\.([0-9]{1,9}))?)?")
_DURATION = re.compile(r"([0-9]{1,15})(?:\.([0-9]{1,9}))?(m|s|ms|us|ns)")


def time_of_day(text: str) -> int:
    """Read ``"09:30"`` or ``"09:30:01.250"``. Raises ValueError, naming the cause."""
    match = _TIME.fullmatch(text.strip())
    if not match:
        raise ValueError(f"'{text}' is not a time of day, such as 09:30 or 09:30:01.250")
    hours, minutes, seconds = int(match[1]), int(match[2]), int(match[3] or 0)
    if hours > 23 or minutes > 59 or seconds > 59:
        raise ValueError(f"'{text}' is not a time between 00:00 and 23:59:59")
    return hours * HOUR + minutes * MINUTE + seconds * SECOND + int((match[4] or "").ljust(9, "0"))


def duration(text: str) -> int:
    """Read ``"4ms"`` or ``"1.5s"``. Raises ValueError, naming the cause."""
    match = _DURATION.fullmatch(text.strip().lower())
    if not match:
        raise ValueError(f"'{text}' is not a length of time, such as 4ms (units: us, ms, s, m)")
    decimals = match[2] or ""
    scale: int = 10 ** len(decimals)
    return int(match[1] + decimals) * _UNITS[match[3]] // scale


def format_time(time: int, places: int | None = None) -> str:
    """``HH:MM:SS`` and ``places`` decimals; by default exact, with three, six or nine."""
    seconds, nanos = divmod(time, SECOND)
    if places is None:
        places = 3 if nanos % MILLISECOND == 0 else 6 if nanos % MICROSECOND == 0 else 9
    whole = f"{seconds // 3600:02d}:{seconds // 60 % 60:02d}:{seconds % 60:02d}"
    return f"{whole}.{nanos:09d}"[: 9 + places] if places else whole


def format_duration(length: int) -> str:
    """The length in the largest unit that keeps it whole, as `duration` reads it."""
    if length == 0:
        return "0ms"
    return next(f"{length // size}{unit}" for unit, size in _UNITS.items() if length % size == 0)
