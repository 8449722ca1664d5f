"""Turns NewOrderSingle and OrderCancelReplaceRequest into commands. Raises Refusal or Malformed."""

import re
from typing import NamedTuple

from ladderlab.engine.fix.instructions import choice, read_terms
from ladderlab.engine.fix.limits import MAX_CLIENT_ID, MAX_ORDER
from ladderlab.engine.fix.orders import SIDES, Order
from ladderlab.engine.fix.refusals import SHORT_SALE, SIZE, Refusal
from ladderlab.engine.fix.tags import Tag
from ladderlab.engine.fix.wire import Fault, Malformed, Message
from ladderlab.engine.model.commands import NewOrder, Replace
from ladderlab.engine.model.terms import Side


class _OrderType(NamedTuple):
    limit: bool | None
    """Whether it has a limit price; None where it may."""
    stop: bool = False


_LIMIT, _PEGGED = _OrderType(limit=True), _OrderType(limit=None)
_TYPES = {
    "1": _OrderType(limit=False),
    "2": _LIMIT,
    "3": _OrderType(limit=False, stop=True),
    "4": _OrderType(limit=True, stop=True),
    "P": _PEGGED,
}
_CLIENT_ID = re.compile(rf"(?:(?![,;|])[!-~]){{1,{MAX_CLIENT_ID}}}")
_UNSUPPORTED = {
    Tag.CashOrderQty: f"use {Tag.OrderQty.label}",
    Tag.EffectiveTime: "an order takes effect as it arrives",
    Tag.MaxShow: f"use {Tag.MaxFloor.label}",
    Tag.DiscretionInst: f"use {Tag.DiscretionAmount.label}",
    Tag.DiscretionOffset: f"use {Tag.DiscretionAmount.label}",
    Tag.ExpireDate: f"use {Tag.ExpireTime.label}",
    Tag.MassCancelInst: "cancel each order, or log out",
}
"""Tags that would change what a request means, and so cannot be passed over."""


def check_request(message: Message) -> None:
    """What holds for a new order, a cancel and a replace alike."""
    if not _CLIENT_ID.fullmatch(message.text(Tag.ClOrdID)):
        raise Refusal(
            f"{Tag.ClOrdID.label} has 1 to {MAX_CLIENT_ID} ASCII characters, "
            "and no space, comma, semicolon or bar."
        )
    for tag, instead in _UNSUPPORTED.items():
        if tag in message:
            raise Refusal(f"{tag.label} is not supported: {instead}.")


def read_side(message: Message) -> Side:
    if message.text(Tag.Side) not in SIDES:
        raise Malformed(Tag.Side, Fault.VALUE, f"{Tag.Side.label} must be one of {', '.join(SIDES)}.")
    return SIDES[message.get(Tag.Side)]


def read_symbol(message: Message) -> str:
    return ".".join(filter(None, (message.text(Tag.Symbol), message.get(Tag.SymbolSfx))))


def read_order(message: Message) -> NewOrder:
    symbol, side, qty = read_symbol(message), read_side(message), _size(message)
    kind = choice(Tag.OrdType, message.text(Tag.OrdType), _TYPES)
    limit, stop = _prices(message, kind)
    for tag, wanted, price in ((Tag.Price, kind.limit, limit), (Tag.StopPx, kind.stop, stop)):
        if wanted and price is None:
            raise Refusal(f"{Tag.OrdType.label} {message.get(Tag.OrdType)} needs {tag.label}.")
    choice(Tag.OrderCapacity, message.get(Tag.OrderCapacity, "A"), dict.fromkeys("APR"))
    if message.flag(Tag.LocateReqd) and side in (Side.SHORT, Side.SHORT_EXEMPT):
        raise Refusal(
            f"The exchange finds no shares to borrow: {Tag.LocateReqd.label} must be N.", SHORT_SALE
        )
    terms = read_terms(message, side, limit, stop)
    if kind is _PEGGED and not terms.peg:
        raise Refusal(f"{Tag.OrdType.label} P needs a kind of peg in {Tag.ExecInst.label}.")
    if terms.peg and kind not in (_PEGGED, _LIMIT):
        raise Refusal(f"A peg takes {Tag.OrdType.label} P.")
    return NewOrder(side, qty, limit, terms, symbol=symbol)


def read_replace(message: Message, order: Order) -> Replace:
    """A program repeats the whole order, so only what differs is a change."""
    kind = choice(Tag.OrdType, message.get(Tag.OrdType), _TYPES) if Tag.OrdType in message else None
    limit, stop = _prices(message, kind)
    if kind and _changes_nature(kind, order):
        raise Refusal("A replace cannot make an order a peg or a stop, or make it cease to be one.")
    side = read_side(message) if Tag.Side in message else order.side
    floor = message.number(Tag.MaxFloor) if Tag.MaxFloor in message else 0
    return Replace(
        order.id,
        qty=max(0, _size(message) - order.withheld) if Tag.OrderQty in message else None,
        price=limit if limit != order.limit else None,
        floor=floor if floor not in (0, order.floor) else None,
        stop=stop if stop != order.stop else None,
        market=kind is not None and kind.limit is False and order.limit is not None,
        side=side if side is not order.side else None,
    )


def _changes_nature(kind: _OrderType, order: Order) -> bool:
    if order.peg:
        return kind not in (_PEGGED, _LIMIT)
    return kind is _PEGGED or (order.stop is None if kind.stop else order.untriggered)


def _size(message: Message) -> int:
    qty = message.number(Tag.OrderQty)
    if qty > MAX_ORDER:
        raise Refusal(f"An order over FIX has at most {MAX_ORDER:,} shares, not {qty:,}.", SIZE)
    return qty


def _prices(message: Message, kind: _OrderType | None) -> tuple[int | None, int | None]:
    """The limit and the stop price, where given."""
    for tag, allowed in (
        (Tag.Price, not kind or kind.limit is not False),
        (Tag.StopPx, not kind or kind.stop),
    ):
        if tag in message and not allowed:
            raise Refusal(f"{Tag.OrdType.label} {message.get(Tag.OrdType)} takes no {tag.label}.")
    limit, stop = (message.dollars(tag) if tag in message else None for tag in (Tag.Price, Tag.StopPx))
    return limit, stop
