"""An exchange rebuilt from what a seat was sent, for its previews and its Why.

It holds the displayed book, the other exchanges' quotes and the seat's own open shares, and so nobody else's
hidden ones. Asked about one of the seat's orders, it answers with what the host said. A broker stands beside
it, so that brackets and trailing stops can be previewed.
"""

from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import replace

from ladderlab.engine.client.book import RemoteBook
from ladderlab.engine.client.mirror import Mirror
from ladderlab.engine.desk.accounts import Account
from ladderlab.engine.desk.broker.broker import Broker
from ladderlab.engine.exchange.exchange import Exchange, Preview
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model import commands as c
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.prices import CENT
from ladderlab.engine.model.terms import Side, Terms
from ladderlab.engine.model.views import Hold, MarketState, OrderState, Phase, Tier
from ladderlab.engine.script.broker import BrokerTerms, for_exchange

_WAITS_HERE = (Hold.STOP, Hold.SESSION, Hold.OPENING, Hold.HALT, Hold.FIRST_TRADE)


class Model(Exchange):
    def __init__(self, mirror: Mirror, ahead: Mapping[str, int]) -> None:
        super().__init__(mirror.conditions.rulebook, 0, mirror.time)
        for name, value in mirror.conditions.settings.items():
            if value != self.setting(name):
                self.apply(c.Configure(name, value))
        for symbol in mirror.books:
            self._build(mirror, RemoteBook(mirror, symbol, ahead))
        self._told = dict(mirror.orders)
        self._broker = _broker_beside(copy(self), mirror)
        self._adrift = {id for id in mirror.live if id in mirror.accepted and not self._stands_as_told(id)}
        """Those that could not be put where they are, such as one that is out being routed."""

    def order(self, id: str) -> OrderState:
        told = self._told.get(id)
        return told._replace(terms=for_exchange(told.terms)) if told else super().order(id)

    def knows(self, id: str) -> bool:
        """False for an order that the broker holds, as at the host, and for one that is adrift."""
        if id in self._told:
            return id not in self._broker.ledger.held and id not in self._adrift
        return super().knows(id)

    def refusal(self, command: c.NewOrder) -> Event | None:
        return self._broker.refusal(command)

    def preview(self, command: c.NewOrder | c.Replace | c.Cancel) -> Preview:
        """The book holds only an order's open shares, so what has traded is taken off and put back.

        Raises InputError for an order that is adrift.
        """
        if not isinstance(command, c.NewOrder) and command.id in self._adrift:
            raise InputError(f"A seat knows too little to foretell that for {command.id}. It can be sent.")
        told = self._told.get(command.id) if isinstance(command, c.Replace) else None
        if isinstance(command, c.NewOrder) and not command.id:
            ids = (f"O{number}" for number in range(1, len(self._told) + 2))
            command = command._replace(id=next(id for id in ids if id not in self._told))
        if told and isinstance(command, c.Replace) and command.qty is not None:
            command = replace(command, qty=max(0, command.qty - told.traded))
        events, order = self._broker.preview(command)
        if told and order:
            order = order._replace(qty=order.qty + told.traded, traded=order.traded + told.traded)
        return Preview(events, order)

    def __copy__(self) -> Exchange:
        """A copy is for trying things on, so it is a plain exchange that answers for itself."""
        twin = Exchange.__new__(Exchange)
        vars(twin).update(vars(self))
        return twin

    def _stands_as_told(self, id: str) -> bool:
        return super().knows(id) and _standing(super().order(id)) == _standing(self._told[id])

    def _build(self, mirror: Mirror, book: RemoteBook) -> None:
        state = book.state()
        symbol = state.symbol
        for command in _scene(state):
            self.apply(command)
        for venue in book.venues():
            self.apply(c.Quote(venue.name, *venue.quote, symbol))
        for side in (Side.BUY, Side.SELL):
            for price, _ in book.displayed(side.sign):
                for entry in book.queue(side.sign, price):
                    if entry.id not in mirror.live:
                        self.apply(c.RecordedAdd(entry.id, side, entry.qty, price, symbol))
                    elif entry.tier is Tier.DISPLAYED and not (order := mirror.live[entry.id]).terms.peg:
                        self._place(order)
        if state.phase in (Phase.HALTED, Phase.PAUSED, Phase.REOPENING):
            self.apply(c.Halt(symbol))
        for order in mirror.live.values():
            if order.symbol == symbol and order.id in mirror.accepted and not super().knows(order.id):
                self._place(order)

    def _place(self, order: OrderState) -> None:
        """Enter the order again as it was sent, or failing that as a plain one where it stands."""
        terms = for_exchange(order.terms if order.hold is Hold.STOP else replace(order.terms, stop=None))
        as_sent = c.NewOrder(order.side, order.open, order.limit, terms, order.id, order.trader, order.symbol)
        plain = Terms(
            tif=terms.tif,
            expires=terms.expires,
            book_only=True,
            hidden=order.displayed is None,
            floor=terms.floor,
        )
        if order.hold is None or order.hold in _WAITS_HERE:
            _, tried = super().preview(as_sent)
            if (
                tried
                and tried.open == order.open
                and (tried.ranked, tried.hold) == (order.ranked, order.hold)
            ):
                self.apply(as_sent)
            elif price := order.displayed or order.ranked:
                standing = as_sent._replace(price=price, terms=plain)
                events, _ = super().preview(standing)
                if not any(event.kind is Kind.TRADE for event in events):
                    self.apply(standing)


def _standing(order: OrderState) -> tuple[object, ...]:
    return order.open, order.ranked, order.hold, 0 < order.shown < order.open


class _Floor:
    """The seat's accounts and its model. Nothing that a broker does here lasts."""

    def __init__(self, exchange: Exchange, mirror: Mirror) -> None:
        self.exchange, self._mirror = exchange, mirror

    def send(self, command: c.Command) -> list[Event]:
        return self.exchange.copy().apply(command)

    def tell(self, event: Event) -> None:
        """A seat's log holds only what the host said."""

    def shares(self, trader: str, symbol: str) -> int:
        return self._mirror.accounts.get(symbol, Account()).shares

    def total(self, trader: str) -> int:
        return sum(self._mirror.position(symbol).net for symbol in self._mirror.accounts)


def _broker_beside(exchange: Exchange, mirror: Mirror) -> Broker:
    broker = Broker(_Floor(exchange, mirror))
    ledger = broker.ledger
    for id, order in mirror.orders.items():
        if id not in mirror.accepted:
            ledger.held[id] = order
            if order.hold is Hold.STOP:
                ledger.stops[id] = 0
        elif isinstance(order.terms, BrokerTerms):
            ledger.asked_for[id] = order.terms
    return broker


def _scene(state: MarketState) -> Iterator[c.Command]:
    symbol = state.symbol
    pilot: c.PilotGroup | None = None if state.tick == CENT else "1"
    yield c.Declare(symbol, state.close, None, state.listing, pilot, state.lot)
    if state.last:
        yield c.Print(state.lot, state.last, state.listing, symbol)
    if state.bands:
        yield c.Bands(*state.bands, symbol=symbol)
    yield c.ShortSaleRestriction(state.short_restricted, symbol)
    if state.phase is Phase.REGULAR:
        yield c.OpenNow(symbol)
