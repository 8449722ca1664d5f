"""Where an order stands now: its prices, what it waits for, and who is ahead of it."""

from collections.abc import Sequence
from itertools import groupby, takewhile
from typing import NamedTuple

from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.insight.findings import (
    CLASSES,
    Finding,
    by_side,
    counted,
    dollars,
    peg_topic,
    price_range,
    short_of_limit,
)
from ladderlab.engine.model.clock import format_duration, format_time
from ladderlab.engine.model.commands import CROWD
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.model.terms import Peg
from ladderlab.engine.model.views import Hold, OrderState, Phase, QueueEntry, Status, Tier

_NAMES_SHOWN = 4
_PRICES_SHOWN = 3


class Ahead(NamedTuple):
    """Interest on our book that trades before an order, all for one reason."""

    finding: Finding
    entries: tuple[QueueEntry, ...]


def standing(exchange: Exchange, id: str, events: Sequence[Event]) -> list[Finding]:
    """The order's state in a few sentences. ``events`` are those of its life."""
    order = exchange.order(id)
    own = [event for event in events if id in event.orders]
    if not order.live:
        return ended(order, own)
    if order.hold:
        return [waiting(exchange, order), *_traded(order, own)]
    if order.ranked is None:
        causes = [Finding.of(event) for event in own if event.reason.code == "peg-dormant"]
        return causes[-1:] or [Finding("peg-dormant", f"{id} has no price to follow.", peg_topic(order))]
    return [*_resting(order), *_traded(order, own)]


def waiting(exchange: Exchange, order: OrderState) -> Finding:
    """What an order that is off the book waits for."""
    market, id, venue = exchange.view(order.symbol).state(), order.id, order.venue
    until, left = format_time(order.until or 0), format_duration(max(0, (order.until or 0) - exchange.time))
    match order.hold:
        case Hold.STOP:
            way, topic = by_side(order.side.sign, "higher/lower"), "stop-limit" if order.limit else "stop"
            text = f"{id} waits, off the book, for a sale at {dollars(order.terms.stop)} or {way} on any "
            text += "venue. " if order.limit else "venue in regular hours. "
            text += f"The last was at {dollars(market.last)}." if market.last else "There has been none yet."
        case Hold.SESSION:
            text, topic = f"{id} waits, off the book: it may not trade before {until[:8]}.", "hours"
        case Hold.OPENING:
            text, topic = f"{id} is for regular hours only, and waits for {order.symbol} to open.", "rho"
        case Hold.HALT:
            state = "is about to re-open" if market.phase is Phase.REOPENING else "is not trading"
            text, topic = f"{id} is queued for the Re-Opening: {order.symbol} {state}.", "halt"
        case Hold.FIRST_TRADE:
            text = f"{id} has no price until {market.listing}, the listing venue, trades after 09:30."
            topic = "maker-peg"
        case Hold.DELAY:
            text = f"{id} would take liquidity, so it is delayed until {until}, {left} from now. It is "
            text, topic = text + "let go sooner if what it would take is withdrawn.", "delay"
        case Hold.ROUTING:
            text = f"{id} is off our book, on its way to {venue}. The last answer is due at {until}, "
            text, topic = text + f"{left} from now.", "routing"
        case Hold.POSTED_AWAY:
            text = f"{id} rests on {venue}'s book, not ours. It trades when a quote or sale there reaches it."
            topic = "post-away"
        case _:
            text, topic = f"{id} is at {venue}, waiting for its auction.", "auctions"
    return Finding(f"waits-{order.hold}", text, topic)


def ahead(exchange: Exchange, id: str) -> list[Ahead]:
    """Who trades before a resting order, first to last: by price, then class, then time."""
    order = exchange.order(id)
    if order.ranked is None:
        return []
    view, sign, ranked = exchange.view(order.symbol), order.side.sign, order.ranked
    better = {
        depth.price: entries
        for depth in takewhile(lambda depth: depth.price != ranked, view.depth(sign))
        if (entries := [e for e in view.queue(sign, depth.price) if e.tier is not Tier.SUPPLEMENTAL])
    }
    groups = []
    if better:
        all, prices = tuple(entry for level in better.values() for entry in level), list(map(dollars, better))
        at = ", ".join(prices) if len(prices) <= _PRICES_SHOWN else f"{prices[0]} to {prices[-1]}"
        text = f"Price: {_who(all)}, ranked at {at}. A {by_side(sign, 'higher bid/lower offer')} goes first."
        groups.append(Ahead(Finding("price", text, "priority"), all))
    queue = view.queue(sign, ranked)
    position = next(number for number, entry in enumerate(queue) if entry.id == id)
    own = queue[position].tier
    for tier, run in groupby(queue[:position], lambda entry: entry.tier):
        group = tuple(run)
        if tier is own:
            text = f"Time: {_who(group)}, at {dollars(ranked)} with an earlier time stamp."
            groups.append(Ahead(Finding("time", text, "priority"), group))
        else:
            text = f"Class: {_who(group)}. At {dollars(ranked)}, {class_rule(tier, own)}."
            groups.append(Ahead(Finding("class", text, class_topic(tier, own)), group))
    return groups


def queue_findings(exchange: Exchange, id: str) -> list[Finding]:
    """`ahead` in sentences, with what else bears on the order's turn."""
    order = exchange.order(id)
    if order.ranked is None:
        return []
    view, sign = exchange.view(order.symbol), order.side.sign
    found = [group.finding for group in ahead(exchange, id)]
    found = found or [
        Finding(
            "first",
            f"Nobody on our book: {id} trades with the next {by_side(sign, 'seller/buyer')} to reach it.",
        )
    ]
    if order.displayed is not None and order.shown < order.open:
        queue = view.queue(sign, order.ranked)
        first, last = (number for number, entry in enumerate(queue) if entry.id == id)
        between = sum(entry.qty for entry in queue[first + 1 : last])
        text = f"Its {order.open - order.shown:,} in reserve have a later place"
        text += f", behind another {counted(between)}." if between else ", with nobody in between now."
        found.append(Finding("reserve", f"{text} Each refill takes a new time stamp.", "reserve"))
    if quotes := better_quotes(exchange, order):
        listed = ", ".join(f"{venue} {dollars(price)}" for venue, price in quotes)
        text = f"Other venues {by_side(sign, 'bid more/offer less')}: {listed}. Those quotes are protected."
        found.append(Finding("away", text, "trade-through"))
    return found


def better_quotes(exchange: Exchange, order: OrderState) -> list[tuple[str, int]]:
    """The protected quotes on the order's own side that beat its ranked price, best first."""
    sign, venues = order.side.sign, exchange.view(order.symbol).venues()
    quotes = [(venue.name, venue.quote.price(sign)) for venue in venues if not venue.dark]
    better = [(name, at) for name, at in quotes if at and not reaches(sign, order.ranked or at, at)]
    return sorted(better, key=lambda quote: -sign * quote[1])


def class_rule(first: Tier, second: Tier) -> str:
    return f"{CLASSES[first]} go before {CLASSES[second]}, whoever came first"


def class_topic(*tiers: Tier) -> str:
    return "midpoint-priority" if Tier.MIDPOINT in tiers else "priority"


def _who(entries: Sequence[QueueEntry]) -> str:
    ids = list(dict.fromkeys(entry.id for entry in entries))
    names = [id for id in ids if not id.startswith(CROWD)][:_NAMES_SHOWN]
    rest = len(ids) - len(names)
    others = [counted(rest, "other order" if names else "order")] * bool(rest)
    *most, last = names + others
    listed = f"{', '.join(most)} and {last}" if most else last
    return f"{counted(sum(entry.qty for entry in entries))} in {listed}"


def _resting(order: OrderState) -> list[Finding]:
    id, sign, ranked = order.id, order.side.sign, dollars(order.ranked)
    text = f"{id} {by_side(sign, 'bids for/offers')} {counted(order.open)}"
    if order.displayed is None:
        text += f" at {ranked}, unseen."
    elif order.displayed == order.ranked:
        text += f" at {ranked}" + (
            f", showing {order.shown:,}." if order.shown < order.open else ", displayed."
        )
    else:
        text += f". It can trade at {ranked}, but is displayed at {dollars(order.displayed)}."
    if order.discretion is not None:
        text += f" It has unseen discretion to {dollars(order.discretion)}."
    found = [Finding("rests", text)]
    if order.limit != order.ranked or order.displayed not in (None, order.ranked):
        clause, topic = short_of_limit(order)
        limit = "It has no limit" if order.limit is None else f"Its limit is {dollars(order.limit)}"
        found.append(Finding("short-of-limit", f"{limit}; {clause}.", topic))
    if order.terms.peg is Peg.SUPPLEMENTAL:
        text = "It meets only orders that are about to be routed, and only if they can be filled whole."
        found.append(Finding("supplemental", text, "supplemental-peg"))
    if order.terms.minimum:
        text = f"It trades no fewer than {counted(min(order.terms.minimum, order.open))} at a time."
        found.append(Finding("minimum", text, "minimum"))
    return found


def _traded(order: OrderState, events: Sequence[Event]) -> list[Finding]:
    trades = [event.figures for event in events if event.kind is Kind.TRADE]
    if not trades:
        return []
    at = price_range([trade["price"] for trade in trades])
    share = f"all {order.qty:,}" if order.traded >= order.qty else f"{order.traded:,} of {order.qty:,}"
    text = f"{order.id} has {by_side(order.side.sign, 'bought/sold')} {share} at {at}."
    return [Finding("traded", text)]


def ended(order: OrderState, events: Sequence[Event]) -> list[Finding]:
    if order.status is Status.FILLED:
        return _traded(order, events)
    if order.status is Status.REJECTED:
        return [Finding.of(event) for event in events[:1]]
    endings = [Finding.of(event) for event in events if event.kind is Kind.CANCELLED]
    return [*endings[-1:], *_traded(order, events)]
