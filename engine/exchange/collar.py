"""How far a market order may go: 50 cents or 5%, whichever is more, from the market that it first found."""

from ladderlab.engine.exchange import itinerary
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Order
from ladderlab.engine.model.prices import CENT, MAX_PRICE, SUB_PENNY, snap
from ladderlab.engine.rulebooks.routes import Auction


def fix(listing: Listing, order: Order) -> None:
    """Give a market order its collar, once. Until there is a price to measure from, it has none."""
    if order.collar or (order.terms.stop is not None and not order.triggered):
        return
    sign = order.sign
    quote = listing.nbbo().price(-sign)
    base = (listing.last or quote) if listing.rules.collar_on_last_sale else (quote or listing.last)
    base = base or listing.sides[-sign].best
    exempt = itinerary.strategy_of(listing, order).auction is Auction.OPENING
    furthest = base + sign * max(50 * CENT, base // 20) if base and not exempt else sign * MAX_PRICE
    order.goal = snap(min(max(furthest, SUB_PENNY), MAX_PRICE), -sign, listing.tick)
    if base or exempt:
        order.collar = order.goal
