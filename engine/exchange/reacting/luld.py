"""Limit Up-Limit Down: keeps the bands current, moves the orders they cross, and pauses a stuck market."""

from ladderlab.engine.exchange.reacting import following, opening
from ladderlab.engine.exchange.state.core import Alarm
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.exchange.state.watchers import Ids
from ladderlab.engine.market import hours
from ladderlab.engine.market.bands import SETTLING
from ladderlab.engine.model.clock import DAY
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


def refresh(stock: Stock) -> bool:
    """Put the bands that are due into force, and say whether they changed."""
    bands = _due(stock)
    if bands == stock.bands:
        return False
    before = stock.bands
    stock.set_bands(bands)
    if bands is None:
        stock.emit(_NO_BANDS)
        return True
    stock.emit(_BANDS, lower=bands[0], upper=bands[1])
    caught: Ids = {}
    for sign, side in stock.sides.items():
        if before is None or before[sign > 0] != bands[sign > 0]:
            caught |= dict.fromkeys(side.ids_to(stock.band(sign) or 0))
    orders = sorted(
        (order for order in stock.find(caught) if not order.recorded), key=lambda order: order.stamp
    )
    # Those already at the band must not get ahead of older ones that it moves, so all are stamped anew.
    for order in orders:
        if order.ranked == stock.band(order.sign):
            stock.emit(_RESTAMPED, order, price=order.ranked)
        order.restamp = True
    following.reenter(stock, orders, in_turn=True)
    return True


def watch_limit_state(stock: Stock) -> None:
    state = 0
    if stock.bands and not stock.halt and not (nbbo := stock.nbbo()).crossed:
        lower, upper = stock.bands
        state = 1 if (nbbo.bid or 0) >= upper else -1 if nbbo.ask is not None and nbbo.ask <= lower else 0
    if state == stock.limit_state:
        return
    stock.limit_state, stock.bands_stand_until = state, 0
    stock.due.pop(Alarm.LIMIT_STATE, None)
    if state and stock.bands:
        stock.emit(_LIMIT_STATE, sign=state, band=stock.bands[state > 0])
        if stock.computed_bands:
            stock.set_alarm(Alarm.LIMIT_STATE, stock.core.time + stock.core.settings["limit-state"])
    elif not stock.halt:
        stock.emit(_LIMIT_STATE_OVER)


def pause(stock: Stock) -> None:
    _pause(stock, _PAUSED, lasted=stock.core.settings["limit-state"])


def trip_breaker(stock: Stock, start: int, end: int) -> None:
    stock.sharp_move = None
    _pause(stock, _BREAKER, start=start, price=end)


def _pause(stock: Stock, reason: Reason, **figures: int) -> None:
    length = stock.core.settings["pause"]
    until = stock.core.time + length
    stock.emit(reason, until=until, **figures)
    opening.halt(stock, Phase.PAUSED)
    stock.set_alarm(Alarm.PAUSE, until)
    stock.set_alarm(Alarm.PAUSE_OVERDUE, until + length)


def open_after_overdue_pause(stock: Stock) -> None:
    reason = _OVERDUE if stock.rules.bands else _OVERDUE._replace(topic=_BREAKER.topic)
    opening.open_without_match(stock, reason)


def _due(stock: Stock) -> tuple[int, int] | None:
    now, computed = stock.core.time, stock.computed_bands
    stock.bands_stand_until = DAY
    if not stock.rules.bands or not hours.in_regular_hours(now):
        return None
    if computed is None:
        return stock.fixed_bands
    if not stock.limit_state and not stock.halt:
        computed.review(now)
    stock.bands_stand_until = computed.stands_until(now)
    settled = computed.since + SETTLING
    if now < settled != stock.due.get(Alarm.BANDS):
        stock.set_alarm(Alarm.BANDS, settled)
    return computed.bands(now, stock.close, stock.tier)
