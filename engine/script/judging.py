"""Decides whether an expectation holds, and says exactly what was found when it does not."""

from collections.abc import Iterable
from typing import Protocol

from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.files.errors import suggestion
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.views import OrderState, Status
from ladderlab.engine.script.expectations import (
    ANYONE,
    PHASES,
    Expectation,
    ExpectCondition,
    ExpectEvent,
    ExpectNoTrade,
    ExpectOrder,
    ExpectPosition,
    ExpectPrices,
    ExpectProfit,
    ExpectQueue,
    ExpectTrade,
)

_MAX_LISTED = 50


class Witness(Protocol):
    """What has happened so far."""

    exchange: Exchange

    def unclaimed_trade(self) -> Event | None:
        """The oldest trade of a person's order that no ``expect trade`` has claimed."""

    def shares(self, trader: str, symbol: str) -> int: ...

    def total(self, trader: str) -> int:
        """Profit net of fees, over all symbols."""

    def events_of(self, id: str | None) -> Iterable[Event]:
        """An order's, or with None anything's; newest first. Of one kind and rule, the last will do."""

    def knows(self, id: str) -> bool: ...
    def order(self, id: str) -> OrderState: ...
    def orders(self) -> list[OrderState]: ...


def judge(expected: Expectation, witness: Witness) -> str | None:
    """None when it holds, and otherwise ``"expected ..., got ..."``."""
    found = _found(expected, witness)
    return None if found is None or found == expected else f"expected {expected}, got {found}"


def _found(expected: Expectation, witness: Witness) -> Expectation | str | None:
    """The facts in the expectation's own form, or in words where they have no such form; or None for true."""
    exchange = witness.exchange
    match expected:
        case ExpectOrder():
            return _order(expected, witness)
        case ExpectTrade():
            return _trade(expected, witness.unclaimed_trade())
        case ExpectNoTrade():
            trade = witness.unclaimed_trade()
            return trade and _as_expectation(trade, with_remover=False)
        case ExpectEvent():
            return _event(expected, witness.events_of(expected.id))
        case ExpectQueue(symbol, side, price):
            # A reserve order has two places, and counts at its first.
            ids = tuple(dict.fromkeys(entry.id for entry in exchange.view(symbol).queue(side.sign, price)))
            return None if ids == expected.ids else _listed(ids) or "no orders there"
        case ExpectPosition(symbol, trader):
            return ExpectPosition(symbol, trader, witness.shares(trader, symbol))
        case ExpectProfit(trader):
            return ExpectProfit(trader, witness.total(trader))
        case ExpectPrices(symbol, what):
            state = exchange.view(symbol).state()
            prices = {"nbbo": (state.nbbo.bid, state.nbbo.ask), "bands": state.bands, "last": (state.last,)}
            return ExpectPrices(symbol, what, prices[what] or (None, None))
        case ExpectCondition(symbol, what):
            state = exchange.view(symbol).state()
            ssr = "on" if state.short_restricted else "off"
            return ExpectCondition(symbol, what, PHASES[state.phase] if what == "phase" else ssr)
    raise TypeError(f"no way to judge {expected!r}")


def _order(expected: ExpectOrder, witness: Witness) -> str | None:
    if not witness.knows(expected.id):
        return f"no order {expected.id}{suggestion(expected.id, (order.id for order in witness.orders()))}"
    order = witness.order(expected.id)
    fields = tuple((field, getattr(order, field)) for field, _ in expected.fields)
    if expected.status in (None, order.status) and fields == expected.fields:
        return None
    # An order that is done says why, since that is nearly always the surprise.
    ended = order.status in (Status.REJECTED, Status.CANCELLED)
    status = order.status if expected.status or order.status is not Status.RESTING else None
    found = ExpectOrder(expected.id, status, fields)
    endings = (
        event.text
        for event in witness.events_of(order.id)
        if event.order == order.id and event.kind.value == order.status.value
    )
    why = next(endings, None) if ended else None
    return f"{found} ({why})" if why else str(found)


def _trade(expected: ExpectTrade, trade: Event | None) -> Expectation | None:
    if trade is None:
        return ExpectNoTrade()
    figures = trade.figures
    named = (("buy", expected.buyer), ("sell", expected.seller), ("remover", expected.remover or ANYONE))
    same_parties = all(_is_party(name, figures[role], figures["venue"]) for role, name in named)
    if same_parties and (figures["qty"], figures["price"]) == (expected.qty, expected.price):
        return None
    return _as_expectation(trade, with_remover=expected.remover is not None)


def _is_party(name: str, party: str | None, venue: str) -> bool:
    """Ids are matched exactly, and the venue of a routed fill in any letter case."""
    return name in (ANYONE, party) or name.upper() == party == venue


def _as_expectation(trade: Event, with_remover: bool) -> ExpectTrade:
    figures = trade.figures
    remover = (figures["remover"] or "none") if with_remover else None
    return ExpectTrade(figures["buy"], figures["sell"], figures["qty"], figures["price"], remover)


def _event(expected: ExpectEvent, events: Iterable[Event]) -> str | None:
    others: list[Event] = []
    for event in events:
        if event.kind is expected.kind and event.rule.startswith(expected.rule):
            return None if expected.happened else f"one: {event.text}"
        others.append(event)
    if not expected.happened:
        return None
    seen = (
        f"{event.kind} ({event.rule})" if event.kind is expected.kind else event.kind.value
        for event in reversed(others)
        if event.kind is not Kind.NOTE
    )
    kinds = _listed(tuple(dict.fromkeys(seen)), ", ")
    return f"only {kinds}" if kinds else "no events"


def _listed(names: tuple[str, ...], between: str = " ") -> str:
    more = f" and {len(names) - _MAX_LISTED:,} more" if len(names) > _MAX_LISTED else ""
    return between.join(names[:_MAX_LISTED]) + more
