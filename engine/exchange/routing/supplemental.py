"""Supplemental Pegs get one chance: at an order that is about to be routed, if they can fill it whole."""

from ladderlab.engine.exchange.matching import fills
from ladderlab.engine.exchange.matching.contra_side import Match
from ladderlab.engine.exchange.matching.planning import Fill
from ladderlab.engine.exchange.matching.swaps import TRADED
from ladderlab.engine.exchange.routing import itinerary
from ladderlab.engine.exchange.state import lifecycle
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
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


def intercept(stock: Stock, order: Order) -> bool:
    if not stock.has_supplemental_pegs:
        return False
    pegs = [
        peg
        for peg in stock.find(stock.watchers.turns)
        if peg.terms.peg is Peg.SUPPLEMENTAL and peg.sign != order.sign and peg.slot is not None
    ]
    if not pegs:
        return False
    # The order may just have moved the NBBO, so go by the quote itself and not by where the pegs rank.
    nbbo, limit = stock.nbbo(), itinerary.routing_price(stock, order)
    price = nbbo.price(-order.sign)
    if price is None or limit is None or nbbo.locked or nbbo.crossed:
        return False
    if not reaches(order.sign, limit, price) or not stock.within_bands(price):
        return False
    planned, left = [], order.open
    for peg in sorted(pegs, key=lambda peg: peg.stamp):
        qty = min(left, peg.open)
        own = peg.terms.stp and order.terms.stp and peg.trader == order.trader
        if (
            qty
            and qty >= min(peg.terms.minimum or 0, peg.open)
            and reaches(peg.sign, peg.working_limit, price)
            and not own
        ):
            planned.append(Fill(Match(peg, peg.slot, price, _INTERCEPTED), qty))
            left -= qty
    if left:
        return False
    for fill in planned:
        fills.trade(stock, order, fill)
        if (peg := fill.match.resting).open:
            lifecycle.lift(stock, peg)
            peg.stamp = stock.core.stamp()
            lifecycle.put(stock, peg, watched=True)
    return True
