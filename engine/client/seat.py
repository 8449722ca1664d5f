"""The workstation's seat at a host. It answers from what it was sent, which it takes in at each `poll`."""

from collections import deque
from collections.abc import Callable, Sequence
from heapq import merge
from itertools import chain, count
from operator import attrgetter
from typing import Any, Protocol

from ladderlab.engine.client.book import RemoteBook
from ladderlab.engine.client.mirror import Mirror
from ladderlab.engine.client.model import Model
from ladderlab.engine.desk.accounts import Position
from ladderlab.engine.desk.log import WINDOW, Entry
from ladderlab.engine.desk.state import RECENT_SALES
from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host import messages
from ladderlab.engine.host.messages import CASE, HANDOUT, Report, Sale
from ladderlab.engine.market.charts import Charts
from ladderlab.engine.model.clock import SECOND, format_time
from ladderlab.engine.model.commands import CROWD, Command, Declare
from ladderlab.engine.model.events import Event, Kind, Reason
from ladderlab.engine.model.terms import Side
from ladderlab.engine.model.views import OrderState
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.rulebooks.rulebook import Rulebook
from ladderlab.engine.script.statements import parse_line
from ladderlab.engine.script.writer import command_text
from ladderlab.engine.seat.seat import Power, Reply, Then

_SALE = Reason("print", Kind.PRINT, "last-sale", "{qty:n} shares of {symbol} trade at {price:p} on {venue}.")
_SALE_SOMEWHERE = _SALE._replace(pattern="{qty:n} shares of {symbol} trade at {price:p} elsewhere.")
_MENDING = "The connection is lost, and will be mended as soon as it can. Your open orders stay on the book."
_MENDED = "The market is back, and you have missed nothing."
_KEEPS_PLACE = ("replaced", "self-trade-decremented", "reranked")
_MOVES = (Kind.POSTED, Kind.REPRICED, Kind.REFILLED, Kind.REPLACED)


class Connection(Protocol):
    """A `Line`, or what stands for one when the host is in this process."""

    mirror: Mirror
    broken: str | None
    final: bool
    over: bool
    on_public: Callable[[messages.Public], None]

    def poll(self, seconds: float = 0) -> None: ...

    def ask(self, request: dict[str, Any], then: Callable[[messages.Reply], object]) -> None: ...

    def close(self) -> None: ...


class RemoteSeat:
    """A `Seat` with no owner and no powers."""

    owner = None
    powers = Power.NONE

    def __init__(self, line: Connection) -> None:
        self.line = line
        self._mirror = line.mirror
        self.trader = line.mirror.seat
        self.symbol = next(iter(line.mirror.books))
        self.charts = Charts(self.time)
        """They begin when the seat joins."""
        self._serials = count()
        self._kept: list[Entry] = []
        self._window: deque[Entry] = deque(maxlen=WINDOW)
        self._fills: list[Event] = []
        self._tapes: dict[str, deque[Event]] = {}
        self._ahead: dict[str, int] = {}
        self._model: tuple[int, Exchange] | None = None
        self._notices: list[str] = []
        self._trouble = ""
        self._read_reports()
        self._see(messages.Public(self.time, sales=[*chain(*line.mirror.sales.values())], whole=True))
        line.on_public = self._see

    def poll(self) -> None:
        """Take in what the host has sent, and call back the requests that it has answered."""
        self.line.poll()
        self._read_reports()
        line = self.line
        trouble = self._mirror.conditions.trouble
        if line.broken:
            trouble = f"Not connected: {line.broken}." if line.final or line.over else _MENDING
        if trouble != self._trouble:
            self._notices.append(f"{format_time(self.time, 0)} {trouble or _MENDED}")
            self._trouble = trouble

    @property
    def case(self) -> dict[str, Any] | None:
        """The brief, the round and the scores, when the host runs a case."""
        return self._mirror.boards.get(CASE)

    @property
    def handouts(self) -> dict[str, str]:
        """The files that the host has given this seat, by name. A name is not to be trusted as a path."""
        boards = self._mirror.boards.items()
        return {name.removeprefix(HANDOUT): text for name, text in boards if name.startswith(HANDOUT)}

    @property
    def version(self) -> int:
        return self._mirror.version

    @property
    def time(self) -> int:
        return self._mirror.time

    @property
    def rulebook(self) -> Rulebook:
        return RULEBOOKS[self._mirror.conditions.rulebook]

    @property
    def status(self) -> str:
        conditions, line = self._mirror.conditions, self.line
        if line.broken:
            return "Closed by the host" if line.over else "Disconnected" if line.final else "Reconnecting"
        if conditions.frozen:
            return "Frozen by the host"
        if conditions.trouble or not conditions.running:
            return "Paused by the host"
        if self.case and self.case["stage"] != "trading":
            return "Case over" if self.case["stage"] == "over" else "Between rounds"
        return "Live" + f" at {conditions.speed:g}x" * (conditions.speed != 1)

    def notices(self) -> list[str]:
        return self._notices

    def symbols(self) -> list[str]:
        return list(self._mirror.books)

    def book(self, symbol: str) -> RemoteBook:
        return RemoteBook(self._mirror, symbol, self._ahead)

    def tape(self, symbol: str) -> Sequence[Event]:
        return list(self._tapes.get(symbol, ()))

    def orders(self, live: bool = False) -> Sequence[OrderState]:
        return list((self._mirror.live if live else self._mirror.orders).values())

    def order(self, id: str) -> OrderState | None:
        return self._mirror.orders.get(id)

    def fills(self) -> Sequence[Event]:
        return self._fills

    def accounts(self) -> list[tuple[str, str]]:
        return [(self.trader, symbol) for symbol, account in self._mirror.accounts.items() if any(account)]

    def position(self, trader: str, symbol: str) -> Position:
        return self._mirror.position(symbol)

    def log(self, market: bool = False) -> Sequence[Entry]:
        return list(merge(self._kept, self._window, key=attrgetter("serial"))) if market else self._kept

    def model(self) -> Exchange:
        if self._model is None or self._model[0] != self.version:
            self._model = (self.version, Model(self._mirror, self._ahead))
        return self._model[1]

    def send(self, command: Command, then: Then) -> None:
        try:
            line = command_text(command, self.symbol)
        except InputError as error:
            then(Reply(error=error))
        else:
            self.execute(line, then)

    def execute(self, line: str, then: Then) -> None:
        if self._switches_symbol(line):
            then(Reply())
        elif self.line.broken:  # kept for later, it would meet a market that nobody was looking at
            then(Reply(error=InputError(f"Nothing was sent: {self.line.broken}.")))
        else:
            self.line.ask({"do": line, "symbol": self.symbol}, lambda reply: then(self._reply(reply)))

    def close(self) -> None:
        self.line.close()

    def _switches_symbol(self, line: str) -> bool:
        try:
            statement = parse_line(line)
        except InputError:
            return False  # a case has statements of its own, so the host is the judge
        action = statement and statement.action
        if (
            isinstance(action, Declare)
            and action == Declare(action.symbol)
            and action.symbol in self.symbols()
        ):
            self.symbol = action.symbol
            self._mirror.version += 1
            return True
        return False

    def _reply(self, reply: messages.Reply) -> Reply:
        self._read_reports()
        if not reply.ok and not reply.reports:
            return Reply(error=InputError(reply.error))
        return Reply([self._kept[report.number - 1].event for report in reply.reports])

    def _read_reports(self) -> None:
        mirror = self._mirror
        for report in mirror.reports[len(self._kept) :]:
            book = mirror.books.get(report.symbol)
            nbbo = book.nbbo if book and mirror.time - report.time < SECOND else None
            event = _event(report, self.trader)
            self._kept.append(Entry(event, nbbo, next(self._serials), 0))
            if report.kind is Kind.TRADE:
                self._fills.append(event)
            elif report.kind in _MOVES and report.code not in _KEEPS_PLACE:
                self._ahead.pop(report.order, None)

    def _see(self, public: messages.Public) -> None:
        """The books and the seat's own orders agree only as the host's clock comes, which has a time."""
        self._read_reports()
        mirror, home = self._mirror, self.rulebook.venue
        if public.whole:
            self._tapes.clear()
        for sale in public.sales:
            event = _sale_event(sale)
            self._tapes.setdefault(sale.symbol, deque(maxlen=RECENT_SALES)).append(event)
            if not public.whole:
                self._window.append(Entry(event, None, next(self._serials), 0))
                self._roll(sale.time)
                self.charts.sale(event, sale.aggressor)
            for id in self._ahead if sale.venue == home and not public.whole else ():
                order = mirror.orders[id]
                if (order.symbol, order.ranked) == (sale.symbol, sale.price):
                    self._ahead[id] = max(0, self._ahead[id] - sale.qty)
        if public.time:
            self._roll(public.time)
            ahead = {}
            for id, order in mirror.live.items():
                if order.ranked and order.symbol in mirror.books:
                    others = self.book(order.symbol).others(order.side.sign, order.ranked)
                    ahead[id] = min(others, self._ahead.get(id, others))
            self._ahead = ahead

    def _roll(self, time: int) -> None:
        if time >= self.charts.due:
            self.charts.roll(time, self.symbols(), self.book)


def _event(report: Report, trader: str) -> Event:
    """The report as an event whose sentence is the host's own."""
    figures: dict[str, Any] = {name: value for name, value in report._asdict().items() if value is not None}
    if report.side:
        figures["sign"] = report.side.sign
    if report.kind is Kind.TRADE:
        own, other = ("buy", "sell") if report.side is Side.BUY else ("sell", "buy")
        removers = {"added": CROWD, "auction": None}
        figures |= {own: report.order, f"{own}er": trader, f"{own}_fee": report.fee}
        figures |= {other: CROWD, f"{other}er": CROWD, f"{other}_fee": 0}
        figures["remover"] = removers.get(report.liquidity or "", report.order)
    reason = Reason(report.code, report.kind, report.topic, "{text}")
    return Event(
        report.time, reason, report.rule, report.symbol, report.order, report.order and trader, figures
    )


def _sale_event(sale: Sale) -> Event:
    figures = {"qty": sale.qty, "price": sale.price, "venue": sale.venue, "aggressor": sale.aggressor}
    return Event(sale.time, _SALE if sale.venue else _SALE_SOMEWHERE, "", sale.symbol, "", "", figures)
