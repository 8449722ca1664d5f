"""Snapshots spread evenly over what has been played, so that going back replays only a short stretch.

When there are too many, every second one goes and the spacing doubles. Their number, and so their
memory, has a ceiling however long the session runs.
"""

from bisect import bisect_right
from typing import NamedTuple

from ladderlab.engine.desk.history import Place
from ladderlab.engine.desk.log import WINDOW, Log, LogMark
from ladderlab.engine.desk.state import State

MAX_CHECKPOINTS = 192
MIN_CHECKPOINTS = 8
MAX_ORDERS_HELD = 1_000_000
"""Over all checkpoints. A session with a huge book keeps fewer of them, and goes back more slowly."""
FIRST_SPACING = 256


class Checkpoint(NamedTuple):
    state: State
    log: LogMark


class Checkpoints:
    def __init__(self, state: State, log: Log) -> None:
        self._log = log
        self._spacing = FIRST_SPACING
        self._taken = [Checkpoint(state.copy(), log.mark())]

    def __len__(self) -> int:
        return len(self._taken)

    @property
    def due(self) -> int:
        """The `State.work` at which the next is to be taken."""
        return self._taken[-1].state.work + self._spacing

    def take(self, state: State) -> None:
        self._taken.append(Checkpoint(state.copy(), self._log.mark()))
        room = max(MIN_CHECKPOINTS, min(MAX_CHECKPOINTS, MAX_ORDERS_HELD // (state.exchange.size + 1)))
        if len(self._taken) > room and len(self._taken) % 2:
            del self._taken[1::2]
            self._spacing *= 2

    def before(self, place: Place) -> Checkpoint:
        """The last one at or before a place."""
        return self._taken[self._count_to(place) - 1]

    def worked(self, work: int) -> Checkpoint:
        """The last one taken by that much `State.work`, or else the first."""
        return self._taken[max(bisect_right(self._taken, work, key=lambda taken: taken.state.work) - 1, 0)]

    def window_before(self, serial: int) -> Checkpoint:
        """The last one from which a replay fills the log's window by the time it has ``serial`` events."""
        count = bisect_right(self._taken, serial - WINDOW, key=lambda taken: taken.log.serial)
        return self._taken[max(count - 1, 0)]

    def drop_after(self, place: Place) -> None:
        """Forget those from a future that is no longer this branch's."""
        del self._taken[self._count_to(place) :]

    def _count_to(self, place: Place) -> int:
        return bisect_right(self._taken, place, key=lambda taken: taken.state.place)
