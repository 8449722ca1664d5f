"""Reads the statements that bring news, and trades made off the exchange."""

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import ME
from ladderlab.engine.model.prices import MAX_PRICE, format_price
from ladderlab.engine.model.terms import Side
from ladderlab.engine.script.actions import Deal, News
from ladderlab.engine.script.limits import MAX_LINE
from ladderlab.engine.script.orders import OWNERS, read_options
from ladderlab.engine.script.quoting import quote
from ladderlab.engine.script.words import Words

_MOST_TEXT = MAX_LINE - 1_500
"""Leaves room for the rest of a saved line, however its names are spelled."""
_MOST_DEALT = 10**12


def read_news(words: Words) -> News:
    trader = words.name("trader") if words.has("to") else ""
    return News(_text(words), trader)


def read_deal(words: Words) -> Deal:
    side = Side(words.choice(("buy", "sell"), "a side"))
    qty, price = words.lot()
    found = read_options(words, {**OWNERS, "for": _text})
    if not (0 < qty <= _MOST_DEALT and 0 < price <= MAX_PRICE):
        most = format_price(MAX_PRICE)
        raise InputError(f"a deal is for 1 to {_MOST_DEALT:,} shares, at a price above zero and up to {most}")
    return Deal(side, qty, price, found.get("by", ME), found.get("in", words.symbol), found.get("for", ""))


def _text(words: Words) -> str:
    text = words.rest()
    if len(quote(text)) > _MOST_TEXT:
        raise InputError(f"the text would not fit a saved line of {MAX_LINE:,} characters")
    return text
