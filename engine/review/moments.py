"""The costliest moments of a session: money that a trade lost or gave back, never a might-have-been."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ladderlab.engine.desk.history import Place
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.prices import CENT, format_price
from ladderlab.engine.review.deals import Lot, RoundTrip, average_price
from ladderlab.engine.review.review import Review, dollars

COSTLIEST = 3


class Moment(NamedTuple):
    cost: int
    place: Place
    """Where to go back to, to try it another way."""
    symbol: str
    text: str


_Found = tuple[Moment, set[tuple[int, str]]]
"""With the shares that it is about: by round trip, and the order that opened them."""


def costliest(review: Review) -> list[Moment]:
    """Dearest first. Shares whose loss shows in two ways are named once."""
    candidates = [
        found
        for number, trip in enumerate(review.trips)
        for found in (*_given_back(number, trip), *_losing_orders(number, trip, review.dealings.sent))
    ]
    moments, named = [], set[tuple[int, str]]()
    for moment, shares in sorted(candidates, key=lambda found: -found[0].cost):
        if moment.cost >= CENT and not named & shares:
            moments.append(moment)
            named |= shares
    return moments[:COSTLIEST]


def _given_back(number: int, trip: RoundTrip) -> Iterator[_Found]:
    best, place = trip.best
    held = [
        lot
        for lot in trip.lots()
        if lot.opening.place <= place and not (lot.closing and lot.closing.place <= place)
    ]
    if best >= CENT and held:
        end = "is now" if trip.closed is None else f"ended at {format_time(trip.closed, 0)},"
        text = (
            f"You were {dollars(best)} up, {trip.side} {sum(lot.shares for lot in held):,} {trip.symbol}. "
            f"The trade {end} {dollars(abs(trip.net))} {'up' if trip.net > 0 else 'down'}: "
            f"{dollars(best - trip.net)} given back."
        )
        yield Moment(best - trip.net, place, trip.symbol, text), {(number, lot.opening.order) for lot in held}


def _losing_orders(number: int, trip: RoundTrip, sent: Mapping[str, Place]) -> Iterator[_Found]:
    """Each order that opened or added to the position, by what became of its own shares."""
    by_order = defaultdict[str, list[Lot]](list)
    for lot in trip.lots():
        by_order[lot.opening.order].append(lot)
    for id, lots in by_order.items():
        cost, first = -sum(_net(lot, trip) for lot in lots), lots[0].opening
        opened = [lot.opening._replace(shares=lot.shares) for lot in lots]
        closed = [lot.closing._replace(shares=lot.shares) for lot in lots if lot.closing]
        if len(closed) == len(lots):
            fate = f"They were {'sold' if trip.sign > 0 else 'bought back'} at "
            fate += f"{format_price(average_price(closed) or 0)}, and with fees lost {dollars(cost)}."
        else:
            fate = f"{'Some' if closed else 'They'} are still open, at {format_price(trip.mark)}, "
            fate += f"and with fees have lost {dollars(cost)}."
        text = (
            f"You {'bought' if trip.sign > 0 else 'sold'} {sum(lot.shares for lot in lots):,} {trip.symbol} "
            f"at {format_price(average_price(opened) or 0)} ({id or 'off the exchange'}). {fate}"
        )
        yield Moment(cost, sent[id] if id else first.place, trip.symbol, text), {(number, id)}


def _net(lot: Lot, trip: RoundTrip) -> int:
    price, fee = (lot.closing.price, lot.closing.fee) if lot.closing else (trip.mark, 0)
    return lot.shares * (trip.sign * (price - lot.opening.price) - lot.opening.fee - fee)
