"""A short cut for plain orders in a calm book, where no rule but price and time can apply.

Most messages are displayed Day limit orders that reach no away quote, and their cancels. While
`Listing.calm` holds, nothing follows the quote and nothing is waiting, so these need no plan and no
settling. The events are exactly those of the general path; a property test holds the two together.
The code is flat on purpose: here a function call costs as much as the work it would do.
"""

from bisect import bisect_left
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from ladderlab.engine.exchange.entry import amend, submission
from ladderlab.engine.exchange.matching import contra_side, last_sale
from ladderlab.engine.exchange.pricing import limit_orders
from ladderlab.engine.exchange.reacting.settling import settle
from ladderlab.engine.exchange.state.book import BookSide
from ladderlab.engine.exchange.state.core import Core
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.commands import NewOrder
from ladderlab.engine.model.events import Event
from ladderlab.engine.model.prices import DOLLAR, MAX_PRICE, MAX_SHARES
from ladderlab.engine.model.terms import PLAIN, Side
from ladderlab.engine.model.views import Status, Tier
from ladderlab.engine.rulebooks.rulebook import Hidden

_new = tuple.__new__  # makes an Event without the cost of its constructor
_blank, _RESTING = object.__new__, Status.RESTING
_ACCEPTED, _POSTED = submission.ACCEPTED, limit_orders.POSTED
_TRADE, _CANCELLED = contra_side.AT_RANKED_PRICE, amend.CANCELLED
_BUY, _SELL, _FILLED, _GONE = Side.BUY, Side.SELL, Status.FILLED, Status.CANCELLED
_DISPLAYED = 0
"""The priority class of displayed shares, which are first in every rulebook."""


def submit(core: Core, stock: Stock, command: NewOrder) -> list[Event] | None:
    """Handle a new order in a calm book, or return None with nothing changed."""
    side, qty, price, terms, id, trader, symbol, ambient = command
    if type(price) is not int or type(qty) is not int or type(id) is not str or type(trader) is not str:
        return None
    if price % stock.tick or not DOLLAR <= price <= MAX_PRICE or not 0 < qty <= MAX_SHARES:
        return None
    if terms is not PLAIN and terms != PLAIN:
        return None
    if qty < stock.lot and stock.rules.hidden is Hidden.AT_MIDPOINT:
        return None
    away_bid, _, away_ask, _ = stock.away.best
    if side is _BUY:
        sign, own, contra = 1, stock.sides[1], stock.sides[-1]
        best = contra.best
        takes = best is not None and price >= best
        if (away_ask and price >= away_ask) or (takes and away_bid and (best or 0) < away_bid):
            return None
    elif side is _SELL:
        sign, own, contra = -1, stock.sides[-1], stock.sides[1]
        best = contra.best
        takes = best is not None and price <= best
        if (away_bid and price <= away_bid) or (takes and away_ask and (best or 0) > away_ask):
            return None
    else:
        return None
    orders = core.orders
    if id in orders or id in core.retired or (takes and stock.rules.taker_delay):
        return None
    if takes and stock.close and last_sale.trips_restriction(stock, min(price, best or price)):
        return None
    id = id or core.new_id()
    stamp = core.counter = core.counter + 1
    order = orders[id] = _blank(Order)
    order.id, order.symbol, order.trader = id, symbol, trader
    order.side, order.sign = side, sign
    order.qty = order.open = qty
    order.limit = order.working_limit = price
    order.terms = terms
    order.stamp = order.received = order.entered = stamp
    order.traded = order.shown = 0
    order.status = _RESTING
    order.ambient, order.simple = ambient, True
    order.recorded = order.posted = False
    order.ranked = order.displayed = order.slot = order.reserve_slot = None
    figures, posted = _figures(sign, qty, price)
    time, numbers = core.time, core.numbers
    events = [_new(Event, (time, _ACCEPTED, numbers["limit"], symbol, id, trader, figures))]
    if takes:
        if not _sweep(core, stock, contra, order, price, events):
            core.events = events
            stock.arrivals.append(order)
            settle(stock)
            return events
        qty = order.open
        if not qty:
            order.status = _FILLED
            _retire(core, order)
            return events
        posted = _figures(sign, qty, price)[1]
    level = own.levels.get(price)
    if level is None or level.owner is not own.owner:
        level = own.writable(price)
    slot = order.slot = (_DISPLAYED, stamp, id)
    slots = level.slots
    if slots and slots[-1][0] != _DISPLAYED:
        own.rank(price, slot)
    else:
        slots.append(slot)
    level.shown += qty
    order.ranked = order.displayed = price
    order.shown = qty
    order.posted = True
    events.append(_new(Event, (time, _POSTED, numbers["priority"], symbol, id, trader, posted)))
    return events


def cancel(core: Core, stock: Stock, order: Order) -> list[Event] | None:
    """Cancel an order in a calm book, or return None with nothing changed."""
    slot, price = order.slot, order.displayed
    if slot is None or price is None or order.reserve_slot or order.recorded:
        return None
    sign, qty, id = order.sign, order.open, order.id
    side = stock.sides[sign]
    level = side.levels[price]
    if level.owner is not side.owner:
        level = side.writable(price)
    slots = level.slots
    del slots[bisect_left(slots, slot)]
    level.shown -= qty
    if not slots:
        side.discard(price)
    order.slot, order.open, order.status = None, 0, _GONE
    _retire(core, order)
    figures = {"sign": sign, "qty": qty}
    return [
        _new(Event, (core.time, _CANCELLED, core.numbers["cancel"], order.symbol, id, order.trader, figures))
    ]


@lru_cache(maxsize=4096)
def _figures(sign: int, qty: int, price: int) -> tuple[Mapping[str, Any], Mapping[str, Any]]:
    """For its acceptance and its posting. Orders of one side, size and price share them."""
    order = {"sign": sign, "qty": qty, "price": price}
    accepted = {"side": _BUY if sign > 0 else _SELL, "terms": PLAIN, "mark": ""}
    posted = {"shown": qty, "ranked": price, "displayed": price, "discretion": None}
    return order | accepted, order | posted


def _retire(core: Core, order: Order) -> None:
    """Forget the crowd's order, and keep a person's in brief if that loses nothing."""
    if order.ambient:
        del core.orders[order.id]
    elif order.simple and core.lasting:
        del core.orders[order.id]
        brief = (order.entered, order.symbol, order.trader, order.sign, order.qty, order.limit, order.traded)
        core.retired[order.id] = brief


def _sweep(core: Core, stock: Stock, contra: BookSide, order: Order, limit: int, events: list[Event]) -> bool:
    """Trade down the book. False on meeting an order that is not plain, which the general path must take."""
    orders, sign, id, trader, symbol = core.orders, order.sign, order.id, order.trader, order.symbol
    venue, rule, volumes = stock.rules.venue, core.numbers["execution"], stock.volumes
    taking, making = core.settings["remove-fee"], core.settings["add-fee"]
    buy_fee, sell_fee = (taking, making) if sign > 0 else (making, taking)
    while order.open and (price := contra.best) is not None and sign * (limit - price) >= 0:
        level = contra.levels[price]
        if level.owner is not contra.owner:
            level = contra.writable(price)
        resting = orders[level.slots[0][2]]
        if resting.reserve_slot or resting.recorded:
            return False
        qty = order.open if order.open < resting.open else resting.open
        buy, sell = (order, resting) if sign > 0 else (resting, order)
        figures = {
            "buy": buy.id,
            "sell": sell.id,
            "buyer": buy.trader,
            "seller": sell.trader,
            "qty": qty,
            "price": price,
            "venue": venue,
            "remover": id,
            "buy_fee": buy_fee,
            "sell_fee": sell_fee,
            "incoming": id,
            "resting": resting.id,
            "ranked": price,
            "tier": Tier.DISPLAYED,
        }
        events.append(_new(Event, (core.time, _TRADE, rule, symbol, id, trader, figures)))
        order.open -= qty
        order.traded += qty
        resting.open = resting.shown = resting.open - qty
        resting.traded += qty
        level.shown -= qty
        stock.last = price
        volumes[price] = volumes.get(price, 0) + qty
        if not resting.open:
            resting.slot, resting.status = None, _FILLED
            _retire(core, resting)
            del level.slots[0]
            if not level.slots:
                contra.discard(price)
    return True
