"""The controls that forms are made of. Every value is held as the text a person would type."""

import re
from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

from ladderlab.engine.model import clock, prices


class Option(NamedTuple):
    value: str
    label: str
    help: str = ""


class Entry(NamedTuple):
    """A kind of typed value."""

    read: Callable[[str], int]
    """Raises ValueError, naming the cause."""
    write: Callable[[int], str]
    nudge: Callable[[int, int], int]
    """The next value up (1) or down (-1)."""


class Field(NamedTuple):
    """A choice among ``options``, a typed ``entry``, or with neither, free text."""

    key: str
    label: str
    help: str
    default: str = ""
    options: tuple[Option, ...] = ()
    entry: Entry | None = None
    blank: str = ""
    """What an empty value means, such as "none"; without it a value is required."""
    several: bool = False
    """On the ticket, whether it holds any number of its options, with commas between."""

    def option(self, value: str) -> Option:
        return next((option for option in self.options if option.value == value), Option(value, value))

    def others(self, value: str, direction: int) -> list[Option]:
        """The options that follow a value, or precede it, going round."""
        here = next((number for number, option in enumerate(self.options) if option.value == value), 0)
        count = len(self.options)
        return [self.options[(here + direction * distance) % count] for distance in range(1, max(2, count))]

    def stepped(self, text: str, direction: int, start: int) -> str:
        """The next number up (1) or down (-1), or ``start`` if the text holds none."""
        assert self.entry
        try:
            number = self.read(text)
        except ValueError:
            number = None
        return self.entry.write(start if number is None else self.entry.nudge(number, direction))

    def read(self, text: str) -> int | None:
        """The number typed, or None for a blank or for text. Raises ValueError, naming the field."""
        if not text.strip() and not self.options:
            if self.blank:
                return None
            raise ValueError(f"{self.label} is empty.")
        try:
            return self.entry.read(text) if self.entry else None
        except ValueError as error:
            raise ValueError(f"{self.label}: {error}.") from error


def named(values: Iterable[str]) -> tuple[Option, ...]:
    return tuple(Option(value, value) for value in values)


def switch(key: str, label: str, help: str, on: bool = False) -> Field:
    return Field(key, label, help, "yes" if on else "", (Option("", "No"), Option("yes", "Yes")))


def _read_shares(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}|[0-9]{1,3}(,[0-9]{3}){1,2}", text.strip()):
        raise ValueError(f"'{text}' is not a number of shares, such as 200")
    return int(text.replace(",", ""))


def _read_whole(text: str) -> int:
    if not re.fullmatch(r"-?[0-9]{1,19}", text.strip()):
        raise ValueError(f"'{text}' is not a whole number")
    return int(text)


def _read_price(text: str) -> int:
    amount = prices.price(text)
    if not 0 < amount <= prices.MAX_PRICE:
        raise ValueError(f"a price is above 0 and at most {prices.format_price(prices.MAX_PRICE)}")
    return amount


def _next_lot(shares: int, direction: int) -> int:
    lots = shares // prices.ROUND_LOT + 1 if direction > 0 else (shares - 1) // prices.ROUND_LOT
    return max(1, lots) * prices.ROUND_LOT


def _by(size: int, least: int | None = None) -> Callable[[int, int], int]:
    return lambda value, way: value + way * size if least is None else max(least, value + way * size)


def _signed(amount: int) -> str:
    return f"{'+' if amount > 0 else ''}{prices.format_price(amount)}"


def _write_time(time: int) -> str:
    return clock.format_time(time % clock.DAY, None if time % clock.SECOND else 0)


@cache
def price_entry(tick: int = prices.CENT) -> Entry:
    def nudge(amount: int, direction: int) -> int:
        return max(prices.SUB_PENNY, prices.step(amount, direction, tick))

    return Entry(_read_price, prices.format_price, nudge)


PRICE = price_entry()
SHARES = Entry(_read_shares, str, _next_lot)
WHOLE = Entry(_read_whole, str, _by(1))
AMOUNT = Entry(_read_price, prices.format_price, _by(10 * prices.DOLLAR, prices.DOLLAR))
OFFSET = Entry(prices.price, _signed, _by(prices.CENT))
FEE = Entry(prices.price, prices.format_price, _by(prices.SUB_PENNY))
PERCENT = Entry(prices.price, prices.format_price, _by(prices.DOLLAR // 2, 0))
TIME = Entry(clock.time_of_day, _write_time, _by(clock.MINUTE, 0))
DURATION = Entry(clock.duration, clock.format_duration, _by(clock.MILLISECOND, 0))
