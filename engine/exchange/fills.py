"""Carries out a plan: trades, self-trade prevention, and the refills that follow."""

from typing import Any

from ladderlab.engine.exchange import custody, itinerary, reserve, sales
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.matching import Fill, Plan, Prevention
from ladderlab.engine.exchange.order import Order
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.views import Tier

_OWN_ORDER = "would trade with {other}, from the same trader. Self-trade prevention ({modifier}) "
_PREVENTED = Reason(
    "self-trade-cancelled", Kind.CANCELLED, "stp", "{id} " + _OWN_ORDER + "cancels its {qty:n} shares."
)
_DECREMENTED = Reason(
    "self-trade-decremented",
    Kind.REPLACED,
    "stp",
    "{id} " + _OWN_ORDER + "takes {qty:n} off it, leaving {open:n}.",
)


def execute(listing: Listing, order: Order, plan: Plan) -> None:
    for step in plan.steps:
        if isinstance(step, Prevention):
            _prevent(listing, order, step)
        else:
            trade(listing, order, step)
    for step in plan.steps:
        if isinstance(step, Fill):
            reserve.refill(listing, step.offer.resting)
    reserve.refill(listing, order)
    sales.start_restriction(listing)


def explain(listing: Listing, plan: Plan) -> None:
    """Report why orders did not trade: each reason once, however often it recurs."""
    for subject, reason, figures in plan.passes:
        if subject.passed_for is not reason and not subject.recorded:
            subject.passed_for = reason
            listing.emit(reason, subject, **figures)


def trade(listing: Listing, order: Order, fill: Fill) -> None:
    (resting, slot, price, reason, swapped, figures), qty = fill
    remover = resting if swapped else order
    tier = Tier.RESERVE if slot and slot == resting.reserve_slot else resting.tier
    report(listing, reason, order, resting, qty, price, remover, ranked=resting.ranked, tier=tier, **figures)
    custody.fill(listing, resting, qty, slot)
    custody.fill(listing, order, qty)
    sales.record(listing, qty, price, listing.rules.venue)


def report(
    listing: Listing,
    reason: Reason,
    order: Order,
    resting: Order,
    qty: int,
    price: int,
    remover: Order | None,
    **more: Any,
) -> None:
    """Emit a trade on our book. An auction has no remover, and no fees."""
    buy, sell = (order, resting) if order.sign > 0 else (resting, order)
    settings = listing.core.settings
    fees = [
        settings["remove-fee" if party is remover else "add-fee"] if remover else 0 for party in (buy, sell)
    ]
    figures = {
        "buy": buy.id,
        "sell": sell.id,
        "buyer": buy.trader,
        "seller": sell.trader,
        "qty": qty,
        "price": price,
        "venue": listing.rules.venue,
        "remover": remover and remover.id,
        "buy_fee": fees[0],
        "sell_fee": fees[1],
        "incoming": order.id,
        "resting": resting.id,
        **more,
    }
    listing.core.emit(reason, listing.symbol, order.id, order.trader, figures)


def trade_away(
    listing: Listing,
    reason: Reason,
    order: Order,
    venue: str,
    qty: int,
    price: int,
    *,
    took: bool,
    posted: Order | None = None,
) -> None:
    """Fill an order at another venue. Its name stands for the other order, unless we ``posted`` that too."""
    fee = listing.core.fee_at(venue)
    ours = (order.id, order.trader, fee)
    theirs = (posted.id, posted.trader, fee) if posted else (venue, f"~{venue}", 0)
    buy, sell = (ours, theirs) if order.sign > 0 else (theirs, ours)
    figures = dict(zip(("buy", "buyer", "buy_fee", "sell", "seller", "sell_fee"), buy + sell, strict=True))
    remover = order.id if took else venue
    itinerary.report(listing, reason, order, qty=qty, price=price, venue=venue, remover=remover, **figures)
    custody.fill(listing, order, qty)
    if posted:
        custody.fill(listing, posted, qty)


def _prevent(listing: Listing, order: Order, step: Prevention) -> None:
    modifier = str(order.terms.stp).upper()
    for loser, other, qty in (
        (step.resting, order, step.resting_loses),
        (order, step.resting, step.incoming_loses),
    ):
        figures = {"other": other.id, "modifier": modifier}
        if qty == loser.open:
            custody.cancel(listing, loser, _PREVENTED, **figures)
        elif qty:
            loser.qty -= qty
            custody.reduce(listing, loser, qty)
            listing.emit(_DECREMENTED, loser, qty=qty, open=loser.open, **figures)
