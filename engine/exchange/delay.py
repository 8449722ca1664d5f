"""The LP2 proposal's two timers: the delay for takers, and the cancel of a quote left crossed."""

from ladderlab.engine.exchange import custody, matching
from ladderlab.engine.exchange.core import Alarm
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Order
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.terms import Tif
from ladderlab.engine.model.views import Hold

_DELAYED = Reason(
    "delayed",
    Kind.WAITING,
    "delay",
    "{id} would take liquidity, so it is held for {length:d}, until {until:t}.",
)
_SERVED = Reason("delay-over", Kind.RELEASED, "delay", "{id}'s delay is over, and it goes to the book.")
_EARLY = Reason(
    "released-early",
    Kind.RELEASED,
    "delay",
    "{id} is released {early:d} early: an order that it would have taken has been cancelled or changed.",
)
_CROSSED = Reason(
    "crossed-from-away",
    Kind.WAITING,
    "flicker",
    "{venue}'s {sign:offer/bid} of {away:p} crosses {id}, which will be cancelled if that lasts until "
    "{until:t}.",
)
_FLICKERED = Reason(
    "crossed-too-long",
    Kind.CANCELLED,
    "flicker",
    "{id} is cancelled: an away quote has crossed it for a second.",
)


def detains(listing: Listing, order: Order) -> bool:
    core = listing.core
    length = core.settings["taker-delay"]
    if not listing.rules.taker_delay or not length or order.delay_served or order.posted:
        return False
    order.targets = _targets(listing, order)
    if not order.targets:
        return False
    if not listing.held.get(Hold.DELAY):
        listing.withdrawn.clear()
    until = core.time + length
    listing.emit(_DELAYED, order, length=length, until=until)
    custody.hold(listing, order, Hold.DELAY, until)
    core.set_timer(until, Alarm.DELAY, listing.symbol, order.id)
    return True


def release(listing: Listing, order: Order) -> None:
    early = (order.until or 0) - listing.core.time
    listing.emit(_EARLY if early else _SERVED, order, early=early)
    order.delay_served = True
    custody.requeue(listing, order)


def release_early(listing: Listing) -> bool:
    """Only a cancel or change of what it would take ends the delay: a fill or an away quote does not."""
    for order in listing.holding(Hold.DELAY):
        changed = any(id in listing.withdrawn for id in order.targets)
        if targets := _targets(listing, order):
            order.targets = targets
        elif changed:
            release(listing, order)
            return True
    listing.withdrawn.clear()
    return False


def watch_for_crosses(listing: Listing) -> None:
    """Start the clock on each order newly crossed by an away quote, and stop it for those no longer."""
    core, crossed = listing.core, {}
    for sign, side in listing.sides.items():
        away = listing.away.best.price(-sign)
        for order in listing.find({id: None for _, _, id in side.slots_to(away + sign)} if away else ()):
            if order.recorded:
                continue
            until = crossed[order.id] = listing.crossed.get(order.id, core.time + SECOND)
            if order.id not in listing.crossed:
                listing.emit(_CROSSED, order, venue=listing.away.leader(-sign), away=away, until=until)
                core.set_timer(until, Alarm.FLICKER, listing.symbol, order.id)
    listing.crossed = crossed


def cancel_crossed(listing: Listing, id: str) -> None:
    if listing.crossed.get(id) == listing.core.time:
        custody.cancel(listing, listing.core.orders[id], _FLICKERED)


def _targets(listing: Listing, order: Order) -> tuple[str, ...]:
    """The resting orders that it would take now."""
    plan = matching.plan(listing, order, prevent=False)
    if plan.shares < (order.open if order.terms.tif is Tif.FOK else 1):
        return ()
    return tuple(step.offer.resting.id for step in plan.steps if isinstance(step, matching.Fill))
