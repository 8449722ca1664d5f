"""One cancels the other: what either of two orders trades is taken off its partner."""

from ladderlab.engine.desk.broker.ledger import Ledger, saying
from ladderlab.engine.model.commands import CROWD, ME
from ladderlab.engine.model.events import Kind
from ladderlab.engine.script.broker import Oco

_LINKED = saying(
    "oco", Kind.NOTE, "The broker links {id} and {other}: what one trades is taken off the other."
)
_NOT_LINKED = saying("not-linked", Kind.REJECTED, "{first} and {second} are not linked: {why}.")
_BOTH = saying(
    "oco-overfilled",
    Kind.NOTE,
    "{id} traded {qty:n} shares more than its link allows: they went before the broker could cut it down.",
)


def link(ledger: Ledger, request: Oco) -> None:
    first, second = ids = (request.first, request.second)
    orders = [ledger.order(id) for id in ids if ledger.knows(id) and not id.startswith(CROWD)]
    why = next(filter(None, (_why_not(ledger, id) for id in ids)), "")
    if not why and orders[0].trader != orders[1].trader:
        why = "they belong to different traders"
    if why:
        holding = (orders[0].trader, orders[0].symbol) if orders else (ME, "")
        ledger.announce(_NOT_LINKED, holding, first=first, second=second, why=why)
        return
    for own, other in (ids, ids[::-1]):
        ledger.partners[own] = tuple(dict.fromkeys((*ledger.partners.get(own, ()), other)))
    ledger.say(_LINKED, orders[0], other=second)


def hear_fill(ledger: Ledger, id: str, qty: int) -> None:
    for other in ledger.partners.get(id, ()):
        size = ledger.order(other).qty
        ledger.totals[other] = max(min(ledger.totals.get(other, size), size) - qty, 0)


def tend(ledger: Ledger) -> None:
    for id in list(ledger.totals):
        order, total = ledger.order(id), ledger.totals[id]
        if order.live and order.qty > total:
            ledger.resize(order, max(total - order.traded, 0), f"{_partners(ledger, id)} has traded")
            order = ledger.order(id)
        if not order.live or order.qty <= ledger.totals[id]:
            del ledger.totals[id]
            if order.traded > total:
                ledger.say(_BOTH, order, qty=order.traded - total)
        if not any(map(ledger.open_of, (id, *ledger.partners.get(id, ())))):
            ledger.partners.pop(id, None)


def explain(ledger: Ledger, id: str) -> list[str]:
    if id not in ledger.partners:
        return []
    return [
        f"The broker has linked {id} with {_partners(ledger, id)}: what one trades is taken off the other."
    ]


def _partners(ledger: Ledger, id: str) -> str:
    return " or ".join(ledger.partners.get(id, ()))


def _why_not(ledger: Ledger, id: str) -> str:
    if not ledger.knows(id):
        return f"there is no order {id}"
    if id in ledger.exits:
        return f"{id} is a bracket's exit, which the broker sizes already"
    order = ledger.order(id)
    return "" if order.live else f"{id} is already {order.status}"
