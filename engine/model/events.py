"""What the exchange reports. An event holds a reason and its figures; the sentence is made when read."""

from collections.abc import Mapping
from enum import StrEnum
from string import Formatter
from typing import Any, NamedTuple

from ladderlab.engine.model.clock import format_duration, format_time
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.model.terms import Terms


class Kind(StrEnum):
    ACCEPTED = "accepted"
    REJECTED = "rejected"
    """A new order, or a cancel or replace, was refused."""
    POSTED = "posted"
    WAITING = "waiting"
    RELEASED = "released"
    REPRICED = "repriced"
    REFILLED = "refilled"
    REPLACED = "replaced"
    ROUTED = "routed"
    TRADE = "trade"
    PASSED = "passed"
    """Two orders met on price, and a rule kept them from trading."""
    CANCELLED = "cancelled"
    STATE = "state"
    """The trading day, halts, bands, the short-sale restriction and settings."""
    QUOTE = "quote"
    PRINT = "print"
    FEED = "feed"
    """Recorded orders coming and going, and a recording's irregularities."""
    NOTE = "note"
    """Narration."""


class Reason(NamedTuple):
    """Why something happened: one sentence pattern, and the catalogue key of the rule behind it.

    In a pattern ``{x:p}`` is a price, ``{x:n}`` a number of shares, ``{x:t}`` a time of day and
    ``{x:d}`` a length of time, ``{x:l}`` a limit or "market" and ``{x:i}`` an order's instructions.
    ``{x:bid/offer}`` picks the first word when x is positive, for a buy.
    """

    code: str
    kind: Kind
    topic: str
    pattern: str


_FIGURES = {
    "gtd": ("expires", "t"),
    "ptd": ("expires", "t"),
    "unfilled": ("unfilled", ""),
    "post-away": ("post_away", ""),
    "floor": ("floor", "n"),
    "range": ("range", "n"),
    "offset": ("offset", "p"),
    "discretion": ("discretion", "p"),
    "min": ("minimum", "n"),
    "min-each": ("minimum", "n"),
    "stop": ("stop", "p"),
    "stp": ("stp", ""),
}
"""The instructions that come with a value: its field in `Terms`, and how a sentence gives it."""


class _Sentences(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if value is None:
            return "market" if format_spec == "l" else "none"
        if "/" in format_spec:
            return format_spec.split("/")[0 if value > 0 else 1]
        match format_spec:
            case "p" | "l":
                return format_price(value)
            case "i":
                return ", ".join(self._instruction(value, word) for word in value.words)
            case "n":
                return f"{value:,}"
            case "t":
                return format_time(value, 0) if value % 10**9 == 0 else format_time(value)
            case "d":
                return format_duration(value)
        return str(value)

    def _instruction(self, terms: Terms, word: str) -> str:
        if word == "to":
            return f"to {' and '.join(terms.destinations)}"
        field, format_spec = _FIGURES.get(word, ("", ""))
        value = getattr(terms, field) if field else None
        return word if value is None else f"{word} {self.format_field(value, format_spec)}"


_SENTENCES = _Sentences()


class RuleNumber(str):
    """A rule's number, which knows the year of its text when the rulebook in use borrows it."""

    @property
    def borrowed_from(self) -> int | None:
        return None

    @property
    def citation(self) -> str:
        return f"{self} of {self.borrowed_from}" if self.borrowed_from else str(self)


class Event(NamedTuple):
    """One thing that happened.

    A trade's figures are ``buy`` and ``sell`` (order ids, or a venue for a routed fill), ``buyer``
    and ``seller`` (traders), ``qty``, ``price``, ``venue``, ``remover`` (an id, or None in an
    auction), and ``buy_fee`` and ``sell_fee`` per share, negative for a rebate. A print's are
    ``qty``, ``price`` and ``venue``.
    """

    time: int
    reason: Reason
    rule: str
    """The rule's number in the rulebook in use."""
    symbol: str
    order: str
    """The id of the order concerned, or empty. For a trade, see `orders`."""
    trader: str
    figures: Mapping[str, Any]

    @property
    def kind(self) -> Kind:
        return self.reason.kind

    @property
    def citation(self) -> str:
        """The rule's number, followed by its year if it is borrowed: "11.8(g) of 2019"."""
        return self.rule.citation if isinstance(self.rule, RuleNumber) else self.rule

    @property
    def text(self) -> str:
        """The event in a plain sentence."""
        figures = {"id": self.order, "symbol": self.symbol, **self.figures}
        return _SENTENCES.vformat(self.reason.pattern, (), figures)

    @property
    def orders(self) -> tuple[str, ...]:
        """The ids of the orders that it concerns."""
        if self.kind is Kind.TRADE:
            return (self.figures["buy"], self.figures["sell"])
        return (self.order,) if self.order else ()

    @property
    def traders(self) -> tuple[str, ...]:
        """The traders whose orders it concerns."""
        if self.kind is Kind.TRADE:
            return (self.figures["buyer"], self.figures["seller"])
        return (self.trader,) if self.trader else ()
