"""Walks the other side of the book for one order: who would trade with it, in what order, at what price.

Ranked interest comes first, by price, class and time stamp; then discretion, by time stamp. The walk
changes nothing and costs by the orders it reaches. Quantities are left to `planning`.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ladderlab.engine.exchange.matching import swaps
from ladderlab.engine.exchange.matching.swaps import TRADED
from ladderlab.engine.exchange.pricing import pegs
from ladderlab.engine.exchange.pricing.limits import PriceLimit, crossed_limit, trade_limit
from ladderlab.engine.exchange.state.order import Order, Slot
from ladderlab.engine.exchange.state.stock import Inside, Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import DOLLAR, reaches, snap, step, tighter
from ladderlab.engine.model.terms import Peg
from ladderlab.engine.model.views import Tier

AT_RANKED_PRICE = Reason(
    "trade", Kind.TRADE, "execution", TRADED + ", the price at which {resting} was ranked."
)
_CLAMPED = Reason(
    "trade-at-bound",
    Kind.TRADE,
    "trade-through",
    TRADED + ". {resting} was ranked at {ranked:p}, but that is beyond an away quote or a price band.",
)
_AT_MIDPOINT = Reason(
    "trade", Kind.TRADE, "midpoint-priority", TRADED + ", the midpoint, where {resting} was next in turn."
)
_INSIDE = (
    TRADED
    + ". {resting} was ranked at {ranked:p}, but {incoming} may not jump the order displayed on its own "
    "side, so they trade "
)
_HALF_TICK = Reason("trade-half-tick", Kind.TRADE, "half-tick", _INSIDE + "half a tick inside that order.")
_WHOLE_TICK = Reason("trade-whole-tick", Kind.TRADE, "locked-book", _INSIDE + "a tick inside that order.")
_MINIMUM_PRICE = Reason(
    "trade-minimum-price",
    Kind.TRADE,
    "minimum-price",
    TRADED
    + ". {resting} was ranked at {ranked:p}, but may not trade through orders too small for its minimum.",
)
_MIDPOINT_MATCH = Reason(
    "trade-midpoint-match",
    Kind.TRADE,
    "midpoint-peg",
    TRADED + ", the midpoint: {incoming} trades nowhere else.",
)
_REMOVES_UNDER_A_DOLLAR, _REMOVING_PAYS, _WORTH_REMOVING = (
    Reason(
        "trade-post-only", Kind.TRADE, "post-only", TRADED + ". {incoming} is Post Only, but removes: " + why
    )
    for why in (
        "under $1 it always does.",
        "here removing costs no more than posting.",
        "it gains {gain:p} a share on its own price, which covers the {cost:p} of fee and lost rebate.",
    )
)
_USES_DISCRETION = TRADED + ". {resting} was ranked at {ranked:p} and uses no more discretion than it must"
_IN_RANGE = {
    False: Reason("trade-in-range", Kind.TRADE, "discretion", _USES_DISCRETION + "."),
    True: Reason(
        "trade-in-range-removing",
        Kind.TRADE,
        "discretion",
        _USES_DISCRETION + "; it is the remover, as {incoming} would have posted.",
    ),
}
_IN_MDO_RANGE = {swapped: reason._replace(topic="mdo") for swapped, reason in _IN_RANGE.items()}

_BLOCKED = Reason(
    "blocked-by-display",
    Kind.PASSED,
    "locked-book",
    "{id} cannot trade with {other} at {ranked:p}: {sign:a bid/an offer} displayed at {blocker:p} was there "
    "first, and may not be jumped.",
)
_NOT_WORTH_REMOVING = Reason(
    "post-only-declines",
    Kind.PASSED,
    "post-only",
    "{id} is Post Only and does not take {other} at {price:p}: it would gain {gain:p} a share on its own "
    "price, less than the {cost:p} of fee and lost rebate.",
)
_NEVER_REMOVES = Reason(
    "post-only-never-removes",
    Kind.PASSED,
    "post-only",
    "{id} is Post Only and, {why}, never removes; so it does not take {other} at {price:p}.",
)
_TOO_FAR_CROSSED = Reason(
    "too-far-crossed",
    Kind.PASSED,
    "crossed-market",
    "{id} cannot trade with {other} at {ranked:p}: in this crossed market it may go no further than "
    "{limit:p}.",
)
_SHORT_AT_BID = Reason(
    "short-at-bid",
    Kind.PASSED,
    "short-execution",
    "{id} cannot sell short to {other} at {price:p}: that is not above the best bid of {bid:p}. Only "
    "shares first displayed above the bid may do that, and only at their displayed price.",
)


class Match(NamedTuple):
    resting: Order
    slot: Slot | None
    """None for a trade in the resting order's discretionary range."""
    price: int
    reason: Reason
    swapped: bool = False
    """The resting order is the remover."""
    figures: Mapping[str, Any] = {}


class Pass(NamedTuple):
    """Why ``subject`` does not trade with an order that it reaches."""

    subject: Order
    reason: Reason
    figures: Mapping[str, Any]


class ContraSide:
    def __init__(self, stock: Stock, order: Order, limit: PriceLimit, nbbo: Inside) -> None:
        self.stock, self.order, self.limit, self.nbbo = stock, order, limit, nbbo
        self.sign = order.sign
        self.passive = swaps.is_passive(stock, order)
        self.blocker = self._displayed_ahead()
        self.contra_limit = trade_limit(stock, -self.sign, nbbo)
        self.crossed = nbbo.crossed
        if stock.rules.flicker_cancel and not self.crossed and self.contra_limit is not None:
            # Whatever rests through an away quote is in its last second, protected quote or not.
            self.contra_limit, self.crossed = crossed_limit(-self.sign, self.contra_limit), True
        self.declined: list[Order] = []
        """The resting orders that a passive order has met and not traded with. They keep their priority."""

    def __iter__(self) -> Iterator[Match | Pass]:
        orders, contra = self.stock.core.orders, self.stock.sides[-self.sign]
        for slot, id in contra.places_to(self.limit.cap):
            resting = orders[id]
            if resting.tier is Tier.SUPPLEMENTAL:
                continue
            if self._newer(resting):
                return
            if outcome := self._ranked(resting, slot):
                yield outcome
                if isinstance(outcome, Pass) and outcome.reason is _TOO_FAR_CROSSED:
                    return  # it keeps its priority, so nothing behind it trades either
        if contra.ranged and not self._outranked(price := self._own_last_price(), hidden=True):
            in_range = self.stock.find(
                id for id, to in contra.ranged.items() if reaches(-self.sign, to, price)
            )
            for resting in sorted(in_range, key=lambda order: order.stamp):
                if match := self._discretionary(resting, price):
                    yield match

    def _newer(self, resting: Order) -> bool:
        """Between two resting orders it is the newer that decides whether they trade."""
        return self.order.slot is not None and resting.since > self.order.since

    def _outranked(self, price: int, *, hidden: bool) -> bool:
        """Whether a declined order has a better price, or is displayed and so ahead of a ``hidden`` one."""
        return any(
            self.sign * (price - (other.ranked or 0)) > 0 or (hidden and not other.traits.hidden)
            for other in self.declined
        )

    def _displayed_ahead(self) -> int | None:
        """The best price displayed on the order's own side by an order with priority over it."""
        order, side = self.order, self.stock.sides[self.sign]
        if order.slot is None:
            return side.best_shown()
        best = None
        for id in side.ids_to(order.ranked or 0):
            if id == order.id:
                break
            displayed = self.stock.core.orders[id].displayed
            if displayed is not None:
                best = tighter(-self.sign, displayed, best)
        return best

    def _own_last_price(self) -> int:
        """The order's cap as a price it can trade at: on the tick, unless it is the midpoint."""
        cap = self.limit.cap
        on_tick = snap(cap, -self.sign, self.stock.tick)
        return cap if cap != on_tick and cap == self.stock.reference().midpoint else on_tick

    def _ranked(self, resting: Order, slot: Slot) -> Match | Pass | None:
        order, stock, contra = self.order, self.stock, -self.sign
        ranked = resting.ranked or 0
        price = tighter(contra, ranked, stock.band(contra))
        if not order.iso and self.contra_limit is not None and not reaches(contra, self.contra_limit, price):
            if self.crossed:
                figures = {"other": order.id, "ranked": ranked, "limit": snap(self.contra_limit, self.sign)}
                return Pass(resting, _TOO_FAR_CROSSED, figures)
            price = self.contra_limit
        reason = AT_RANKED_PRICE if price == ranked else _CLAMPED
        if price == ranked == self.nbbo.midpoint and ranked != resting.displayed:
            reason = _AT_MIDPOINT
        if self.blocker is not None and reaches(contra, price, self.blocker):
            price, reason = self._inside(self.blocker, resting)
            if not reaches(self.sign, self.limit.cap, price):
                return Pass(order, _BLOCKED, {"other": resting.id, "ranked": ranked, "blocker": self.blocker})
        if resting.terms.minimum is not None and price != (limited := self._minimum_limit(resting, price)):
            price, reason = limited, _MINIMUM_PRICE
        if stock.rules.midpoint_match:
            if (
                order.terms.peg is Peg.MID
                and price != self.limit.price
                and reaches(self.sign, self.limit.price, price)
            ):
                price, reason = self.limit.price, _MIDPOINT_MATCH
            if resting.terms.peg is Peg.MID and price != ranked:
                return None
        if price <= 0 or not reaches(self.sign, self.limit.cap, price):
            return None
        match = Match(resting, slot, price, reason)
        return self._if_lawful(self._for_passive(match) if self.passive else match)

    def _inside(self, displayed: int, resting: Order) -> tuple[int, Reason]:
        """The first price at which the order beats one displayed on its own side."""
        whole = step(displayed, self.sign, self.stock.tick)
        if self.stock.rules.half_tick and displayed >= DOLLAR and not pegs.never_takes(self.stock, resting):
            return (displayed + whole) // 2, _HALF_TICK
        return whole, _WHOLE_TICK

    def _minimum_limit(self, resting: Order, price: int) -> int:
        """Keep an order with a minimum from trading through those that it rests locked or crossed with."""
        for id in self.stock.sides[self.sign].ids_to(price):
            other = self.stock.core.orders[id]
            if other is self.order:
                break
            if other.ranked is not None and other.tier is not Tier.SUPPLEMENTAL:
                limit = other.ranked if other.traits.hidden else self._inside(other.ranked, resting)[0]
                price = tighter(-self.sign, price, limit)
        return price

    def _for_passive(self, match: Match) -> Match | Pass | None:
        stock, order, resting = self.stock, self.order, match.resting
        gain, cost = self.sign * (self.limit.price - match.price), swaps.cost_of_removing(stock)
        if swaps.removes(stock, order, self.limit.price, match.price):
            if self._outranked(resting.ranked or 0, hidden=False):
                return None
            because = _WORTH_REMOVING if cost > 0 else _REMOVING_PAYS
            because = _REMOVES_UNDER_A_DOLLAR if match.price < DOLLAR else because
            return match._replace(reason=because, figures={"gain": gain, "cost": cost})
        is_mdo = order.terms.peg is Peg.MDO
        in_turn = not self._outranked(resting.ranked or 0, hidden=resting.traits.hidden)
        if in_turn and (reason := swaps.swap(stock, order, resting, match.price, first=not self.declined)):
            price = match.price if is_mdo else tighter(-self.sign, self._own_last_price(), match.price)
            return Match(resting, match.slot, price, reason, swapped=True)
        if min(resting.terms.minimum or 0, resting.open) <= order.open:  # or else it cedes its priority
            self.declined.append(resting)
        if is_mdo:
            return None
        figures = {"other": resting.id, "price": match.price}
        if not swaps.may_remove(stock, order):
            why = "with Cancel Back" if stock.rules.post_only_removes else "in this rulebook"
            return Pass(order, _NEVER_REMOVES, {**figures, "why": why})
        return Pass(order, _NOT_WORTH_REMOVING, {**figures, "gain": gain, "cost": cost})

    def _if_lawful(self, match: Match | Pass | None) -> Match | Pass | None:
        """Rule 201 lets a resting short sale trade at the bid only for shares it displayed above the bid."""
        bid = self.nbbo.bid
        if not isinstance(match, Match) or bid is None or match.price > bid:
            return match
        resting = match.resting
        as_displayed = match.slot == resting.slot and match.price >= (resting.displayed or match.price + 1)
        if not self.stock.restricts(resting) or (as_displayed and not resting.shown_at_bid):
            return match
        return Pass(resting, _SHORT_AT_BID, {"other": self.order.id, "price": match.price, "bid": bid})

    def _discretionary(self, resting: Order, price: int) -> Match | Pass | None:
        stock, order, contra = self.stock, self.order, -self.sign
        if self._newer(resting) or reaches(contra, resting.ranked or 0, self.limit.cap) or price <= 0:
            return None
        if price != tighter(contra, tighter(contra, price, self.contra_limit), stock.band(contra)):
            return None
        if self.blocker is not None and reaches(contra, price, self.blocker):
            return None
        if resting.terms.minimum is not None and price != self._minimum_limit(resting, price):
            return None
        is_mdo = resting.terms.peg is Peg.MDO
        takes = resting.terms.discretion is not None or (is_mdo and stock.rules.mdo_takes)
        swapped = takes and not order.traits.immediate and not order.at_market
        if pegs.never_takes(stock, order) or (
            self.passive and not swapped and not swaps.removes(stock, order, self.limit.price, price)
        ):
            return None
        reason = (_IN_MDO_RANGE if is_mdo else _IN_RANGE)[swapped]
        return self._if_lawful(Match(resting, None, price, reason, swapped))
