"""Whether an order is so far beyond the usual that a person should be asked first. A script never is."""

from collections.abc import Sequence
from statistics import median_low

from ladderlab.engine.model.commands import NewOrder
from ladderlab.engine.model.prices import ROUND_LOT, format_price, tick_at
from ladderlab.engine.model.views import MarketState, OrderState, Status

ALWAYS_USUAL = 5_000
"""No size up to this is asked about."""
TIMES_USUAL = 10
RECENT_ORDERS = 20
THROUGH_PERCENT = 5
"""How far a limit may reach through the market."""
AWAY_PERCENT = 50
"""How far it may stand back, before it looks like a slipped decimal point."""
_FEWEST_TICKS = 10


def doubt(order: NewOrder, market: MarketState, earlier: Sequence[OrderState]) -> str | None:
    """What is unusual about it, in a sentence or two. ``earlier`` is the trader's orders in the symbol."""
    return " ".join(filter(None, (_size(order, earlier), _price(order, market)))) or None


def _size(order: NewOrder, earlier: Sequence[OrderState]) -> str:
    sizes = [each.qty for each in earlier[-RECENT_ORDERS:] if each.status is not Status.REJECTED]
    # A median, so that one huge order does not make the next one usual.
    usual = median_low([ROUND_LOT, *sizes]) if sizes else 0
    if order.qty <= max(ALWAYS_USUAL, TIMES_USUAL * usual):
        return ""
    against = f"over {TIMES_USUAL} times your usual {usual:,}" if usual else "a very large order"
    return f"{order.qty:,} shares is {against}."


def _price(order: NewOrder, market: MarketState) -> str:
    sign, nbbo = order.side.sign, market.nbbo
    # A peg's limit is only a bound, and a stop's is measured from its stop price.
    base = order.terms.stop or nbbo.price(-sign) or market.last or nbbo.price(sign)
    if order.price is None or not base or order.terms.peg:
        return ""
    reach = sign * (order.price - base)
    allowed = base * (THROUGH_PERCENT if reach > 0 else AWAY_PERCENT) // 100
    if abs(reach) <= max(allowed, _FEWEST_TICKS * tick_at(base, market.tick)):
        return ""
    way, what = "above" if order.price > base else "below", "its stop" if order.terms.stop else "the market"
    return f"{format_price(order.price)} is {abs(reach) / base:.0%} {way} {what} at {format_price(base)}."
