"""Fills in what a statement leaves to the moment it is played: its symbol and its relative prices."""

from collections.abc import Callable
from typing import Protocol

from ladderlab.engine.exchange.view import SymbolView
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import Replace
from ladderlab.engine.model.prices import snap
from ladderlab.engine.model.views import OrderState
from ladderlab.engine.script.statements import Action, Statement

_MISSING = {"bid": "no bid", "ask": "no offer", "mid": "no midpoint", "last": "no last sale"}


class Orders(Protocol):
    """A session, or an exchange by itself."""

    def knows(self, id: str) -> bool: ...
    def order(self, id: str) -> OrderState: ...
    def view(self, symbol: str) -> SymbolView: ...


def bind(statement: Statement, symbol: str, orders: Orders, named: Callable[[str], str] = str) -> Action:
    """Raises InputError when a price is relative to something that is not there.

    ``named`` gives the id under which ``orders`` knows the order that the statement names.
    """
    action = statement.bind(symbol)
    if not statement.relative:
        return action
    id = getattr(action, "id", None)
    order = orders.order(named(id)) if id and orders.knows(named(id)) else None
    market = orders.view(getattr(action, "symbol", None) or (order.symbol if order else symbol)).state()
    prices = {
        "bid": market.nbbo.bid,
        "ask": market.nbbo.ask,
        "mid": market.nbbo.midpoint,
        "last": market.last,
    }
    # A check may name a price between ticks, but a replace must land on one.
    replacing = order.side.sign if order and isinstance(action, Replace) else 0

    def anchors(anchor: str, sign: int) -> int:
        price = prices[anchor]
        if price is None:
            raise InputError(f"@{anchor} has no price: {market.symbol} has {_MISSING[anchor]} now")
        sign = sign or replacing
        return snap(price, -sign, market.tick) if sign else price

    return statement.bind(symbol, anchors)
