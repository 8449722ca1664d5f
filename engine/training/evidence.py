"""Judges a claim by what the exchange did since a question or a task began, and has the exchange explain."""

from collections.abc import Iterator

from ladderlab.engine.desk.log import is_personal
from ladderlab.engine.desk.session import Session
from ladderlab.engine.model.commands import ME
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.views import OrderState, Status
from ladderlab.engine.review.review import dollars
from ladderlab.engine.script.expectations import (
    Expectation,
    ExpectCondition,
    ExpectOrder,
    ExpectPosition,
    ExpectPrices,
    ExpectProfit,
    ExpectQueue,
    ExpectTrade,
    price_text,
)
from ladderlab.engine.script.judging import judge

_UNSAID = (Kind.ACCEPTED, Kind.QUOTE, Kind.PRINT, Kind.FEED, Kind.NOTE)


class Evidence:
    """The session from now on. It is a `Witness` for the script language's judge."""

    def __init__(self, session: Session) -> None:
        self.exchange = session.exchange
        self._session, self._first = session, session.log.kept.count
        self._trade: Event | None = None

    def against(self, fact: Expectation) -> str | None:
        """None when the fact holds. A trade may be any of those made since the beginning."""
        self.exchange = self._session.exchange
        trades = [event for event in self.events() if event.kind is Kind.TRADE]
        failures = []
        for self._trade in (trades if isinstance(fact, ExpectTrade) else trades[:1]) or (None,):
            failures.append(judge(fact, self))
        return None if None in failures else failures[0]

    def events(self) -> list[Event]:
        kept = self._session.log.kept
        return [entry.event for entry in kept.items[self._first : kept.count]]

    def reasons(self) -> list[Event]:
        """What the exchange said that it did to people's orders, or failing that to the market."""
        said = [event for event in self.events() if event.kind not in _UNSAID]
        return [event for event in said if is_personal(event)] or said

    def standing(self, fact: Expectation | None) -> str:
        """How the thing that a fact is about stands now, in words."""
        exchange = self._session.exchange
        match fact:
            case ExpectOrder(id):
                return _order(self.order(id)) if self.knows(id) else f"There is no order {id}."
            case ExpectQueue(symbol, side, price):
                ids = ", then ".join(entry.id for entry in exchange.view(symbol).queue(side.sign, price))
                return f"The queue to {side} at {price_text(price, '')} is {ids or 'empty'}."
            case ExpectPosition(symbol, trader):
                return f"{_whose(trader)} position is {self.shares(trader, symbol):+,} shares."
            case ExpectProfit(trader=trader):
                return f"{_whose(trader)} P&L is {dollars(self.total(trader), signed=True)}."
            case ExpectPrices(symbol, what) | ExpectCondition(symbol, what):
                state = exchange.view(symbol).state()
                bid, ask, last = (price_text(p, "none") for p in (state.nbbo.bid, state.nbbo.ask, state.last))
                bands = " and ".join(price_text(band, "") for band in state.bands or ())
                return {
                    "nbbo": f"The best bid is {bid} and the best offer is {ask}.",
                    "last": f"The last sale is {last}.",
                    "bands": f"The bands are {bands or 'off'}.",
                    "phase": f"The phase of the day is: {state.phase.value}.",
                    "ssr": f"The short-sale restriction is {'on' if state.short_restricted else 'off'}.",
                }[what]
        return ""

    def unclaimed_trade(self) -> Event | None:
        return self._trade

    def events_of(self, id: str | None) -> Iterator[Event]:
        return (event for event in reversed(self.events()) if id is None or id in event.orders)

    def total(self, trader: str) -> int:
        return self._session.total(trader)

    def knows(self, id: str) -> bool:
        return self._session.knows(id)

    def order(self, id: str) -> OrderState:
        return self._session.order(id)

    def orders(self) -> list[OrderState]:
        return self._session.orders()

    def shares(self, trader: str, symbol: str) -> int:
        return self._session.position(trader, symbol).shares


def _whose(trader: str) -> str:
    return "Your" if trader == ME else f"{trader}'s"


def _order(order: OrderState) -> str:
    traded = f"{order.traded:,} of its {order.qty:,} shares traded"
    if order.status is not Status.RESTING or order.ranked is None:
        return f"{order.id} is {order.status}, with {traded}."
    shown = f"shows {order.shown:,} at {price_text(order.displayed, '')}" if order.shown else "shows nothing"
    reach = f", with discretion to {price_text(order.discretion, '')}" if order.discretion else ""
    return f"{order.id} is ranked at {price_text(order.ranked, '')}{reach} and {shown}; {traded}."
