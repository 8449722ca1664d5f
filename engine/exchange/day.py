"""The clock: fires each timer at its own time, and turns the trading day's sessions."""

from collections.abc import Callable, Mapping
from heapq import heappop

from ladderlab.engine.exchange import delay, elsewhere, gate, luld, opening, routing
from ladderlab.engine.exchange.core import Alarm, Core, Timer
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Order
from ladderlab.engine.exchange.settling import settle
from ladderlab.engine.market import hours
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.views import Hold, Phase

_SESSIONS = {
    phase: Reason("session", Kind.STATE, "hours", sentence)
    for phase, sentence in {
        Phase.ORDER_ENTRY: "The exchange takes orders from now on. They wait until {first:t}.",
        Phase.EARLY: "The Early Trading Session begins.",
        Phase.PRE_OPENING: "The Pre-Opening Session begins.",
        Phase.REGULAR: "Regular hours begin. Each symbol opens when its listing venue does.",
        Phase.POST_CLOSING: "Regular hours are over, and the Post-Closing Session begins.",
        Phase.CLOSED: "The exchange closes for the day.",
    }.items()
}

_FOR_SYMBOL: dict[Alarm, Callable[[Listing], object]] = {
    Alarm.OPENING: opening.on_timeout,
    Alarm.LIMIT_STATE: luld.pause,
    Alarm.PAUSE: opening.resume,
    Alarm.PAUSE_OVERDUE: luld.open_after_overdue_pause,
    Alarm.BANDS: luld.refresh,
}
_FOR_HELD_ORDER: dict[Alarm, tuple[Hold, Callable[[Listing, Order], None]]] = {
    Alarm.DELAY: (Hold.DELAY, delay.release),
    Alarm.ROUTE: (Hold.ROUTING, routing.land),
    Alarm.AUCTION: (Hold.AUCTION, elsewhere.come_back),
}


def schedule(core: Core) -> None:
    for time in hours.turning_points(core.rulebook.first_session):
        if time > core.time:
            core.set_timer(time, Alarm.SESSION)


def advance(core: Core, listings: Mapping[str, Listing], time: int) -> None:
    timers = core.timers
    while timers and timers[0].time <= time:
        timer = heappop(timers)
        core.time = timer.time
        if timer.alarm is Alarm.SESSION:
            _turn_session(core, listings)
        elif listing := listings.get(timer.symbol):
            _fire(listing, timer)
            settle(listing)
    core.time = time


def _fire(listing: Listing, timer: Timer) -> None:
    alarm, id, orders = timer.alarm, timer.order, listing.core.orders
    if alarm in _FOR_SYMBOL:
        if listing.due.get(alarm) == timer.time:
            del listing.due[alarm]
            _FOR_SYMBOL[alarm](listing)
    elif alarm in _FOR_HELD_ORDER:
        how, act = _FOR_HELD_ORDER[alarm]
        if id in listing.held.get(how, ()) and (alarm is Alarm.ROUTE or orders[id].until == timer.time):
            act(listing, orders[id])
    elif alarm is Alarm.FLICKER:
        delay.cancel_crossed(listing, id)
    elif id in orders and orders[id].open and orders[id].symbol == listing.symbol:
        gate.expires(listing, orders[id])


def _turn_session(core: Core, listings: Mapping[str, Listing]) -> None:
    now, first = core.time, core.rulebook.first_session
    session = hours.session_at(now, first)
    if session is not hours.session_at(now - 1, first):
        core.announce(_SESSIONS[session], first=first)
    for listing in listings.values():
        if now == hours.CLOSE:
            elsewhere.join_closing_auction(listing)
        if now >= hours.CLOSE:
            for order in listing.live():
                if order.until != hours.CLOSE + elsewhere.AUCTION_WAIT or order.hold is not Hold.AUCTION:
                    gate.expires(listing, order)
        if now == hours.CONTINGENT_OPEN and not listing.opened:
            if listing.halt:
                listing.opened = True
            elif Alarm.OPENING not in listing.due:  # a quote that came just in time has its full second
                opening.open_without_match(listing, opening.CONTINGENT)
        gate.release(listing)
        listing.seen = None
        settle(listing)
