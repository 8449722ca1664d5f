"""The statements that cases add to the script language.

A line with a sum in braces is kept as a `Template`, and read once its figures have been drawn.
"""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from keyword import iskeyword

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.commands import DEFAULT_SYMBOL
from ladderlab.engine.model.prices import MAX_SHARES
from ladderlab.engine.script.actions import Remark, directive
from ladderlab.engine.script.orders import read_options, read_symbol
from ladderlab.engine.script.statements import STATEMENTS, Action, Form, Forms
from ladderlab.engine.script.words import Words
from ladderlab.engine.training.cases.figures import BRACES, NAME, Figure, figure
from ladderlab.engine.training.statements import TEACHING, Prose, read_text_of

GIVEN = ("seat", "seats", "number", "round")
"""The figures that every case has."""
LIVE = ("position", "bid", "ask", "bidding", "offering", "left")
"""Those that a bot also has, as they are when it moves."""


@directive
class Template(Remark):
    text: str


@directive
class Each(Remark):
    text: str


@directive
class If(Remark):
    condition: str
    text: str


@directive
class Draw(Remark):
    name: str
    low: Decimal
    high: Decimal
    step: Decimal


@directive
class Pick(Remark):
    """Also ``let``, which has one choice."""

    names: tuple[str, ...]
    choices: tuple[tuple[Figure, ...], ...]


@directive
class NewRound(Remark):
    length: int
    title: str


@directive
class Client(Remark):
    """At the round's end the client buys (``sign`` 1) or sells these shares, from or to the player."""

    sign: int
    qty: int
    price: int | None
    """None for the round's VWAP."""
    symbol: str
    commission: int = 0


@directive
class Block(Remark):
    """A customer's offer, by which the player would buy (``sign`` 1) or sell."""

    sign: int
    qty: int
    price: int
    length: int
    symbol: str


@directive
class Settle(Remark):
    """How the positions left at a round's end are closed."""

    symbol: str = DEFAULT_SYMBOL
    price: int | None = None
    """None for the midpoint."""
    charge: int = 0


@directive
class Play(Remark):
    """A move of the steady bots (``model``), or of the rash ones."""

    model: bool
    text: str
    every: int | None
    length: int | None


def _line(words: Words) -> str:
    """What is left of the line, unread."""
    if not words.more():
        raise words.unexpected("a statement")
    text = words.text[words.index :]
    words.move_to(len(words.text))
    return text


def _name(word: str) -> str:
    if not NAME.fullmatch(word) or iskeyword(word):
        raise InputError(f"'{word}' cannot name a figure: use small letters, digits and _")
    if word in GIVEN + LIVE:
        raise InputError(f"'{word}' is a figure that the case has already: choose another name")
    return word


def _number(words: Words, what: str) -> Decimal:
    value = figure(word := words.string(what))
    if isinstance(value, str):
        raise InputError(f"'{word}' is not {what}")
    return value


def _seconds(words: Words) -> int:
    length = words.duration()
    if length < SECOND:
        raise InputError("that is too short: give a second or more")
    return length


def _draw(words: Words) -> Draw:
    name = _name(words.string("a name"))
    low, high = _number(words, "the lowest number"), _number(words, "the highest number")
    finest = Decimal(1).scaleb(min(int(each.as_tuple().exponent) for each in (low, high)))
    step = _number(words, "a step") if words.has("step") else finest
    if high < low or step <= 0:
        raise InputError("give the lowest number and then the highest, and a step above zero")
    return Draw(name, low, high, step)


def _pick(words: Words) -> Pick:
    names = tuple(map(_name, words.string("a name").split(",")))
    choices: list[tuple[Figure, ...]] = []
    while words.more() or not choices:
        word = words.string("something to pick")
        choices.append(tuple(map(figure, word.split(",", len(names) - 1))))
        if len(choices[-1]) != len(names):
            raise InputError(f"'{word}' needs {len(names)} parts with commas between, one for each name")
    return Pick(names, tuple(choices))


def _let(words: Words) -> Pick:
    return Pick((_name(words.string("a name")),), ((figure(read_text_of(words, "a value")),),))


def _if(words: Words) -> If:
    match = BRACES.match(words.text, words.index)
    if not match or match[1] is None:
        raise InputError("'if' needs a test in braces, as in: if {edge > 0.05} accept")
    words.move_to(match.end())
    return If(match[1], _line(words))


def _order(words: Words) -> tuple[int, int]:
    sign = 1 if words.choice(("buy", "sell"), "buy or sell") == "buy" else -1
    qty = words.count()
    if not 1 <= qty <= MAX_SHARES:
        raise InputError(f"a number of shares runs from 1 to {MAX_SHARES:,}")
    words.choice(("@",), "an @ and a price")
    return sign, qty


def _price(words: Words) -> int:
    if not (price := words.price()):
        raise InputError("the price must be above zero")
    return price


def _client(words: Words) -> Client:
    sign, qty = _order(words)
    price = None if words.has("vwap") else _price(words)
    found = read_options(words, {"commission": Words.amount, "in": read_symbol})
    return Client(sign, qty, price, found.pop("in", words.symbol), **found)


def _block(words: Words) -> Block:
    sign, qty = _order(words)
    price = _price(words)
    if not words.has("for"):
        raise InputError("after the price, say how long the block stands, as in: for 15s")
    return Block(sign, qty, price, _seconds(words), words.place())


def _settle(words: Words) -> Settle:
    price = _price(words) if words.has("@") else None
    found = read_options(words, {"charge": Words.amount, "in": read_symbol})
    return Settle(found.pop("in", words.symbol), price, **found)


def _play(model: bool, words: Words) -> Play:
    every = _seconds(words) if words.has("every") else None
    length = _seconds(words) if every and words.has("for") else None
    return Play(model, _line(words), every, length)


def _prose(keyword: str, help: str) -> Form:
    return _form(f"{keyword} TEXT", help, lambda words: Prose(keyword, read_text_of(words, "some text")))


def _deferring(read: Callable[[Words], Action], words: Words) -> Action:
    if BRACES.search(words.text):
        words.move_to(len(words.text))
        return Template(words.text)
    try:
        return read(words)
    except InputError as error:
        if "{" in error.cause and words.text.count("{") > words.text.count("}"):
            raise InputError("a sum is opened with { and never closed with }") from error
        raise


class _WithTemplates(dict[str, Form]):
    """Also takes a line whose keyword is itself a figure, such as ``{side} 100 market``."""

    def __contains__(self, keyword: object) -> bool:
        return super().__contains__(keyword) or str(keyword).startswith("{")

    def __missing__(self, keyword: str) -> Form:
        return self["buy"]


_form = partial(Form, "Cases")
_MOVE = "[every 5s [for 1m]] STATEMENT"

_AS_WRITTEN: Forms = {
    "case": _prose("case", "Make the script a case, with this title."),
    "about": TEACHING["about"],
    "brief": _prose("brief", "A paragraph that players read first."),
    "debrief": _prose("debrief", "A paragraph that players read afterwards."),
    "each": _form("each STATEMENT", "Play it once for each player.", lambda words: Each(_line(words))),
    "if": _form("if {TEST} STATEMENT", "Play it only if the test holds.", _if),
    "answer": _form(f"answer {_MOVE}", "A move of the steady bots.", partial(_play, True)),
    "mistake": _form(f"mistake {_MOVE}", "A move of the rash bots.", partial(_play, False)),
    **{keyword: STATEMENTS[keyword] for keyword in ("include", "repeat", "end")},
}
FILLED_IN: Forms = {
    **STATEMENTS,
    **_AS_WRITTEN,
    "round": _form(
        "round LENGTH [TITLE]", "Begin a round.", lambda words: NewRound(_seconds(words), words.rest())
    ),
    "draw": _form("draw NAME LOW HIGH [step N]", "Draw a number.", _draw),
    "pick": _form("pick NAME[,NAME] CHOICE...", "Draw one of the choices.", _pick),
    "let": _form("let NAME VALUE", "Name a figure.", _let),
    "client": _form(
        "client buy|sell QTY @PRICE|@vwap [commission P]", "Give each player an order to work.", _client
    ),
    "block": _form("block buy|sell QTY @PRICE for 15s", "Offer each player a block.", _block),
    "settle": _form("settle [@PRICE] [charge P]", "Say how positions are closed after a round.", _settle),
}
"""For a line whose sums have been worked out."""
FORMS: Forms = _WithTemplates(
    {keyword: form._replace(read=partial(_deferring, form.read)) for keyword, form in FILLED_IN.items()},
    **_AS_WRITTEN,
)
