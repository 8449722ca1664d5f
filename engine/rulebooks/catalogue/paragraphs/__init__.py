"""Every numbered paragraph of the five rule texts, and what became of it.

Each year's file lists its paragraphs in the text's order. A value is one of:

- a list of what shows the paragraph at work: catalogue keys, and scenarios as ``folder/name``;
- a sentence, which says why it is left out;
- both, as ``built`` and ``left_out``;
- an empty list, where the filing only says "no change" and so gives nothing to build.

``mentions`` are the numbers that a text refers to without printing them.
"""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

YEARS = (2011, 2013, 2015, 2018, 2019)
_RANGE = re.compile(r"(.*)\((\w+)\)-\((\w+)\)")


class Paragraph(NamedTuple):
    number: str
    """As in ``11.6(h)``; ``11.6(a)-(c)`` for a run; with `` deleted`` after a number that was struck out."""
    built: tuple[str, ...] = ()
    left_out: str = ""

    @property
    def printed(self) -> bool:
        return bool(self.built or self.left_out)

    def numbers(self) -> list[str]:
        """Its number, or each number of its run."""
        if not (run := _RANGE.fullmatch(self.number)):
            return [self.number.removesuffix(" deleted")]
        stem, first, last = run.groups()
        if first.isdigit():
            return [f"{stem}({label})" for label in range(int(first), int(last) + 1)]
        if len(first) == len(last) == 1:
            return [f"{stem}({chr(label)})" for label in range(ord(first), ord(last) + 1)]
        return [f"{stem}({first})", f"{stem}({last})"]


@cache
def paragraphs(year: int) -> tuple[Paragraph, ...]:
    return tuple(_paragraph(number, value) for number, value in _table(year)["paragraphs"].items())


def exists(year: int, number: str) -> bool:
    """Whether that year's text has the number: as a paragraph, above one, or in a reference."""
    return number in _numbers(year)


@cache
def _numbers(year: int) -> frozenset[str]:
    named = [*_table(year)["mentions"], *(each for entry in paragraphs(year) for each in entry.numbers())]
    return frozenset(number[: end.start()] for number in named for end in re.finditer(r"\(|$", number))


@cache
def _table(year: int) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(f"{year}.toml").read_text(encoding="utf-8"))


def _paragraph(number: str, value: str | list[str] | dict[str, Any]) -> Paragraph:
    if isinstance(value, dict):
        return Paragraph(number, tuple(value["built"]), value["left_out"])
    return Paragraph(number, left_out=value) if isinstance(value, str) else Paragraph(number, tuple(value))
