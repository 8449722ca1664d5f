"""Takes a new order in, or rejects it."""

from ladderlab.engine.exchange.entry import acceptance, direct, field_types
from ladderlab.engine.exchange.entry.combinations import Refusal, rejection
from ladderlab.engine.exchange.state import lifecycle
from ladderlab.engine.exchange.state.core import Alarm
from ladderlab.engine.exchange.state.order import Order, new_order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.commands import NewOrder
from ladderlab.engine.model.events import Event, Kind, Reason
from ladderlab.engine.model.prices import CENT, MAX_PRICE, MAX_SHARES
from ladderlab.engine.model.terms import PLAIN, Attribution, Peg, Side, Tif
from ladderlab.engine.model.views import Status
from ladderlab.engine.rulebooks.rulebook import Hidden

_CHECKED_PEGS = (Peg.MDO, Peg.SUPPLEMENTAL)
_new = tuple.__new__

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
    side, qty, price, terms, _, trader, symbol, ambient = command
    if terms.route:
        terms = acceptance.completed(stock.rules, terms)
    order = new_order(id, symbol, trader, side, qty, price, terms, stamp, ambient)
    if terms.iso:
        order.iso = True
    return order, (_DUPLICATE, {}) if stock.core.knows(id) else acceptance.refusal(stock, order)


def submit(stock: Stock, command: NewOrder) -> None:
    """Raises CommandError, with nothing changed, for a field of the wrong type."""
    side, qty, price, terms, name, trader, symbol, ambient = command
    core = stock.core
    if not (
        (terms is PLAIN or id(terms) in stock.accepted_terms)
        and type(price) is int
        and type(qty) is int
        and type(name) is str
        and type(trader) is str
        and type(side) is Side
        and core.time < stock.direct_until
        and qty > 0
        and qty <= MAX_SHARES
        and price > 0
        and price <= MAX_PRICE
        and not price % CENT
        and name not in core.orders
        and name not in core.retired
    ):
        _submit_in_full(stock, command)
        return
    # There is nothing else that could refuse it, mark it or keep it waiting.
    name = name or core.new_id()
    stamp = core.counter = core.counter + 1
    order = core.orders[name] = new_order(
        name, symbol, trader, side, qty, price, terms, stamp, ambient, core.spare
    )
    figures = {"sign": order.sign, "side": side, "qty": qty, "price": price, "terms": terms, "mark": ""}
    if terms.book_only:
        core.emit(_ACCEPTED_BOOK_ONLY, symbol, name, trader, figures)
    else:
        core.events.append(_new(Event, (core.time, ACCEPTED, core.limit_rule, symbol, name, trader, figures)))
    direct.enter(stock, order, price)


def _submit_in_full(stock: Stock, command: NewOrder) -> None:
    order = _accept(stock, command)
    if order is None:
        stock.unsettled = True  # its bands may be due
    elif order.limit and order.traits.direct and stock.core.time < stock.direct_until:
        _remember(stock, order)
        direct.enter(stock, order, order.limit)
    else:
        lifecycle.requeue(stock, order)


def _remember(stock: Stock, order: Order) -> None:
    """Note terms that have been accepted, if nothing about the next order could make them be refused."""
    terms = order.terms
    checked_each_time = terms.hidden and stock.rules.hidden is Hidden.REFUSED
    if (
        checked_each_time
        or terms.discretion
        or terms.offset
        or terms.attribution
        or terms.peg in _CHECKED_PEGS
    ):
        return
    if len(stock.accepted_terms) > 100:
        stock.accepted_terms = {}
    stock.accepted_terms[id(terms)] = terms


def _accept(stock: Stock, command: NewOrder) -> Order | None:
    field_types.check(command)
    core = stock.core
    order, refusal = prepare(stock, command, command.id or core.new_id(), core.stamp())
    if not refusal or not (order.ambient or core.knows(order.id)):
        core.orders[order.id] = order
    if refusal:
        order.status, order.open = Status.REJECTED, 0
        stock.emit(refusal[0], order, **refusal[1])
        return None
    terms = order.terms
    attribution = terms.attribution or core.marks.get(order.trader)
    if attribution and attribution is Attribution.RETAIL:
        order.mark = "RETAIL"
    elif attribution and attribution is Attribution.ATTRIBUTABLE and not order.traits.hidden:
        order.mark = order.trader
    stock.emit(
        _reason(order), order, side=order.side, qty=order.qty, price=order.limit, terms=terms, mark=order.mark
    )
    if terms.expires and terms.tif in (Tif.GTD, Tif.PTD):
        core.set_timer(terms.expires, Alarm.EXPIRY, stock.symbol, order.id)
    if terms.peg and terms.peg is Peg.SUPPLEMENTAL:
        stock.has_supplemental_pegs = True
    return order


def _reason(order: Order) -> Reason:
    if order.mark:
        return _ACCEPTED_MARKED if order.mark == order.trader else _ACCEPTED_RETAIL
    if order.at_market:
        return _ACCEPTED_MARKET
    return _ACCEPTED_ISO if order.iso else _ACCEPTED_BOOK_ONLY if order.terms.book_only else ACCEPTED
