"""Moves the resting orders that depend on the market, when the market has changed.

Only those that `waking` picks are visited, so the rest pay nothing. All that must move are lifted before any
comes back, so that none trades with another at a stale price; they come back in the order of 11.9(a)(2).
"""

from ladderlab.engine.exchange.entry import arrival, remainder
from ladderlab.engine.exchange.matching import swaps
from ladderlab.engine.exchange.pricing import elections, posting
from ladderlab.engine.exchange.pricing.placement import Placement
from ladderlab.engine.exchange.reacting import waking
from ladderlab.engine.exchange.state import lifecycle, routability
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.routability import strategy_of
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.model.terms import Reroute
from ladderlab.engine.model.views import Note

_RERANKED = Reason(
    "reranked",
    Kind.REPRICED,
    "slide-rerank",
    "The market has come to {id}'s displayed price, so it is now ranked there too, at {ranked:p}. It keeps "
    "its time stamp.",
)
_LEAVES = "{venue}'s {sign:offer/bid} of {away:p} reaches {id}, which leaves the book to take it: "
_AGGRESSIVE = Reason("rerouted", Kind.RELEASED, "aggressive", _LEAVES + "it is an Aggressive order.")
_SUPER_AGGRESSIVE = Reason(
    "rerouted-super", Kind.RELEASED, "super-aggressive", _LEAVES + "it is Super Aggressive."
)
_HIDDEN = Reason(
    "rerouted-hidden", Kind.RELEASED, "aggressive", _LEAVES + "a routable hidden order always does."
)
_WITHIN_BANDS = Reason(
    "rerouted-band", Kind.RELEASED, "band-follow", _LEAVES + "that quote is now within the bands."
)
_MARKET_FREED = Reason(
    "market-freed",
    Kind.RELEASED,
    "market",
    "Neither a band nor the short-sale restriction holds {id} now, so it goes on as a market order.",
)
_PILOT_CANCEL = Reason(
    "pilot-slide-cancelled",
    Kind.CANCELLED,
    "pilot-slide",
    "{id} is cancelled: in a pilot stock a slid order does not come back to {price:p} when a hidden order "
    "rests there.",
)

_DORMANT, _SHORT = Note.DORMANT, Note.SHORT
_TURN = {Note.SLID: 0, Note.HIDE_NOT_SLIDE: 0, Note.ADJUSTED: 1}


def follow(stock: Stock) -> bool:
    """Look at the watchers that are due, in the order they came to rest. True if any has changed."""
    watchers, orders = stock.watchers, stock.core.orders
    waking.wake(stock)
    if not watchers.due:
        return False
    turns, moving, changed = watchers.turns, [], False
    line, newest = sorted(watchers.due, key=turns.__getitem__, reverse=True), watchers.count
    while line:
        id = line.pop()
        order, turn = orders[id], turns[id]
        if order.note is not _DORMANT and waking.park(stock, order):
            continue
        if _must_move(stock, order):
            moving.append(order)
        elif turns.get(id) == turn:
            waking.file(stock, order)
        else:
            # It has changed where it stands, and so has the market that those after it see.
            changed = True
            waking.wake(stock)
            later = (other for other in watchers.due if turn < turns[other] <= newest)
            line = sorted(later, key=turns.__getitem__, reverse=True)
    reenter(stock, moving)
    return changed or bool(moving)


def reenter(stock: Stock, orders: list[Order], *, in_turn: bool = False) -> None:
    for order in orders:
        lifecycle.lift(stock, order)
    for order in orders if in_turn else sorted(orders, key=_turn):
        arrival.arrive(stock, order)


def _turn(order: Order) -> tuple[int, int]:
    if order.terms.peg is not None:
        return 3, order.received if order.note is _DORMANT else order.stamp
    return (_TURN[order.note], order.received) if order.note in _TURN else (2, order.stamp)


def _must_move(stock: Stock, order: Order) -> bool:
    """Whether the order has to arrive again. A change that keeps its time stamp is made here."""
    if order.limit is None and order.at_market and not remainder.market_may_rest(stock, order):
        stock.emit(_MARKET_FREED, order)
        order.start_over()
        order.fresh = False
        return True
    if order.terms.peg is None:
        if order.traits.routes and _leaves_for_away_quote(stock, order):
            return True
        was_banded, order.banded = order.banded, posting.is_banded(stock, order)
        if order.banded and not was_banded:  # the band has not kept it from the quotes that it now lets by
            order.quotes_tried = routability.locking_quotes(stock, order)
    wanted = posting.place(stock, order)
    if order.terms.peg is None and order.displayed is not None and not _retreats(stock, order):
        wanted = _holding_ground(stock, order, order.displayed, wanted)
    if wanted.refused:
        lifecycle.cancel(stock, order, wanted.reason, **wanted.figures)
    elif (moves := not wanted.same_prices(order)) and not _keeps_stamp(stock, order, wanted):
        return True
    elif moves or wanted.discretion != order.discretion or wanted.tier is not order.tier:
        lifecycle.lift(stock, order)
        posting.adopt(stock, order, wanted, announce=True)
    elif wanted.follower != order.follower or wanted.note is _SHORT is not order.note:
        lifecycle.lift(stock, order)
        posting.adopt(stock, order, wanted, announce=False)
    elif order.terms.peg is not None:
        order.note = wanted.note
    return False


def _retreats(stock: Stock, order: Order) -> bool:
    """Routed and Returned Re-Pricing follows the away quote both ways."""
    return order.note is Note.HIDE_NOT_SLIDE and elections.is_routed_and_returned(stock, order)


def _holding_ground(stock: Stock, order: Order, displayed: int, wanted: Placement) -> Placement:
    """A displayed order never retreats because others have locked it; only its unseen rank gives way."""
    bid = stock.bid_to_beat(order)
    if order.shown_at_bid and bid is not None and displayed <= bid:
        return wanted
    if wanted.displayed is not None and not wanted.refused:
        if reaches(order.sign, wanted.displayed, displayed):
            return _unless_pilot_cancels(stock, order, wanted)
        if wanted.note is Note.AT_MIDPOINT:
            return wanted
    if order.note is Note.SLID and not elections.keeps_following(stock, order):
        order.working_limit = displayed
    note = Note.HELD if order.working_limit == displayed else order.note
    return Placement(
        _RERANKED, {}, displayed, displayed, order.terms.discretion, note, follower=order.follower
    )


def _unless_pilot_cancels(stock: Stock, order: Order, wanted: Placement) -> Placement:
    if not stock.pilot or order.note is not Note.SLID or elections.keeps_following(stock, order):
        return wanted
    price = wanted.displayed or 0
    there = stock.find(stock.sides[-order.sign].ids_to(price))
    if price != order.displayed and any(other.traits.hidden and other.ranked == price for other in there):
        return Placement(_PILOT_CANCEL, {"price": price})
    return wanted


def _keeps_stamp(stock: Stock, order: Order, wanted: Placement) -> bool:
    """A displayed order keeps its place when only its unseen rank changes, short of a better price."""
    if order.terms.peg is not None or wanted.displayed is None or wanted.displayed != order.displayed:
        return False
    if wanted.note is Note.AT_MIDPOINT or _retreats(stock, order):
        return False
    return wanted.note is Note.HIDE_NOT_SLIDE or reaches(order.sign, order.ranked or 0, wanted.ranked or 0)


def _leaves_for_away_quote(stock: Stock, order: Order) -> bool:
    quotes = routability.locking_quotes(stock, order)
    if gone := order.quotes_tried - quotes:
        # It had no real chance at those that stood behind a better quote.
        best = min(order.sign * away for _, away in gone)
        order.quotes_tried = frozenset(
            quote for quote in order.quotes_tried & quotes if order.sign * quote[1] <= best
        )
    for venue, away in sorted(
        quotes - order.quotes_tried, key=lambda quote: (order.sign * quote[1], quote[0])
    ):
        if reason := _why_it_leaves(stock, order, away):
            stock.emit(reason, order, venue=venue, away=away)
            order.detour, order.leg = venue, 0
            if order.terms.reroute and reason is not _HIDDEN:
                order.working_limit = order.limit or order.working_limit
            return True
    return False


def _why_it_leaves(stock: Stock, order: Order, away: int) -> Reason | None:
    rules = stock.rules
    if swaps.is_super_aggressive(stock, order):
        return _SUPER_AGGRESSIVE
    if order.terms.reroute is Reroute.AGGRESSIVE and (away != order.limit or rules.aggressive_when_locked):
        return _AGGRESSIVE
    if not reaches(order.sign, order.working_limit, away):
        return None
    if (order.banded or order.at_market) and strategy_of(stock, order).reaches_all:
        return _WITHIN_BANDS
    return _HIDDEN if order.traits.hidden and rules.hidden_reroutes else None
