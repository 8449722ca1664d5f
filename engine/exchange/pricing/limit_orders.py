"""Prices a limit order that is not pegged: for the bands first, then Rule 201, then the away quotes."""

from typing import Any

from ladderlab.engine.exchange.pricing import (
    elections,
    hide_not_slide,
    iso,
    midpoint_rank,
    price_adjust,
    short_sales,
    sliding,
)
from ladderlab.engine.exchange.pricing.placement import LOCKS, Placement
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches, snap, step, tighter
from ladderlab.engine.model.terms import Reprice
from ladderlab.engine.model.views import Note, Tier

POSTED = Reason(
    "posted", Kind.POSTED, "priority", "{id} rests on the book, {sign:bidding/offering} {qty:n} at {price:p}."
)
POSTED_HIDDEN = Reason(
    "posted-hidden",
    Kind.POSTED,
    "hidden",
    "{id} rests unseen, {sign:bidding/offering} {qty:n} at {price:p}, behind any displayed shares there.",
)
POSTED_ISO = Reason(
    "posted-iso",
    Kind.POSTED,
    "iso-day",
    "{id} is displayed at {price:p} despite {venue}'s {sign:offer/bid} of {away:p}: whoever sends an ISO "
    "vouches for having swept that quote.",
)
_JOINED_ISO = Reason(
    "joined-iso",
    Kind.REPRICED,
    "unlock-priority",
    "An ISO has cleared the way, so {id} is displayed and ranked at {displayed:p}, behind it.",
)
_CANCELLED_BACK = Reason(
    "cancelled-back", Kind.CANCELLED, "cancel-back", LOCKS + ", and it asks to be cancelled, not re-priced."
)
_LOCK_ONLY = Reason(
    "lock-only",
    Kind.CANCELLED,
    "slide-lock-only",
    LOCKS + ". It slides only for a lock, so it is cancelled.",
)
_NO_ROOM = Reason(
    "no-lower-price",
    Kind.CANCELLED,
    "increment",
    LOCKS + ", and there is no lower price, so it is cancelled.",
)
_HIDDEN_AT_LOCK = Reason(
    "hidden-at-lock", Kind.REPRICED, "hidden-lock", LOCKS + ", so it is ranked, unseen, at {ranked:p}."
)
_AT_BAND = Reason(
    "at-band",
    Kind.REPRICED,
    "band-reprice",
    "{id} may not {sign:bid above/offer below} the {sign:upper/lower} price band, so it is priced at "
    "{ranked:p}.",
)
_FOLLOWS_BAND = Reason(
    "follows-band",
    Kind.REPRICED,
    "band-follow",
    "{id} is priced at {ranked:p}, the {sign:upper/lower} price band, and will follow the band as it moves.",
)
_MARKET_AT_BAND = _FOLLOWS_BAND._replace(topic="market-at-band")
_BEYOND_BAND = Reason(
    "beyond-band",
    Kind.CANCELLED,
    "cancel-back",
    "{id} is priced beyond the {sign:upper/lower} band of {band:p}, and asks to be cancelled, not re-priced.",
)


_HIDDEN, _AT_LOCK, _NO_NOTE = Tier.HIDDEN, Note.AT_LOCK, Note.NONE


def follows_band(stock: Stock, order: Order) -> bool:
    strategy = stock.rules.strategies[order.strategy]
    return order.limit is None or (
        strategy.reaches_all and order.traits.routes and not stock.restricts(order)
    )


def place(stock: Stock, order: Order) -> Placement:
    sign, price = order.sign, order.working_limit
    if _is_clear(stock, order, sign * price):
        return _as_asked(order, price)
    price = tighter(sign, price, stock.band(sign))
    banded = price != order.working_limit
    if banded and order.terms.reprice is Reprice.CANCEL_BACK and not order.posted:
        return Placement(_BEYOND_BAND, {"band": price})
    placement = _for_the_quotes(stock, order, price)
    if banded:
        follows = follows_band(stock, order)
        if placement.reason.kind is Kind.POSTED:
            reason = _FOLLOWS_BAND if follows else _AT_BAND
            if order.at_market and (not order.traits.routes or stock.restricts(order)):
                reason = _MARKET_AT_BAND
            # It follows the band as far as its limit, even if a lock had once fixed a lesser price.
            furthest = order.limit if follows else None
            placement = placement._replace(reason=reason, note=Note.AT_BAND, working_limit=furthest)
        if not follows:
            placement = placement._replace(working_limit=placement.working_limit or price)
    if order.terms.discretion is not None:
        placement = placement._replace(discretion=order.terms.discretion)
    return (
        placement._replace(tier=_HIDDEN)
        if order.traits.hidden and placement.tier is not _HIDDEN
        else placement
    )


def _is_clear(stock: Stock, order: Order, signed: int) -> bool:
    """Whether nothing at all has a say in the order's price."""
    sign, terms = order.sign, order.terms
    return (
        stock.routine
        and signed + stock.away.top[-sign] < 0
        and signed <= stock.sides[sign].band
        and not (terms.post_only or terms.discretion or stock.short_restricted)
        and not midpoint_rank.ranks_at_midpoint(stock, order)
    )


def _for_the_quotes(stock: Stock, order: Order, price: int) -> Placement:
    sign = order.sign
    away = stock.away.best.price(-sign)
    bid = stock.bid_to_beat(order)
    if bid is not None and (price <= bid or short_sales.still_at_midpoint(stock, order, bid)):
        return short_sales.place(stock, order, price, bid)
    cancels = order.terms.reprice is Reprice.CANCEL_BACK
    waits = stock.rules.post_only_waits or price_adjust.own_lock(stock, order)
    if not order.traits.hidden and order.terms.post_only and waits:
        own = stock.sides[-sign].best_shown()
        away = away if own is None else tighter(sign, own, away)
    if away is None or not reaches(sign, price, away) or (order.traits.hidden and price == away):
        return midpoint_rank.place(stock, order, price) or _as_asked(order, price)
    figures = {
        "price": price,
        "away": away,
        "locks": price == away,
        "venue": stock.away.leader(-sign),
        "market": order.at_market,
        "to": order.terms.discretion or away,
    }
    if away != stock.away.best.price(-sign):
        figures["venue"] = stock.rules.venue
    if order.iso and not order.traits.hidden:
        return Placement(POSTED_ISO, figures, price, price)
    if cancels:
        return Placement(_CANCELLED_BACK, figures)
    if placement := midpoint_rank.place(stock, order, price):
        return placement
    if order.traits.hidden and order.terms.reprice is Reprice.SLIDE_LOCK_ONLY and not order.posted:
        return Placement(_LOCK_ONLY, figures)
    if order.traits.hidden:
        return Placement(_HIDDEN_AT_LOCK, figures, away, None, note=Note.AT_LOCK, working_limit=away)
    return _behind_the_lock(stock, order, away, figures)


def _as_asked(order: Order, price: int) -> Placement:
    if order.traits.hidden:
        note = order.note if order.posted and order.note is _AT_LOCK else _NO_NOTE
        return Placement(POSTED_HIDDEN, {"price": price}, price, None, None, note, None, _HIDDEN)
    return Placement(POSTED, {"price": price}, price, price)


def _behind_the_lock(stock: Stock, order: Order, away: int, figures: dict[str, Any]) -> Placement:
    """The three ways to display an order that would lock or cross the quote ``away``."""
    sign, how = order.sign, elections.instruction(stock, order)
    locking, behind = snap(away, -sign, stock.tick), step(away, -sign, stock.tick)
    working_limit = None if elections.keeps_following(stock, order) else locking
    if figures["venue"] != stock.rules.venue and iso.swept(stock, order, away):
        return Placement(_JOINED_ISO, figures, locking, locking, working_limit=working_limit)
    if how is Reprice.SLIDE_LOCK_ONLY and not figures["locks"] and not order.posted:
        return Placement(_LOCK_ONLY, figures)
    if behind <= 0:
        return Placement(_NO_ROOM, figures)
    if how in elections.ADJUSTING:
        return price_adjust.place(figures, behind, working_limit)
    reprice = hide_not_slide.place if how is Reprice.HIDE_NOT_SLIDE else sliding.place
    return reprice(stock, order, figures, behind, working_limit)
