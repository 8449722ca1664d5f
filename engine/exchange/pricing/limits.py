"""How far an order may go to trade, and what stops it there."""

from enum import Enum, auto
from typing import NamedTuple

from ladderlab.engine.exchange.pricing import pegs, price_adjust
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Inside, Stock
from ladderlab.engine.model.prices import CENT, reaches, tighter
from ladderlab.engine.model.terms import Peg


class Bound(Enum):
    OWN_PRICE = auto()
    BAND = auto()
    AWAY = auto()
    SHORT_SALE = auto()


class PriceLimit(NamedTuple):
    price: int
    """What the order itself would pay."""
    cap: int
    """What the rules let it pay."""
    bound: Bound


def own_price(stock: Stock, order: Order) -> int | None:
    """The most aggressive price that its own terms allow; None if it cannot take liquidity at any."""
    peg = order.terms.peg
    if peg is Peg.SUPPLEMENTAL:
        return None
    if order.slot is not None:
        return order.discretion or order.ranked
    if peg is None:
        return order.terms.discretion or tighter(
            order.sign, order.working_limit, price_adjust.own_lock(stock, order)
        )
    placement = pegs.place(stock, order, peg)
    return placement.discretion or placement.ranked


def price_limit(stock: Stock, order: Order, price: int, nbbo: Inside) -> PriceLimit:
    sign = order.sign
    bounds = (
        (stock.band(sign), Bound.BAND),
        (None if order.iso else trade_limit(stock, sign, nbbo), Bound.AWAY),
        (nbbo.bid + 1 if nbbo.bid is not None and stock.restricts(order) else None, Bound.SHORT_SALE),
    )
    cap, bound = price, Bound.OWN_PRICE
    for limit, cause in bounds:
        if limit is not None and not reaches(sign, limit, cap):
            cap, bound = limit, cause
    return PriceLimit(price, cap, bound)


def trade_limit(stock: Stock, sign: int, nbbo: Inside) -> int | None:
    """The highest price a buyer (1), or the lowest a seller (-1), may get under Rule 11.10(a)(2).

    That is the best away quote on the other side. A crossed market excuses a trade-through, up to the
    greater of five cents and half a percent.
    """
    away = stock.away.best.price(-sign)
    same, contra = nbbo.price(sign), nbbo.price(-sign)
    if same is None or contra is None or not nbbo.crossed:
        return away
    allowed = crossed_limit(sign, contra)
    # If our own quote is all that is crossed, taking it ends the cross and the excuse with it.
    return allowed if away is None or not reaches(sign, away, same) else tighter(sign, allowed, away)


def crossed_limit(sign: int, contra: int) -> int:
    return contra + sign * max(5 * CENT, contra // 200)
