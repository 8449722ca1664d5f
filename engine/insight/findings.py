"""What an answer is made of, and the words that answers share."""

from collections.abc import Collection
from typing import NamedTuple

from ladderlab.engine.model.commands import CROWD
from ladderlab.engine.model.events import Event
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.model.terms import PEG_TOPICS
from ladderlab.engine.model.views import Note, OrderState, Tier
from ladderlab.engine.seat.telling import tell


class Finding(NamedTuple):
    code: str
    """Names the kind of claim, so that it can be checked without reading the sentence."""
    text: str
    topic: str = ""
    """The catalogue key of the rule behind it."""

    @classmethod
    def of(cls, event: Event, lead: str = "") -> "Finding":
        return cls(event.reason.code, lead + tell(event, event.trader), event.reason.topic * bool(event.rule))


CLASSES = {
    Tier.DISPLAYED: "displayed shares",
    Tier.HIDDEN: "hidden orders",
    Tier.PEGGED: "undisplayed pegs",
    Tier.MIDPOINT: "midpoint pegs",
    Tier.RESERVE: "reserve shares",
    Tier.SUPPLEMENTAL: "Supplemental Pegs",
}

_HELD_BY = {
    Note.SLID: ("it slid, so as not to lock or cross an away quote", "slide"),
    Note.ADJUSTED: ("it was adjusted, so as not to lock or cross an away quote", "adjust"),
    Note.HIDE_NOT_SLIDE: ("Hide Not Slide keeps it from locking or crossing a quote", "hide-not-slide"),
    Note.HELD: ("it was re-priced, and then the market came to its displayed price", "slide-rerank"),
    Note.AT_LOCK: ("a hidden order ranks no further than the away quote that it met", "hidden-lock"),
    Note.AT_MIDPOINT: ("this rulebook ranks it no further than the midpoint", "hidden-midpoint"),
    Note.AT_BAND: ("a price band held it back", "band-reprice"),
    Note.SHORT: ("a restricted short sale is priced above the best bid", "short-reprice"),
}


def dollars(amount: int | None) -> str:
    return "none" if amount is None else format_price(amount)


def price_range(prices: Collection[int]) -> str:
    low, high = min(prices), max(prices)
    return dollars(low) if low == high else f"{dollars(low)} to {dollars(high)}"


def counted(count: int, noun: str = "share") -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def by_side(sign: int, choices: str) -> str:
    """The first of two words with a stroke between them for a buy, and the second for a sale."""
    return choices.split("/")[sign < 0]


def named(id: str) -> str:
    """A person's order by its id. The market's own have ids that mean nothing to a reader."""
    return "another trader's order" if id.startswith(CROWD) else id


def capital(text: str, id: str) -> str:
    """For a sentence that begins with `named`: an id keeps its letter case."""
    return text[:1].upper() + text[1:] if id.startswith(CROWD) else text


def peg_topic(order: OrderState) -> str:
    return PEG_TOPICS[order.terms.peg] if order.terms.peg else ""


def short_of_limit(order: OrderState) -> tuple[str, str]:
    """Why a resting order is not simply at its limit, as a clause, and the rule's key."""
    if order.note in _HELD_BY:
        return _HELD_BY[order.note]
    if order.terms.peg:
        return "it is pegged, so the NBBO sets its price", peg_topic(order)
    if order.limit is None:
        return "a market order rests only at a price band or above a restricted bid", "market"
    return "it was re-priced earlier, and its instructions take it no further", "priority"
