"""The public market: displayed depth, the other exchanges' quotes, the phase and bands, and the tape."""

from collections.abc import Iterable

from ladderlab.engine.desk.session import Session
from ladderlab.engine.host.messages import Book, Level, Public, Sale
from ladderlab.engine.model.commands import TAPE
from ladderlab.engine.model.events import Event, Kind

LEVELS = 50
"""Prices sent for each side of a book."""
MAX_SALES = 2_000
"""In one update. A market played faster than that sends its latest."""


def symbols_of(session: Session) -> list[str]:
    """The first is the one that a seat's statement means when it names none."""
    return session.exchange.symbols() or [session.symbol]


def book_of(session: Session, symbol: str) -> Book:
    view = session.exchange.view(symbol)
    bids, asks = (tuple(map(Level._make, view.displayed(sign, LEVELS))) for sign in (1, -1))
    # A venue that is listed only for its unseen midpoint shares has no quote, and is left out.
    lit = (venue for venue in view.venues() if not venue.dark and (venue.quote.bid or venue.quote.ask))
    return Book(view.state(), bids, asks, {venue.name: venue.quote for venue in lit})


def _sales(events: Iterable[Event]) -> list[Sale]:
    """A fill against a recorded trade is left out, since the recording's own print reports it."""
    return [
        Sale(event.time, event.symbol, it["qty"], it["price"], it["venue"], it.get("aggressor", 0))
        for event in events
        if TAPE not in event.orders and (it := event.figures)
    ]


class Ticker:
    """Gathers what has changed in public. A change that nobody could see gives nothing, not even a time."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._events: list[Event] = []
        self._sales: list[Sale] = []
        self._books: dict[str, Book] = {}
        self._version = -1
        session.log.tap = self._events

    def gather(self) -> None:
        sold: dict[str, list[Event]] = {}
        for event in self._events:
            if event.reason.kind is Kind.TRADE or event.reason.kind is Kind.PRINT:
                sold.setdefault(event.symbol, []).append(event)
        for symbol, sales in sold.items():
            latest = self._session.trades(symbol)[-len(sales) :]  # these also say who was the aggressor
            self._sales += _sales(sales[: -len(latest)] + latest)
        del self._sales[:-MAX_SALES]
        self._events.clear()

    def changes(self) -> Public:
        self.gather()
        session, sales, self._sales = self._session, self._sales, []
        sales.sort(key=lambda sale: sale.time)
        books = []
        if self._version != session.version:
            self._version = session.version
            for symbol in symbols_of(session):
                if (book := book_of(session, symbol)) != self._books.get(symbol):
                    self._books[symbol] = book
                    books.append(book)
        volumes: dict[str, dict[int, int]] = {}
        for symbol, price in dict.fromkeys((sale.symbol, sale.price) for sale in sales):
            volumes.setdefault(symbol, {})[price] = session.exchange.view(symbol).volumes().get(price, 0)
        return Public(session.time, books, sales, volumes)

    def whole(self) -> Public:
        """For a newcomer, just after `changes`."""
        session = self._session
        sales = _sales(sale for symbol in self._books for sale in session.trades(symbol))
        volumes = {symbol: dict(session.exchange.view(symbol).volumes()) for symbol in self._books}
        sales.sort(key=lambda sale: sale.time)
        return Public(session.time, list(self._books.values()), sales, volumes, whole=True)
