"""The trading day: its sessions, and when each time in force begins and ends."""

from ladderlab.engine.model.clock import HOUR, MINUTE
from ladderlab.engine.model.terms import Terms, Tif
from ladderlab.engine.model.views import Phase

ENTRY = 6 * HOUR
PRE_OPENING = 8 * HOUR
OPEN = 9 * HOUR + 30 * MINUTE
CONTINGENT_OPEN = 9 * HOUR + 45 * MINUTE
WIDE_AGAIN = 15 * HOUR + 35 * MINUTE
CLOSE = 16 * HOUR
END = 20 * HOUR

DEFAULT_START = 10 * HOUR


def turning_points(first_session: int) -> list[int]:
    """Every time of day at which some rule changes."""
    return sorted({ENTRY, first_session, PRE_OPENING, OPEN, CONTINGENT_OPEN, WIDE_AGAIN, CLOSE, END})


def session_at(time: int, first_session: int) -> Phase:
    """The session by the clock alone, without regard to openings and halts."""
    if not ENTRY <= time < END:
        return Phase.CLOSED
    if time >= OPEN:
        return Phase.REGULAR if time < CLOSE else Phase.POST_CLOSING
    if time >= PRE_OPENING:
        return Phase.PRE_OPENING
    return Phase.EARLY if time >= first_session else Phase.ORDER_ENTRY


def in_regular_hours(time: int) -> bool:
    return OPEN <= time < CLOSE


def near_open_or_close(time: int) -> bool:
    """Whether price bands and market makers' quotes may be wider than usual."""
    return not CONTINGENT_OPEN <= time < WIDE_AGAIN


def live_from(terms: Terms, first_session: int) -> int:
    return PRE_OPENING if terms.tif in (Tif.PRE, Tif.PTX, Tif.PTD) else first_session


def expiry(terms: Terms) -> int:
    if terms.tif in (Tif.GTD, Tif.PTD):
        return terms.expires or 0
    return CLOSE if terms.tif in (Tif.DAY, Tif.RHO, Tif.PRE) else END
