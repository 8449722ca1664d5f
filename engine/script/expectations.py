"""The ``expect`` statements: what each claims, how it is read, and how it is written."""

from collections.abc import Callable

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.model.terms import Side
from ladderlab.engine.model.views import Phase, Status
from ladderlab.engine.script.actions import Directive, directive
from ladderlab.engine.script.quoting import name_text
from ladderlab.engine.script.words import Words

ANYONE = "*"
"""Stands for either party of a trade, whoever it was."""
PRICE_FIELDS = ("ranked", "displayed", "discretion")
SHARE_FIELDS = ("shown", "open", "traded")
PHASES = {phase: phase.value.lower().replace(" ", "-") for phase in Phase}

_STATUSES = tuple(status.value for status in Status)
_FIELDS = (*PRICE_FIELDS, *SHARE_FIELDS)


@directive
class Expectation(Directive):
    """Its ``str`` is the statement after the word ``expect``, and before any ``in SYMBOL``."""


@directive
class ExpectOrder(Expectation):
    id: str
    status: Status | None
    fields: tuple[tuple[str, int | None], ...]
    """Fields of `OrderState`, and their values."""

    def __str__(self) -> str:
        fields = (
            f"{field} {price_text(value, 'none') if field in PRICE_FIELDS else value}"
            for field, value in self.fields
        )
        return " ".join(filter(None, (_id_text(self.id), self.status, *fields)))


@directive
class ExpectTrade(Expectation):
    buyer: str
    seller: str
    qty: int
    price: int
    remover: str | None = None

    def __str__(self) -> str:
        remover = f" remover {name_text(self.remover)}" if self.remover else ""
        parties = f"{name_text(self.buyer)} {name_text(self.seller)}"
        return f"trade {parties} {self.qty}@{format_price(self.price)}{remover}"


@directive
class ExpectNoTrade(Expectation):
    def __str__(self) -> str:
        return "no trade"


@directive
class ExpectEvent(Expectation):
    id: str | None
    """None for an event about anything."""
    kind: Kind
    rule: str = ""
    """How its rule's number begins."""
    happened: bool = True

    def __str__(self) -> str:
        order = "-" if self.id is None else name_text(self.id, ("-",))
        rule = f" rule {name_text(self.rule)}" if self.rule else ""
        return f"{'' if self.happened else 'no '}event {order} {self.kind}{rule}"


@directive
class ExpectProfit(Expectation):
    trader: str
    net: int

    def __str__(self) -> str:
        return f"pnl {name_text(self.trader)} {format_price(self.net)}"


@directive
class SymbolExpectation(Expectation):
    symbol: str


@directive
class ExpectQueue(SymbolExpectation):
    side: Side
    price: int
    ids: tuple[str, ...]

    def __str__(self) -> str:
        ids = (name_text(id, ("in",)) for id in self.ids)
        return " ".join(("queue", self.side, format_price(self.price), *ids))


@directive
class ExpectPosition(SymbolExpectation):
    trader: str
    shares: int

    def __str__(self) -> str:
        return f"position {name_text(self.trader)} {self.shares}"


@directive
class ExpectPrices(SymbolExpectation):
    what: str
    """One of "nbbo", "bands" and "last"."""
    prices: tuple[int | None, ...]

    def __str__(self) -> str:
        return " ".join((self.what, *(price_text(price, "-") for price in self.prices)))


@directive
class ExpectCondition(SymbolExpectation):
    what: str
    """Either "phase" or "ssr"."""
    word: str

    def __str__(self) -> str:
        return f"{self.what} {self.word}"


def price_text(price: int | None, absent: str) -> str:
    return absent if price is None else format_price(price)


def _id_text(id: str) -> str:
    return name_text(id, _READERS)


def read_expectation(words: Words) -> Expectation:
    begin = words.index
    keyword = words.accept(_READERS)
    if keyword is None:
        return _order(words)
    # An order may be called "trade" or "queue". Such a line reads in at most one of the two ways.
    if words.peek().lower() in (*_STATUSES, *_FIELDS) or (keyword == "pnl" and not words.more()):
        after_keyword = words.index
        try:
            words.move_to(begin)
            return _order(words)
        except InputError:
            words.move_to(after_keyword)
    return _READERS[keyword](words)


def _order(words: Words) -> ExpectOrder:
    id = words.name("order", crowd=True)
    status = None
    fields: dict[str, int | None] = {}
    while word := words.accept((*_STATUSES, *_FIELDS)):
        if word in fields or (status and word in _STATUSES):
            raise InputError(f"'{word}' repeats what the line has already said")
        if word in _STATUSES:
            status = Status(word)
        else:
            fields[word] = _optional_price(words) if word in PRICE_FIELDS else words.count()
    if words.more() and not (status or fields):
        misspelt = suggestion(id, _READERS) if len(id) > 1 else ""
        if misspelt and not suggestion(words.peek(), (*_STATUSES, *_FIELDS)):
            raise InputError(f"'{id}' is not something to expect{misspelt}")
    words.end("an order's status or field")
    return ExpectOrder(id, status, tuple(fields.items()))


def _optional_price(words: Words) -> int | None:
    return None if words.accept(("-", "none")) else words.price()


def _trade(words: Words) -> ExpectTrade:
    buyer, seller = words.name("order", crowd=True), words.name("order", crowd=True)
    qty, price = words.lot()
    remover = words.name("order", crowd=True) if words.has("remover") else None
    return ExpectTrade(buyer, seller, qty, price, remover)


def _no(words: Words) -> Expectation:
    if words.choice(("trade", "event"), "something to expect none of") == "trade":
        return ExpectNoTrade()
    return _event(words, happened=False)


def _event(words: Words, happened: bool = True) -> ExpectEvent:
    id = None if words.has("-") else words.name("order")
    kind = words.member(Kind, "a kind of event")
    return ExpectEvent(id, kind, words.string("a rule's number") if words.has("rule") else "", happened)


def _queue(words: Words) -> ExpectQueue:
    side = Side(words.choice(("buy", "sell"), "a side"))
    price = words.price()
    ids = []
    words.wanted = "order"
    while words.more() and words.peek().lower() != "in":
        ids.append(words.name("order", crowd=True))
        words.wanted = "order"
    return ExpectQueue(words.place(), side, price, tuple(ids))


def _position(words: Words) -> ExpectPosition:
    trader, shares = words.name("trader"), words.integer("a position", -(10**15), 10**15)
    return ExpectPosition(words.place(), trader, shares)


def _prices(what: str, count: int) -> Callable[[Words], Expectation]:
    def read(words: Words) -> ExpectPrices:
        prices = tuple(_optional_price(words) for _ in range(count))
        return ExpectPrices(words.place(), what, prices)

    return read


def _condition(what: str, choices: tuple[str, ...], name: str) -> Callable[[Words], Expectation]:
    def read(words: Words) -> ExpectCondition:
        word = words.choice(choices, name)
        return ExpectCondition(words.place(), what, word)

    return read


_READERS: dict[str, Callable[[Words], Expectation]] = {
    "trade": _trade,
    "no": _no,
    "queue": _queue,
    "nbbo": _prices("nbbo", 2),
    "bands": _prices("bands", 2),
    "last": _prices("last", 1),
    "phase": _condition("phase", tuple(PHASES.values()), "a phase of the day"),
    "ssr": _condition("ssr", ("on", "off"), "on or off"),
    "event": _event,
    "position": _position,
    "pnl": lambda words: ExpectProfit(words.name("trader"), words.amount()),
}
