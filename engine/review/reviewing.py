"""Plays a session again to see how P&L and the midpoint went, a slice at a time so that a screen lives."""

import math
from collections.abc import Iterable
from time import perf_counter

from ladderlab.engine.desk.history import Place
from ladderlab.engine.desk.session import Session
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.review.deals import Deal, dealings
from ladderlab.engine.review.review import HORIZONS, Path, Review

MOST_STEPS = 3_600
"""P&L is looked at each second, or in a session of over an hour at this many even steps."""
_RECORDS = 16


class Reviewing:
    """Up to the session's present, which it leaves alone. One playing serves every trader."""

    def __init__(self, session: Session, traders: Iterable[str]) -> None:
        entries, self._until = session.log.kept.played(), session.place
        self._dealings = {trader: dealings(entries, trader) for trader in traders}
        self._paths = {trader: Path() for trader in self._dealings}
        self._accounts = {
            key: session.position(*key).shares for key in session.accounts() if key[0] in self._paths
        }
        self._ordered = {
            trader: {id: session.order(id).qty for id in each.sent if session.knows(id)}
            for trader, each in self._dealings.items()
        }
        for trader, each in self._dealings.items():
            for deal in each.deals:
                self._accounts[trader, deal.symbol] -= deal.shares
        holding = any(session.position(*key).shares for key in self._accounts)
        self._times = self._moments(session.start, holding)
        self._done = 0
        self._replay = session.replay(Place(self._times[0], 0) if self._times else self._until)

    @property
    def fraction(self) -> float:
        return self._done / len(self._times) if self._times else 1.0

    def run(self, seconds: float = math.inf) -> bool:
        """Work for about that long. True when it is done."""
        deadline, replay = perf_counter() + seconds, self._replay
        while self._done < len(self._times):
            time = self._times[self._done]
            if replay.go_to(Place(time, self._until.acts), _RECORDS):
                self._look(time)
                self._done += 1
            if perf_counter() >= deadline:
                break
        return self._done == len(self._times)

    def review(self, trader: str) -> Review:
        """Finishes the work first."""
        self.run()
        path = self._paths[trader]
        given = [
            Deal(path.times[0], "", symbol, shares, next(iter(path.marks[symbol].values()), 0), 0, False)
            for (owner, symbol), shares in self._accounts.items()
            if owner == trader and shares
        ]
        return Review(trader, self._dealings[trader], self._ordered[trader], given, path)

    def _moments(self, start: int, holding: bool) -> list[int]:
        fills = {deal.time for each in self._dealings.values() for deal in each.deals}
        given = any(self._accounts.values())
        if not fills and not given:
            return []
        first, end = start if given else min(fills), self._until.time
        if not holding and fills:
            end = min(end, max(fills) + HORIZONS[-1])
        step = SECOND * math.ceil(max(1, end - first) / (MOST_STEPS * SECOND))
        later = (time + horizon for time in fills for horizon in HORIZONS)
        return sorted({*range(first, end, step), end, *fills, *(time for time in later if time <= end)})

    def _look(self, time: int) -> None:
        for trader, path in self._paths.items():
            path.times.append(time)
            path.total.append(self._replay.total(trader))
        for trader, symbol in self._accounts:
            path = self._paths[trader]
            path.nets[symbol][time] = self._replay.position(trader, symbol).net
            if mark := self._replay.mark(trader, symbol):
                path.marks[symbol][time] = mark
