"""A trader's limits on size, position and loss, checked before an order goes anywhere."""

from typing import Any

from ladderlab.engine.desk.broker.ledger import Allowance, Ledger, saying
from ladderlab.engine.model.commands import NewOrder
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.script.broker import Limits

_SET = saying("limits", Kind.STATE, "The broker sets {whose} limits: {limits}.")
_LIFTED = saying("limits", Kind.STATE, "The broker lifts {whose} limits.")
_REFUSES = "The broker rejects {what}: "
_SIZE = saying("limit-size", Kind.REJECTED, _REFUSES + "{qty:n} shares is over the size limit of {most:n}.")
_POSITION = saying(
    "limit-position",
    Kind.REJECTED,
    _REFUSES + "with {working:n} more shares open to {sign:buy/sell}, the position could reach {qty:n} "
    "{sign:long/short}, and the limit is {most:n}.",
)
_POSITION_ALONE = _POSITION._replace(
    pattern=_REFUSES + "the position could reach {qty:n} {sign:long/short}, and the limit is {most:n}."
)
_LOSS = saying(
    "limit-loss",
    Kind.REJECTED,
    _REFUSES
    + "a loss of {lost:p} is at or past the limit of {most:p}, so {whom} may only reduce a position.",
)

Breach = tuple[Reason, dict[str, Any]]


def set_limits(ledger: Ledger, request: Limits) -> None:
    trader = request.trader
    named = {name: getattr(request, name) for name in ("size", "position", "loss")}
    changes = {name: value for name, value in named.items() if value is not None}
    if not changes:
        ledger.allowances.pop(trader, None)
        ledger.announce(_LIFTED, (trader, ""))
        return
    if request.loss is not None:
        changes["base"] = ledger.floor.total(trader) if request.from_now else 0
    new = ledger.allowances[trader] = ledger.allowances.get(trader, Allowance())._replace(**changes)
    parts = (
        new.size is not None and f"{new.size:,} shares an order",
        new.position is not None and f"a position of {new.position:,} in each symbol",
        new.loss is not None and f"a loss of {format_price(new.loss)}{' from here' * request.from_now}",
    )
    ledger.announce(_SET, (trader, ""), limits=", ".join(part for part in parts if part))


def breach(ledger: Ledger, order: NewOrder, traded: int = 0) -> Breach | None:
    """For a new order, or one made larger that has ``traded`` some of its size already."""
    if order.trader not in ledger.allowances:
        return None
    sign = order.side.sign
    # A bracket's exits are left out, since they shrink with the position.
    working = sum(
        other.open
        for other in ledger.orders(order.trader, order.symbol, live=True)
        if other.side.sign == sign and other.id != order.id and other.id not in ledger.exits
    )
    furthest = sign * ledger.floor.shares(order.trader, order.symbol) + working + order.qty - traded
    return breach_of(ledger, order.trader, order.qty, furthest, working) if furthest > 0 else None


def breach_of(ledger: Ledger, trader: str, qty: int, furthest: int, working: int = 0) -> Breach | None:
    """For an order of ``qty`` shares that could make the position as large as ``furthest``."""
    size, position, loss, base = ledger.allowances.get(trader, Allowance())
    if loss is not None and (lost := base - ledger.floor.total(trader)) >= loss and lost > 0:
        return _LOSS, {"lost": lost, "most": loss}
    if size is not None and qty > size:
        return _SIZE, {"qty": qty, "most": size}
    if position is not None and furthest > position:
        return _POSITION if working else _POSITION_ALONE, {
            "qty": furthest,
            "most": position,
            "working": working,
        }
    return None
