"""Limit Up-Limit Down: keeps the bands current, moves the orders they cross, and pauses a stuck market."""

from ladderlab.engine.exchange import following, opening
from ladderlab.engine.exchange.core import Alarm
from ladderlab.engine.exchange.listing import Ids, Listing
from ladderlab.engine.market import hours
from ladderlab.engine.market.bands import SETTLING
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.views import Phase

_BANDS = Reason("bands", Kind.STATE, "bands", "{symbol} may trade only from {lower:p} to {upper:p}.")
_NO_BANDS = Reason("bands-off", Kind.STATE, "bands", "{symbol} has no price bands in force.")
_RESTAMPED = Reason(
    "restamped-at-band",
    Kind.REPRICED,
    "band-priority",
    "{id} is already at {price:p}, as far as the new {sign:upper/lower} band allows. Like any order that "
    "the band moves, it gets a new time stamp, and the older stay ahead.",
)
_LIMIT_STATE = Reason(
    "limit-state",
    Kind.STATE,
    "limit-state",
    "{symbol} is in a limit state: the best {sign:bid/offer} is at the {sign:upper/lower} band of {band:p}.",
)
_LIMIT_STATE_OVER = Reason(
    "limit-state-over", Kind.STATE, "limit-state", "{symbol} is out of its limit state."
)
_PAUSED = Reason(
    "paused",
    Kind.STATE,
    "pause",
    "{symbol} has been in a limit state for {lasted:d}, so trading pauses until {until:t}.",
)
_BREAKER = Reason(
    "circuit-breaker",
    Kind.STATE,
    "circuit-breaker",
    "{symbol} has moved from {start:p} to {price:p} within five minutes, so trading pauses until {until:t}.",
)
_OVERDUE = Reason(
    "pause-overdue",
    Kind.STATE,
    "pause",
    "{venue} has not re-opened {symbol} after the pause, so we open without it.",
)


def refresh(listing: Listing) -> bool:
    """Put the bands that are due into force, and say whether they changed."""
    bands = _due(listing)
    if bands == listing.bands:
        return False
    before, listing.bands = listing.bands, bands
    if bands is None:
        listing.emit(_NO_BANDS)
        return True
    listing.emit(_BANDS, lower=bands[0], upper=bands[1])
    caught: Ids = {}
    for sign, side in listing.sides.items():
        if before is None or before[sign > 0] != bands[sign > 0]:
            caught |= {id: None for _, _, id in side.slots_to(listing.band(sign) or 0)}
    orders = sorted(
        (order for order in listing.find(caught) if not order.recorded), key=lambda order: order.stamp
    )
    # Those already at the band must not get ahead of older ones that it moves, so all are stamped anew.
    for order in orders:
        if order.ranked == listing.band(order.sign):
            listing.emit(_RESTAMPED, order, price=order.ranked)
        order.restamp = True
    following.reenter(listing, orders, in_turn=True)
    return True


def watch_limit_state(listing: Listing) -> None:
    state = 0
    if listing.bands and not listing.halt and not (nbbo := listing.nbbo()).crossed:
        lower, upper = listing.bands
        state = 1 if (nbbo.bid or 0) >= upper else -1 if nbbo.ask is not None and nbbo.ask <= lower else 0
    if state == listing.limit_state:
        return
    listing.limit_state = state
    listing.due.pop(Alarm.LIMIT_STATE, None)
    if state and listing.bands:
        listing.emit(_LIMIT_STATE, sign=state, band=listing.bands[state > 0])
        if listing.computed_bands:
            listing.set_alarm(Alarm.LIMIT_STATE, listing.core.time + listing.core.settings["limit-state"])
    elif not listing.halt:
        listing.emit(_LIMIT_STATE_OVER)


def pause(listing: Listing) -> None:
    _pause(listing, _PAUSED, lasted=listing.core.settings["limit-state"])


def trip_breaker(listing: Listing, start: int, end: int) -> None:
    listing.sharp_move = None
    _pause(listing, _BREAKER, start=start, price=end)


def _pause(listing: Listing, reason: Reason, **figures: int) -> None:
    length = listing.core.settings["pause"]
    until = listing.core.time + length
    listing.emit(reason, until=until, **figures)
    opening.halt(listing, Phase.PAUSED)
    listing.set_alarm(Alarm.PAUSE, until)
    listing.set_alarm(Alarm.PAUSE_OVERDUE, until + length)


def open_after_overdue_pause(listing: Listing) -> None:
    reason = _OVERDUE if listing.rules.bands else _OVERDUE._replace(topic=_BREAKER.topic)
    opening.open_without_match(listing, reason)


def _due(listing: Listing) -> tuple[int, int] | None:
    now, computed = listing.core.time, listing.computed_bands
    if not listing.rules.bands or not hours.in_regular_hours(now):
        return None
    if computed is None:
        return listing.fixed_bands
    if not listing.limit_state and not listing.halt:
        computed.review(now)
    settled = computed.since + SETTLING
    if now < settled != listing.due.get(Alarm.BANDS):
        listing.set_alarm(Alarm.BANDS, settled)
    return computed.bands(now, listing.close, listing.tier)
