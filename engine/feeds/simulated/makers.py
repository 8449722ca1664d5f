"""The crowd's market makers: they keep our book filled around the fair value, and watch people's orders."""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Self

from ladderlab.engine.feeds.simulated.turn import MAKER, SIGNS, TAKER, Turn
from ladderlab.engine.model.prices import ROUND_LOT, SUB_PENNY, reaches
from ladderlab.engine.model.terms import Peg, Terms

LEVELS = 15
"""The prices quoted on each side."""
MAX_AT_A_PRICE = 3
MAX_PASSING = 8
"""The most short-lived orders at a time: hidden, pegged, or placed beside a person's."""

_BOOK_ONLY = Terms(book_only=True)
_POST_ONLY = Terms(post_only=True)
_UNSEEN = (
    Terms(book_only=True, hidden=True),
    Terms(peg=Peg.MID),
    Terms(peg=Peg.MDO),
    Terms(peg=Peg.PRIMARY, hidden=True),
)
_OFF_THE_BEST = 0.6  # the share of the time that they stand a tick behind the away venues
_HURRY = 2  # levels near the front are refilled one turn at a time; deeper ones at once


@dataclass
class Makers:
    quotes: dict[str, tuple[int, int]] = field(default_factory=dict)
    """Each displayed order's sign and price."""
    passing: dict[str, int] = field(default_factory=dict)
    """When each short-lived order will be cancelled."""
    lag: dict[int, tuple[int, int]] = field(default_factory=lambda: dict.fromkeys(SIGNS, (0, 0)))
    """For each side, how many ticks they stand behind the crowd's best price, and until when."""
    next_answer: int = 0

    def copy(self) -> Self:
        return replace(self, quotes=dict(self.quotes), passing=dict(self.passing), lag=dict(self.lag))

    def fade(self, turn: Turn, sign: int, ticks: float) -> None:
        """Stand back for a while on the side that has been swept."""
        self.lag[sign] = 1 + min(4, int(ticks)), turn.within(5, 9)

    def withdraw(self, turn: Turn) -> None:
        for id in (*self.quotes, *self.passing):
            turn.cancel(id)
        self.quotes.clear()
        self.passing.clear()

    def retreat(self, turn: Turn) -> None:
        """Pull the orders that the price has reached or left far behind, and those whose time is up."""
        for sign, (_, until) in self.lag.items():
            if until <= turn.now:
                self.lag[sign] = int(turn.dice.chance(_OFF_THE_BEST)), turn.within(8, 24)
        front = {sign: self._front(turn, sign) for sign in SIGNS}
        back = {sign: turn.behind(sign, front[sign], _span(turn) + 4) for sign in SIGNS}
        knows = turn.exchange.knows
        for id, (sign, price) in list(self.quotes.items()):
            if not (sign * back[sign] <= sign * price <= sign * front[sign] and knows(id)):
                del self.quotes[id]
                turn.cancel(id)
        for id in [id for id, until in self.passing.items() if until <= turn.now]:
            del self.passing[id]
            turn.cancel(id)

    def refill(self, turn: Turn, at_once: bool) -> None:
        """Quote the prices that have no order."""
        quoted = set(self.quotes.values())
        for sign in SIGNS:
            for level, price in enumerate(self._ladder(turn, sign)):
                if (sign, price) not in quoted and (at_once or level >= _HURRY or turn.dice.chance(0.3)):
                    self._quote(turn, sign, price)

    def act(self, turn: Turn) -> None:
        """One maker adds an order or takes one away, most often near the front."""
        dice, sign = turn.dice, turn.dice.sign()
        if dice.chance(0.08):
            limit = turn.inside(-sign) if dice.chance(0.5) else turn.inside(sign)
            self._pass_by(
                turn, sign, turn.short_of(sign, limit, turn.state.nbbo.price(-sign)), dice.pick(_UNSEEN)
            )
        elif ladder := self._ladder(turn, sign):
            price = ladder[dice.mostly_low(len(ladder))]
            there = [id for id, quote in self.quotes.items() if quote == (sign, price)]
            if len(there) < 2 or (len(there) < MAX_AT_A_PRICE and dice.chance(0.4)):
                self._quote(turn, sign, price)
            else:
                turn.cancel(dice.pick(there))

    def answer(self, turn: Turn) -> None:
        """Join a person who is at our best price, or step ahead if there is room and it is worth it."""
        if turn.now < self.next_answer:
            return
        sign = turn.dice.sign()
        price, shown = turn.people_at_best(sign)
        if price is None or not shown or sign * (price - turn.value.fair) > 0:
            return
        self.next_answer = turn.within(4, 10)
        ahead = turn.behind(-sign, price, 1)
        room = turn.short_of(sign, ahead, turn.state.nbbo.price(-sign)) == ahead
        eager = turn.dice.chance(0.7 if shown > 3 * turn.preset.lots * ROUND_LOT else 0.25)
        better = room and eager and sign * (ahead - turn.value.fair) < 0
        self._pass_by(turn, sign, ahead if better else price, _POST_ONLY)

    def _front(self, turn: Turn, sign: int) -> int:
        return turn.behind(sign, turn.inside(sign), self.lag[sign][0])

    def _ladder(self, turn: Turn, sign: int) -> list[int]:
        """The prices to quote, best first. None of them locks the market."""
        contra, gaps = turn.state.nbbo.price(-sign), turn.preset.gaps
        price, prices = self._front(turn, sign), []
        for _ in range(_span(turn)):
            if (contra is None or not reaches(sign, price, contra)) and not (gaps and _scatter(price) < gaps):
                prices.append(price)
            if price == SUB_PENNY:
                break
            price = turn.behind(sign, price, 1)
        return prices

    def _quote(self, turn: Turn, sign: int, price: int) -> None:
        qty, terms = turn.size(), _POST_ONLY if turn.dice.chance(0.6) else _BOOK_ONLY
        if turn.dice.chance(0.1):
            qty, terms = 4 * qty, _reserve(qty)
        if id := turn.enter(MAKER, sign, qty, price, terms, _BOOK_ONLY):
            self.quotes[id] = sign, price

    def _pass_by(self, turn: Turn, sign: int, price: int, terms: Terms) -> None:
        if len(self.passing) < MAX_PASSING and (id := turn.enter(MAKER, sign, turn.size(), price, terms)):
            self.passing[id] = turn.within(5, 20)


def clear_crowd(turn: Turn) -> None:
    """Cancel what an earlier simulated market has left on the book."""
    view = turn.view
    entries = [
        entry for sign in SIGNS for level in view.depth(sign) for entry in view.queue(sign, level.price)
    ]
    owners = {entry.id: entry.trader for entry in entries} | {
        order.id: order.trader for order in view.unseen()
    }
    for id, trader in owners.items():
        if trader in (MAKER, TAKER):
            turn.cancel(id)


def _span(turn: Turn) -> int:
    return int(LEVELS / (1 - turn.preset.gaps))


def _scatter(price: int) -> float:
    """A fixed number from 0 to 1 for each price, spread evenly, so that gaps stay where they are."""
    return price * 0.0000618034 % 1


@lru_cache(64)
def _reserve(floor: int) -> Terms:
    return Terms(book_only=True, floor=floor)
