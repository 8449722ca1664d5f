"""Plans an order's trades: how many shares go to each offer, under minimums and self-trade prevention.

Planning changes nothing, so the same plan answers "would it fill whole?" and "would it trade at all?".
"""

from collections.abc import Callable
from typing import NamedTuple

from ladderlab.engine.exchange.matching import self_trade
from ladderlab.engine.exchange.matching.contra_side import ContraSide, Match, Pass
from ladderlab.engine.exchange.matching.self_trade import Prevention
from ladderlab.engine.exchange.pricing.limits import own_price, price_limit
from ladderlab.engine.exchange.state.book import BookSide
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches

_CEDES = Reason(
    "minimum-cedes",
    Kind.PASSED,
    "minimum",
    "{id} is passed over: {other} has {shares:n} shares to trade, fewer than its minimum of {minimum:n}.",
)
_TOO_SMALL = Reason(
    "minimum-each-unmet",
    Kind.PASSED,
    "minimum-each",
    "{id} stops at {other}, whose {shares:n} shares are fewer than its minimum of {minimum:n} from each "
    "order.",
)
_TOO_SMALL_FOR_RESTING = _TOO_SMALL._replace(topic="minimum")
_TOO_FEW = Reason(
    "minimum-unmet",
    Kind.PASSED,
    "minimum",
    "{id} does not trade: only {shares:n} shares are within its reach, and its minimum is {minimum:n}.",
)


class Fill(NamedTuple):
    match: Match
    qty: int


class Plan(NamedTuple):
    steps: list[Fill | Prevention]
    passes: list[Pass]

    @property
    def shares(self) -> int:
        return sum(step.qty for step in self.steps if isinstance(step, Fill))


NOTHING = Plan([], [])


def in_turn(stock: Stock, order: Order, contra: BookSide, worst: int) -> list[Order] | None:
    """The orders that one which takes plainly would trade with, down to the signed price ``worst``.

    None if it would meet any that is not ordinary.
    """
    orders, left = stock.core.orders, order.open
    found: list[Order] = []
    for signed in reversed(contra.signed):
        if signed < worst:
            break
        level = contra.levels[contra.sign * signed]
        others = level.others
        for id in level.line.values():
            resting = orders[id]
            if not resting.ordinary or (others and others[0][0] <= resting.stamp):
                return None
            found.append(resting)
            left -= resting.open
            if left <= 0:
                return found
        if others:
            return None
    return found


def plan(
    stock: Stock, order: Order, *, prevent: bool = True, skip: Callable[[Order], bool] | None = None
) -> Plan:
    """``prevent`` applies self-trade prevention; ``skip`` picks resting orders to leave out."""
    furthest = stock.sides[-order.sign].furthest()
    if furthest is None or not reaches(
        order.sign, order.terms.discretion or order.limit or furthest, furthest
    ):
        return NOTHING
    price = own_price(stock, order)
    if price is None or not reaches(order.sign, price, furthest):
        return NOTHING
    nbbo = stock.nbbo()
    walk = ContraSide(stock, order, price_limit(stock, order, price, nbbo), nbbo)
    result = _allot(order, walk, prevent and order.terms.stp is not None, skip)
    minimum = min(order.terms.minimum or 0, order.open)
    if 0 < result.shares < minimum:
        return Plan([], [Pass(order, _TOO_FEW, {"shares": result.shares, "minimum": minimum})])
    return result


def _allot(order: Order, walk: ContraSide, prevent: bool, skip: Callable[[Order], bool] | None) -> Plan:
    result, left = Plan([], []), order.open
    used: dict[str, int] = {}
    one_by_one = order.terms.minimum_each or (order.posted and walk.stock.rules.resting_minimum_each)
    each = order.terms.minimum if one_by_one else None
    owed: dict[str, int] = {}
    for match in walk:
        if isinstance(match, Pass):
            result.passes.append(match)
            continue
        resting = match.resting
        remaining = resting.open - used.get(resting.id, 0)
        qty = min(left, remaining, resting.size_of(match.slot) if match.slot else remaining)
        if not qty or (skip and skip(resting)):
            continue
        if qty < (minimum := min(resting.terms.minimum or 0, remaining)):
            result.passes.append(
                Pass(resting, _CEDES, {"other": order.id, "shares": left, "minimum": minimum})
            )
            continue
        if each and resting.id not in used:
            if remaining < (minimum := min(each, left)):
                figures = {"other": resting.id, "shares": remaining, "minimum": minimum}
                reason = _TOO_SMALL if order.terms.minimum_each else _TOO_SMALL_FOR_RESTING
                result.passes.append(Pass(order, reason, figures))
                break
            owed[resting.id] = minimum
        if prevent and resting.terms.stp and resting.trader == order.trader:
            step = self_trade.decide(order, left, resting, remaining)
            owed.pop(resting.id, None)
            result.steps.append(step)
            qty, left = step.resting_loses, left - step.incoming_loses
        else:
            result.steps.append(Fill(match, qty))
            left -= qty
        used[resting.id] = used.get(resting.id, 0) + qty
        if not left:
            break
    if owed:
        _drop_short_fills(result.steps, owed)
    return result


def _drop_short_fills(steps: list[Fill | Prevention], owed: dict[str, int]) -> None:
    """A reserve order fills in two parts. If the plan ends between them, end it before the first."""
    while owed:
        got: dict[str, int] = {}
        first: dict[str, int] = {}
        for index, step in enumerate(steps):
            if isinstance(step, Fill):
                got[step.match.resting.id] = got.get(step.match.resting.id, 0) + step.qty
                first.setdefault(step.match.resting.id, index)
        short = [first[id] for id, shares in got.items() if shares < owed.get(id, 0)]
        if not short:
            return
        del steps[short[0] :]
