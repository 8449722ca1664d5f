"""Plays a session against the wall clock, a slice at a time, so that a screen stays alive.

It only decides how far to go in each tick. What happens on the way is the same at any speed.
"""

import math
from collections.abc import Callable
from time import perf_counter

from ladderlab.engine.desk.history import Place
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import MILLISECOND, SECOND
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.script.reader import parse_script

MAX = math.inf
SPEEDS = (0.001, 0.01, 0.1, 0.25, 0.5, 1.0, 2.0, 5.0, 10.0, 30.0, 100.0, 1000.0, MAX)

STATEMENT_SECONDS = 0.9
"""How long a script's statement stays on show at normal speed."""
READING_SPEED = 18
"""Characters of narration a second."""
LONGEST_LULL = 1.5
"""Seconds that a script may keep a person waiting with nothing to watch, before the clock jumps."""

_SLICE = 4
"""Records played between looks at the wall clock. A simulated market's can take a millisecond each."""
_FIRST_SLICE = 64
_QUIET_STEPS = 64
_BOOKMARK_SECONDS = 5.0


class Player:
    def __init__(self, session: Session, speed: float = 1.0) -> None:
        self.session = session
        self.speed = speed
        """Market seconds to a wall second, or `MAX`."""
        self.playing = False
        self.dwell = True
        """Whether a script is paced for reading: held at each statement, and hurried through its lulls."""
        self._journey: Callable[[], bool] | None = None
        self._span: tuple[int, int] | None = None
        self._hold = 0.0
        self._lull = 0.0
        self._unmarked = 0.0

    @property
    def busy(self) -> bool:
        """Whether it is on its way somewhere. `pause` abandons the journey."""
        return self._journey is not None or not self.session.settled

    @property
    def travelling(self) -> bool:
        """Whether a seek or a jump is under way."""
        return self._journey is not None

    @property
    def fraction(self) -> float | None:
        """How much of a journey is behind it, from 0 to 1. None with no journey, or no known end to it."""
        if not (self._journey and self._span):
            return None
        begin, end = self._span
        return min(max((self.session.time - begin) / max(end - begin, 1), 0.0), 1.0)

    @property
    def speed_label(self) -> str:
        return "max" if self.speed == MAX else f"{self.speed:g}x"

    def play(self) -> None:
        self.playing = True
        self._hold = 0.0

    def pause(self) -> None:
        self.playing = False
        self._journey = None
        self.session.bookmark()

    def toggle(self) -> None:
        if self.playing or self._journey:
            self.pause()
        else:
            self.play()

    def faster(self) -> None:
        self.speed = next((speed for speed in SPEEDS if speed > self.speed), MAX)

    def slower(self) -> None:
        self.speed = next((speed for speed in reversed(SPEEDS) if speed < self.speed), SPEEDS[0])

    def step(self) -> bool:
        """Pause, and go on to the next thing that shows in the log. False when there is none."""
        self.pause()
        session = self.session
        serial, moved = session.log.serial, False
        for _ in range(_QUIET_STEPS):
            if session.log.serial != serial or not session.step():
                break
            moved = True
            if session.next_act() is None:
                break
        return moved

    def back(self) -> bool:
        """Pause, and take back the last thing that shows in the log. False at the beginning."""
        self.pause()
        session = self.session
        serial, moved = session.log.serial, False
        for _ in range(_QUIET_STEPS):
            if session.log.serial != serial or not session.back():
                break
            moved = True
        return moved

    def seek(self, time: int) -> None:
        self._set_out(lambda limit: self.session.seek(time, limit), time)

    def go_to(self, place: Place) -> None:
        self.pause()
        self._set_out(lambda limit: self.session.go_to(place, limit), place.time)

    def next_mine(self) -> None:
        self.pause()
        self._set_out(lambda limit: self.session.next_mine(limit) is not None)

    def switch_branch(self, number: int) -> None:
        self.pause()
        self._set_out(lambda limit: self.session.switch_branch(number, limit))
        self._span = (self.session.time, self.session.end)

    def execute(self, line: str) -> list[Event]:
        """As `Session.execute`, but an ``at`` or ``wait`` is a journey and an include starts to play."""
        statements = parse_script(line, "")
        if len(statements) > 1 or any(statement.file for statement in statements):
            self.check_arrived()
            self.session.load(statements)
            self.play()
            return []
        target = self.session.clock_target(statements[0].action) if statements else None
        if target is None:
            self.check_arrived()
            return self.session.execute(line)
        self.seek(target)
        return []

    def check_arrived(self) -> None:
        """Raises InputError during a journey: an action would land at a chance moment, and begin a branch."""
        if self.travelling:
            raise InputError(
                "Nothing is sent while the clock is on its way. Try again when Seeking has gone."
            )

    def tick(self, elapsed: float, budget: float = 0.02) -> None:
        """Play what is due after ``elapsed`` wall seconds, in about ``budget`` seconds at most.

        What does not fit is not owed: a market too fast for the machine just plays more slowly.
        """
        deadline = perf_counter() + budget
        session = self.session
        if journey := self._journey:
            if _within(deadline, journey):
                self._journey = None
        elif self.playing:
            self._play(elapsed, deadline)
        else:
            _within(deadline, lambda: session.settle(_SLICE))
        self._unmarked += elapsed
        if self._unmarked >= _BOOKMARK_SECONDS:
            self._unmarked = 0.0
            session.bookmark()

    def _set_out(self, journey: Callable[[int], bool], end: int | None = None) -> None:
        """The first slice is played at once, so a short journey is over when the caller goes on."""
        self._journey = None
        self._journey = None if journey(_FIRST_SLICE) else lambda: journey(_SLICE)
        self._span = None if end is None else (self.session.time, end)

    def _play(self, elapsed: float, deadline: float) -> None:
        self._hold -= elapsed
        if self._hold > 0:
            return
        session = self.session
        had_more, problems, serial = self._has_more(), session.log.problems.count, session.log.serial
        if self.speed != MAX:
            target = self._target(elapsed)
            _within(deadline, lambda: self._play_slice(target))
            over = session.time == session.horizon
        elif had_more:
            _within(deadline, lambda: self._rush_slice() or session.log.problems.count > problems)
            over = False
        else:
            over = not session.step()
        self._lull = self._lull + elapsed if session.log.serial == serial else 0.0
        if over or session.log.problems.count > problems or (had_more and not self._has_more()):
            self.pause()

    def _has_more(self) -> bool:
        session = self.session
        return session.in_past or session.next_act() is not None or session.next_record() is not None

    def _target(self, elapsed: float) -> int:
        session = self.session
        target = session.time + round(elapsed * self.speed * SECOND)
        if target - session.time >= 10 * MILLISECOND:  # so that a person's orders get times that can be read
            target = round(target / MILLISECOND) * MILLISECOND
        waiting = session.next_act() is not None and session.next_record() is None
        if waiting and self.dwell and self.speed >= 1 and self._lull >= LONGEST_LULL:
            return max(target, session.next_moment() or target)
        return target

    def _rush_slice(self) -> bool:
        """True when nothing is left. Acts go one at a time, so that a problem stops the player at once."""
        session = self.session
        if session.next_act() is None:
            return session.play_on(_SLICE)
        session.play_act(_SLICE)
        return False

    def _play_slice(self, target: int) -> bool:
        """True when this tick has gone far enough."""
        session = self.session
        due = session.next_act()
        if due is None or due > target:
            return session.advance(target, _SLICE)
        serial = session.log.serial
        if not session.play_act(_SLICE):
            return False
        # Acts at one time would flash by, so each is held; those at different times keep their own pace.
        events = [entry.event for entry in session.log.since(serial) if entry.acts == session.place.acts]
        if events and self.dwell and (session.upcoming or session.next_act() == session.time):
            narration = sum(len(event.text) for event in events if event.kind is Kind.NOTE)
            self._hold = (STATEMENT_SECONDS + narration / READING_SPEED) / max(self.speed, 1)
        return self._hold > 0 or not self._has_more()


def _within(deadline: float, work: Callable[[], bool]) -> bool:
    """Repeat the work, once at least, until it says that it is done or the time is up."""
    while not work():
        if perf_counter() >= deadline:
            return False
    return True
