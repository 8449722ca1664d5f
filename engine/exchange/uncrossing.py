"""Trades resting orders that overlap, once whatever kept them apart has gone.

Of two resting orders the newer acts as the incoming one, so a Post Only order that declined to trade
is not simply taken by the order it declined.
"""

from ladderlab.engine.exchange import fills, matching
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Order
from ladderlab.engine.exchange.recorded import is_recorded
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches

_UNBLOCKED = Reason(
    "unblocked",
    Kind.RELEASED,
    "execution",
    "What kept {id} from trading has gone, so it now meets the other side.",
)


def uncross(listing: Listing) -> bool:
    """Let one order trade, and say whether any could."""
    bid, ask = listing.sides[1].reach(), listing.sides[-1].reach()
    if bid is None or ask is None or bid < ask:
        return False
    sides = _overlapping(listing, 1, ask), _overlapping(listing, -1, bid)
    if all(map(is_recorded, sides[0] + sides[1])):
        return False
    ready = [found for side in sides if (found := _first_ready(listing, side))]
    if not ready:
        return False
    order, plan = min(ready, key=lambda found: found[0].since)
    listing.emit(_UNBLOCKED, order)
    fills.execute(listing, order, plan)
    return True


def _overlapping(listing: Listing, sign: int, to: int) -> list[Order]:
    side = listing.sides[sign]
    ranked = {id: None for _, _, id in side.slots_to(to)}
    ranged = {id: None for id, discretion in side.ranged.items() if reaches(sign, discretion, to)}
    return listing.find(ranked | ranged)


def _first_ready(listing: Listing, orders: list[Order]) -> tuple[Order, matching.Plan] | None:
    for order in orders:
        if (plan := matching.plan(listing, order, skip=is_recorded if order.recorded else None)).steps:
            return order, plan
    return None
