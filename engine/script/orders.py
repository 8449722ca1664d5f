"""Reads the statements that enter, change and cancel orders."""

from collections.abc import Callable, Mapping
from typing import Any

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import ME, Cancel, CancelAll, NewOrder, Replace
from ladderlab.engine.model.terms import Side
from ladderlab.engine.script.instructions import TermsReader
from ladderlab.engine.script.words import Words

SALE_MARKS = {"long": Side.SELL, "short": Side.SHORT, "short-exempt": Side.SHORT_EXEMPT}
"""How `replace` marks a sale anew."""

Options = Mapping[str, Callable[[Words], Any]]


def read_options(words: Words, readers: Options) -> dict[str, Any]:
    """Keywords and what follows each, in any order, to the end of the line."""
    found: dict[str, Any] = {}
    while keyword := words.accept(readers):
        _set_once(found, keyword, readers[keyword](words))
    words.end()
    return found


def read_symbol(words: Words) -> str:
    return words.name("symbol")


def read_trader(words: Words) -> str:
    return words.name("trader")


OWNERS: Options = {"by": read_trader, "in": read_symbol}


def read_order(side: Side, words: Words) -> NewOrder:
    qty = words.count()
    # As traders say it, a stop with no limit is a stop to trade at the market.
    bare_stop = words.peek().lower() in ("stop", "trail")
    market = bare_stop or words.choice(("@", "market"), "an @ and a price, or 'market',") == "market"
    limit = None if market or words.has("market") else words.price(sign=side.sign)
    terms = TermsReader(broker=True)
    owners: dict[str, Any] = {}
    while True:
        if keyword := words.accept(OWNERS):
            _set_once(owners, keyword, OWNERS[keyword](words))
        elif not terms.accept(words):
            break
    words.end("an instruction")
    return NewOrder(
        side,
        qty,
        limit,
        terms.terms(),
        trader=owners.get("by", ME),
        symbol=owners.get("in", words.symbol),
    )


def read_cancel(words: Words) -> Cancel | CancelAll:
    if not words.has("all"):
        return Cancel(words.name("order"))
    found = read_options(words, {"buys": lambda _: Side.BUY, "sells": lambda _: Side.SELL, **OWNERS})
    sides = [found[word] for word in ("buys", "sells") if word in found]
    return CancelAll(found.get("by"), found.get("in"), sides[0] if len(sides) == 1 else None)


def read_replace(words: Words) -> Replace:
    order = words.name("order")
    figures: Options = {"qty": Words.count, "price": Words.price, "floor": Words.count, "stop": Words.price}
    found = read_options(words, {**figures, **dict.fromkeys(("market", *SALE_MARKS), lambda _: True)})
    marks = [word for word in SALE_MARKS if found.pop(word, False)]
    if len(marks) > 1:
        raise InputError(f"'{marks[1]}' cannot go with '{marks[0]}': choose one")
    return Replace(order, side=SALE_MARKS[marks[0]] if marks else None, **found)


def _set_once(found: dict[str, Any], keyword: str, value: Any) -> None:
    if found.setdefault(keyword, value) != value:
        raise InputError(f"'{keyword}' is given twice: choose one")
