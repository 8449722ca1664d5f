"""The order that trades at once in whatever session it is, and the check on a price that the broker holds."""

from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.model.commands import NewOrder
from ladderlab.engine.model.prices import CENT, MAX_PRICE, SUB_PENNY, format_price, snap, tick_at
from ladderlab.engine.model.terms import PLAIN, Terms, Tif
from ladderlab.engine.model.views import Phase

HALTED = (Phase.HALTED, Phase.PAUSED, Phase.REOPENING)

_IMMEDIATE = Terms(tif=Tif.IOC)


def at_market(exchange: Exchange, order: NewOrder) -> NewOrder:
    """A market order; or outside the Regular Session, which alone takes one, an IOC with the same collar."""
    view, sign = exchange.view(order.symbol), order.side.sign
    market = view.state()
    base = market.nbbo.price(-sign) or view.top().price(-sign) or market.last
    if market.phase is Phase.REGULAR or base is None:
        return order._replace(price=None, terms=PLAIN)
    furthest = min(max(base + sign * max(50 * CENT, base // 20), SUB_PENNY), MAX_PRICE)
    return order._replace(price=snap(furthest, -sign, market.tick), terms=_IMMEDIATE)


def fault_in_price(exchange: Exchange, symbol: str, what: str, price: int | None) -> str:
    """Why the exchange would refuse it later; nothing if it would not."""
    if price is None:
        return ""
    if not 0 < price <= MAX_PRICE:
        return f"{what} must be above zero and at most {format_price(MAX_PRICE)}."
    tick = tick_at(price, exchange.view(symbol).state().tick)
    return f"{what}, {format_price(price)}, is not a multiple of {format_price(tick)}." * bool(price % tick)
