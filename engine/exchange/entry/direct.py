"""The early exits of `arrival`, for a new limit order that nothing can keep waiting.

Each is taken only where the full step would come to the same. Otherwise the order joins that step.
"""

from ladderlab.engine.exchange.entry import arrival
from ladderlab.engine.exchange.matching import fills, planning
from ladderlab.engine.exchange.pricing.limit_orders import POSTED
from ladderlab.engine.exchange.state.book import BookSide
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Event
from ladderlab.engine.rulebooks.rulebook import Hidden

_AT_MIDPOINT, _new = Hidden.AT_MIDPOINT, tuple.__new__


def enter(stock: Stock, order: Order, price: int) -> None:
    sign = order.sign
    if sign > 0:
        signed, side, contra = price, stock.bids, stock.asks
    else:
        signed, side, contra = -price, stock.asks, stock.bids
    clear = order.traits.rests_plainly and signed <= side.clear_to
    if not clear or signed + contra.top >= 0:
        if not _trade(stock, order, signed, side.takes_to, contra):
            return
        clear = clear and signed + contra.top < 0
        order.stamp = stock.core.stamp()  # it rests after whatever its trades have set off
    if (
        not clear
        or (order.qty < side.lot and stock.rules.hidden is _AT_MIDPOINT)
        or (stock.short_restricted and stock.restricts(order))
    ):
        arrival.go_on(stock, order)
        return
    # It is displayed whole at its limit. That is the first class in every rulebook, and none there is newer.
    core, id, qty = stock.core, order.id, order.open
    figures = {
        "sign": sign,
        "qty": qty,
        "price": price,
        "shown": qty,
        "ranked": price,
        "displayed": price,
        "discretion": None,
    }
    core.events.append(
        _new(Event, (core.time, POSTED, core.priority_rule, stock.symbol, id, order.trader, figures))
    )
    level = side.levels.get(price)
    if level is None or level.owner is not side.owner:
        level = side.writable(price)
    slot = order.slot = order.stamp
    level.line[slot] = id
    level.shown += qty
    if side.prices is not None and signed > side.floor:
        stock.disturb(side)
    order.shown = qty
    order.ranked = order.displayed = price
    order.posted = order.ordinary = True


def _trade(stock: Stock, order: Order, signed: int, cap: int | None, contra: BookSide) -> bool:
    """`arrival.meet_the_book`, which needs no plan when price and time alone decide the trades."""
    if (
        cap is not None
        and order.traits.takes_plainly
        and not (stock.short_restricted and stock.restricts(order))
    ):
        in_turn = planning.in_turn(stock, order, contra, -signed if signed < cap else -cap)
        if in_turn is not None:
            fills.take(stock, order, in_turn)
            return order.open > 0
    return arrival.meet_the_book(stock, order)
