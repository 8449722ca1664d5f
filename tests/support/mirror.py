"""The mirror image of a command or a script: buy for sell, with prices reflected."""

from dataclasses import replace

from ladderlab.engine import NewOrder, Side
from ladderlab.engine.model import commands as c
from ladderlab.engine.model.prices import CENT, DOLLAR
from ladderlab.engine.model.terms import Peg
from ladderlab.engine.script import expectations as e

_OTHER_SIDE = {Side.BUY: Side.SELL, Side.SELL: Side.BUY, None: None}


def mirrored(action, reflect):
    """``reflect`` gives a price's image, and None for None."""
    match action:
        case NewOrder(side, _, price, terms):
            terms = replace(
                terms,
                discretion=reflect(terms.discretion),
                stop=reflect(terms.stop),
                offset=terms.offset and -terms.offset,
            )
            side = Side.SELL if side is Side.BUY else Side.BUY
            return action._replace(side=side, price=reflect(price), terms=terms)
        case c.Replace():
            return replace(action, price=reflect(action.price), stop=reflect(action.stop))
        case c.CancelAll():
            return replace(action, side=_OTHER_SIDE[action.side])
        case c.Quote(_, bid, bid_size, ask, ask_size):
            return action._replace(bid=reflect(ask), bid_size=ask_size, ask=reflect(bid), ask_size=bid_size)
        case c.Print():
            return action._replace(price=reflect(action.price))
        case c.Declare():
            return replace(action, close=reflect(action.close))
        case c.Bands(lower, upper):
            return replace(action, lower=reflect(upper), upper=reflect(lower))
        case c.Midpoint(_, buy_size, sell_size):
            return replace(action, buy_size=sell_size, sell_size=buy_size)
        case e.ExpectOrder(_, _, fields):
            images = ((name, reflect(value) if name in e.PRICE_FIELDS else value) for name, value in fields)
            return replace(action, fields=tuple(images))
        case e.ExpectTrade(buyer, seller, _, price):
            return replace(action, buyer=seller, seller=buyer, price=reflect(price))
        case e.ExpectQueue(_, side, price):
            return replace(action, side=_OTHER_SIDE[side], price=reflect(price))
        case e.ExpectPosition():
            return replace(action, shares=-action.shares)
        case e.ExpectPrices():
            return replace(action, prices=tuple(map(reflect, action.prices[::-1])))
    return action


def asymmetry(statements):
    """Why a script has no mirror image; None if it has one."""
    for action in (statement.action for statement in statements):
        if isinstance(action, NewOrder | c.Replace) and action.side in (Side.SHORT, Side.SHORT_EXEMPT):
            return "nothing mirrors a short sale"
        if isinstance(action, e.ExpectCondition) and action.what == "ssr":
            return "nothing mirrors a short sale"
        if isinstance(action, NewOrder) and action.terms.peg is Peg.MARKET_MAKER:
            return "its prices are percentages"
        if isinstance(action, c.Bands) and action.auto:
            return "its prices are percentages"
    prices = _prices(statements)
    return "the tick changes at $1" if prices and min(prices) < DOLLAR <= max(prices) else None


def mirrored_script(statements):
    """Reflected within its own range of prices, and onto the same five-cent grid."""
    prices = _prices(statements) or [0]
    grid = 5 * CENT if min(prices) >= DOLLAR else 100
    twice = -((min(prices) + max(prices)) // -grid) * grid
    return [
        statement._replace(action=mirrored(statement.action, lambda price: price and twice - price))
        for statement in statements
    ]


def _prices(statements):
    prices = []
    for statement in statements:
        mirrored(statement.action, prices.append)
    return [price for price in prices if price]
