"""Refills the displayed part of a reserve order."""

from collections.abc import Iterator
from random import Random

from ladderlab.engine.exchange.pricing import iso
from ladderlab.engine.exchange.state import lifecycle
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches

_REFILLS = "{id}'s display fell to {was:n}, under a round lot, so it refills to {shown:n}"
_BEHIND = ", leaving {reserve:n} in reserve, and goes to the back of the queue."
_FIXED = Reason("refilled", Kind.REFILLED, "reserve", _REFILLS + _BEHIND)
_RANDOM = Reason(
    "refilled-at-random", Kind.REFILLED, "random-reserve", _REFILLS + ", picked at random" + _BEHIND
)


def refill(stock: Stock, order: Order) -> None:
    if order.reserve_slot is None or order.shown >= stock.lot:
        return
    watched, was = order.id in stock.watchers.turns, order.shown
    lifecycle.lift(stock, order)
    order.shown = min(order.open, _amount(stock, order))
    order.first_stamp, order.stamp = order.since, stock.core.stamp()
    reason = _RANDOM if order.terms.range else _FIXED
    stock.emit(reason, order, was=was, shown=order.shown, reserve=order.open - order.shown)
    if _may_display(stock, order):
        lifecycle.put(stock, order, watched=watched)
    else:
        stock.arrivals.append(order)


def _may_display(stock: Stock, order: Order) -> bool:
    """Fresh shares are a fresh quote: one that would now lock the market has to be priced again."""
    displayed, bid = order.displayed or 0, stock.bid_to_beat(order)
    away = stock.away.best.price(-order.sign)
    locks = (
        away is not None
        and reaches(order.sign, displayed, away)
        and not iso.vouches_for(stock, order, displayed)
    )
    return not locks and (bid is None or displayed > bid)


def _amount(stock: Stock, order: Order) -> int:
    floor, spread, lot = max(order.terms.floor or 0, stock.lot), order.terms.range or 0, stock.lot
    fewest, most = max(1, -((spread - floor) // lot)), (floor + spread) // lot
    if not spread or fewest > most:
        return floor
    order.refills += 1
    choices = most - fewest + 1
    # Seeded for this one refill, so that previews and other orders never disturb the sequence.
    draws = _draws(Random(f"{stock.core.seed}/{order.id}/{order.refills}"), choices.bit_length())
    return (fewest + next(draw for draw in draws if draw < choices)) * lot


def _draws(random: Random, bits: int) -> Iterator[int]:
    """Numbers of up to 26 bits. Saved sessions replay these, so the method is fixed.

    `Random.random` is the one draw that Python promises to keep. Its 53 bits are the top 27 of one of the
    generator's words and the top 26 of the next, and each word gives one number.
    """
    while True:
        first, second = divmod(int(random.random() * 2**53), 2**26)
        yield first >> (27 - bits)
        yield second >> (26 - bits)
