"""Orders that wait for another venue's opening, re-opening or closing auction."""

from ladderlab.engine.exchange.routing import away_fills
from ladderlab.engine.exchange.state import lifecycle, routability
from ladderlab.engine.exchange.state.core import Alarm
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.routability import routable, strategy_of
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.market import hours
from ladderlab.engine.model.clock import MINUTE
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.model.views import Hold, Phase
from ladderlab.engine.rulebooks.routes import Auction

AUCTION_WAIT = MINUTE
"""How long an order waits for a re-opening or closing print before it comes back."""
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


def on_sale(stock: Stock, venue: str, left: dict[int, int], price: int) -> None:
    """A venue's first sale is its auction, if one is due. ``left`` holds its shares for each side."""
    for order in stock.holding(Hold.AUCTION) if _auction_due(stock) else ():
        if order.venue == venue:
            wanted = reaches(order.sign, order.limit or order.collar or price, price)
            if left[order.sign] and wanted and price > (stock.bid_to_beat(order) or 0):
                left[order.sign] -= away_fills.fill_resting(
                    stock, _IN_AUCTION, order, left[order.sign], price
                )
            come_back(stock, order)


def joins_auction(stock: Stock, order: Order) -> bool:
    """Send the order to an auction, if its strategy asks for one that is still to come."""
    kind, now = strategy_of(stock, order).auction, stock.core.time
    if kind is Auction.NONE or not routable(stock, order) or order.traits.immediate:
        return False
    if not order.auctioned and not stock.opened and not stock.listing_traded:
        venue = order.terms.destinations[0] if kind is Auction.OPENING else stock.listed_on
        _join(stock, order, venue, "opening", max(now, hours.CONTINGENT_OPEN))
        return True
    # 11.11(g)(8) keeps orders in BZX's own listings on our book through a halt.
    if kind is Auction.EVERY and stock.halt in (Phase.HALTED, Phase.PAUSED) and stock.listed_on != "BZX":
        _join(stock, order, stock.listed_on, "re-opening", None)
        return True
    return False


def join_closing_auction(stock: Stock) -> None:
    for order in stock.on_book():
        wanted = strategy_of(stock, order).auction in (Auction.OPEN_AND_CLOSE, Auction.EVERY)
        if wanted and routable(stock, order):
            _join(stock, order, stock.listed_on, "closing", hours.CLOSE + AUCTION_WAIT)


def expect_auction(stock: Stock, order: Order, until: int) -> None:
    order.until = until
    stock.core.set_timer(until, Alarm.AUCTION, stock.symbol, order.id)


def come_back(stock: Stock, order: Order) -> None:
    if order.open:
        routability.report(stock, _FROM_AUCTION, order, qty=order.open, venue=order.venue)
        order.start_over()
        order.stamp = stock.core.stamp()
        lifecycle.requeue(stock, order)


def _join(stock: Stock, order: Order, venue: str, auction: str, until: int | None) -> None:
    order.auctioned = True
    routability.report(stock, _TO_AUCTION, order, venue=venue, auction=auction)
    lifecycle.hold(stock, order, Hold.AUCTION, venue=venue)
    if until is not None:
        expect_auction(stock, order, until)


def _auction_due(stock: Stock) -> bool:
    running = stock.core.time >= hours.OPEN and stock.halt not in (Phase.HALTED, Phase.PAUSED)
    return running and bool(stock.held[Hold.AUCTION])
