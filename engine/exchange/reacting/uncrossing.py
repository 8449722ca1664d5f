"""Trades resting orders that overlap, once whatever kept them apart has gone.

Of two resting orders the newer acts as the incoming one, so a Post Only order that declined to trade
is not simply taken by the order it declined.
"""

from ladderlab.engine.exchange.matching import fills, planning
from ladderlab.engine.exchange.matching.planning import Plan
from ladderlab.engine.exchange.reacting.recorded import is_recorded
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches

_UNBLOCKED = Reason(
    "unblocked",
    Kind.RELEASED,
    "execution",
    "What kept {id} from trading has gone, so it now meets the other side.",
)


def uncross(stock: Stock) -> bool:
    """Let one order trade, and say whether any could."""
    bid, ask = stock.sides[1].furthest(), stock.sides[-1].furthest()
    if bid is None or ask is None or bid < ask:
        return False
    sides = _overlapping(stock, 1, ask), _overlapping(stock, -1, bid)
    if all(map(is_recorded, sides[0] + sides[1])):
        return False
    ready = [found for side in sides if (found := _first_ready(stock, side))]
    if not ready:
        return False
    order, plan = min(ready, key=lambda found: found[0].since)
    stock.emit(_UNBLOCKED, order)
    fills.execute(stock, order, plan)
    return True


def _overlapping(stock: Stock, sign: int, to: int) -> list[Order]:
    side = stock.sides[sign]
    ranked = dict.fromkeys(side.ids_to(to))
    ranged = {id: None for id, discretion in side.ranged.items() if reaches(sign, discretion, to)}
    return stock.find(ranked | ranged)


def _first_ready(stock: Stock, orders: list[Order]) -> tuple[Order, Plan] | None:
    for order in orders:
        if (plan := planning.plan(stock, order, skip=is_recorded if order.recorded else None)).steps:
            return order, plan
    return None
