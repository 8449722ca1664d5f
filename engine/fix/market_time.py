"""FIX tells the time in UTC, and the market by a clock in Eastern Time that has no date."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from ladderlab.engine.model.clock import HOUR, MICROSECOND, MINUTE, SECOND

_EASTERN = ZoneInfo("America/New_York")


def market_time(moment: datetime) -> int:
    """The time of day in New York at that moment."""
    there = moment.astimezone(_EASTERN)
    return there.hour * HOUR + there.minute * MINUTE + there.second * SECOND + there.microsecond * MICROSECOND


def moment_of(time: int) -> datetime:
    """When New York's clocks show that time today."""
    midnight = datetime.now(_EASTERN).replace(hour=0, minute=0, second=0, microsecond=0)
    return midnight + timedelta(microseconds=time // MICROSECOND)
