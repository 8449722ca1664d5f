"""Recorded orders and trades on our real book, and how they meet the orders that people enter.

A recorded order stands as recorded: no rule re-prices, expires or halts it. It remembers the size the
recording gives it, apart from the size people have left it, so that their fills are never handed back.
"""

from collections.abc import Callable

from ladderlab.engine.exchange.matching import fills, planning, reserve
from ladderlab.engine.exchange.matching.planning import Fill
from ladderlab.engine.exchange.state import lifecycle
from ladderlab.engine.exchange.state.order import Order, new_order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.commands import (
    TAPE,
    Quote,
    RecordedAdd,
    RecordedCancel,
    RecordedLevel,
    RecordedTrade,
)
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.model.terms import Side, Terms, Tif
from ladderlab.engine.model.views import Status, Tier

TRADER = "~feed"
_DISPLAYED, _HIDDEN, _TAKER = Terms(book_only=True), Terms(book_only=True, hidden=True), Terms(tif=Tif.IOC)


def _feed(code: str, pattern: str) -> Reason:
    return Reason(f"feed-{code}", Kind.FEED, "recording", pattern)


_ADDED = _feed("add", "The recording adds {id}, {sign:bidding/offering} {qty:n} at {price:p}.")
_REDUCED = _feed("cancel", "The recording takes {qty:n} off {id}, leaving {open:n}.")
_LEVEL = _feed("level", "The recording shows {qty:n} {sign:bid/offered} at {price:p}.")
_CLEARED = _feed("clear", "The recording clears {symbol}'s book of {count:n} orders.")
_UNKNOWN = _feed("unknown-order", "The recording names an order, {other}, that it never added.")
_DUPLICATE = _feed("duplicate-order", "The recording adds {other} a second time.")
_OUT_OF_TURN = _feed("out-of-turn", "The recording executes {id} although {other} was ahead of it.")
_CROSSED = _feed(
    "crossed", "The recording adds {id} at {price:p}, locking or crossing its own book at {other:p}."
)


def add(stock: Stock, command: RecordedAdd) -> None:
    before = stock.cleared.pop(command.id, None)
    if command.replaces is not None and _known(stock, command.replaces):
        before = _remove(stock, stock.core.orders[command.replaces])
    if stock.core.knows(command.id):
        stock.emit(_DUPLICATE, other=command.id)
        if not _known(stock, command.id):
            return
        _remove(stock, stock.core.orders[command.id])
    order = _new(
        stock,
        command.id,
        command.side,
        command.qty,
        command.price,
        _HIDDEN if command.hidden else _DISPLAYED,
    )
    stock.emit(_ADDED, order, qty=command.qty, price=command.price)
    if command.ahead:
        order.stamp = -order.stamp
    if before:
        _carry_over(order, *before, repeated=command.replaces is None)
    _enter(stock, order)
    opposite = stock.sides[-order.sign]
    if order.displayed and opposite.best and reaches(order.sign, command.price, opposite.best):
        shown = opposite.best_shown()
        if shown is not None and reaches(order.sign, command.price, shown):
            stock.emit(_CROSSED, order, price=command.price, other=shown)


def cancel(stock: Stock, command: RecordedCancel) -> None:
    if not _known(stock, command.id):
        stock.emit(_UNKNOWN, other=command.id)
        return
    order = stock.core.orders[command.id]
    qty = order.recorded_open if command.qty is None else min(command.qty, order.recorded_open)
    _shrink(stock, order, qty)
    stock.emit(_REDUCED, order, qty=qty, open=order.open)


def clear(stock: Stock) -> None:
    orders = [
        order for order in stock.core.orders.values() if order.recorded and order.symbol == stock.symbol
    ]
    stock.cleared = {order.id: _remove(stock, order) for order in orders}
    stock.own_levels.clear()
    stock.emit(_CLEARED, count=len(orders))


def execute(stock: Stock, command: RecordedTrade) -> int:
    """Fill the people's orders that a recorded trade would have reached. Returns the shares they got."""
    qty, price = command.qty, command.price
    if command.venue not in (None, stock.rules.venue):
        # Whoever traded there through a protected quote of ours would have had to come here first.
        return sum(
            _take(stock, sign, qty, price + sign, lambda order: order.shown < stock.lot) for sign in (1, -1)
        )
    if command.id is None or not _known(stock, command.id):
        if command.id is not None:
            stock.emit(_UNKNOWN, other=command.id)
        signs: tuple[int, ...] = (1, -1) if command.side is None else (command.side.sign,)
        if command.by_level:  # with nobody in the queue there is no place to keep track of
            signs = tuple(sign for sign in signs if _anyone_at(stock, sign, price))
        limits = (
            (sign, price + sign * (command.by_level and not _in_view(stock, sign, price))) for sign in signs
        )
        return sum(_take(stock, sign, qty, limit, None) for sign, limit in limits)
    named = stock.core.orders[command.id]
    if named.slot is not None:
        ids = stock.sides[named.sign].ids_to(named.ranked or 0)
        first = next(order for order in (stock.core.orders[id] for id in ids) if order.recorded)
        if first is not named:
            stock.emit(_OUT_OF_TURN, named, other=first.id)
    filled = _take(stock, named.sign, qty, price, lambda order: order.recorded and order is not named)
    _shrink(stock, named, min(qty, named.recorded_open))
    return filled


def set_quote(stock: Stock, quote: Quote) -> None:
    """Make our book show a recorded quote. New shares join the back, and lost ones leave from the back."""
    sides = ((Side.BUY, quote.bid, quote.bid_size), (Side.SELL, quote.ask, quote.ask_size))
    for side, price, size in sides:
        for sign, shown in [level for level in stock.own_levels if level[0] == side.sign]:
            _trim_level(stock, sign, shown, size if shown == price else 0)
    for side, price, size in sides:
        if price is not None:
            _fill_level(stock, side, price, size)


def set_level(stock: Stock, command: RecordedLevel) -> None:
    """As for a quote. Taking cancels from the back is the cautious guess: nobody moves up on them."""
    side, qty, price, _, ahead = command
    stock.emit(_LEVEL, sign=side.sign, qty=qty, price=price)
    _trim_level(stock, side.sign, price, qty)
    _fill_level(stock, side, price, qty, ahead)


def is_recorded(order: Order) -> bool:
    """Two such orders never trade with each other."""
    return order.recorded


def _known(stock: Stock, id: str) -> bool:
    orders = stock.core.orders
    return id in orders and orders[id].recorded and orders[id].symbol == stock.symbol


def _anyone_at(stock: Stock, sign: int, price: int) -> bool:
    """Whether any order but a recorded one might trade at this price."""
    side, orders = stock.sides[sign], stock.core.orders
    return bool(side.ranged) or any(not orders[id].recorded for id in side.ids_to(price))


def _in_view(stock: Stock, sign: int, price: int) -> bool:
    """Whether a feed of levels shows this price or a worse one, so that the queue here is known."""
    return any(side == sign and reaches(sign, price, shown) for side, shown in stock.own_levels)


def _remove(stock: Stock, order: Order) -> tuple[int, int, int, int]:
    """Returns what it would carry over if it came back: its sign, price, stamp and the shares taken."""
    past = order.sign, order.limit or 0, order.stamp, order.recorded_open - order.open
    _shrink(stock, order, order.recorded_open)
    return past


def _carry_over(order: Order, sign: int, price: int, stamp: int, taken: int, *, repeated: bool) -> None:
    """An order that is entered anew goes to the back. One that a snapshot repeats keeps its place."""
    if sign != order.sign or (repeated and price != order.limit):
        return
    order.open = max(order.qty - taken, 0)
    if not order.open:
        order.status = Status.FILLED
    if repeated:
        order.stamp = stamp


def _new(stock: Stock, id: str, side: Side, qty: int, price: int, terms: Terms) -> Order:
    order = new_order(id, stock.symbol, TRADER, side, qty, price, terms, stock.core.stamp())
    order.ambient = order.recorded = order.iso = True
    order.recorded_open = qty
    return order


def _enter(stock: Stock, order: Order) -> None:
    stock.core.orders[order.id] = order
    if order.open:
        fills.execute(stock, order, planning.plan(stock, order, skip=is_recorded))
    if order.open:
        order.ranked = order.limit
        if order.traits.hidden:
            order.tier = Tier.HIDDEN
        else:
            order.displayed, order.shown = order.limit, order.open
        lifecycle.put(stock, order, watched=False)


def _level(stock: Stock, sign: int, price: int) -> list[Order]:
    """The orders that stand for a recorded quote or level, in the order that they came."""
    return stock.find(stock.own_levels.get((sign, price), ()))


def _keep_level(stock: Stock, sign: int, price: int, orders: list[Order]) -> None:
    if ids := tuple(order.id for order in orders if order.recorded_open):
        stock.own_levels[sign, price] = ids
    else:
        stock.own_levels.pop((sign, price), None)


def _trim_level(stock: Stock, sign: int, price: int, size: int) -> None:
    orders = _level(stock, sign, price)
    excess = sum(order.recorded_open for order in orders) - size
    for order in reversed(orders):
        if (qty := min(excess, order.recorded_open)) > 0:
            _shrink(stock, order, qty)
            excess -= qty
    _keep_level(stock, sign, price, orders)


def _fill_level(stock: Stock, side: Side, price: int, size: int, ahead: bool = False) -> None:
    orders = _level(stock, side.sign, price)
    if (qty := size - sum(order.recorded_open for order in orders)) > 0:
        stock.core.quoted += 1
        order = _new(stock, f"~{stock.rules.venue}{stock.core.quoted}", side, qty, price, _DISPLAYED)
        if ahead:
            order.stamp = -order.stamp
        _keep_level(stock, side.sign, price, [*orders, order])
        _enter(stock, order)


def _shrink(stock: Stock, order: Order, qty: int) -> None:
    order.recorded_open -= qty
    if qty < order.open:
        lifecycle.reduce(stock, order, qty)
    elif order.open:
        lifecycle.finish(stock, order, Status.CANCELLED)
    if not order.recorded_open:
        stock.core.orders.pop(order.id, None)


def _take(stock: Stock, sign: int, qty: int, price: int, skip: Callable[[Order], bool] | None) -> int:
    """Send a stand-in for the recorded taker at one side. Recorded orders absorb shares but lose none."""
    furthest = stock.sides[sign].furthest()
    if furthest is None or not reaches(sign, furthest, price):
        return 0
    taker = _new(stock, TAPE, Side.SELL if sign > 0 else Side.BUY, qty, price, _TAKER)
    steps = [step for step in planning.plan(stock, taker, skip=skip).steps if isinstance(step, Fill)]
    theirs = [step for step in steps if not step.match.resting.recorded]
    for step in theirs:
        fills.trade(stock, taker, step)
    for step in theirs:
        reserve.refill(stock, step.match.resting)
    if skip is None:
        for step in steps:
            _send_to_back(stock, step.match.resting, step.qty)
    return sum(step.qty for step in theirs)


def _send_to_back(stock: Stock, order: Order, qty: int) -> None:
    """Traded shares of a recorded quote or level stay until its next row, but no longer ahead of anyone."""
    price = order.limit or 0
    if order.id in stock.own_levels.get((order.sign, price), ()):
        orders = _level(stock, order.sign, price)
        size = sum(each.recorded_open for each in orders)
        _shrink(stock, order, qty)
        _keep_level(stock, order.sign, price, orders)
        _fill_level(stock, order.side, price, size)
