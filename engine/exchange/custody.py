"""Where an order is kept: on the book, held off it, or finished. Every such change goes through here."""

from typing import Any

from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Order, Slot
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.views import Hold, Status, Tier

_TOO_LATE = Reason(
    "request-overtaken",
    Kind.REJECTED,
    "cancel",
    "The request that was waiting for {id} comes too late: the order is already {status}.",
)


def put(listing: Listing, order: Order, *, watched: bool) -> None:
    """Place the order by its own prices, class and time stamp. A peg with no price gets no place."""
    order.status = Status.RESTING
    if watched:
        listing.watchers[order.id] = None
    if order.ranked is None:
        return
    side, priority = listing.sides[order.sign], listing.rules.priority
    order.slot = (priority[order.tier], order.stamp, order.id)
    side.rank(order.ranked, order.slot)
    if order.displayed is not None:
        side.show(order.displayed, order.shown, order.follower)
        if order.shown < order.open:
            order.reserve_slot = (priority[Tier.RESERVE], order.stamp, order.id)
            side.rank(order.ranked, order.reserve_slot)
    if order.discretion is not None:
        side.ranged[order.id] = order.discretion


def lift(listing: Listing, order: Order) -> None:
    """Take the order from wherever it is. It remembers its prices and its time stamp."""
    if order.hold is not None:
        del listing.held[order.hold][order.id]
        order.hold = order.until = order.venue = None
        return
    listing.watchers.pop(order.id, None)
    if order.slot is None or order.ranked is None:
        return
    side = listing.sides[order.sign]
    if listing.held.get(Hold.DELAY) and order.status is not Status.FILLED:
        listing.withdrawn[order.id] = None
    if order.displayed is not None and order.shown:
        side.show(order.displayed, -order.shown, order.follower)
    if order.reserve_slot is not None:
        side.unrank(order.ranked, order.reserve_slot)
    side.unrank(order.ranked, order.slot)
    side.ranged.pop(order.id, None)
    order.slot = order.reserve_slot = None


def hold(
    listing: Listing, order: Order, how: Hold, until: int | None = None, venue: str | None = None
) -> None:
    lift(listing, order)
    order.hold, order.until, order.venue = how, until, venue
    order.status = Status.AWAY if how in (Hold.POSTED_AWAY, Hold.AUCTION) else Status.WAITING
    listing.held[how][order.id] = None


def requeue(listing: Listing, order: Order, *, first: bool = False) -> None:
    """Have the order arrive again before the current command ends."""
    lift(listing, order)
    if first:
        listing.arrivals.appendleft(order)
    else:
        listing.arrivals.append(order)


def reduce(listing: Listing, order: Order, qty: int, slot: Slot | None = None) -> None:
    """Take fewer than all open shares, from the place given or else from the reserve first."""
    order.open -= qty
    if order.terms.reroute is not None:
        listing.seen = None  # down to an odd lot, it may now leave for an away quote
    if order.slot is None or order.ranked is None or order.displayed is None:
        return
    side = listing.sides[order.sign]
    shown = order.shown - qty if slot == order.slot else min(order.shown, order.open)
    if shown != order.shown:
        side.show(order.displayed, shown - order.shown, order.follower)
        order.shown = shown
    if order.reserve_slot is not None and shown == order.open:
        side.unrank(order.ranked, order.reserve_slot)
        order.reserve_slot = None


def fill(listing: Listing, order: Order, qty: int, slot: Slot | None = None) -> None:
    order.traded += qty
    if qty < order.open:
        reduce(listing, order, qty, slot)
    else:
        finish(listing, order, Status.FILLED)


def finish(listing: Listing, order: Order, status: Status) -> None:
    order.status = status
    lift(listing, order)
    order.open = 0
    listing.sweeps.pop(order.id, None)
    for _ in order.pending:
        listing.emit(_TOO_LATE, order, status=status)
    order.pending = ()
    if order.ambient and not order.recorded:
        listing.core.orders.pop(order.id, None)


def cancel(listing: Listing, order: Order, reason: Reason, /, **figures: Any) -> None:
    """Cancel what is open. The event's ``qty`` is the number of shares cancelled."""
    listing.emit(reason, order, qty=order.open, **figures)
    finish(listing, order, Status.CANCELLED)
