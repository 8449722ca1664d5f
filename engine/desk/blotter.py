"""What there is to see of a session: its markets, script, orders, fills and accounts."""

from dataclasses import replace
from typing import TYPE_CHECKING

from ladderlab.engine.desk.accounts import Account, Position
from ladderlab.engine.desk.broker.ledger import Allowance
from ladderlab.engine.desk.caution import ALWAYS_USUAL, doubt
from ladderlab.engine.desk.history import Problem
from ladderlab.engine.desk.timeline import Timeline
from ladderlab.engine.exchange.exchange import Preview
from ladderlab.engine.exchange.view import SymbolView
from ladderlab.engine.files.release import release
from ladderlab.engine.market.charts import Charts
from ladderlab.engine.model.commands import ME, Cancel, NewOrder, Replace
from ladderlab.engine.model.events import Event
from ladderlab.engine.model.views import OrderState
from ladderlab.engine.script.record import Fill, Results
from ladderlab.engine.script.statements import Statement

if TYPE_CHECKING:
    from ladderlab.engine.feeds.recorded import Recording


class Blotter(Timeline):
    _shown: tuple[str, str] | None = None

    @property
    def symbol(self) -> str:
        """The one on show, which typed statements refer to. Setting it is no part of history."""
        current = self._state.symbol
        return self._shown[0] if self._shown and self._shown[1] == current else current

    @symbol.setter
    def symbol(self, symbol: str) -> None:
        self._shown = (symbol, self._state.symbol)
        self.version += 1

    @property
    def recording(self) -> "Recording | None":
        return self._state.recording

    @property
    def market(self) -> str | None:
        """The preset of the simulated market in the symbol on show."""
        running = self._state.markets.get(self.symbol)
        return running[0] if running else None

    @property
    def upcoming(self) -> Statement | None:
        """The script's next statement."""
        queue = self._state.queue
        return queue.statements[queue.done] if queue.done < len(queue.statements) else None

    @property
    def script_progress(self) -> tuple[int, int]:
        """Statements played, and statements in all."""
        return self._state.queue.done, len(self._state.queue.statements)

    @property
    def problems(self) -> list[Problem]:
        return self.log.problems.played()

    def account(self, trader: str, symbol: str) -> Account:
        return self._state.account(trader, symbol)

    def mark(self, trader: str = ME, symbol: str | None = None) -> int | None:
        """The price at which the trader's open shares are valued."""
        return self._state.mark(trader, symbol or self.symbol)

    def position(self, trader: str = ME, symbol: str | None = None) -> Position:
        return self._state.position(trader, symbol or self.symbol)

    def total(self, trader: str = ME) -> int:
        """Profit net of fees, over all symbols."""
        return self._state.total(trader)

    def fills(self, trader: str | None = None, symbol: str | None = None) -> list[Fill]:
        """People's fills, oldest first."""
        fills = self.log.fills.played()
        return [fill for fill in fills if trader in (None, fill.trader) and symbol in (None, fill.symbol)]

    def results(self) -> Results:
        return Results(release(), tuple(self.log.fills.played()), tuple(self.balances()))

    def accounts(self) -> list[tuple[str, str]]:
        """Each trader and symbol with a trade, in order of the first."""
        return list(self._state.accounts)

    def trades(self, symbol: str | None = None) -> list[Event]:
        """The latest last sales, oldest first: trade and print events, with qty, price and venue."""
        return list(self._state.sales.get(symbol or self.symbol, ()))

    @property
    def charts(self) -> Charts | None:
        """None for a session that is only played straight through."""
        return self._state.charts

    def view(self, symbol: str) -> SymbolView:
        return self.exchange.view(symbol)

    # Orders, whether the exchange has them or the broker holds them

    def orders(
        self, trader: str | None = None, symbol: str | None = None, live: bool = False
    ) -> list[OrderState]:
        """People's orders, in the order entered; with ``live``, only those still open."""
        return self._state.broker.ledger.orders(trader, symbol, live)

    def is_working(self) -> bool:
        """Whether a person's fill could come with no further action."""
        return self._state.broker.is_working or bool(self.orders(live=True))

    def knows(self, id: str) -> bool:
        return self._state.knows(id)

    def order(self, id: str) -> OrderState:
        """Raises KeyError for an unknown id."""
        return self._state.order(id)

    def preview(self, command: NewOrder | Replace | Cancel) -> Preview:
        """What a command would do if nothing else happened. Nothing changes."""
        return self._state.broker.preview(command)

    def refusal(self, order: NewOrder) -> Event | None:
        """The rejection that an order would get now, if any."""
        return self._state.broker.refusal(order)

    def explain(self, id: str) -> list[str]:
        """What the broker is doing with an order, in sentences; none if it is the exchange's alone."""
        return self._state.broker.explain(id)

    def doubt(self, command: NewOrder | Replace) -> str | None:
        """Why a person should be asked before this is sent, if there is a reason."""
        if isinstance(command, Replace):
            if not self.knows(command.id):
                return None
            old = self.order(command.id)
            terms = replace(old.terms, stop=command.stop or old.terms.stop)
            grown = command.qty if command.qty and command.qty > old.qty else 0
            command = NewOrder(old.side, grown, command.price, terms, old.id, old.trader, old.symbol)
        earlier = self.orders(command.trader, command.symbol) if command.qty > ALWAYS_USUAL else []
        return doubt(command, self.view(command.symbol).state(), earlier)

    @property
    def latency(self) -> int:
        return self._state.broker.latency

    def limits(self, trader: str = ME) -> Allowance:
        return self._state.broker.ledger.allowances.get(trader, Allowance())
