"""Completes the word being typed, by reading the words before it and seeing what could follow."""

import re
from collections.abc import Iterable
from contextlib import suppress

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.script.limits import MAX_LINE
from ladderlab.engine.script.quoting import SPACE, name_text
from ladderlab.engine.script.statements import STATEMENTS, Forms, read_action
from ladderlab.engine.script.words import Words

_BREAK = re.compile(f"[{SPACE}@,:]")


def last_word(text: str) -> str:
    """The end of the text that a completion takes the place of."""
    return _BREAK.split(text)[-1]


def complete(
    text: str,
    orders: Iterable[str] = (),
    symbols: Iterable[str] = (),
    traders: Iterable[str] = (),
    forms: Forms = STATEMENTS,
) -> list[str]:
    """The words that `last_word` could become, with names in play before keywords."""
    if len(text) > MAX_LINE:
        return []
    partial = last_word(text)
    words = Words(text[: len(text) - len(partial)])
    with suppress(InputError):
        read_action(words, forms)
    if words.index < len(words.text):
        return []
    names = {"order": orders, "symbol": symbols, "trader": traders, None: ()}[words.wanted]
    candidates = [*map(name_text, names), *(word for choices in words.offered for word in choices)]
    prefix = partial.lower()
    return [word for word in dict.fromkeys(candidates) if word.lower().startswith(prefix) and word != ","]
