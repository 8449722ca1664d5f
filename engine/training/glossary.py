"""The trade's words, and where a text uses them."""

import re
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple


class Term(NamedTuple):
    name: str
    meaning: str
    also: tuple[str, ...]
    rule: str
    """A key of the rule catalogue, or nothing."""


@cache
def glossary() -> tuple[Term, ...]:
    """In alphabetical order."""
    tables = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    terms = (
        Term(name, t["meaning"], tuple(t.get("also", ())), t.get("rule", "")) for name, t in tables.items()
    )
    return tuple(sorted(terms, key=lambda term: term.name.lower()))


def mentions(text: str) -> Iterator[tuple[str, Term | None]]:
    """The text in pieces, with its term beside the first mention of each."""
    spellings, pattern = _spellings()
    seen, position = set(), 0
    for match in pattern.finditer(text):
        term = spellings.get(match[1].lower())
        if term and term not in seen:
            seen.add(term)
            yield text[position : match.start()], None
            yield match[0], term
            position = match.end()
    yield text[position:], None


@cache
def _spellings() -> tuple[dict[str, Term], re.Pattern[str]]:
    spellings = {word.lower(): term for term in glossary() for word in (term.name, *term.also)}
    longest_first = "|".join(map(re.escape, sorted(spellings, key=len, reverse=True)))
    return spellings, re.compile(rf"(?<![\w-])({longest_first})s?(?![\w-])", re.IGNORECASE)
