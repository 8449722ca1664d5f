"""All that one seat knows: the sum of what it has been sent."""

from collections import Counter, deque
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ladderlab.engine.desk.accounts import Account, Position, mark_price
from ladderlab.engine.host.messages import Book, Conditions, Level, Public, Report, Sale, Update
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.views import OrderState, Top
from ladderlab.engine.rulebooks.books import DEFAULT_RULEBOOK

SALES_KEPT = 1_000


class Mirror:
    def __init__(self) -> None:
        self.seat = ""
        self.time = 0
        self.conditions = Conditions(DEFAULT_RULEBOOK, {}, False, 1.0, False, "")
        self.reports: list[Report] = []
        self.orders: dict[str, OrderState] = {}
        self.live: dict[str, OrderState] = {}
        self.accepted: set[str] = set()
        """The orders that the exchange took. The rest were rejected, or have not left the broker."""
        self.accounts: dict[str, Account] = {}
        self.boards: dict[str, Any] = {}
        self.books: dict[str, Book] = {}
        self.sales: dict[str, deque[Sale]] = {}
        self.volumes: dict[str, dict[int, int]] = {}
        self.version = 0
        """Grows with every change."""

    def take(self, update: Update) -> None:
        self.time = max(self.time, update.time)
        self.reports += (report for report in update.reports if report.number > len(self.reports))
        self.accepted.update(report.order for report in update.reports if report.kind is Kind.ACCEPTED)
        for order in update.orders:
            self.orders[order.id] = self.live[order.id] = order
            if not order.live:
                del self.live[order.id]
        self.accounts |= update.accounts
        self.boards |= update.boards
        self.conditions = update.conditions or self.conditions
        self.version += 1

    def see(self, public: Public) -> None:
        if public.whole:
            self.sales.clear()
            self.volumes.clear()
        self.time = public.time or self.time  # a host that resumes may have gone back a moment
        self.books |= {book.state.symbol: book for book in public.books}
        for sale in public.sales:
            self.sales.setdefault(sale.symbol, deque(maxlen=SALES_KEPT)).append(sale)
        for symbol, volumes in public.volumes.items():
            self.volumes.setdefault(symbol, {}).update(volumes)
        self.version += 1

    def position(self, symbol: str) -> Position:
        book = self.books[symbol]
        others = Top(*self._best_of_others(book, 1), *self._best_of_others(book, -1))
        return self.accounts.get(symbol, Account()).valued_at(mark_price(others, book.state.last))

    def others(self, symbol: str, sign: int) -> Iterator[Level]:
        """What other people display on our book, best first."""
        own = Counter[int | None]()
        for order in self.live.values():
            if order.symbol == symbol and order.side.sign == sign:
                own[order.displayed] += order.shown
        book = self.books[symbol]
        return (Level(at, max(0, shares - own[at])) for at, shares in (book.bids if sign > 0 else book.asks))

    def _best_of_others(self, book: Book, sign: int) -> tuple[int | None, int]:
        here = (level for level in self.others(book.state.symbol, sign) if level.shares >= book.state.lot)
        away = (Level(at, quote.size(sign)) for quote in book.quotes.values() if (at := quote.price(sign)))
        best = max((*islice(here, 1), *away), key=lambda level: sign * level.price, default=None)
        return best or (None, 0)
