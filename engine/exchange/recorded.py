"""Recorded orders and trades on our real book, and how they meet the orders that people enter.

A recorded order stands as recorded: no rule re-prices, expires or halts it. It remembers the size the
recording gives it, apart from the size people have left it, so that their fills are never handed back.
"""

from collections.abc import Callable

from ladderlab.engine.exchange import custody, fills, matching, reserve
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.matching import Fill
from ladderlab.engine.exchange.order import Order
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


def add(listing: Listing, command: RecordedAdd) -> None:
    before = listing.cleared.pop(command.id, None)
    if command.replaces is not None and _known(listing, command.replaces):
        before = _remove(listing, listing.core.orders[command.replaces])
    if listing.core.knows(command.id):
        listing.emit(_DUPLICATE, other=command.id)
        if not _known(listing, command.id):
            return
        _remove(listing, listing.core.orders[command.id])
    order = _new(
        listing,
        command.id,
        command.side,
        command.qty,
        command.price,
        _HIDDEN if command.hidden else _DISPLAYED,
    )
    listing.emit(_ADDED, order, qty=command.qty, price=command.price)
    if command.ahead:
        order.stamp = -order.stamp
    if before:
        _carry_over(order, *before, repeated=command.replaces is None)
    _enter(listing, order)
    opposite = listing.sides[-order.sign]
    if order.displayed and opposite.best and reaches(order.sign, command.price, opposite.best):
        shown = opposite.best_shown()
        if shown is not None and reaches(order.sign, command.price, shown):
            listing.emit(_CROSSED, order, price=command.price, other=shown)


def cancel(listing: Listing, command: RecordedCancel) -> None:
    if not _known(listing, command.id):
        listing.emit(_UNKNOWN, other=command.id)
        return
    order = listing.core.orders[command.id]
    qty = order.recorded_open if command.qty is None else min(command.qty, order.recorded_open)
    _shrink(listing, order, qty)
    listing.emit(_REDUCED, order, qty=qty, open=order.open)


def clear(listing: Listing) -> None:
    orders = [
        order for order in listing.core.orders.values() if order.recorded and order.symbol == listing.symbol
    ]
    listing.cleared = {order.id: _remove(listing, order) for order in orders}
    listing.own_levels.clear()
    listing.emit(_CLEARED, count=len(orders))


def execute(listing: Listing, command: RecordedTrade) -> int:
    """Fill the people's orders that a recorded trade would have reached. Returns the shares they got."""
    qty, price = command.qty, command.price
    if command.venue not in (None, listing.rules.venue):
        # Whoever traded there through a protected quote of ours would have had to come here first.
        return sum(
            _take(listing, sign, qty, price + sign, lambda order: order.shown < listing.lot)
            for sign in (1, -1)
        )
    if command.id is None or not _known(listing, command.id):
        if command.id is not None:
            listing.emit(_UNKNOWN, other=command.id)
        signs = (1, -1) if command.side is None else (command.side.sign,)
        limits = (
            (sign, price + sign * (command.by_level and not _in_view(listing, sign, price))) for sign in signs
        )
        return sum(_take(listing, sign, qty, limit, None) for sign, limit in limits)
    named = listing.core.orders[command.id]
    if named.slot is not None:
        places = (id for _, _, id in listing.sides[named.sign].slots_to(named.ranked or 0))
        first = next(order for order in (listing.core.orders[id] for id in places) if order.recorded)
        if first is not named:
            listing.emit(_OUT_OF_TURN, named, other=first.id)
    filled = _take(listing, named.sign, qty, price, lambda order: order.recorded and order is not named)
    _shrink(listing, named, min(qty, named.recorded_open))
    return filled


def set_quote(listing: Listing, quote: Quote) -> None:
    """Make our book show a recorded quote. New shares join the back, and lost ones leave from the back."""
    sides = ((Side.BUY, quote.bid, quote.bid_size), (Side.SELL, quote.ask, quote.ask_size))
    for side, price, size in sides:
        for sign, shown in [level for level in listing.own_levels if level[0] == side.sign]:
            _trim_level(listing, sign, shown, size if shown == price else 0)
    for side, price, size in sides:
        if price is not None:
            _fill_level(listing, side, price, size)


def set_level(listing: Listing, command: RecordedLevel) -> None:
    """As for a quote. Taking cancels from the back is the cautious guess: nobody moves up on them."""
    side, qty, price, _, ahead = command
    listing.emit(_LEVEL, sign=side.sign, qty=qty, price=price)
    _trim_level(listing, side.sign, price, qty)
    _fill_level(listing, side, price, qty, ahead)


def is_recorded(order: Order) -> bool:
    """Two such orders never trade with each other."""
    return order.recorded


def _known(listing: Listing, id: str) -> bool:
    orders = listing.core.orders
    return id in orders and orders[id].recorded and orders[id].symbol == listing.symbol


def _in_view(listing: Listing, sign: int, price: int) -> bool:
    """Whether a feed of levels shows this price or a worse one, so that the queue here is known."""
    return any(side == sign and reaches(sign, price, shown) for side, shown in listing.own_levels)


def _remove(listing: Listing, order: Order) -> tuple[int, int, int, int]:
    """Returns what it would carry over if it came back: its sign, price, stamp and the shares taken."""
    past = order.sign, order.limit or 0, order.stamp, order.recorded_open - order.open
    _shrink(listing, order, order.recorded_open)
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


def _new(listing: Listing, id: str, side: Side, qty: int, price: int, terms: Terms) -> Order:
    order = Order(id, listing.symbol, TRADER, side, qty, price, terms, listing.core.stamp())
    order.ambient = order.recorded = order.iso = True
    order.recorded_open = qty
    return order


def _enter(listing: Listing, order: Order) -> None:
    listing.core.orders[order.id] = order
    if order.open:
        fills.execute(listing, order, matching.plan(listing, order, skip=is_recorded))
    if order.open:
        order.ranked = order.limit
        if order.hidden:
            order.tier = Tier.HIDDEN
        else:
            order.displayed, order.shown = order.limit, order.open
        custody.put(listing, order, watched=False)


def _level(listing: Listing, sign: int, price: int) -> list[Order]:
    """The orders that stand for a recorded quote or level, in the order that they came."""
    return listing.find(listing.own_levels.get((sign, price), ()))


def _keep_level(listing: Listing, sign: int, price: int, orders: list[Order]) -> None:
    if ids := tuple(order.id for order in orders if order.recorded_open):
        listing.own_levels[sign, price] = ids
    else:
        listing.own_levels.pop((sign, price), None)


def _trim_level(listing: Listing, sign: int, price: int, size: int) -> None:
    orders = _level(listing, sign, price)
    excess = sum(order.recorded_open for order in orders) - size
    for order in reversed(orders):
        if (qty := min(excess, order.recorded_open)) > 0:
            _shrink(listing, order, qty)
            excess -= qty
    _keep_level(listing, sign, price, orders)


def _fill_level(listing: Listing, side: Side, price: int, size: int, ahead: bool = False) -> None:
    orders = _level(listing, side.sign, price)
    if (qty := size - sum(order.recorded_open for order in orders)) > 0:
        listing.core.quoted += 1
        order = _new(listing, f"~{listing.rules.venue}{listing.core.quoted}", side, qty, price, _DISPLAYED)
        if ahead:
            order.stamp = -order.stamp
        _keep_level(listing, side.sign, price, [*orders, order])
        _enter(listing, order)


def _shrink(listing: Listing, order: Order, qty: int) -> None:
    order.recorded_open -= qty
    if qty < order.open:
        custody.reduce(listing, order, qty)
    elif order.open:
        custody.finish(listing, order, Status.CANCELLED)
    if not order.recorded_open:
        listing.core.orders.pop(order.id, None)


def _take(listing: Listing, sign: int, qty: int, price: int, skip: Callable[[Order], bool] | None) -> int:
    """Send a stand-in for the recorded taker at one side. Recorded orders absorb shares but lose none."""
    furthest = listing.sides[sign].reach()
    if furthest is None or not reaches(sign, furthest, price):
        return 0
    taker = _new(listing, TAPE, Side.SELL if sign > 0 else Side.BUY, qty, price, _TAKER)
    steps = [step for step in matching.plan(listing, taker, skip=skip).steps if isinstance(step, Fill)]
    theirs = [step for step in steps if not step.offer.resting.recorded]
    for step in theirs:
        fills.trade(listing, taker, step)
    for step in theirs:
        reserve.refill(listing, step.offer.resting)
    if skip is None:
        for step in steps:
            _send_to_back(listing, step.offer.resting, step.qty)
    return sum(step.qty for step in theirs)


def _send_to_back(listing: Listing, order: Order, qty: int) -> None:
    """Traded shares of a recorded quote or level stay until its next row, but no longer ahead of anyone."""
    price = order.limit or 0
    if order.id in listing.own_levels.get((order.sign, price), ()):
        orders = _level(listing, order.sign, price)
        size = sum(each.recorded_open for each in orders)
        _shrink(listing, order, qty)
        _keep_level(listing, order.sign, price, orders)
        _fill_level(listing, order.side, price, size)
