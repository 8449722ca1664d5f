"""Takes a new order in, or rejects it."""

from ladderlab.engine.exchange.entry import acceptance
from ladderlab.engine.exchange.entry.combinations import Refusal, rejection
from ladderlab.engine.exchange.state.core import Alarm
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.commands import NewOrder
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.terms import Attribution, Tif
from ladderlab.engine.model.views import Status

_ASKS = "{id} is accepted: {side} {qty:n} at {price:l} ({terms:i})"
ACCEPTED = Reason("accepted", Kind.ACCEPTED, "limit", _ASKS + ".")
_ACCEPTED_MARKET = ACCEPTED._replace(topic="market")
_ACCEPTED_ISO = ACCEPTED._replace(topic="iso")
_ACCEPTED_BOOK_ONLY = ACCEPTED._replace(topic="book-only")
_ACCEPTED_MARKED = Reason(
    "accepted", Kind.ACCEPTED, "attribution", _ASKS + ", marked {mark} on the book feed."
)
_ACCEPTED_RETAIL = _ACCEPTED_MARKED._replace(topic="retail")
_DUPLICATE = rejection("duplicate-id", "order-types", "that id is already in use.")


def prepare(stock: Stock, command: NewOrder, id: str, stamp: int) -> tuple[Order, Refusal | None]:
    """The order that a command describes, and why it would be rejected. Nothing changes."""
    terms = acceptance.completed(stock.rules, command.terms)
    order = Order(id, stock.symbol, command.trader, command.side, command.qty, command.price, terms, stamp)
    order.ambient, order.iso = command.ambient, terms.iso
    return order, (_DUPLICATE, {}) if stock.core.knows(id) else acceptance.refusal(stock, order)


def submit(stock: Stock, command: NewOrder) -> None:
    core = stock.core
    order, refusal = prepare(stock, command, command.id or core.new_id(), core.stamp())
    if not core.knows(order.id) and not (refusal and order.ambient):
        core.orders[order.id] = order
    if refusal:
        order.status, order.open = Status.REJECTED, 0
        stock.emit(refusal[0], order, **refusal[1])
        return
    terms = order.terms
    attribution = terms.attribution or core.marks.get(order.trader)
    if attribution is Attribution.RETAIL:
        order.mark = "RETAIL"
    elif attribution is Attribution.ATTRIBUTABLE and not order.hidden:
        order.mark = order.trader
    stock.emit(
        _reason(order), order, side=order.side, qty=order.qty, price=order.limit, terms=terms, mark=order.mark
    )
    if terms.tif in (Tif.GTD, Tif.PTD):
        core.set_timer(terms.expires or 0, Alarm.EXPIRY, stock.symbol, order.id)
    stock.arrivals.append(order)


def _reason(order: Order) -> Reason:
    if order.mark:
        return _ACCEPTED_MARKED if order.mark == order.trader else _ACCEPTED_RETAIL
    if order.at_market:
        return _ACCEPTED_MARKET
    return _ACCEPTED_ISO if order.iso else _ACCEPTED_BOOK_ONLY if order.terms.book_only else ACCEPTED
