"""Orders that rest at another venue: posted on its book, or waiting for its auction."""

from collections import Counter

from ladderlab.engine.exchange import custody, fills, itinerary, sales
from ladderlab.engine.exchange.core import Alarm
from ladderlab.engine.exchange.listing import Listing
from ladderlab.engine.exchange.order import Order
from ladderlab.engine.market import hours
from ladderlab.engine.model.clock import MINUTE
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches, step, tighter
from ladderlab.engine.model.views import NO_QUOTE, Hold, Phase, Top
from ladderlab.engine.rulebooks.routes import Auction

AUCTION_WAIT = MINUTE
"""How long an order waits for a re-opening or closing print before it comes back."""

_POSTED = Reason(
    "posted-away",
    Kind.ROUTED,
    "post-away",
    "{id} ({strategy}) is posted on {venue}'s book: {qty:n} at {price:p}.",
)
_POSTED_BEHIND = _POSTED._replace(
    pattern="{id} ({strategy}) is posted on {venue}'s book: {qty:n} at {price:p}, held at {shown_at:p} there "
    "so as not to lock a quote."
)
_FILLED = Reason(
    "filled-away",
    Kind.TRADE,
    "post-away",
    "{id} {sign:buys/sells} {qty:n} at {price:p} on {venue}, where it was posted: the market there reached "
    "it.",
)
_TO_AUCTION = Reason(
    "to-auction", Kind.ROUTED, "auctions", "{id} ({strategy}) goes to {venue}'s {auction} auction."
)
_IN_AUCTION = Reason(
    "filled-in-auction",
    Kind.TRADE,
    "auctions",
    "{id} {sign:buys/sells} {qty:n} at {price:p} in {venue}'s auction.",
)
_FROM_AUCTION = Reason(
    "from-auction",
    Kind.ROUTED,
    "auctions",
    "{qty:n} of {id}'s shares come back unfilled from {venue}'s auction.",
)


def post(listing: Listing, order: Order, venue: str) -> None:
    order.goal, order.away_price = tighter(order.sign, order.goal, listing.band(order.sign)), None
    order.away_price = shown = _price_there(listing, order)
    reason = _POSTED if shown == order.goal else _POSTED_BEHIND
    itinerary.report(listing, reason, order, venue=venue, qty=order.open, price=order.goal, shown_at=shown)
    custody.hold(listing, order, Hold.POSTED_AWAY, venue=venue)
    publish(listing)


def publish(listing: Listing) -> None:
    """Bring up to date what our orders add to other venues' quotes: their displayed round lots."""
    listing.away.set_posted(_displayed(listing))
    for order in listing.holding(Hold.POSTED_AWAY):
        if (price := _price_there(listing, order)) != order.away_price:
            order.away_price = price
            listing.away.set_posted(_displayed(listing))


def first_posted(listing: Listing, venue: str, sign: int) -> Order | None:
    """The best bid (1) or offer (-1) of ours at a venue."""
    there = [order for order in _posted_at(listing, venue) if order.sign == sign and order.away_price]
    return min(there, key=lambda order: (-sign * (order.away_price or 0), order.hidden), default=None)


def _may_fill(listing: Listing, order: Order, price: int) -> bool:
    """Rule 201 excuses a short sale at the price it displayed above the bid, there as here."""
    as_displayed = not order.hidden and order.away_price is not None and price >= order.away_price
    return listing.may_trade(order, price) or (
        as_displayed and not listing.halt and listing.within_bands(price)
    )


def _price_there(listing: Listing, order: Order) -> int | None:
    """The other venue, too, keeps an order within the bands and Rule 201, and from locking a quote."""
    sign, contra = order.sign, listing.nbbo().price(-order.sign)
    price = order.goal
    if contra is not None and reaches(sign, price, contra):
        price = step(contra, -sign, listing.tick)
        if not (order.hidden and listing.restricts(order)):
            price = tighter(-sign, price, order.away_price)  # others may come to lock it, and it stays
    price = tighter(sign, price, listing.band(sign))
    return price if price > 0 else None


def _displayed(listing: Listing) -> dict[str, Top]:
    shown = Counter[tuple[str, int, int]]()
    for order in listing.holding(Hold.POSTED_AWAY):
        if order.away_price and order.venue and not order.hidden:
            size = min(order.open, order.terms.floor or order.open)
            shown[order.venue, order.sign, order.away_price] += size
    quotes: dict[str, Top] = {}
    for (venue, sign, price), shares in sorted(shown.items(), key=lambda item: item[0][1] * item[0][2]):
        if size := shares - shares % listing.lot:
            quote = quotes.get(venue, NO_QUOTE)
            quotes[venue] = Top(price, size, *quote[2:]) if sign > 0 else Top(*quote[:2], price, size)
    return quotes


def on_quote(listing: Listing, venue: str) -> None:
    """A quote that reaches an order posted at the same venue is someone trading with it."""
    for order in _posted_at(listing, venue):
        sign, quote = order.sign, listing.away.quote(venue)
        offered, size = quote.price(-sign), quote.size(-sign)
        # It trades at its own price, unless that would go through a better quote at a third venue.
        price = tighter(sign, order.goal, listing.sides[-sign].protected()[0])
        for other, quoted in listing.away.lit.items():
            price = price if other == venue else tighter(sign, price, quoted.price(-sign))
        if offered is not None and reaches(sign, price, offered) and _may_fill(listing, order, price):
            qty = min(size, order.open)
            listing.away.use_up(venue, -sign, qty)
            fills.trade_away(listing, _FILLED, order, venue, qty, price, took=False)
            sales.record(listing, qty, price, venue)


def on_sale(listing: Listing, venue: str, qty: int, price: int) -> None:
    """A sale at a venue is its auction, if one is due, and fills the orders posted there that it reaches."""
    left = {1: qty, -1: qty}
    if _auction_due(listing):
        for order in listing.holding(Hold.AUCTION):
            if order.venue == venue:
                wanted = reaches(order.sign, order.limit or order.collar or price, price)
                if left[order.sign] and wanted and price > (listing.bid_to_beat(order) or 0):
                    left[order.sign] -= _fill(listing, _IN_AUCTION, order, left[order.sign], price)
                come_back(listing, order)
    for order in _posted_at(listing, venue):
        if left[order.sign] and reaches(order.sign, order.goal, price) and _may_fill(listing, order, price):
            left[order.sign] -= _fill(listing, _FILLED, order, left[order.sign], price)


def joins_auction(listing: Listing, order: Order) -> bool:
    """Send the order to an auction, if its strategy asks for one that is still to come."""
    kind, now = itinerary.strategy_of(listing, order).auction, listing.core.time
    if kind is Auction.NONE or not itinerary.routable(listing, order) or order.immediate:
        return False
    if not order.auctioned and not listing.opened and not listing.listing_traded:
        venue = order.terms.destinations[0] if kind is Auction.OPENING else listing.listed_on
        _join(listing, order, venue, "opening", max(now, hours.CONTINGENT_OPEN))
        return True
    # 11.11(g)(8) keeps orders in BZX's own listings on our book through a halt.
    if kind is Auction.EVERY and listing.halt in (Phase.HALTED, Phase.PAUSED) and listing.listed_on != "BZX":
        _join(listing, order, listing.listed_on, "re-opening", None)
        return True
    return False


def join_closing_auction(listing: Listing) -> None:
    for order in listing.on_book():
        wanted = itinerary.strategy_of(listing, order).auction in (Auction.OPEN_AND_CLOSE, Auction.EVERY)
        if wanted and itinerary.routable(listing, order):
            _join(listing, order, listing.listed_on, "closing", hours.CLOSE + AUCTION_WAIT)


def expect_auction(listing: Listing, order: Order, until: int) -> None:
    order.until = until
    listing.core.set_timer(until, Alarm.AUCTION, listing.symbol, order.id)


def come_back(listing: Listing, order: Order) -> None:
    if order.open:
        itinerary.report(listing, _FROM_AUCTION, order, qty=order.open, venue=order.venue)
        order.start_over()
        order.stamp = listing.core.stamp()
        custody.requeue(listing, order)


def _join(listing: Listing, order: Order, venue: str, auction: str, until: int | None) -> None:
    order.auctioned = True
    itinerary.report(listing, _TO_AUCTION, order, venue=venue, auction=auction)
    custody.hold(listing, order, Hold.AUCTION, venue=venue)
    if until is not None:
        expect_auction(listing, order, until)


def _auction_due(listing: Listing) -> bool:
    running = listing.core.time >= hours.OPEN and listing.halt not in (Phase.HALTED, Phase.PAUSED)
    return running and bool(listing.held.get(Hold.AUCTION))


def _posted_at(listing: Listing, venue: str) -> list[Order]:
    if not listing.held.get(Hold.POSTED_AWAY):
        return []
    there = (order for order in listing.holding(Hold.POSTED_AWAY) if order.venue == venue)
    return sorted(there, key=lambda order: -order.sign * order.goal)


def _fill(listing: Listing, reason: Reason, order: Order, available: int, price: int) -> int:
    qty = min(available, order.open)
    fills.trade_away(listing, reason, order, order.venue or "", qty, price, took=False)
    return qty
