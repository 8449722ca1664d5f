"""Prices and money as whole millionths of a dollar, so that all arithmetic is exact."""

import re

DOLLAR = 1_000_000
CENT = 10_000
SUB_PENNY = 100
"""The increment under $1: $0.0001."""
MAX_PRICE = 1_000_000 * DOLLAR
NEVER = 100 * MAX_PRICE
"""Beyond every price. Negative, it stands for a missing price among signed ones."""
ROUND_LOT = 100
"""Unless a symbol is given its own."""
MAX_SHARES = 999_999

_DECIMAL = re.compile(r"([+-]?)([0-9]{0,12})(?:\.([0-9]*))?")


def price(text: str) -> int:
    """Read dollars, such as ``"10.01"`` or ``"-0.0020"``. Raises ValueError, naming the cause."""
    match = _DECIMAL.fullmatch(text.strip())
    if not match or not (match[2] or match[3]):
        raise ValueError(f"'{text}' is not an amount in dollars, such as 10.01")
    decimals = (match[3] or "").rstrip("0")
    if len(decimals) > 6:
        raise ValueError(f"'{text}' has more than six decimal places")
    amount = int(match[2] or 0) * DOLLAR + int(decimals.ljust(6, "0"))
    return -amount if match[1] == "-" else amount


def format_price(amount: int) -> str:
    """Dollars with as many decimals as it takes: two at least, and four for a finer price under $1."""
    dollars, millionths = divmod(abs(amount), DOLLAR)
    decimals = f"{millionths:06d}".rstrip("0")
    places = 4 if not dollars and len(decimals) > 2 else 2
    return f"{'-' if amount < 0 else ''}{dollars}.{decimals.ljust(places, '0')}"


def tick_at(amount: int, tick: int = CENT) -> int:
    """The increment that applies at a price; ``tick`` is the symbol's increment from $1 up."""
    return tick if amount >= DOLLAR else SUB_PENNY


def step(amount: int, direction: int, tick: int = CENT) -> int:
    """The next valid price above (``direction`` 1) or below (-1) any amount."""
    return snap(amount + direction, direction, tick)


def snap(amount: int, direction: int, tick: int = CENT) -> int:
    """The amount if it is a valid price, or else the next one above (1) or below (-1)."""
    size = tick_at(amount, tick)
    return amount + -amount % size if direction > 0 else amount - amount % size


def reaches(sign: int, own: int, other: int) -> bool:
    """Whether a buy (``sign`` 1) or sell (-1) at ``own`` is at least as aggressive as ``other``."""
    return sign * (own - other) >= 0


def tighter(sign: int, own: int, bound: int | None) -> int:
    """The less aggressive of a price and a bound, where there is one."""
    return own if bound is None or sign * (own - bound) <= 0 else bound
