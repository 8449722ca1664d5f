"""The seat of whoever holds the session."""

from collections.abc import Callable, Sequence

from ladderlab.engine.desk.accounts import Position
from ladderlab.engine.desk.log import Entry
from ladderlab.engine.desk.player import Player
from ladderlab.engine.desk.session import Session
from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.market.charts import Charts
from ladderlab.engine.model.commands import ME, Command
from ladderlab.engine.model.events import Event
from ladderlab.engine.model.views import OrderState
from ladderlab.engine.rulebooks.rulebook import Rulebook
from ladderlab.engine.seat.index import OrderIndex
from ladderlab.engine.seat.seat import Book, Owner, Power, Reply, Then

_RECORDS_AT_ONCE = 5_000


class LocalSeat:
    """A `Seat`, and its own `Owner`. Without `Power.XRAY` it lists only its own trader's orders."""

    def __init__(self, session: Session, trader: str = ME, powers: Power = Power.ALL) -> None:
        self.session, self.trader, self.powers = session, trader, powers
        self.player = Player(session)
        self.status = ""
        self._index = OrderIndex(session)

    @property
    def owner(self) -> Owner:
        return self

    def tick(self, elapsed: float, budget: float) -> None:
        self.player.tick(elapsed, budget)

    @property
    def symbol(self) -> str:
        return self.session.symbol

    @symbol.setter
    def symbol(self, symbol: str) -> None:
        self.session.symbol = symbol

    @property
    def version(self) -> int:
        return self.session.version

    @property
    def time(self) -> int:
        return self.session.time

    @property
    def rulebook(self) -> Rulebook:
        return self.session.exchange.rulebook

    @property
    def charts(self) -> Charts | None:
        return self.session.charts

    def notices(self) -> list[str]:
        return self.session.notices()

    def symbols(self) -> list[str]:
        return self.session.exchange.symbols()

    def book(self, symbol: str) -> Book:
        return self.session.exchange.view(symbol)

    def tape(self, symbol: str) -> Sequence[Event]:
        return self.session.trades(symbol)

    def orders(self, live: bool = False) -> Sequence[OrderState]:
        orders = self._index.orders(live)
        return (
            orders if Power.XRAY in self.powers else [each for each in orders if each.trader == self.trader]
        )

    def order(self, id: str) -> OrderState | None:
        order = self.session.order(id) if self.session.knows(id) else None
        return order if order and self._sees(order.trader) else None

    def fills(self) -> Sequence[Event]:
        trades = self.session.log.trades.played()
        return (
            trades if Power.XRAY in self.powers else [each for each in trades if self.trader in each.traders]
        )

    def accounts(self) -> list[tuple[str, str]]:
        return [account for account in self.session.accounts() if self._sees(account[0])]

    def position(self, trader: str, symbol: str) -> Position:
        return self.session.position(trader, symbol)

    def log(self, market: bool = False) -> Sequence[Entry]:
        entries = list(self.session.log) if market else self.session.log.kept.played()
        if Power.XRAY in self.powers:
            return entries
        return [entry for entry in entries if not entry.event.traders or self._sees(*entry.event.traders)]

    def model(self) -> Exchange:
        return self.session.exchange

    def send(self, command: Command, then: Then) -> None:
        def act() -> list[Event]:
            self.player.check_arrived()
            return self.session.send(command)

        then(self._reply(act))

    def execute(self, line: str, then: Then) -> None:
        then(self._reply(lambda: self.player.execute(line)))

    def close(self) -> str | None:
        return self.session.close()

    def _sees(self, *traders: str) -> bool:
        return Power.XRAY in self.powers or self.trader in traders

    def _reply(self, act: Callable[[], list[Event]]) -> Reply:
        if not self.session.settle(_RECORDS_AT_ONCE):  # the prices on show are stale
            cause = "The recording is still on its way to the start. Try again when Seeking has gone."
            return Reply(error=InputError(cause))
        try:
            return Reply(act())
        except InputError as error:
            return Reply(error=error)
