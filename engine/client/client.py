"""One seat at a market, for a program: send orders, read the book, follow reports."""

from collections.abc import Mapping
from types import TracebackType
from typing import Any, Protocol, Self

from ladderlab.engine.client.mirror import Mirror
from ladderlab.engine.desk.accounts import Position
from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.host.messages import CASE, Book, Reply, Report, Sale
from ladderlab.engine.model.commands import Cancel, CancelAll, Command, NewOrder, Replace
from ladderlab.engine.model.terms import PLAIN, Side, Terms
from ladderlab.engine.model.views import OrderState
from ladderlab.engine.script.writer import command_text


class Link(Protocol):
    """The way to a host, which keeps a mirror up to date."""

    mirror: Mirror

    def request(self, statement: str) -> Reply: ...

    def catch_up(self, public: bool = False) -> None:
        """Take in what has come. With ``public``, the books show all of the seat's own requests too."""

    def wait_until(self, time: int) -> bool:
        """False when the market is over."""

    def close(self) -> None: ...


class Client:
    """Made by `connect` or `simulate`. Wherever a symbol is left out, the market's first is meant."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self._mirror = link.mirror
        self._read = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()

    def close(self) -> None:
        """Leave. Open orders stay on the book."""
        self._link.close()

    # Acting

    def buy(
        self, qty: int, price: int | None = None, terms: Terms = PLAIN, id: str = "", symbol: str = ""
    ) -> Reply:
        """With no price it is a market order. With no id the host picks one: see `Reply.order`."""
        return self.send(NewOrder(Side.BUY, qty, price, terms, id, symbol=symbol or self.symbols[0]))

    def sell(
        self, qty: int, price: int | None = None, terms: Terms = PLAIN, id: str = "", symbol: str = ""
    ) -> Reply:
        return self.send(NewOrder(Side.SELL, qty, price, terms, id, symbol=symbol or self.symbols[0]))

    def replace(self, id: str, qty: int | None = None, price: int | None = None) -> Reply:
        """``qty`` is the new total, counting what has traded."""
        return self.send(Replace(id, qty, price))

    def cancel(self, id: str) -> Reply:
        return self.send(Cancel(id))

    def cancel_all(self, symbol: str | None = None) -> Reply:
        """In every symbol, unless one is named."""
        return self.send(CancelAll(symbol=symbol))

    def send(self, command: Command) -> Reply:
        """Any order, replace or cancel of the engine's. Raises TypeError for a figure that is not whole."""
        for name in ("qty", "price"):
            if not isinstance(figure := getattr(command, name, None), int | None):
                raise TypeError(
                    f"{name} must be a whole number, not {figure!r}; price('10.01') makes a price"
                )
        return self.do(command_text(command, self.symbols[0]))

    def do(self, statement: str) -> Reply:
        """A statement of the script language, such as ``"A: buy 100 @bid post-only"``."""
        return self._link.request(statement)

    def wait(self, length: int) -> bool:
        """Let that much market time pass. False when the market is over."""
        return self._link.wait_until(self.time + length)

    # Looking

    @property
    def seat(self) -> str:
        return self._mirror.seat

    @property
    def symbols(self) -> list[str]:
        return list(self._mirror.books)

    @property
    def time(self) -> int:
        self._link.catch_up()
        return self._mirror.time

    @property
    def case(self) -> Mapping[str, Any] | None:
        """The brief, the round and the scores, when the host runs a case."""
        self._link.catch_up()
        return self._mirror.boards.get(CASE)

    def book(self, symbol: str = "") -> Book:
        return self._mirror.books[self._look(symbol)]

    def sales(self, symbol: str = "") -> list[Sale]:
        """The latest thousand on the tape, oldest first."""
        return list(self._mirror.sales.get(self._look(symbol), ()))

    def volumes(self, symbol: str = "") -> dict[int, int]:
        """Shares traded so far at each price, here and elsewhere."""
        return dict(self._mirror.volumes.get(self._look(symbol), {}))

    def position(self, symbol: str = "") -> Position:
        return self._mirror.position(self._look(symbol, public=False))

    def orders(self, live: bool = True) -> list[OrderState]:
        """The open ones, or with ``live`` False all, oldest first."""
        self._link.catch_up()
        return list((self._mirror.live if live else self._mirror.orders).values())

    def order(self, id: str) -> OrderState:
        """Raises KeyError."""
        self._link.catch_up()
        return self._mirror.orders[id]

    def reports(self) -> list[Report]:
        """Those not yet returned, in order. The first call gives the seat's from the very beginning."""
        self._link.catch_up()
        new, self._read = self._mirror.reports[self._read :], len(self._mirror.reports)
        return new

    def _look(self, symbol: str, public: bool = True) -> str:
        self._link.catch_up(public)
        books = self._mirror.books
        if symbol and symbol not in books:
            raise InputError(f"this market has no symbol {symbol}{suggestion(symbol, books)}")
        return symbol or next(iter(books))
