"""Reads the statements for the broker."""

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import ME, Configure
from ladderlab.engine.script import market
from ladderlab.engine.script.broker import Flatten, Latency, Limits, Oco, Protect
from ladderlab.engine.script.orders import OWNERS, Options, read_options, read_trader
from ladderlab.engine.script.words import Words


def read_flatten(words: Words, reverse: bool = False) -> Flatten:
    found = read_options(words, OWNERS)
    return Flatten(found.get("by", ME), found.get("in", words.symbol), reverse)


def read_protect(words: Words) -> Protect:
    found = read_options(words, {"target": Words.price, "stop-loss": Words.price, **OWNERS})
    target, stop_loss = found.get("target"), found.get("stop-loss")
    if target is None and stop_loss is None:
        raise InputError("'protect' needs a target, a stop-loss or both, as in 'protect stop-loss 9.90'")
    return Protect(found.get("by", ME), found.get("in", words.symbol), target, stop_loss)


def read_oco(words: Words) -> Oco:
    first, second = words.name("order"), words.name("order")
    if first == second:
        raise InputError("'oco' links two different orders")
    return Oco(first, second)


def read_limits(words: Words) -> Limits:
    if words.has("off"):
        return Limits(read_options(words, {"by": read_trader}).get("by", ME))
    options: Options = {"size": Words.count, "position": Words.count, "loss": _loss, "by": read_trader}
    found = read_options(words, options)
    return Limits(found.get("by", ME), found.get("size"), found.get("position"), *found.get("loss", ()))


def read_set(words: Words) -> Configure | Latency:
    return Latency(words.duration()) if words.has("latency") else market.read_set(words)


def _loss(words: Words) -> tuple[int, bool]:
    amount = words.amount("a loss in dollars")
    if amount < 0:
        raise InputError("a loss limit is the size of the loss, with no minus sign")
    return amount, words.has("from-now")
