"""Supplemental Pegs get one chance: at an order that is about to be routed, if they can fill it whole."""

from ladderlab.engine.exchange import custody, fills, itinerary
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.matching import Fill
from ladderlab.engine.exchange.offers import Offer
from ladderlab.engine.exchange.order import Order
from ladderlab.engine.exchange.swaps import TRADED
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.model.terms import Peg

_INTERCEPTED = Reason(
    "trade-supplemental",
    Kind.TRADE,
    "supplemental-peg",
    TRADED
    + ". {incoming} was about to be routed, and Supplemental Pegs such as {resting} can fill it whole.",
)


def intercept(listing: Listing, order: Order) -> bool:
    pegs = [
        peg
        for peg in listing.find(listing.watchers)
        if peg.terms.peg is Peg.SUPPLEMENTAL and peg.sign != order.sign and peg.slot is not None
    ]
    if not pegs:
        return False
    # The order may just have moved the NBBO, so go by the quote itself and not by where the pegs rank.
    nbbo, limit = listing.nbbo(), itinerary.routing_price(listing, order)
    price = nbbo.price(-order.sign)
    if price is None or limit is None or nbbo.locked or nbbo.crossed:
        return False
    if not reaches(order.sign, limit, price) or not listing.within_bands(price):
        return False
    planned, left = [], order.open
    for peg in sorted(pegs, key=lambda peg: peg.stamp):
        qty = min(left, peg.open)
        own = peg.terms.stp and order.terms.stp and peg.trader == order.trader
        if (
            qty
            and qty >= min(peg.terms.minimum or 0, peg.open)
            and reaches(peg.sign, peg.goal, price)
            and not own
        ):
            planned.append(Fill(Offer(peg, peg.slot, price, _INTERCEPTED), qty))
            left -= qty
    if left:
        return False
    for fill in planned:
        fills.trade(listing, order, fill)
        if (peg := fill.offer.resting).open:
            custody.lift(listing, peg)
            peg.stamp = listing.core.stamp()
            custody.put(listing, peg, watched=True)
    return True
