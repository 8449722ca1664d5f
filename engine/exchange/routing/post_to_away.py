"""Orders posted on another venue's book, by Post to Away or by their strategy."""

from collections import Counter

from ladderlab.engine.exchange.matching import last_sale
from ladderlab.engine.exchange.pricing import iso
from ladderlab.engine.exchange.routing import away_fills
from ladderlab.engine.exchange.state import lifecycle, routability
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import reaches, step, tighter
from ladderlab.engine.model.views import NO_QUOTE, Hold, Top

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


def post(stock: Stock, order: Order, venue: str) -> None:
    order.working_limit, order.away_price = (
        tighter(order.sign, order.working_limit, stock.band(order.sign)),
        None,
    )
    order.away_price = shown = _price_there(stock, order)
    reason = _POSTED if shown == order.working_limit else _POSTED_BEHIND
    routability.report(
        stock, reason, order, venue=venue, qty=order.open, price=order.working_limit, shown_at=shown
    )
    lifecycle.hold(stock, order, Hold.POSTED_AWAY, venue=venue)
    publish(stock)


def publish(stock: Stock) -> None:
    """Bring up to date what our orders add to other venues' quotes: their displayed round lots."""
    before = stock.away.lit.copy() if stock.sweeps else {}
    stock.away.set_posted(_displayed(stock))
    for order in stock.holding(Hold.POSTED_AWAY):
        if (price := _price_there(stock, order)) != order.away_price:
            order.away_price = price
            stock.away.set_posted(_displayed(stock))
    for venue, old in before.items():
        iso.outdate_sweeps(stock, venue, old, stock.away.lit[venue])


def first_posted(stock: Stock, venue: str, sign: int) -> Order | None:
    """The best bid (1) or offer (-1) of ours at a venue."""
    there = [order for order in _posted_at(stock, venue) if order.sign == sign and order.away_price]
    return min(there, key=lambda order: (-sign * (order.away_price or 0), order.traits.hidden), default=None)


def _may_fill(stock: Stock, order: Order, price: int) -> bool:
    """Rule 201 excuses a short sale at the price it displayed above the bid, there as here."""
    as_displayed = not order.traits.hidden and order.away_price is not None and price >= order.away_price
    return stock.may_trade(order, price) or (as_displayed and not stock.halt and stock.within_bands(price))


def _price_there(stock: Stock, order: Order) -> int | None:
    """The other venue, too, keeps an order within the bands and Rule 201, and from locking a quote."""
    sign, contra = order.sign, stock.nbbo().price(-order.sign)
    price = order.working_limit
    if contra is not None and reaches(sign, price, contra):
        price = step(contra, -sign, stock.tick)
        if not (order.traits.hidden and stock.restricts(order)):
            price = tighter(-sign, price, order.away_price)  # others may come to lock it, and it stays
    price = tighter(sign, price, stock.band(sign))
    return price if price > 0 else None


def _displayed(stock: Stock) -> dict[str, Top]:
    shown = Counter[tuple[str, int, int]]()
    for order in stock.holding(Hold.POSTED_AWAY):
        if order.away_price and order.venue and not order.traits.hidden:
            size = min(order.open, order.terms.floor or order.open)
            shown[order.venue, order.sign, order.away_price] += size
    quotes: dict[str, Top] = {}
    for (venue, sign, price), shares in sorted(shown.items(), key=lambda item: item[0][1] * item[0][2]):
        if size := shares - shares % stock.lot:
            quote = quotes.get(venue, NO_QUOTE)
            quotes[venue] = Top(price, size, *quote[2:]) if sign > 0 else Top(*quote[:2], price, size)
    return quotes


def on_quote(stock: Stock, venue: str) -> None:
    """A quote that reaches an order posted at the same venue is someone trading with it."""
    for order in _posted_at(stock, venue):
        sign, quote = order.sign, stock.away.quote(venue)
        offered, size = quote.price(-sign), quote.size(-sign)
        # It trades at its own price, unless that would go through a better quote at a third venue.
        price = tighter(sign, order.working_limit, stock.sides[-sign].protected()[0])
        for other, quoted in stock.away.lit.items():
            price = price if other == venue else tighter(sign, price, quoted.price(-sign))
        if offered is not None and reaches(sign, price, offered) and _may_fill(stock, order, price):
            qty = min(size, order.open)
            stock.away.use_up(venue, -sign, qty)
            away_fills.trade_away(stock, _FILLED, order, venue, qty, price, took=False)
            last_sale.record(stock, qty, price, venue)


def on_sale(stock: Stock, venue: str, left: dict[int, int], price: int) -> None:
    """A sale at a venue fills the orders posted there that it reaches, from the shares ``left`` each way."""
    for order in _posted_at(stock, venue):
        if (
            left[order.sign]
            and reaches(order.sign, order.working_limit, price)
            and _may_fill(stock, order, price)
        ):
            left[order.sign] -= away_fills.fill_resting(stock, _FILLED, order, left[order.sign], price)


def _posted_at(stock: Stock, venue: str) -> list[Order]:
    if not stock.posted_away:
        return []
    there = (order for order in stock.holding(Hold.POSTED_AWAY) if order.venue == venue)
    return sorted(there, key=lambda order: -order.sign * order.working_limit)
