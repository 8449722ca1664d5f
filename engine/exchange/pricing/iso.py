"""What a displayed Intermarket Sweep Order excuses: locking the quotes of its moment, and no later one."""

from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.model.views import Top


def swept(stock: Stock, order: Order, price: int) -> bool:
    """Whether a displayed ISO lets the order be displayed at a price that locks away quotes.

    Its sender has cleared the quotes of that moment, and no later one. This frees the pegs, and the orders
    that were already waiting.
    """
    if not stock.sweeps:
        return False
    locked = _locked(stock, order, price)
    return any(
        iso.sign == order.sign
        and iso.displayed is not None
        and iso.slot is not None
        and reaches(order.sign, iso.displayed, price)
        and (order.terms.peg is not None or order.received < iso.received)
        and locked <= stock.sweeps[iso.id]
        for iso in stock.find(stock.sweeps)
    )


def vouches_for(stock: Stock, order: Order, price: int) -> bool:
    """Whether the order is itself an ISO that has swept every quote which a price would lock."""
    return order.id in stock.sweeps and _locked(stock, order, price) <= stock.sweeps[order.id]


def note_sweep(stock: Stock, order: Order, price: int) -> None:
    """Remember the quotes that an ISO vouches for. One that was delayed has only those of its arrival."""
    venues, before = _locked(stock, order, price), stock.sweeps.pop(order.id, frozenset())
    if venues := venues & before if order.delay_served else venues:
        stock.sweeps[order.id] = venues


def outdate_sweeps(stock: Stock, venue: str, old: Top, quote: Top) -> None:
    """A venue's quote changes. No ISO has swept a new price, or more shares at the old one."""
    for iso in stock.find(stock.sweeps):
        side = -iso.sign
        if quote.price(side) != old.price(side) or quote.size(side) > old.size(side):
            stock.sweeps[iso.id] -= {venue}
            if not stock.sweeps[iso.id]:
                del stock.sweeps[iso.id]


def _locked(stock: Stock, order: Order, price: int) -> frozenset[str]:
    return frozenset(venue for venue, _ in stock.away.within(order.sign, price))
