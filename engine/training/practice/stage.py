"""Sets out a drill's situation: each step as a script line and in plain words, on either side of the book.

A situation is written once, for a buyer. Prices are ticks up from the bid, and for a seller the stage
reflects them. Each `vary` is a fork: taking another way at one of them gives a near miss to offer as a
wrong answer.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from ladderlab.engine.feeds.simulated.dice import Dice
from ladderlab.engine.model.prices import CENT, DOLLAR, ROUND_LOT, format_price
from ladderlab.engine.rulebooks.books import DEFAULT_RULEBOOK

Option = TypeVar("Option")

_TRADERS = {"B": "Bob", "C": "Cy", "X": "Xena", "Y": "Yuri"}
"""Whose each order is, but for the learner's A."""
_NAMES = {
    "ioc": "IOC",
    "fok": "FOK",
    "rho": "RHO",
    "iso": "ISO",
    "nds": "Non-Displayed Swap",
    "hidden": "hidden",
    "slide": "Display-Price Sliding",
    "slide-multiple": "multiple Sliding",
    "slide-lock-only": "lock-only Sliding",
    "adjust": "Price Adjust",
    "adjust-multiple": "multiple Price Adjust",
    "peg primary": "Primary Peg",
    "peg market": "Market Peg",
    "peg mid": "midpoint peg",
    "peg mid-alt": "midpoint peg, alternative price",
    "peg mdo": "MDO",
    "peg supplemental": "Supplemental Peg",
    "stp cn": "STP Cancel Newest",
    "stp co": "STP Cancel Oldest",
    "stp dc": "STP Decrement",
    "stp cb": "STP Cancel Both",
    "stp cs": "STP Cancel Smallest",
}
_WITH_FIGURE = {
    "floor": "Max Floor {}",
    "offset": "offset {}",
    "discretion": "discretion to {}",
    "min": "minimum {}",
    "min-each": "minimum {} from each order",
    "stop": "stop {}",
    "route": "route {}",
}


def instruction_name(instruction: str) -> str:
    word, _, figure = instruction.partition(" ")
    if word in _WITH_FIGURE:
        return _WITH_FIGURE[word].format(figure)
    return _NAMES.get(instruction) or instruction.replace("-", " ").title()


class Step(NamedTuple):
    """Either part may be empty."""

    line: str
    words: str


class Fork(NamedTuple):
    """A way that a situation could have gone."""

    number: int
    way: int
    condition: str
    """Ends the sentence "That is what happens ..."."""


class Stage:
    def __init__(self, seed: str, detour: Fork | None = None) -> None:
        """With a ``detour`` it goes that way at one fork, and is otherwise the same."""
        self._seed, self._detour = seed, detour
        self._dice = Dice(seed)
        self._forks = 0
        self.sign = self._dice.sign()
        self._bid = 10 * DOLLAR + CENT * self._dice.below(4_000)
        self.rulebook = DEFAULT_RULEBOOK
        self.earlier: list[Step] = []
        self.next: list[Step] = []
        self.untaken: list[Fork] = []
        self._steps = self.earlier

    # Choices

    def pick(self, *options: Option) -> Option:
        """A detail that the answer does not turn on."""
        return self._dice.pick(options)

    def lots(self, low: int, high: int) -> int:
        return ROUND_LOT * (low + self._dice.below(high - low + 1))

    def vary(self, options: Mapping[Option, str], unasked: Mapping[Option, str] | None = None) -> Option:
        """One of the options, each with its condition. The ``unasked`` only ever supply wrong answers."""
        ways = {**options, **(unasked or {})}
        return self._fork(list(ways), len(options), lambda way, _: ways[way])

    def instruction(self, id: str, *options: str, unasked: Sequence[str] = ()) -> str:
        def condition(way: str, taken: str) -> str:
            marks = " and ".join(map(instruction_name, (way or taken).split(", ")))
            return (
                f"if {id} is marked {marks}{' instead' * bool(taken)}"
                if way
                else f"if {id} is not marked {marks}"
            )

        return self._fork([*options, *unasked], len(options), condition)

    def _fork(self, ways: Sequence[Option], asked: int, condition: Callable[[Option, Option], str]) -> Option:
        number, self._forks = self._forks, self._forks + 1
        taken = Dice(f"{self._seed} {number}").below(asked)
        if self._detour and self._detour.number == number:
            taken = self._detour.way
        self.untaken += [
            Fork(number, index, condition(way, ways[taken]))
            for index, way in enumerate(ways)
            if index != taken
        ]
        return ways[taken]

    def limit(self, id: str, *ticks: int) -> int:
        return self.vary({each: f"if {id}'s limit is {self.at(each)}" for each in ticks})

    def under(self, *rulebooks: str, unasked: Sequence[str] = ()) -> None:
        self.rulebook = self.vary(
            *({name: f"under {name}" for name in names} for names in (rulebooks, unasked))
        )

    # Prices

    def price(self, ticks: int) -> int:
        return self._bid + self.sign * ticks * CENT

    def at(self, ticks: int) -> str:
        return format_price(self.price(ticks))

    def offset(self, ticks: int) -> str:
        return f"offset {'+' if self.sign * ticks > 0 else '-'}{format_price(abs(ticks) * CENT)}"

    # Steps

    def now(self) -> None:
        """What follows is played only once the question has been answered."""
        self._steps = self.next

    def do(self, line: str, words: str) -> None:
        self._steps.append(Step(line, words))

    def quote(self, bid: int, ask: int, venue: str = "NYSE", size: int = 0) -> None:
        """A ``size`` is mentioned only if it is given."""
        low, high = (self.at(ticks) for ticks in (bid, ask)[:: self.sign])
        shares = size or 5 * ROUND_LOT
        verb = (
            "moves to" if any(step.line.startswith(f"quote {venue}") for step in self.earlier) else "quotes"
        )
        each = f" for {size}" if size else ""
        self.do(f"quote {venue} {shares}@{low} {shares}@{high}", f"{venue} {verb} {low} × {high}{each}")

    def bands(self, ticks: int) -> None:
        """Put the band that holds the buyer back at a price."""
        low, high = (self.at(each) for each in (ticks - 100, ticks)[:: self.sign])
        self.do(f"bands {low} {high}", f"the price bands are {low} to {high}")

    def buy(self, id: str, qty: int, ticks: int | None, *instructions: str) -> None:
        self.order("buy" if self.sign > 0 else "sell", id, qty, ticks, *instructions)

    def sell(self, id: str, qty: int, ticks: int | None, *instructions: str) -> None:
        self.order("sell" if self.sign > 0 else "buy", id, qty, ticks, *instructions)

    def order(self, side: str, id: str, qty: int, ticks: int | None, *instructions: str) -> None:
        """An instruction may be several, with commas between, or empty."""
        each = [part for instruction in instructions for part in instruction.split(", ") if part]
        shares = f"{qty:,}{'' if side in ('buy', 'sell') else ' ' + side.replace('-', ' ')}"
        if ticks is None:
            limit, words = "market", f"{id} {'buys' if side == 'buy' else 'sells'} {shares} at market"
        else:
            limit = f"@{self.at(ticks)}"
            words = f"{id} {'bids for' if side == 'buy' else 'offers'} {shares} at {self.at(ticks)}"
        named = f" ({', '.join(map(instruction_name, each))})" if each else ""
        owner = "me" if id == "A" or any(part.startswith("stp") for part in each) else _TRADERS[id]
        self.do(" ".join((f"{id}: {side} {qty} {limit}", *each, "by", owner)), words + named)
