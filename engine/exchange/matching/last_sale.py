"""A last sale, ours or anyone's, and what it sets off: stop orders and the short-sale restriction."""

from ladderlab.engine.exchange.matching import stops
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.market import breaker, hours
from ladderlab.engine.model.events import Kind, Reason

_RESTRICTED = Reason(
    "short-restriction-triggered",
    Kind.STATE,
    "short-trigger",
    "{symbol} has traded at {price:p}, 10% or more below its close of {close:p}: short sales are now "
    "restricted.",
)


def record(stock: Stock, qty: int, price: int, venue: str | None) -> None:
    time = stock.core.time
    stock.last, stock.unsettled = price, True
    if qty:
        stock.volumes[price] = stock.volumes.get(price, 0) + qty
    if venue == stock.listed_on and (time >= hours.OPEN or stock.halt):
        stock.saw_trade = True
        stock.listing_traded = stock.listing_traded or time >= hours.OPEN
    if hours.in_regular_hours(time):
        if stock.computed_bands:
            stock.computed_bands.add_sale(time, price)
            stock.bands_stand_until = 0
        if stock.rules.circuit_breakers:
            _watch_for_sharp_move(stock, price)
        if trips_restriction(stock, price) and not stock.short_restricted:
            stock.tripped_at = stock.tripped_at or price
    low, high = stops.nearest(stock)
    if not low < price < high:
        stops.trigger(stock, price)


def idle_range(stock: Stock) -> tuple[int, int]:
    """The prices between which a sale of ours has only to be noted. Empty if every sale matters."""
    if stock.computed_bands or stock.listed_on == stock.rules.venue or stock.core.settings["circuit-breaker"]:
        return 0, 0
    low, high = stops.nearest(stock)
    return max(low, (stock.close or 0) * 9 // 10), high


def trips_restriction(stock: Stock, price: int) -> bool:
    return stock.close is not None and price * 10 <= stock.close * 9


def start_restriction(stock: Stock) -> None:
    """Called between sweeps, never within one: the order that trips Rule 201 finishes its trades first."""
    if stock.tripped_at is not None:
        stock.short_restricted = True
        stock.watchers.wake_all()
        stock.emit(_RESTRICTED, price=stock.tripped_at, close=stock.close)
        stock.tripped_at = None


def _watch_for_sharp_move(stock: Stock, price: int) -> None:
    time, percent = stock.core.time, stock.core.settings["circuit-breaker"]
    if percent and not (stock.bands or stock.halt or hours.near_open_or_close(time)):
        percent = breaker.threshold(percent, stock.tier, stock.close or price)
        if start := breaker.moved_from(stock.recent_sales, time, price, percent):
            stock.sharp_move = stock.sharp_move or (start, price)
