"""Reads the numbers and names in a table's cells, however a spreadsheet has spelled them.

Every function raises ValueError, naming the value and the cause.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import lru_cache

from ladderlab.engine.model.prices import DOLLAR, MAX_PRICE

MAX_SIZE = 4_294_967_295
MAX_SYMBOL = 16
PER_TEN_THOUSANDTH = DOLLAR // 10_000
"""For the feeds that give dollars times 10,000."""

_GROUPING = " \xa0\u202f'"
_SPELLINGS = {
    mark: re.compile(
        rf"[+-]?(?:[0-9]{{1,30}}|[1-9][0-9]{{0,2}}(?:[{other}{_GROUPING}][0-9]{{3}}){{1,9}}|(?=[{mark}][0-9]))"
        rf"(?:[{mark}][0-9]{{0,30}})?(?:[eE][+-]?[0-9]{{1,2}})?"
    )
    for mark, other in (".,", ",.")
}
_SYMBOL = re.compile(rf"[A-Z0-9][A-Z0-9.+=^#*$/-]{{0,{MAX_SYMBOL - 1}}}(?<!\.)")
_PREFERRED = re.compile(r"([A-Z]+)p([A-Z])")  # the tape's BCpC is not BCPC
_BLANK = frozenset(("", "NA", "N/A", "NAN", "NULL", "NONE", "<NA>"))  # as R, pandas and SQL write it
_REMEMBERED = 8192

SideReader = Callable[[str, str], tuple[int | None, int]]


def shown(cell: str) -> str:
    """The cell as an error message quotes it."""
    text = cell.strip()
    return f"'{text[:40]}...'" if len(text) > 40 else f"'{text}'" if text else "(empty)"


def is_blank(cell: str) -> bool:
    return cell.strip().upper() in _BLANK


def _meanings(cell: str) -> dict[str, Decimal]:
    """The cell's value under each decimal mark that can read it."""
    text = cell.strip().replace("\u2212", "-").removeprefix("$")
    return {
        mark: Decimal(re.sub(rf"[^0-9eE+{mark}-]", "", text).replace(",", "."))
        for mark, spelling in _SPELLINGS.items()
        if spelling.fullmatch(text)
    }


def is_number(cell: str) -> bool:
    return (cell.isascii() and cell.isdigit()) or bool(_meanings(cell))


def decimal_mark(cells: Iterable[str]) -> str:
    """The mark that most cells show themselves to use, or empty when they leave it open."""
    marks = (_meanings(cell) for cell in cells if "." in cell or "," in cell)
    votes = Counter(next(iter(meanings)) for meanings in marks if len(meanings) == 1)
    return max(votes, key=votes.__getitem__, default="")


class Figures:
    """The number readers of one file. ``what`` names the column in an error."""

    def __init__(self, mark: str) -> None:
        self._mark = mark

    def decimal(self, cell: str, what: str) -> Decimal:
        meanings = _meanings(cell)
        if not meanings:
            raise ValueError(f"{what} {shown(cell)} is not a number")
        if self._mark in meanings:
            return meanings[self._mark]
        values = set(meanings.values())
        if len(values) > 1:
            raise ValueError(
                f"{what} {shown(cell)} could have decimals or a thousands separator; "
                "save the file with commas between columns and plain numbers"
            )
        return values.pop()

    def whole(self, cell: str, what: str) -> int:
        if len(cell) < 30 and cell.isascii() and cell.isdigit():
            return int(cell)
        value = self.decimal(cell, what)
        if value != value.to_integral_value():
            raise ValueError(f"{what} {shown(cell)} is not a whole number")
        return int(value)

    def exact(self, cell: str, what: str) -> int:
        """A long whole number, such as an order id, that a spreadsheet must not have shortened."""
        value = self.whole(cell, what)
        if not cell.isdigit() and "e" in cell.lower() and value >= 10**11:
            raise ValueError(f"{what} {shown(cell)} has been rounded by a spreadsheet; use the original file")
        return value

    def sizes(self, what: str, lot: int = 1) -> Callable[[str], int]:
        """A reader of sizes given in lots of so many shares."""

        @lru_cache(_REMEMBERED)
        def size(cell: str) -> int:
            shares = self.whole(cell, what) * lot
            if not 0 <= shares <= MAX_SIZE:
                raise ValueError(f"{what} {shown(cell)} is not between 0 and {MAX_SIZE // lot:,}")
            return shares

        return size

    def prices(self, what: str, per_dollar: int = 1) -> Callable[[str], int]:
        """A reader of prices in dollars, or in whole parts of a dollar."""

        @lru_cache(_REMEMBERED)
        def price(cell: str) -> int:
            value = self.decimal(cell, what) if per_dollar == 1 else Decimal(self.whole(cell, what))
            amount = round(value * DOLLAR / per_dollar)  # drops the noise of a float, as in 158.38999999999
            if not 0 <= amount <= MAX_PRICE:
                raise ValueError(f"{what} {shown(cell)} is not a price from $0 to ${MAX_PRICE // DOLLAR:,}")
            return amount

        return price


@lru_cache(2 * _REMEMBERED)
def symbol(cell: str) -> str:
    """The symbol in capitals, with a point before any suffix, as in BRK.B."""
    name = cell.strip(" \0")
    name = f"{preferred[1]}.PR{preferred[2]}" if (preferred := _PREFERRED.fullmatch(name)) else name
    name = name.upper().replace(" ", ".")
    if not _SYMBOL.fullmatch(name):
        raise ValueError(
            f"the symbol {shown(cell)} is not up to {MAX_SYMBOL} letters and digits, as in BRK.B"
        )
    return name


def or_zero(read: Callable[[str], int]) -> Callable[[str], int]:
    """The same reader, for a column whose cells may be empty."""
    return lru_cache(_REMEMBERED)(lambda cell: 0 if is_blank(cell) else read(cell))


def side_reader(prices: Callable[[str], int], sizes: Callable[[str], int]) -> SideReader:
    """It takes a price and a size. If either is blank or zero, the side is empty."""

    @lru_cache(_REMEMBERED)
    def side(price: str, size: str) -> tuple[int | None, int]:
        amount, shares = 0 if is_blank(price) else prices(price), 0 if is_blank(size) else sizes(size)
        return (amount, shares) if amount and shares else (None, 0)

    return side


def ten_thousandths(price: int) -> int:
    """The price that a binary or fixed-width feed gives as dollars times 10,000."""
    if not 0 <= price * PER_TEN_THOUSANDTH <= MAX_PRICE:
        raise ValueError(f"a price is not between $0 and ${MAX_PRICE // DOLLAR:,}")
    return price * PER_TEN_THOUSANDTH


def positive(value: int, what: str) -> int:
    if value <= 0:
        raise ValueError(f"{what} is zero")
    return value
