"""Whether the exchange takes an order: its figures, the time of day and the state of the market."""

from dataclasses import replace

from ladderlab.engine.exchange.entry import combinations, gate
from ladderlab.engine.exchange.entry.combinations import Refusal, rejection
from ladderlab.engine.exchange.pricing import pegs
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.routability import strategy_of
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.market import hours
from ladderlab.engine.model.prices import MAX_PRICE, MAX_SHARES, reaches, tick_at
from ladderlab.engine.model.terms import Peg, Terms, Tif
from ladderlab.engine.model.venues import LIT_VENUES, VENUES
from ladderlab.engine.model.views import Phase
from ladderlab.engine.rulebooks.routes import Auction
from ladderlab.engine.rulebooks.rulebook import Hidden, Rulebook

_SIZE = rejection("size", "size", "{what} must be from {fewest:n} to {most:n} shares, not {given:n}.")
_RANGE = rejection(
    "price-range", "increment", "{what} must be above zero and at most {most:p}, not {price:p}."
)
_OFF_TICK = rejection("off-tick", "increment", "{what}, {price:p}, is not a multiple of {tick:p}.")
_OFF_PILOT_TICK = rejection(
    "off-pilot-tick",
    "pilot",
    "{what}, {price:p}, is not a multiple of {tick:p}, the tick of this pilot stock.",
)
_DISCRETION = rejection(
    "discretion-backwards",
    "discretion",
    "its discretion, {price:p}, must be {sign:above/below} its limit of {limit:p}.",
)
_OFFSET = rejection("offset", "primary-peg", "{why}")
_MARKET_OFFSET = rejection(
    "offset", "market-peg", "a Market Peg's offset must be away from the quote it follows."
)
_ODD_MDO = rejection("odd-lot-mdo", "mdo-provides", "this rulebook's MDO must be at least a round lot.")
_MATCH_TIF = rejection(
    "midpoint-tif", "midpoint-peg", "here a Mid-Point Match order must be Day, IOC or FOK."
)
_VENUE = rejection("venue", "destination", "{why}")
_CLOSED = rejection("closed", "hours", "the exchange takes orders from 06:00 to 20:00.")
_TOO_EARLY = rejection("too-early", "hours", "{what} is not taken before {first:t}.")
_TOO_LATE = rejection(
    "too-late", "day", "it would have expired at {end:t}. After regular hours, use GTX or GTD."
)
_EXPIRY = rejection("expiry", "gtd", "it needs a time to expire that is after now and no later than 20:00.")
_NOT_REGULAR = rejection(
    "market-outside-session",
    "market",
    "a market order trades only in the Regular Session. For the opening, use RHO.",
)
_OPENING_OVER = rejection(
    "opening-over", "auctions", "the opening is over; the order had to come before 09:30."
)
_HALTED = rejection(
    "halted",
    "halt",
    "{symbol} is halted, and IOC, FOK, Post Only and minimum-quantity orders cannot be queued.",
)
_INSIDE_MIDPOINT = rejection(
    "hidden-inside-midpoint",
    "hidden-refused",
    "a hidden order may not be priced through the midpoint of {midpoint:p}, and its limit is {limit:p}.",
)
_NOT_IN_PILOT = rejection("not-in-pilot", "pilot", "a Tick Size Pilot stock takes no '{word}'.")
_PILOT_REFUSES = ("peg market", "peg mid-alt", "peg supplemental", "discretion")


def completed(rules: Rulebook, terms: Terms) -> Terms:
    """The terms with what they imply: a midpoint strategy makes a midpoint order."""
    strategy = rules.strategies.get(terms.route or "")
    return replace(terms, peg=Peg.MID) if strategy and strategy.midpoint and not terms.peg else terms


def refusal(stock: Stock, order: Order) -> Refusal | None:
    found = combinations.refusal(stock.rules.name, order.terms.words, order.limit is None)
    found = found or figures(stock, order)
    if not (stock.routine and order.traits.direct):
        return found or _venues(stock, order) or _timing(stock, order) or _market(stock, order)
    return found or (_market(stock, order) if order.terms.hidden else None)


def figures(stock: Stock, order: Order) -> Refusal | None:
    """The checks on an order's own numbers."""
    terms, sign = order.terms, order.sign
    for what, given, fewest in (
        ("its size", order.qty, 1),
        ("its Max Floor", terms.floor, stock.lot),
        ("its replenishment range", terms.range, 0),
        ("its minimum", terms.minimum, 1),
    ):
        if given is not None and not fewest <= given <= MAX_SHARES:
            return _SIZE, {"what": what, "given": given, "fewest": fewest, "most": MAX_SHARES}
    for what, price in (
        ("its limit", order.limit),
        ("its stop", terms.stop),
        ("its discretion", terms.discretion),
    ):
        if price is not None and not 0 < price <= MAX_PRICE:
            return _RANGE, {"what": what, "price": price, "most": MAX_PRICE}
        if price is not None and price % (tick := tick_at(price, stock.tick)):
            reason = _OFF_TICK if price % tick_at(price) else _OFF_PILOT_TICK
            return reason, {"what": what, "price": price, "tick": tick}
    if terms.discretion is not None and reaches(sign, order.limit or 0, terms.discretion):
        return _DISCRETION, {"price": terms.discretion, "limit": order.limit}
    if pegs.never_takes(stock, order) and order.qty < stock.lot:
        return _ODD_MDO, {}
    if terms.peg is Peg.MID and terms.tif not in stock.rules.midpoint_tifs:
        return _MATCH_TIF, {}
    return _offset(stock, order, terms.offset) if terms.offset else None


def _offset(stock: Stock, order: Order, offset: int) -> Refusal | None:
    aggressive = order.sign * offset > 0
    if abs(offset) < tick_at(order.limit or 0) or abs(offset) > MAX_PRICE:
        return _OFFSET, {"why": "an offset must be at least one tick, and no more than the highest price."}
    if aggressive and order.terms.peg is Peg.MARKET:
        return _MARKET_OFFSET, {}
    if aggressive and not order.traits.hidden:
        return _OFFSET, {"why": "a displayed Primary Peg may not be offset to a better price than the quote."}
    if aggressive and not stock.rules.aggressive_offsets:
        return _OFFSET, {"why": "here a peg may not be offset to a better price than the quote."}
    tif = order.terms.tif
    regular = tif is Tif.RHO or (tif is Tif.DAY and hours.in_regular_hours(stock.core.time))
    if not order.traits.hidden and stock.rules.offsets_in_regular_hours and not regular:
        return _OFFSET, {
            "why": "a displayed Primary Peg with an offset must be RHO, or Day in regular hours."
        }
    return None


def _venues(stock: Stock, order: Order) -> Refusal | None:
    terms, strategy = order.terms, strategy_of(stock, order)
    one_lit = strategy.bypasses_book or strategy.auction is Auction.OPENING
    if one_lit and len(terms.destinations) > 1:
        return _VENUE, {"why": f"{terms.route} goes to one venue."}
    named = [(venue, LIT_VENUES if one_lit else VENUES) for venue in terms.destinations]
    for venue, choices in named + ([(terms.post_away, LIT_VENUES)] if terms.post_away else []):
        if venue == stock.rules.venue:
            return _VENUE, {"why": f"{venue} is this exchange, so an order cannot be routed to it."}
        if venue not in choices:
            return _VENUE, {"why": f"'{venue}' is not a {'lit ' * (choices is LIT_VENUES)}venue."}
    return None


def _timing(stock: Stock, order: Order) -> Refusal | None:
    terms, now, first = order.terms, stock.core.time, stock.rules.first_session
    if not hours.ENTRY <= now < hours.END:
        return _CLOSED, {}
    end = hours.expiry(terms)
    if terms.tif in (Tif.GTD, Tif.PTD) and not now < end <= hours.END:
        return _EXPIRY, {}
    if now >= end or (now >= hours.CLOSE and terms.peg is Peg.MARKET_MAKER):
        return _TOO_LATE, {"end": hours.CLOSE}
    auction = strategy_of(stock, order).auction
    if auction is Auction.OPENING and now >= hours.OPEN:
        return _OPENING_OVER, {}
    queues = terms.tif is Tif.RHO or (
        auction is not Auction.NONE and not order.traits.immediate and not stock.opened
    )
    if now < first:
        for what, refused in (
            ("a Post Only order", terms.post_only),
            ("an ISO", terms.iso or strategy_of(stock, order).bypasses_book),
            ("an IOC or FOK order", order.traits.immediate),
            ("a market order that is not RHO", order.limit is None and terms.tif is not Tif.RHO),
            ("an RHO order with a minimum", terms.minimum is not None and terms.tif is Tif.RHO),
            ("a Market Maker Peg", terms.peg is Peg.MARKET_MAKER),
        ):
            if refused:
                return _TOO_EARLY, {"what": what, "first": first}
    waits = queues or (terms.stop is not None and not order.triggered)
    if order.at_market and (
        now >= hours.CLOSE or not (waits or stock.opened or (stock.halt and now >= hours.OPEN))
    ):
        return _NOT_REGULAR, {}
    return None


def _market(stock: Stock, order: Order) -> Refusal | None:
    terms = order.terms
    if stock.halt and stock.phase() is not Phase.CLOSED and not gate.survives_halt(stock, order):
        return _HALTED, {}
    if stock.pilot and (word := next((word for word in _PILOT_REFUSES if word in terms.words), None)):
        return _NOT_IN_PILOT, {"word": word}
    if stock.rules.hidden is Hidden.REFUSED and terms.hidden and not terms.peg and order.limit:
        midpoint = stock.nbbo().midpoint
        if midpoint is not None and not reaches(order.sign, midpoint, order.limit):
            return _INSIDE_MIDPOINT, {"midpoint": midpoint, "limit": order.limit}
    if terms.peg is Peg.MARKET_MAKER:
        placement = pegs.place(stock, order, terms.peg)
        if placement.refused and (stock.listing_traded or (stock.opened and not placement.figures)):
            reason = placement.reason
            pattern = reason.pattern.replace("is cancelled", "is rejected")
            return reason._replace(kind=_SIZE.kind, pattern=pattern), dict(placement.figures)
    return None
