"""Plays a session again to see how P&L and the midpoint went, a slice at a time so that a screen lives.

It plays only the stretches in which a trader held shares, and the minute after each fill.
"""

import math
from bisect import bisect_right
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from time import perf_counter

from ladderlab.engine.desk.history import Branch, Place, Setup
from ladderlab.engine.desk.session import Session
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.review.deals import Dealings, dealings, round_trips
from ladderlab.engine.review.review import HORIZONS, Look, Review, Worth

MOST_STEPS = 3_600
"""P&L is looked at each second, or in a session of over an hour at about this many even steps."""
_RECORDS = 16
_WORTH_A_JUMP = 20 * SECOND


class Memory:
    """What one review of a session saw, so that the next need play only what is new."""

    def __init__(self) -> None:
        self._of: tuple[Setup, Branch] | None = None
        self._looks: dict[Place, dict[str, Look]] = {}

    def take_up(self, session: Session, wanted: Iterable[Place]) -> dict[Place, dict[str, Look]]:
        """The looks that still hold, by place and trader. It remembers those that are added to them."""
        setup, branch = session.history.setup, session.history.branch
        shared = branch.parting(self._of[1]) if self._of and self._of[0] == setup else Place(-1, 0)
        self._of = (setup, replace(branch, acts=branch.acts.copy()))
        self._looks = {at: self._looks[at] for at in wanted if at in self._looks and at <= shared}
        return self._looks


class Reviewing:
    """Up to the session's present, which it leaves alone. One playing serves every trader."""

    def __init__(self, session: Session, traders: Iterable[str], memory: Memory | None = None) -> None:
        entries, self._session = session.log.kept.played(), session
        self._dealings = {trader: dealings(entries, trader, session) for trader in traders}
        self._places = sorted({place for each in self._dealings.values() for place in _places(each, session)})
        self._looks = (memory or Memory()).take_up(session, self._places)
        self._left = deque(at for at in self._places if self._dealings.keys() - self._looks.get(at, {}))
        self._count = len(self._left)
        self._replay = session.replay(self._left[0]) if self._left else session

    @property
    def fraction(self) -> float:
        return 1 - len(self._left) / self._count if self._count else 1.0

    def run(self, seconds: float = math.inf) -> bool:
        """Work for about that long. True when it is done."""
        deadline, left = perf_counter() + seconds, self._left
        while left:
            if self._replay.go_to(left[0], _RECORDS):
                place = left.popleft()
                self._looks[place] = {trader: self._look(place, trader) for trader in self._dealings}
                if left and left[0].time - place.time > _WORTH_A_JUMP:
                    self._replay = max(self._replay, self._session.replay(left[0]), key=lambda it: it.place)
            if perf_counter() >= deadline:
                break
        return not left

    def review(self, trader: str) -> Review:
        """Finishes the work first."""
        self.run()
        looks = [self._looks[place][trader] for place in self._places]
        return Review(trader, _market(self._session), self._dealings[trader], looks)

    def _look(self, place: Place, trader: str) -> Look:
        replay = self._replay
        symbols = {
            symbol: Worth(replay.position(trader, symbol).net, replay.mark(trader, symbol))
            for owner, symbol in replay.accounts()
            if owner == trader
        }
        return Look(place, sum(worth.net for worth in symbols.values()), symbols)


def _market(session: Session) -> str:
    rulebook, seed, _ = session.history.setup
    if session.recording:
        return f"on the recording {', '.join(path.name for path in session.recording.paths)} under {rulebook}"
    return (
        f"on the simulated market '{session.market}', seed {seed}, " * bool(session.market)
        + f"under {rulebook}"
    )


def _places(dealings: Dealings, session: Session) -> Iterator[Place]:
    """Where to look: at each fill, at its horizons, and at even steps while shares are held."""
    deals, until = dealings.deals, session.place
    if not deals:
        return
    # Steps double, and keep to the clock, so that a longer session uses the looks of a shorter one.
    step = SECOND << (max(0, until.time - deals[0].time) // (MOST_STEPS * SECOND)).bit_length()
    times = {deal.time + horizon for deal in deals for horizon in HORIZONS}
    for trip in round_trips(deals):
        end = until.time if trip.closed is None else trip.closed
        times.update(range(trip.opened - trip.opened % step + step, end, step), [end])
    if until.time < max(times):
        times.add(until.time)
    acted = [act.time for act in session.history.branch.acts[: until.acts]]
    yield from (Place(time, bisect_right(acted, time)) for time in times if time <= until.time)
    yield from (deal.place for deal in deals)
