"""The one thing that a comparison changes: the rulebook, or the instructions of one order."""

from dataclasses import replace
from typing import Any, NamedTuple

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.model.terms import PLAIN, Terms
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.script.broker import BROKER_WORDS, with_broker
from ladderlab.engine.script.instructions import BROKER_INSTRUCTIONS, INSTRUCTIONS, Instruction, TermsReader
from ladderlab.engine.script.words import Words

_ROUTE = ("route", "destinations", "route_style", "unfilled", "post_away")
_DISPLACES = {
    "post_only": ("book_only", "reroute", *_ROUTE),
    "book_only": ("post_only", "reroute", *_ROUTE),
    "route": ("post_only", "book_only", "destinations", "route_style", "post_away"),
    "hidden": ("floor", "range"),
    "floor": ("hidden",),
    "tif": ("expires",),
    "peg": ("offset", "trade_locked"),
}
"""Instructions that are other answers to one question, or that only qualify the one replaced."""
_QUALIFIERS = {"floor": ("range",), "route": _ROUTE, "peg": _DISPLACES["peg"]}


class Change(NamedTuple):
    text: str
    """A rulebook's name, or instructions such as "adjust" and "no post-only"."""
    order: str = ""
    """Empty when it is the rulebook that changes."""

    def __str__(self) -> str:
        return f"{self.order}: {self.text}" if self.order else self.text

    def revise(self, terms: Terms) -> Terms:
        """Raises InputError."""
        words, reader = Words(self.text), TermsReader()
        cleared: list[str] = []
        while words.more():
            if words.has("no"):
                cleared += _fields(_named(words))
            elif not reader.accept(words):
                words.end("an instruction")
        gone = [name for field in cleared for name in (field, *_QUALIFIERS.get(field, ()))]
        gone += [name for field in reader.fields for name in _DISPLACES.get(field, ())]
        fields: dict[str, Any] = {name: getattr(PLAIN, name, None) for name in gone}
        fields |= reader.fields
        brokers = {name: fields.pop(name) for name in BROKER_WORDS.values() if name in fields}
        return with_broker(replace(terms, **fields), **brokers)


def read_change(text: str) -> Change:
    """A rulebook's name, or ``ID: INSTRUCTIONS``. Raises InputError."""
    order, colon, instructions = (part.strip() for part in text.partition(":"))
    if not colon and order.lower() in RULEBOOKS:
        return Change(order.lower())
    if not (order and instructions):
        near = "" if colon else suggestion(order, RULEBOOKS)
        raise InputError(f"'{text}' is neither a rulebook nor a change to an order, as in 'A: adjust'{near}")
    change = Change(" ".join(instructions.split()), order.strip('"'))
    change.revise(PLAIN)
    return change


def _word(word: str) -> str:
    return word.split()[0]


def _named(words: Words) -> Instruction:
    known = {_word(word): instruction for word, instruction in (INSTRUCTIONS | BROKER_INSTRUCTIONS).items()}
    return known[words.choice(tuple(known), "an instruction")]


def _fields(instruction: Instruction) -> list[str]:
    return [*instruction.sets, *([instruction.argument.field] if instruction.argument else [])]
