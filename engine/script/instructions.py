"""The instructions that an order can carry: one table for reading, writing and help."""

from collections.abc import Callable, Mapping
from enum import StrEnum
from typing import Any, NamedTuple

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.model.terms import (
    PLAIN,
    Attribution,
    Peg,
    Reprice,
    Reroute,
    RouteStyle,
    Stp,
    Terms,
    Tif,
    Unfilled,
)
from ladderlab.engine.model.venues import VENUES
from ladderlab.engine.rulebooks.routes import STRATEGY_NAMES
from ladderlab.engine.script.broker import BROKER_WORDS, BrokerTerms
from ladderlab.engine.script.words import Words


class Argument(NamedTuple):
    """What follows an instruction's word, and the field of `Terms` that holds it."""

    field: str
    label: str
    read: Callable[[Words], Any]
    write: Callable[[Any], str] = str


class Instruction(NamedTuple):
    word: str
    group: str
    help: str
    sets: Mapping[str, Any]
    """The fields of `Terms` that the word alone decides."""
    argument: Argument | None = None

    @property
    def usage(self) -> str:
        return f"{self.word} {self.argument.label}" if self.argument else self.word


def time_text(time: int) -> str:
    """The shortest exact spelling of a time of day."""
    text = format_time(time).removesuffix(".000")
    return text if "." in text else text.removesuffix(":00")


def _shares(field: str) -> Argument:
    return Argument(field, "N", Words.count)


def _price(field: str) -> Argument:
    return Argument(field, "PRICE", Words.price, format_price)


def _signed(amount: int) -> str:
    return f"{'+' if amount >= 0 else ''}{format_price(amount)}"


_EXPIRY = Argument("expires", "TIME", Words.time, time_text)
_STRATEGY = Argument("route", "NAME", lambda words: words.choice(STRATEGY_NAMES, "a routing strategy"))
_VENUES = Argument("destinations", "VENUE,VENUE", lambda words: words.choices(VENUES, "a venue"), ",".join)
_VENUE = Argument("post_away", "VENUE", lambda words: words.choice(VENUES, "a venue"))
_UNFILLED = Argument("unfilled", "book|cancel|repeat", lambda words: words.member(Unfilled, "a choice"))
_STP = Argument("stp", "cn|co|dc|cb|cs", lambda words: words.member(Stp, "a self-trade modifier"))
_OFFSET = Argument("offset", "+0.01|-0.01", Words.amount, _signed)

_Row = tuple[str, str, Mapping[str, Any], Argument | None]
_FIELDS = {
    Tif: "tif",
    Reprice: "reprice",
    Reroute: "reroute",
    RouteStyle: "route_style",
    Attribution: "attribution",
}


def _pick(member: StrEnum, help: str, argument: Argument | None = None) -> _Row:
    return member.value, help, {_FIELDS[type(member)]: member}, argument


def _peg(peg: Peg, help: str) -> _Row:
    return f"peg {peg}", help, {"peg": peg}, None


def _flag(word: str, help: str) -> _Row:
    return word, help, {word.replace("-", "_"): True}, None


def _given(word: str, argument: Argument, help: str, **sets: bool) -> _Row:
    return word, help, sets, argument


_GROUPS: dict[str, tuple[_Row, ...]] = {
    "Time in force": (
        _pick(Tif.DAY, "Good until the close at 16:00. The default."),
        _pick(Tif.IOC, "Immediate or Cancel: trade what can trade now, and cancel the rest."),
        _pick(Tif.FOK, "Fill or Kill: trade every share now, or none."),
        _pick(Tif.GTX, "Good through the Post-Closing Session."),
        _pick(Tif.RHO, "Regular Hours Only: waits for the opening and ends at the close."),
        _pick(Tif.PRE, "Trades from the Pre-Opening Session until the close."),
        _pick(Tif.PTX, "Trades from the Pre-Opening Session through the Post-Closing Session."),
        _pick(Tif.GTD, "Good until the given time today.", _EXPIRY),
        _pick(Tif.PTD, "Trades from the Pre-Opening Session until the given time.", _EXPIRY),
    ),
    "Routing": (
        _given("route", _STRATEGY, "The strategy for reaching other venues. The default is ROUT."),
        _given("to", _VENUES, "The venues that DEST, OPEN or DISO goes to."),
        _pick(RouteStyle.TO_IMPROVE, "Route to Improve: go out one price at a time."),
        _pick(RouteStyle.TO_FILL, "Route to Fill: go out to several prices at once."),
        _given("unfilled", _UNFILLED, "What becomes of the shares that routing leaves over."),
        _given("post-away", _VENUE, "Rest what routing leaves over on that venue's book."),
        _flag("book-only", "Never route: trade and rest on this book alone."),
        _flag("post-only", "Never route, and take liquidity only when that pays as well as resting."),
        _flag("iso", "Intermarket Sweep: the sender has dealt with better quotes elsewhere."),
        _pick(Reroute.AGGRESSIVE, "Leave the book and route when another venue crosses the order."),
        _pick(Reroute.SUPER_AGGRESSIVE, "Route when locked or crossed; take a Post Only that locks it."),
        _pick(Reroute.SUPER_AGGRESSIVE_ODD_LOT, "Super Aggressive, once no more than an odd lot is left."),
        _flag("nds", "Non-Displayed Swap: become the remover against a Post Only order that locks it."),
    ),
    "Re-pricing": (
        _pick(Reprice.SLIDE, "Display-Price Sliding: rank at the locking price and show a tick away."),
        _pick(Reprice.SLIDE_MULTIPLE, "Slide, and keep following the quote towards the limit."),
        _pick(Reprice.SLIDE_LOCK_ONLY, "Slide if it would lock; cancel if it would cross."),
        _pick(Reprice.ADJUST, "Price Adjust: rank and show a tick away from the locking price."),
        _pick(Reprice.ADJUST_MULTIPLE, "Adjust, and keep following the quote towards the limit."),
        _pick(Reprice.HIDE_NOT_SLIDE, "Show a tick away, but stay able to trade at the locking price."),
        _pick(
            Reprice.SHORT_MULTIPLE, "As a restricted short sale, keep following the bid down to the limit."
        ),
        _pick(Reprice.CANCEL_BACK, "Cancel instead of re-pricing."),
    ),
    "Display": (
        _flag("hidden", "Show nothing, and rank behind displayed orders."),
        _given("floor", _shares("floor"), "Max Floor: show this many shares and keep the rest in reserve."),
        _given("range", _shares("range"), "Refill to a random size within this many shares of the floor."),
        _pick(Attribution.ATTRIBUTABLE, "Show the trader's name with the order."),
        _pick(Attribution.NON_ATTRIBUTABLE, "Show no name, whatever the trader's default."),
        _pick(Attribution.RETAIL, "Mark the order as a retail customer's."),
    ),
    "Pegs": (
        _peg(Peg.PRIMARY, "Follow the best price on the order's own side."),
        _peg(Peg.MARKET, "Follow the best price on the other side, unseen."),
        _peg(Peg.MID, "Follow the NBBO midpoint, unseen: MidPoint Peg, or Mid-Point Match before 2018."),
        _peg(Peg.MID_ALT, "The midpoint or a tick inside its own side, whichever is less aggressive."),
        _peg(Peg.MDO, "MidPoint Discretionary: follow its own side, with discretion to the midpoint."),
        _peg(Peg.SUPPLEMENTAL, "Wait unseen at its own side's best price for orders about to be routed."),
        _peg(Peg.MARKET_MAKER, "Keep a quote a set percentage away from the market."),
        _given("offset", _OFFSET, "Add this to the price that the peg follows."),
        _flag("trade-locked", "Let a MidPoint Peg trade while the market is locked."),
    ),
    "Other": (
        _given("discretion", _price("discretion"), "Be willing, unseen, to trade as far as this price."),
        _given("min", _shares("minimum"), "Trade only this many shares or more.", minimum_each=False),
        _given("min-each", _shares("minimum"), "The same, against each single order.", minimum_each=True),
        _given("stop", _price("stop"), "Wait until a last sale reaches this price."),
        _given("stp", _STP, "On meeting its own trader: cancel newest, oldest, decrement, both or smallest."),
        _flag("cancel-if-crossed", "Cancel instead of trading or routing while the market is crossed."),
    ),
}
_BROKER_ROWS = (
    _given("target", _price("target"), "As it fills, the broker sends a limit order to close at this price."),
    _given("stop-loss", _price("stop_loss"), "As it fills, the broker holds a stop to close at this price."),
    _given(
        "trail",
        Argument("trail", "AMOUNT", Words.amount, format_price),
        "The broker holds it as a stop that stays this far behind the best last sale.",
    ),
)

INSTRUCTIONS = {
    word: Instruction(word, group, help, sets, argument)
    for group, rows in _GROUPS.items()
    for word, help, sets, argument in rows
}
"""By the names in `Terms.words`, except that every ``route NAME`` is under "route"."""

BROKER_INSTRUCTIONS = {row[0]: Instruction(row[0], "The broker", *row[1:]) for row in _BROKER_ROWS}
"""These work under every rulebook, since the exchange never sees them."""

_ALL = INSTRUCTIONS | BROKER_INSTRUCTIONS
_FIRST_WORDS = dict.fromkeys(word.split()[0] for word in INSTRUCTIONS)
_ALL_FIRST_WORDS = _FIRST_WORDS | dict.fromkeys(BROKER_INSTRUCTIONS)


class TermsReader:
    """Gathers an order's instructions, which may come in any order."""

    def __init__(self, broker: bool = False) -> None:
        """With ``broker``, it reads the broker's instructions as well as the exchange's."""
        self._first_words = _ALL_FIRST_WORDS if broker else _FIRST_WORDS
        self.fields: dict[str, Any] = {}
        self._set_by: dict[str, str] = {}

    def accept(self, words: Words) -> bool:
        """Read an instruction, if one comes next."""
        word = words.accept(self._first_words)
        if word is None:
            return False
        if word == "peg":
            word = f"peg {words.member(Peg, 'a kind of peg')}"
        instruction = _ALL[word]
        fields = dict(instruction.sets)
        if instruction.argument:
            fields[instruction.argument.field] = instruction.argument.read(words)
        for field, value in fields.items():
            if self.fields.setdefault(field, value) != value:
                earlier = self._set_by[field]
                clash = "is given twice" if earlier == word else f"cannot go with '{earlier}'"
                raise InputError(f"'{word}' {clash}: choose one")
            self._set_by[field] = word
        return True

    def terms(self) -> Terms:
        brokered = not self.fields.keys().isdisjoint(BROKER_WORDS.values())
        return (BrokerTerms if brokered else Terms)(**self.fields) if self.fields else PLAIN


def terms_text(terms: Terms) -> str:
    """The instructions as a script has them; nothing for a plain Day order."""
    parts = []
    for word in terms.words:
        instruction = _ALL["route" if word.startswith("route ") else word]
        value = getattr(terms, instruction.argument.field) if instruction.argument else None
        if instruction.argument and value is not None:
            parts.append(f"{instruction.word} {instruction.argument.write(value)}")
        elif word != Tif.DAY:
            parts.append(word)
    return " ".join(parts)
