"""The exchange: a deterministic function from commands to events.

It reads no clock, file or global random source, and keeps no history. The same commands always give the
same events, which is all that previews, rewinding, comparing and saving need.
"""

from collections.abc import Callable
from copy import copy
from operator import attrgetter
from typing import Any, NamedTuple, cast

from ladderlab.engine.exchange.entry import amend, submission, validation
from ladderlab.engine.exchange.reacting import configuration, day, market_data, recorded
from ladderlab.engine.exchange.reacting.settling import settle
from ladderlab.engine.exchange.state.core import Core
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.exchange.view import SymbolView
from ladderlab.engine.market.hours import DEFAULT_START
from ladderlab.engine.model import commands as c
from ladderlab.engine.model.clock import DAY
from ladderlab.engine.model.commands import DEFAULT_SYMBOL, Cancel, Command, CommandError, NewOrder
from ladderlab.engine.model.events import Event, Kind, Reason
from ladderlab.engine.model.prices import ROUND_LOT
from ladderlab.engine.model.views import IN_FLIGHT, OrderState
from ladderlab.engine.rulebooks.books import DEFAULT_RULEBOOK, RULEBOOKS
from ladderlab.engine.rulebooks.rulebook import Rulebook

MAX_SYMBOLS = 10_000

_NOTHING_TO_CANCEL = Reason("nothing-to-cancel", Kind.STATE, "cancel", "There is no open order to cancel.")

_FOR_SYMBOL: dict[type, Callable[[Stock, Any], None]] = {
    c.Quote: market_data.quote,
    c.Midpoint: market_data.midpoint,
    c.Print: market_data.sale,
    c.Declare: market_data.declare,
    c.Bands: market_data.bands,
    c.ShortSaleRestriction: market_data.restrict,
    c.Halt: market_data.halt,
    c.Resume: market_data.resume,
    c.OpenNow: market_data.open_now,
    c.RecordedAdd: recorded.add,
    c.RecordedCancel: recorded.cancel,
    c.RecordedTrade: market_data.sale,
    c.RecordedLevel: recorded.set_level,
    c.RecordedClear: lambda stock, _: recorded.clear(stock),
}
_FOR_ALL: dict[type, Callable[[Core, Any], None]] = {
    c.Configure: configuration.configure,
    c.VenueSetup: configuration.set_up_venue,
    c.RoutingTable: configuration.set_table,
    c.TraderDefault: configuration.set_default,
}


class Preview(NamedTuple):
    events: list[Event]
    order: OrderState | None


class Exchange:
    """One matching engine under one rulebook. A ``start`` at or after 09:30 finds it already open."""

    def __init__(self, rulebook: str = DEFAULT_RULEBOOK, seed: int = 0, start: int = DEFAULT_START) -> None:
        validation.known("rulebook", rulebook, RULEBOOKS)
        validation.check_time(0, start)
        self._core = Core(RULEBOOKS[rulebook], seed, start)
        self._stocks: dict[str, Stock] = {}
        day.schedule(self._core)

    @property
    def rulebook(self) -> Rulebook:
        return self._core.rulebook

    @property
    def seed(self) -> int:
        return self._core.seed

    @property
    def time(self) -> int:
        return self._core.time

    @property
    def size(self) -> int:
        """How many orders it holds, which is what a copy costs."""
        return len(self._core.orders)

    def reseed(self, seed: int) -> None:
        """Draw random refills from another seed from now on."""
        self._core.seed = seed

    def apply(self, command: Command) -> list[Event]:
        """Act on a command, and return all that came of it. Raises CommandError, with nothing changed."""
        core = self._core
        events: list[Event] = []
        core.events = events
        if type(command) is NewOrder:
            try:
                stock = self._stocks[command.symbol]
            except (KeyError, TypeError):
                validation.check(core, command)
                stock = self._stock(command.symbol)
            submission.submit(stock, command)
            if stock.unsettled:
                settle(stock)
            return events
        if type(command) is not Cancel or type(id := command.id) is not str:
            self._apply_other(command)
            return events
        if (order := core.orders.get(id)) is not None and (
            order.ordinary or (order.slot and not order.recorded)
        ):
            stock = self._stocks[order.symbol]
            amend.cancel(stock, order)
        elif id in core.retired:
            stock = self._stocks[amend.too_late(core, id)]
        else:
            self._amend(command)
            return events
        if stock.unsettled or core.time >= stock.bands_stand_until:
            settle(stock)
        return events

    def preview(self, command: NewOrder | c.Replace | Cancel) -> Preview:
        """What a command would do if nothing else happened, through any delay or routing. Nothing changes."""
        core = self._core
        if isinstance(command, NewOrder):
            symbol = command.symbol
        else:
            symbol = core.find(command.id).symbol if core.knows(command.id) else DEFAULT_SYMBOL
        fork = self._copy([symbol] if symbol in self._stocks else [], lasting=False)
        events = fork.apply(command)
        id = events[0].order
        if not fork.knows(id) or (isinstance(command, NewOrder) and core.knows(id)):
            return Preview(events, None)
        order = fork._core.find(id)
        while order.hold in IN_FLIGHT and order.until is not None and order.until < DAY:
            events += fork.apply(c.Advance(order.until))
        return Preview(events, order.state())

    def refusal(self, command: NewOrder) -> Event | None:
        """The rejection that an order would get now, if any."""
        validation.check(self._core, command)
        core, stock = self._core, self._peek(command.symbol)
        order, refusal = submission.prepare(stock, command, command.id or "The order", core.counter + 1)
        if refusal is None:
            return None
        reason, figures = refusal
        rule = core.numbers[reason.topic]
        return Event(
            core.time, reason, rule, command.symbol, order.id, order.trader, {"sign": order.sign, **figures}
        )

    def copy(self) -> "Exchange":
        """An independent exchange in exactly this state."""
        return self._copy(self.symbols(), lasting=True)

    def order(self, id: str) -> OrderState:
        """Raises KeyError for an unknown id. Simulated and recorded orders are forgotten once done."""
        return self._core.find(id).state()

    def knows(self, id: str) -> bool:
        return self._core.knows(id)

    def orders(
        self, trader: str | None = None, symbol: str | None = None, live: bool = False
    ) -> list[OrderState]:
        """People's orders, in the order entered; with ``live``, only those still open."""
        core = self._core
        orders = [order for order in core.orders.values() if not order.ambient and (order.open or not live)]
        if core.retired and not live:
            orders = sorted((*orders, *map(core.find, core.retired)), key=attrgetter("entered"))
        return [o.state() for o in orders if trader in (None, o.trader) and symbol in (None, o.symbol)]

    def symbols(self) -> list[str]:
        return list(self._stocks)

    def view(self, symbol: str = DEFAULT_SYMBOL) -> SymbolView:
        return SymbolView(lambda: self._peek(symbol))

    def round_lot(self, symbol: str) -> int:
        stock = self._stocks.get(symbol)
        return stock.lot if stock else ROUND_LOT

    def setting(self, name: str) -> int:
        return self._core.settings[name]

    def next_timer(self) -> int | None:
        """When the exchange may next do something by itself."""
        timers = self._core.timers
        return timers[0].time if timers else None

    def _stock(self, symbol: str) -> Stock:
        stock = self._stocks.get(symbol)
        if stock is None:
            if len(self._stocks) >= MAX_SYMBOLS:
                raise CommandError(f"{symbol} is one symbol too many: the limit is {MAX_SYMBOLS:,}")
            stock = self._stocks[symbol] = Stock(self._core, symbol)
        return stock

    def _peek(self, symbol: str) -> Stock:
        """The symbol's stock, or an empty one that is not kept."""
        return self._stocks.get(symbol) or Stock(self._core, symbol)

    def _copy(self, symbols: list[str], *, lasting: bool) -> "Exchange":
        twin = copy(self)
        core = twin._core = self._core.copy(lasting=lasting)
        twin._stocks = {symbol: self._stocks[symbol].copy(core, lasting=lasting) for symbol in symbols}
        return twin

    def _apply_other(self, command: Command) -> None:
        core = self._core
        if type(command) is c.Advance:
            if type(command.time) is not int or not core.time <= command.time < DAY:
                validation.check_time(core.time, command.time)
            day.advance(core, self._stocks, command.time)
        elif act := _FOR_SYMBOL.get(type(command)):
            validation.check(core, command)
            stock = self._stock(cast(Any, command).symbol)
            act(stock, command)
            settle(stock)
        elif isinstance(command, Cancel | c.Replace):
            validation.check(core, command)
            self._amend(command)
        elif isinstance(command, c.CancelAll):
            validation.check(core, command)
            self._cancel_all(command)
        else:
            self._configure(command)

    def _amend(self, command: Cancel | c.Replace) -> None:
        core = self._core
        if not core.knows(command.id):
            core.emit(amend.UNKNOWN, "", command.id, "", {"verb": amend.verb(command)})
            return
        order = core.find(command.id)
        stock = self._stocks[order.symbol]
        amend.request(stock, order, command)
        settle(stock)

    def _cancel_all(self, command: c.CancelAll) -> None:
        for symbol, stock in self._stocks.items():
            if command.symbol not in (None, symbol):
                continue
            for order in stock.live():
                on_side = command.side is None or command.side.sign == order.sign
                if not order.ambient and on_side and command.trader in (None, order.trader):
                    amend.request(stock, order, Cancel(order.id))
            settle(stock)
        if not self._core.events:
            self._core.announce(_NOTHING_TO_CANCEL)

    def _configure(self, command: Command) -> None:
        if type(command) not in _FOR_ALL:
            raise CommandError(f"{command!r} is not a command")
        validation.check(self._core, command)
        _FOR_ALL[type(command)](self._core, command)
        for stock in self._stocks.values():
            stock.review_all()
            settle(stock)
