"""The clock: fires each timer at its own time, and turns the trading day's sessions."""

from collections.abc import Callable, Mapping
from heapq import heappop

from ladderlab.engine.exchange.entry import delay, gate
from ladderlab.engine.exchange.reacting import luld, opening
from ladderlab.engine.exchange.reacting.settling import settle
from ladderlab.engine.exchange.routing import auctions, sending
from ladderlab.engine.exchange.state.core import Alarm, Core, Timer
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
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

_FOR_SYMBOL: dict[Alarm, Callable[[Stock], object]] = {
    Alarm.OPENING: opening.on_timeout,
    Alarm.LIMIT_STATE: luld.pause,
    Alarm.PAUSE: opening.resume,
    Alarm.PAUSE_OVERDUE: luld.open_after_overdue_pause,
    Alarm.BANDS: luld.refresh,
}
_FOR_HELD_ORDER: dict[Alarm, tuple[Hold, Callable[[Stock, Order], None]]] = {
    Alarm.DELAY: (Hold.DELAY, delay.release),
    Alarm.ROUTE: (Hold.ROUTING, sending.land),
    Alarm.AUCTION: (Hold.AUCTION, auctions.come_back),
}


def schedule(core: Core) -> None:
    for time in hours.turning_points(core.rulebook.first_session):
        if time > core.time:
            core.set_timer(time, Alarm.SESSION)


def advance(core: Core, stocks: Mapping[str, Stock], time: int) -> None:
    timers = core.timers
    while timers and timers[0].time <= time:
        timer = heappop(timers)
        core.time = timer.time
        if timer.alarm is Alarm.SESSION:
            _turn_session(core, stocks)
        elif stock := stocks.get(timer.symbol):
            _fire(stock, timer)
            settle(stock)
    core.time = time


def _fire(stock: Stock, timer: Timer) -> None:
    alarm, id, orders = timer.alarm, timer.order, stock.core.orders
    if alarm in _FOR_SYMBOL:
        if stock.due.get(alarm) == timer.time:
            del stock.due[alarm]
            _FOR_SYMBOL[alarm](stock)
    elif alarm in _FOR_HELD_ORDER:
        how, act = _FOR_HELD_ORDER[alarm]
        if id in stock.held[how] and (alarm is Alarm.ROUTE or orders[id].until == timer.time):
            act(stock, orders[id])
    elif alarm is Alarm.FLICKER:
        delay.cancel_crossed(stock, id)
    elif id in orders and orders[id].open and orders[id].symbol == stock.symbol:
        gate.expires(stock, orders[id])


def _turn_session(core: Core, stocks: Mapping[str, Stock]) -> None:
    now, first = core.time, core.rulebook.first_session
    session = hours.session_at(now, first)
    if session is not hours.session_at(now - 1, first):
        core.announce(_SESSIONS[session], first=first)
    for stock in stocks.values():
        stock.routine = False
        if now == hours.CLOSE:
            auctions.join_closing_auction(stock)
        if now >= hours.CLOSE:
            for order in stock.live():
                if order.until != hours.CLOSE + auctions.AUCTION_WAIT or order.hold is not Hold.AUCTION:
                    gate.expires(stock, order)
        if now == hours.CONTINGENT_OPEN and not stock.opened:
            if stock.halt:
                stock.opened = True
            elif Alarm.OPENING not in stock.due:  # a quote that came just in time has its full second
                opening.open_without_match(stock, opening.CONTINGENT)
        gate.release(stock)
        stock.review_all()
        settle(stock)
