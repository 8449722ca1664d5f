"""Takes one line apart, a word at a time.

It remembers which words would have been valid at the point reached. That one record gives both
the "did you mean" of an error and the completions of the command line.
"""

import os
import re
from collections.abc import Callable, Collection
from enum import StrEnum
from pathlib import Path
from typing import Literal, Protocol, TypeVar

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.model.clock import duration, time_of_day
from ladderlab.engine.model.commands import CROWD, DEFAULT_SYMBOL
from ladderlab.engine.model.prices import DOLLAR, price
from ladderlab.engine.script.limits import MAX_NAME
from ladderlab.engine.script.quoting import QUOTED, SPACE, unquote

Member = TypeVar("Member", bound=StrEnum)
NameKind = Literal["order", "trader", "symbol"]

ANCHORS = ("bid", "ask", "mid", "last")

_GAP = re.compile(f"[{SPACE}]*")
_WORD = re.compile(f"[@,]|[^{SPACE}#@,]+")
_FIGURE = re.compile(f"[^{SPACE}#@]+")
_RUN = re.compile(f"{QUOTED}(?![^{SPACE}#])|[^{SPACE}#]+")
_QUOTED = re.compile(QUOTED)
_REST = re.compile(f"({QUOTED})[{SPACE}]*(?:#.*)?|([^#]*).*", re.DOTALL)
_COUNT = re.compile(r"[0-9]{1,30}|[0-9]{1,3}(?:,[0-9]{3}){1,9}")
_RELATIVE = re.compile(r"([a-z]+)([+-][0-9.]+)?")
_MINUS = str.maketrans("\u2212\u2013", "--")
_NAMES = {"order": "an order's id", "trader": "a trader's name", "symbol": "a symbol"}


class Anchors(Protocol):
    def __call__(self, anchor: str, sign: int, /) -> int:
        """The price that "bid", "ask", "mid" or "last" stands for now.

        One between ticks is rounded down for a buyer (``sign`` 1) and up for a seller (-1).
        """


class Words:
    """The unread part of a line. Every method that reads raises InputError, naming the cause."""

    def __init__(
        self, text: str, symbol: str = DEFAULT_SYMBOL, anchors: Anchors | None = None, file: str = ""
    ) -> None:
        self.text = text
        self.symbol = symbol
        """The symbol of a statement that names none."""
        self.file = file
        """The script that holds the line. File names are relative to its folder."""
        self.relative = False
        """Whether a price was given relative to the quote."""
        self.offered: list[Collection[str]] = []
        self.wanted: NameKind | None = None
        self.index = 0
        self._anchors = anchors
        self.move_to(0)

    def move_to(self, index: int) -> None:
        gap = _GAP.match(self.text, index)
        self.index = gap.end() if gap else index
        self.offered = []
        self.wanted = None

    def more(self) -> bool:
        return self.index < len(self.text) and self.text[self.index] != "#"

    def peek(self, pattern: re.Pattern[str] = _WORD) -> str:
        """The next word, or nothing at the end."""
        match = pattern.match(self.text, self.index)
        return match[0] if match else ""

    def accept(self, choices: Collection[str]) -> str | None:
        """The next word, spelled as in ``choices``, if it is one of them in any letter case."""
        word = self.peek()
        for spelling in (word.lower(), word.upper()):
            if spelling in choices:
                self.move_to(self.index + len(word))
                return spelling
        self.offered.append(choices)
        return None

    def has(self, keyword: str) -> bool:
        return self.accept((keyword,)) is not None

    def choice(self, choices: Collection[str], what: str) -> str:
        word = self.accept(choices)
        if word is None:
            raise self.unexpected(what)
        return word

    def member(self, kind: type[Member], what: str) -> Member:
        return kind(self.choice([member.value for member in kind], what))

    def choices(self, choices: Collection[str], what: str) -> tuple[str, ...]:
        """One or more, with commas between."""
        found = [self.choice(choices, what)]
        while self.has(","):
            found.append(self.choice(choices, what))
        return tuple(found)

    def end(self, what: str = "") -> None:
        if self.more():
            raise self.unexpected(what or "expected here")

    def unexpected(self, what: str) -> InputError:
        """The error for a next word that is missing, or is not ``what`` was needed."""
        valid = [word for choices in self.offered for word in choices if word not in ("@", ",")]
        listed = f"; use {', '.join(valid)}" if 0 < len(valid) <= 16 else ""
        if not self.more():
            return InputError(f"the line ends where {what} is needed{listed}")
        word = self.peek(_RUN)
        nearest = suggestion(word, valid) or suggestion(word.rstrip("+-.0123456789"), valid)
        return InputError(f"'{_clipped(word)}' is not {what}{nearest or listed}")

    def string(self, what: str) -> str:
        """The next run of characters, or the next quoted text."""
        run = self._take(_RUN, what)
        if not run.startswith('"'):
            return run
        if not _QUOTED.fullmatch(run):
            raise InputError(f"the quotes in {_clipped(run)} do not close at the end of a word")
        return unquote(run)

    def name(self, kind: NameKind, crowd: bool = False) -> str:
        """An id, trader or symbol; with ``crowd``, also one of the simulated or recorded market's."""
        self.wanted = kind
        as_typed = kind != "symbol" or self.peek().startswith('"')
        name = self.string(_NAMES[kind])
        return checked_name(name if as_typed else name.upper(), kind, crowd)

    def place(self) -> str:
        """The symbol of a closing ``in SYMBOL``, or else the current one."""
        return self.name("symbol") if self.has("in") else self.symbol

    def path(self) -> Path:
        name = self.string("a file's name")
        if not name or "\0" in name:
            raise InputError(f"'{name}' is not a file's name")
        return Path(self.file).parent / (os.path.expanduser(name) if name.startswith("~/") else name)

    def rest(self) -> str:
        """Free text, up to any comment."""
        match = _REST.fullmatch(self.text, self.index)
        assert match
        self.move_to(len(self.text))
        return unquote(match[1]) if match[1] else re.sub(r"\s", " ", match[2]).rstrip()

    def count(self, what: str = "a number of shares") -> int:
        word = self.peek(_FIGURE)
        if not _COUNT.fullmatch(word):
            raise self.unexpected(what)
        self.move_to(self.index + len(word))
        return int(word.replace(",", ""))

    def integer(self, what: str, low: int, high: int) -> int:
        word = self._take(_FIGURE, what).translate(_MINUS)
        if not (re.fullmatch(r"[+-]?[0-9]{1,30}", word) and low <= int(word) <= high):
            raise InputError(f"'{_clipped(word)}' is not {what}, a whole number from {low:,} to {high:,}")
        return int(word)

    def amount(self, what: str = "an amount in dollars") -> int:
        """Dollars, with or without a sign."""
        return self._convert(lambda word: price(word.replace("$", "", 1).removesuffix("%")), what)

    def price(self, what: str = "a price", sign: int = 0) -> int:
        """Dollars, or a distance from the quote such as ``bid+0.01``. It may have an @ in front."""
        if self.peek() == "@":
            self.move_to(self.index + 1)
        word = self.peek(_FIGURE)
        self.offered.append(ANCHORS)
        relative = _RELATIVE.fullmatch(word.lower().translate(_MINUS))
        if relative and relative[1] in ANCHORS:
            return self._relative_price(relative[1], sign)
        if relative:
            raise self.unexpected(what)
        amount = self.amount(what)
        if amount < 0:
            raise InputError(f"'{word}' is not {what}: it is below zero")
        return amount

    def lot(self, sign: int = 0) -> tuple[int, int]:
        """Shares and a price, as in ``500@10.00``."""
        qty = self.count("shares at a price, such as 500@10.00")
        self.choice(("@",), "an @ and a price, as in 500@10.00,")
        return qty, self.price(sign=sign)

    def time(self) -> int:
        return self._convert(time_of_day, "a time of day, such as 09:30,")

    def duration(self) -> int:
        return self._convert(duration, "a length of time, such as 4ms,")

    def _relative_price(self, anchor: str, sign: int) -> int:
        word = self.peek(_FIGURE)
        offset = self._convert(lambda word: price(word[len(anchor) :] or "0"), "a price")
        self.relative = True
        if self._anchors is None:
            return DOLLAR  # stands in until the statement is played
        amount = self._anchors(anchor, sign) + offset
        if amount <= 0:
            raise InputError(f"'{word}' comes to no price above zero")
        return amount

    def _take(self, pattern: re.Pattern[str], what: str) -> str:
        word = self.peek(pattern)
        if not word:
            raise self.unexpected(what)
        self.move_to(self.index + len(word))
        return word

    def _convert(self, convert: Callable[[str], int], what: str) -> int:
        word = self._take(_FIGURE, what)
        try:
            return convert(_clipped(word).translate(_MINUS))
        except ValueError as error:
            raise InputError(str(error)) from error


def checked_name(name: str, kind: NameKind, crowd: bool = False) -> str:
    if not 0 < len(name) <= MAX_NAME:
        raise InputError(f"{_NAMES[kind]} has 1 to {MAX_NAME} characters, not {len(name):,}")
    if name.startswith(CROWD) and not crowd:
        raise InputError(f"'{name}' begins with {CROWD}, which marks the simulated and the recorded market")
    return name


def _clipped(word: str) -> str:
    return word if len(word) <= 60 else f"{word[:57]}..."
