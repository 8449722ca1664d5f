"""Everything that a session holds at one place in its history, and the two ways that it moves on.

`State.perform` carries out an act and `State.play` plays market records. Both depend on nothing but the
state, which is what makes a checkpoint and a replay give back the same session.
"""

import copy
from collections import deque
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple, Protocol

from ladderlab.engine.desk import markets
from ladderlab.engine.desk.accounts import Account, Position, mark_price
from ladderlab.engine.desk.broker.arrival import Instruction
from ladderlab.engine.desk.broker.broker import Broker
from ladderlab.engine.desk.broker.ledger import addressed
from ladderlab.engine.desk.history import Act, Load, Place, Problem, Setup
from ladderlab.engine.desk.log import Entry, Log, is_personal
from ladderlab.engine.desk.recordings import Recordings
from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.feeds.simulated.news import news_event
from ladderlab.engine.feeds.source import Source
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.market.charts import Charts, aggressor
from ladderlab.engine.model.commands import (
    CROWD,
    DEFAULT_SYMBOL,
    Advance,
    Command,
    CommandError,
    Declare,
    NewOrder,
    Replace,
)
from ladderlab.engine.model.events import Event, Kind, Reason
from ladderlab.engine.model.terms import Side
from ladderlab.engine.model.views import OrderState, Top
from ladderlab.engine.script.actions import Deal, Directive, Feed, Market, News, Say, Seed, Steer
from ladderlab.engine.script.expectations import ExpectTrade
from ladderlab.engine.script.record import Fill
from ladderlab.engine.script.statements import Action, Statement

if TYPE_CHECKING:
    from ladderlab.engine.feeds.recorded import Recording

RECENT_SALES = 100

_NOTE = Reason("note", Kind.NOTE, "", "{text}")
_DEAL = Reason(
    "deal",
    Kind.NOTE,
    "",
    "The broker books {whose} {sign:purchase/sale} of {qty:n} at {price:p} off the exchange{why}.",
)
_TRADE, _PRINT, _STATE = Kind.TRADE, Kind.PRINT, Kind.STATE
_new = tuple.__new__


class Queue(NamedTuple):
    """The script being played."""

    statements: tuple[Statement, ...] = ()
    done: int = 0
    symbol: str = DEFAULT_SYMBOL
    since: int = 0
    """When its last statement was played, which is what a ``wait`` counts from."""


class Witness(Protocol):
    """Stands between a state and its exchange, to see each command and what came of it."""

    def apply(self, exchange: Exchange, command: Command, acts: int) -> list[Event]:
        """Apply the command and return its events, whose place will have this count of ``acts``."""


class State:
    def __init__(self, setup: Setup, log: Log, recordings: Recordings, charted: bool) -> None:
        self.exchange = Exchange(setup.rulebook, setup.seed, setup.start)
        self.symbol = DEFAULT_SYMBOL
        self.queue = Queue()
        self.recording: Recording | None = None
        self.markets: markets.Markets = {}
        self.accounts: dict[tuple[str, str], Account] = {}
        self.sales: dict[str, deque[Event]] = {}
        self.charts = Charts(setup.start) if charted else None
        self.broker = Broker(self)
        self.acts = 0
        self.work = 0
        """Acts and records so far: the measure of what a replay costs."""
        self.moments = (setup.start, setup.start)
        """The last two times at which the market did anything."""
        self.witness: Witness | None = None
        self._claimed = 0
        self._results: list[Event] | None = None
        self._log = log
        self._recordings = recordings

    def copy(self, log: Log | None = None) -> "State":
        """An independent snapshot. It writes to the same log, unless it is given another."""
        twin = copy.copy(self)
        twin._log = self._log if log is None else log
        twin.exchange = self.exchange.copy()
        twin.recording = None if self.recording is None else self.recording.copy()
        twin.markets = {symbol: (name, market.copy()) for symbol, (name, market) in self.markets.items()}
        twin.broker = self.broker.copy(twin)
        twin.accounts = self.accounts.copy()
        twin.sales = {symbol: sales.copy() for symbol, sales in self.sales.items()}
        twin.charts = self.charts.copy() if self.charts and log is None else None
        return twin

    @property
    def place(self) -> Place:
        return Place(self.exchange.time, self.acts)

    def note(self, text: str) -> Event:
        return Event(self.exchange.time, _NOTE, "", self.symbol, "", "", {"text": text})

    def perform(self, act: Act) -> list[Event]:
        """Raises InputError or CommandError, with nothing changed, for an act that makes no sense now."""
        action = act.action
        self.acts += 1
        events = self._results = []
        try:
            self._carry_out(action)
        except (InputError, CommandError):
            self.acts -= 1
            raise
        finally:
            self._results = None
        if isinstance(action, Declare):
            self.symbol = action.symbol
        if act.scripted:
            symbol = self.symbol if isinstance(action, Declare | Feed) else self.queue.symbol
            self.queue = Queue(self.queue.statements, self.queue.done + 1, symbol, act.time)
        elif isinstance(action, Feed) and not self.queue.done:  # a script opened together with a recording
            self.queue = self.queue._replace(symbol=self.symbol)
        self.work += 1
        return events

    def send(self, command: Command) -> list[Event]:
        """Apply a command of a person's, a script's or the broker's."""
        met = self._nbbo_met(command) if isinstance(command, NewOrder | Replace) else None
        events = self._apply(command)
        self._enter(events, acted=True, met=met)
        if self.broker.ledger.busy:
            self.broker.hear(events)
        return events

    def tell(self, event: Event) -> None:
        self._enter([event], acted=True)

    def next_timer(self) -> int | None:
        """When the exchange or the broker may next do something by itself."""
        exchange, broker = self.exchange.next_timer(), self.broker.next_timer()
        return exchange if broker is None or (exchange is not None and exchange < broker) else broker

    def next_record(self) -> int | None:
        return min(
            (due for source in self._sources() if (due := source.next_time()) is not None), default=None
        )

    def play(self, time: int, stop: int) -> bool:
        """Play the records due by ``time``. False when ``work`` reached ``stop`` first."""
        exchange, broker, send, sources = self.exchange, self.broker, self._send, self._sources()
        while True:
            first, soonest = None, time + 1
            for source in sources:
                due = source.next_time()
                if due is not None and due < soonest:
                    first, soonest = source, due
            if first is None:
                return True
            if self.work >= stop:
                return False
            if soonest > exchange.time:
                self.run_clock(soonest)
            if exchange.time != self.moments[1]:
                self.moments = (self.moments[1], exchange.time)
            first.step(exchange, send)
            if first is not self.recording and (news := getattr(first, "news", ())):
                self._enter(list(news), acted=True)
            if broker.ledger.busy:
                broker.act()
            self.work += 1

    def run_clock(self, time: int) -> None:
        """Stops at each timer, so that the log's NBBOs do not depend on how the time was cut up."""
        exchange, broker = self.exchange, self.broker
        while exchange.time < time:
            timer = self.next_timer()
            until = time if timer is None or timer >= time else max(timer, exchange.time + 1)
            if self.charts and until >= self.charts.due:
                self.charts.roll(until, exchange.symbols(), exchange.view)
            serial = self._log.serial
            if events := self._apply(_new(Advance, (until,))):
                self._enter(events)
                if broker.ledger.busy:
                    broker.hear(events)
                    broker.act()
            if timer is not None and timer <= until:
                broker.wake()
            if self._log.serial != serial:
                self.moments = (self.moments[1], exchange.time)

    def unclaimed_trade(self) -> Event | None:
        trades = self._log.trades
        return trades.items[self._claimed] if self._claimed < trades.count else None

    def events_of(self, id: str | None) -> Iterator[Event]:
        return self._log.latest(id)

    def knows(self, id: str) -> bool:
        return self.broker.ledger.knows(id)

    def order(self, id: str) -> OrderState:
        return self.broker.ledger.order(id)

    def orders(self) -> list[OrderState]:
        return self.broker.ledger.orders()

    def account(self, trader: str, symbol: str) -> Account:
        return self.accounts.get((trader, symbol), Account())

    def shares(self, trader: str, symbol: str) -> int:
        return self.account(trader, symbol).shares

    def mark(self, trader: str, symbol: str) -> int | None:
        view = self.exchange.view(symbol)
        return mark_price(view.nbbo(without=trader), view.state().last)

    def position(self, trader: str, symbol: str) -> Position:
        account = self.account(trader, symbol)
        return account.valued_at(self.mark(trader, symbol) if account.shares else None)

    def total(self, trader: str) -> int:
        return sum(self.position(*key).net for key in self.accounts if key[0] == trader)

    def _sources(self) -> list[Source]:
        running: list[Source] = [market for _, market in self.markets.values()]
        return running if self.recording is None else [self.recording, *running]

    def _carry_out(self, action: Action) -> None:
        if isinstance(action, Instruction):
            self.broker.take(action)
        elif isinstance(action, Directive):
            self._enter(self._direct(action), acted=True)
        else:
            self.send(action)
        self.broker.act()

    def _apply(self, command: Command) -> list[Event]:
        if self.witness is None:
            return self.exchange.apply(command)
        return self.witness.apply(self.exchange, command, self.acts)

    def _send(self, command: Command) -> list[Event]:
        events = self.exchange.apply(command) if self.witness is None else self._apply(command)
        self._enter(events)
        if self.broker.ledger.busy:
            self.broker.hear(events)
        return events

    def _enter(self, events: list[Event], acted: bool = False, met: Top | None = None) -> None:
        """Log events and book their trades. Every market record comes through here, so it is kept lean."""
        log = self._log
        for event in events:
            kind, trader = event.reason.kind, event.trader
            keep = acted or kind is _STATE or (trader != "" and trader[0] != CROWD)
            sale = kind is _TRADE or kind is _PRINT
            nbbo = met or self.exchange.view(event.symbol).nbbo() if keep or sale else None
            if sale:
                keep = self._book(event, nbbo) or keep
            entry = _new(Entry, (event, nbbo, log.serial, self.acts))
            log.serial += 1
            log.window.append(entry)
            if keep:
                log.kept.add(entry)
        if log.tap is not None:
            log.tap += events
        if self._results is not None:
            self._results += events

    def _book(self, sale: Event, nbbo: Top | None) -> bool:
        """Note a last sale. True when it is the trade of a person's order."""
        if sale.symbol not in self.sales:
            self.sales[sale.symbol] = deque(maxlen=RECENT_SALES)
        taker = aggressor(sale, nbbo)
        self.sales[sale.symbol].append(_new(Event, (*sale[:-1], {**sale.figures, "aggressor": taker})))
        if self.charts:
            self.charts.sale(sale, taker)
        if sale.kind is not _TRADE or not is_personal(sale):
            return False
        self._log.trades.add(sale)
        figures = sale.figures
        qty, price, venue = figures["qty"], figures["price"], figures["venue"]
        for side, trader in zip((Side.BUY, Side.SELL), sale.traders, strict=True):
            if trader and trader[0] != CROWD:
                order, fee = figures[side], figures[f"{side}_fee"]
                self._fill(Fill(sale.time, trader, order, sale.symbol, side, qty, price, fee, venue))
        return True

    def _fill(self, fill: Fill) -> None:
        self._log.fills.add(fill)
        key = (fill.trader, fill.symbol)
        self.accounts[key] = self.account(*key).after(fill.side.sign * fill.qty, fill.price, fill.fee)

    def _nbbo_met(self, command: NewOrder | Replace) -> Top | None:
        if isinstance(command, NewOrder):
            return self.exchange.view(command.symbol).nbbo()
        known = self.exchange.knows(command.id)
        return self.exchange.view(self.exchange.order(command.id).symbol).nbbo() if known else None

    def _direct(self, directive: Directive) -> list[Event]:
        """Whatever is not named here leaves no trace: it moved the clock, chose the setup or only looked."""
        match directive:
            case Say(text):
                return [self.note(text)]
            case News(text, trader):
                return [news_event(self.exchange.time, self.symbol, text, trader)]
            case Deal():
                return [self._deal(directive)]
            case Problem():
                self._log.problems.add(directive)
                return [self.note(directive.note)]
            case Seed(value):
                self.exchange.reseed(value)
            case ExpectTrade():
                self._claimed += 1
            case Load(statements, symbol):
                self.queue = Queue(
                    statements + self.queue.statements[self.queue.done :], 0, symbol, self.exchange.time
                )
            case Feed():
                return [self.note(self._start_recording(directive))]
            case Market():
                return [self.note(markets.switch(self.markets, directive, self.exchange))]
            case Steer():
                return [self.note(markets.steer(self.markets, directive))]
        return []

    def _deal(self, deal: Deal) -> Event:
        time, trader, note = self.exchange.time, deal.trader, deal.note
        self._fill(Fill(time, trader, "deal", deal.symbol, deal.side, deal.qty, deal.price, 0, ""))
        self.broker.ledger.stirred[trader, deal.symbol] = None
        figures = {**addressed(trader), "sign": deal.side.sign, "qty": deal.qty, "price": deal.price}
        return Event(
            time, _DEAL, "", deal.symbol, "", trader, {**figures, "note": note, "why": note and f": {note}"}
        )

    def _start_recording(self, feed: Feed) -> str:
        if self.recording is not None:
            raise InputError(
                "a session plays one recording: name all its files on one 'feed' line, or start anew"
            )
        self.recording = self._recordings[feed].copy()
        self.symbol = self.recording.symbol
        return f"A recorded market starts: {self.recording.format}."
