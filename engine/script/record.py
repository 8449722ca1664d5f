"""People's fills and accounts, and the ``recorded`` statements in which a saved script keeps them."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.prices import DOLLAR, format_price
from ladderlab.engine.model.terms import Side
from ladderlab.engine.script.actions import Remark, directive
from ladderlab.engine.script.quoting import name_text
from ladderlab.engine.script.words import Words

_MONEY = re.compile(r"-?[0-9]{1,20}(\.[0-9]{1,6})?")
_MOST_SHARES = 10**30


class Fill(NamedTuple):
    """One person's side of a trade."""

    time: int
    trader: str
    order: str
    symbol: str
    side: Side
    """BUY, or SELL for every kind of sale."""
    qty: int
    price: int
    fee: int
    """For each share; negative for a rebate."""
    venue: str
    """Empty for a deal made off the exchange."""


class Balance(NamedTuple):
    """Where one trader's account in one symbol stands."""

    trader: str
    symbol: str
    position: int
    fees: int
    net: int


class Results(NamedTuple):
    """What came of a session, as far as some place in it."""

    release: str
    """The release of ladderlab that gave them."""
    fills: tuple[Fill, ...]
    accounts: tuple[Balance, ...]


@directive
class Recorded(Remark):
    """One line of a saved script's record. It is never played: the reader sets it aside."""

    item: Fill | Balance | str
    """A string names the release."""


def gathered(record: Iterable[Recorded]) -> Results:
    items = [line.item for line in record]
    return Results(
        next((item for item in items if isinstance(item, str)), "unknown"),
        tuple(item for item in items if isinstance(item, Fill)),
        tuple(item for item in items if isinstance(item, Balance)),
    )


def record_lines(results: Results) -> Iterator[str]:
    yield f"recorded release {name_text(results.release)}"
    for fill in results.fills:
        who = " ".join(map(name_text, (fill.trader, fill.order, fill.symbol)))
        what = f"{fill.side} {fill.qty}@{format_price(fill.price)} fee {format_price(fill.fee)}"
        where = f" on {name_text(fill.venue)}" if fill.venue else ""
        yield f"recorded fill {format_time(fill.time)} {who} {what}{where}"
    for trader, symbol, position, fees, net in results.accounts:
        figures = f"position {position} fees {format_price(fees)} net {format_price(net)}"
        yield f"recorded account {name_text(trader)} {name_text(symbol)} {figures}"


def read_recorded(words: Words) -> Recorded:
    what = words.choice(("release", "fill", "account"), "something recorded")
    if what == "release":
        return Recorded(words.string("a release"))
    return Recorded(_fill(words) if what == "fill" else _balance(words))


def _fill(words: Words) -> Fill:
    time = words.time()
    trader, order, symbol = map(words.string, ("a trader's name", "an order's id", "a symbol"))
    side = Side(words.choice(("buy", "sell"), "a side"))
    qty, price = words.lot()
    fee = _money(words, "fee")
    venue = words.string("a venue") if words.has("on") else ""
    return Fill(time, trader, order, symbol, side, qty, price, fee, venue)


def _balance(words: Words) -> Balance:
    trader, symbol = map(words.string, ("a trader's name", "a symbol"))
    words.choice(("position",), "the word 'position'")
    position = words.integer("a position", -_MOST_SHARES, _MOST_SHARES)
    return Balance(trader, symbol, position, _money(words, "fees"), _money(words, "net"))


def _money(words: Words, keyword: str) -> int:
    """Unlike a price, a sum of money may pass a trillion dollars."""
    words.choice((keyword,), f"the word '{keyword}'")
    text = words.string("an amount in dollars")
    if not _MONEY.fullmatch(text):
        raise InputError(f"'{text[:60]}' is not an amount in dollars")
    return int(Decimal(text) * DOLLAR)
