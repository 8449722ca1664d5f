"""What becomes of the shares that neither our book nor routing has filled."""

from typing import Any

from ladderlab.engine.exchange.matching import planning
from ladderlab.engine.exchange.pricing import posting
from ladderlab.engine.exchange.pricing.limits import Bound, own_price, price_limit
from ladderlab.engine.exchange.routing import itinerary, post_to_away, sending
from ladderlab.engine.exchange.state import lifecycle
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.routability import routable, strategy_of
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import format_price, reaches, snap
from ladderlab.engine.model.terms import Reprice, Tif, Unfilled
from ladderlab.engine.rulebooks.routes import Strategy

_AVAILABLE = (
    "{kept:it could trade /}{some:only /}{available:n} of {wanted:n} shares{kept:/ were available}{at}"
    "{obstacle}."
)
_IOC = Reason(
    "ioc-unfilled",
    Kind.CANCELLED,
    "ioc",
    "{id} is Immediate or Cancel, so {qty:n} are cancelled: " + _AVAILABLE,
)
_FOK = Reason(
    "fok-unfilled", Kind.CANCELLED, "fok", "{id} is Fill or Kill, so it is cancelled whole: " + _AVAILABLE
)
_MARKET = Reason(
    "market-unfilled",
    Kind.CANCELLED,
    "market",
    "{id} is a market order and does not rest, so {qty:n} are cancelled: " + _AVAILABLE,
)
COLLARED = Reason(
    "collared",
    Kind.CANCELLED,
    "collar",
    "{qty:n} of {id}'s shares are cancelled: the next price, {next:p}, is past its collar of {collar:p}.",
)
_AS_ROUTED = Reason(
    "routing-over",
    Kind.CANCELLED,
    "route-remainder",
    "{id} ({strategy}) has nowhere further to go, and its {qty:n} unfilled shares are cancelled.",
)
_BEYOND_BAND = _AS_ROUTED._replace(
    pattern="{id} ({strategy}) is not routed while the best {sign:offer/bid} is beyond the "
    "{sign:upper/lower} band, and its {qty:n} unfilled shares are cancelled."
)
_TRADE_THROUGH = Reason(
    "would-trade-through",
    Kind.PASSED,
    "trade-through",
    "{id} does not take our {sign:offer/bid} at {price:p}: that would trade through {venue}'s better "
    "{sign:offer/bid} of {away:p}.",
)
_NOT_ROUTED = Reason(
    "short-not-routed",
    Kind.PASSED,
    "short-routing",
    "{id} is not routed to {venue}'s bid of {away:p}: a short sale stays here while short sales are "
    "restricted.",
)


def dispose(stock: Stock, order: Order) -> None:
    if order.posted and order.limit:
        posting.post(stock, order)
        return
    terms, strategy, restricted = order.terms, strategy_of(stock, order), stock.restricts(order)
    routed = order.traits.routes and not (restricted or order.detour or order.posted)
    kept_here = restricted and not order.posted and order.traits.routes
    if kept_here and posting.reaches_away(stock, order):
        stock.emit(_NOT_ROUTED, order, venue=stock.away.leader(1), away=stock.away.best.bid)
    if not order.posted and not order.traits.immediate and terms.peg is None:
        _explain_trade_through(stock, order)
    venue = terms.post_away or (None if terms.unfilled else strategy.posts_at)
    if order.at_market and not market_may_rest(stock, order):
        _cancel_market(stock, order)
    elif order.traits.immediate:
        lifecycle.cancel(stock, order, _IOC, **_shortfall(stock, order, order.traded, order.qty))
    elif strategy.bypasses_book or (routed and _cancels_when_routed(stock, order, strategy)):
        reason = _BEYOND_BAND if stock.beyond_band(order.sign) else _AS_ROUTED
        sending.cancel(stock, order, reason)
    elif routed and order.limit and venue and not stock.beyond_band(order.sign):
        post_to_away.post(stock, order, itinerary.venue_named(stock, venue))
    else:
        posting.post(stock, order)


def _cancels_when_routed(stock: Stock, order: Order, strategy: Strategy) -> bool:
    """One that the bands keep from being routed is displayed at the band, unless it asks to be cancelled."""
    if order.terms.unfilled:
        return order.terms.unfilled is Unfilled.CANCEL
    return strategy.cancels and not (stock.beyond_band(order.sign) and posting.is_banded(stock, order))


def kill(stock: Stock, order: Order, available: int) -> None:
    lifecycle.cancel(stock, order, _FOK, **_shortfall(stock, order, available, order.open))


def market_may_rest(stock: Stock, order: Order) -> bool:
    """A market order is posted only while a band or the short-sale restriction keeps it from trading."""
    if order.terms.tif not in (Tif.DAY, Tif.RHO) or order.terms.reprice is Reprice.CANCEL_BACK:
        return False
    if order.posted:
        return stock.restricts(order) or (stock.bands is not None and order.working_limit == order.collar)
    if stock.bid_to_beat(order) is not None:
        return True
    sign, band = order.sign, stock.band(order.sign)
    contra = stock.nbbo().price(-sign)
    if (
        band is None
        or contra is None
        or reaches(sign, band, contra)
        or not reaches(sign, order.working_limit, band)
    ):
        return False
    if not order.traits.routes:
        return stock.rules.unrouted_market_rests
    return stock.restricts(order) or strategy_of(stock, order).reaches_all


def _cancel_market(stock: Stock, order: Order) -> None:
    contra = stock.nbbo().price(-order.sign) or stock.sides[-order.sign].best
    if contra is not None and not reaches(order.sign, order.working_limit, contra):
        lifecycle.cancel(stock, order, COLLARED, next=contra, collar=order.working_limit)
    else:
        lifecycle.cancel(stock, order, _MARKET, **_shortfall(stock, order, order.traded, order.qty))


def _explain_trade_through(stock: Stock, order: Order) -> None:
    sign, price = order.sign, order.terms.discretion or order.working_limit
    best = stock.sides[-sign].best
    if best is None or not reaches(sign, price, best):
        return
    nbbo = stock.nbbo()
    _, cap, bound = price_limit(stock, order, price, nbbo)
    if bound is Bound.AWAY and not nbbo.crossed and not reaches(sign, cap, best):
        stock.emit(_TRADE_THROUGH, order, price=best, venue=stock.away.leader(-sign), away=cap)


def _shortfall(stock: Stock, order: Order, available: int, wanted: int) -> dict[str, Any]:
    """The figures for "only 100 of 200 shares were available at 10.00", and what stood in the way."""
    price, sign = own_price(stock, order), order.sign
    at = "" if price is None or order.at_market else f" at {format_price(price)}"
    figures = {"some": available, "available": available, "wanted": wanted, "at": at, "kept": False}
    if price is None:
        return figures | {"obstacle": ", as the NBBO gives it no price to trade at"}
    nbbo, side = stock.nbbo(), "offers" if sign > 0 else "bids"
    _, cap, bound = price_limit(stock, order, price, nbbo)
    away, venue = stock.away.best.price(-sign), stock.away.leader(-sign)
    obstacle = ""
    if bound is Bound.SHORT_SALE:
        obstacle = f", since a restricted short sale must beat the bid of {format_price(cap - 1)}"
    elif bound is Bound.BAND:
        obstacle = f" within the price band of {format_price(cap)}"
    elif bound is Bound.AWAY and nbbo.crossed:
        obstacle = f" within the crossed-market limit of {format_price(snap(cap, -sign))}"
    elif away is not None and reaches(sign, price, away) and not order.iso:
        why = f"{order.strategy} does not take that" if routable(stock, order) else "the order is not routed"
        obstacle = f". {venue} {side} {format_price(away)}, but {why}"
    # Whatever still rests within its reach was kept from it by a rule, which has had its own event.
    ours = stock.sides[-sign].furthest()
    left = ours is not None and reaches(sign, cap, ours)
    if order.terms.tif is Tif.FOK:
        left = bool(planning.plan(stock, order).passes)
    kept = left or (away is not None and reaches(sign, cap, away))
    return figures | {"obstacle": obstacle, "kept": kept}
