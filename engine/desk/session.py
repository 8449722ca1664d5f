"""A session: one exchange, with the markets and the script that play on it, its log and its accounts.

It reads no wall clock. A script's statements take no market time, so each is played before the clock
moves past it, however the session is driven.
"""

from collections.abc import Iterable
from pathlib import Path

from ladderlab.engine.desk.binding import bind
from ladderlab.engine.desk.blotter import Blotter
from ladderlab.engine.desk.drift import Drift, ScriptRecord
from ladderlab.engine.desk.history import Act, History, Load, Place, Problem, Setup, Skip, is_opening
from ladderlab.engine.desk.log import is_personal
from ladderlab.engine.desk.recordings import Recordings
from ladderlab.engine.desk.state import Witness
from ladderlab.engine.desk.timeline import SETTLE_LIMIT, Timeline
from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.market.hours import DEFAULT_START
from ladderlab.engine.model.clock import DAY, format_time
from ladderlab.engine.model.commands import Advance, Command, CommandError, Declare
from ladderlab.engine.model.events import Event
from ladderlab.engine.rulebooks.books import DEFAULT_RULEBOOK, RULEBOOKS
from ladderlab.engine.script.actions import At, Feed, Say, UseRulebook, Wait
from ladderlab.engine.script.expectations import Expectation
from ladderlab.engine.script.judging import judge
from ladderlab.engine.script.reader import parse_script
from ladderlab.engine.script.statements import Action, Statement, is_action, parse_command
from ladderlab.engine.script.writer import command_text, is_writable

LAST_MOMENT = DAY - 1


class Session(Blotter):
    def __init__(
        self,
        rulebook: str = DEFAULT_RULEBOOK,
        seed: int = 0,
        start: int | None = None,
        rewindable: bool = True,
    ) -> None:
        """With ``rewindable`` False it takes no checkpoints, and going back replays from the start."""
        if rulebook not in RULEBOOKS:
            raise InputError(f"'{rulebook}' is not a rulebook{suggestion(rulebook, RULEBOOKS)}")
        setup = Setup(rulebook, seed, DEFAULT_START if start is None else start)
        super().__init__(History(setup), Recordings(), rewindable)
        self.unsaved = False
        """Whether a person has acted since the session was opened or last saved as a script."""
        self.remarks: list[str] = []
        """Notices from whoever opened the session."""
        self.horizon = LAST_MOMENT
        """The clock is played no further than this. It is no part of history."""
        self.record: ScriptRecord | None = None
        """What the saved script that it plays recorded, for as long as nothing else is done."""
        self.drift: Drift | None = None
        """How the saved work that it came from differs from its record."""

    @classmethod
    def recall(cls, history: History, rewindable: bool = True) -> "Session":
        """The session that has this history, at its start. Raises InputError if a recording has gone."""
        session = cls(*history.setup, rewindable=rewindable)
        session.history = history
        try:
            for change in history.changes:
                if isinstance(change, Act) and isinstance(change.action, Feed):
                    session.recordings.open(change.action)
        except InputError:
            session.close()
            raise
        session.unsaved = True
        return session

    def twin(self, history: History, witness: Witness) -> "Session":
        """Another history, played before a witness. It borrows the recordings: do not close it."""
        twin = Session()
        Timeline.__init__(twin, history, self.recordings, witness=witness)
        return twin

    def replay(self, since: Place) -> "Session":
        """Another on this history, at or before a place, only to be played forward. Do not close it."""
        replay = Session(rewindable=False)
        Timeline.__init__(replay, self.history, self.recordings, rewindable=False)
        start = self._checkpoints.before(max(since, Place(self.start, 0)))
        replay.log.take_up(self.log, start.log)
        replay._state = start.state.copy(replay.log)
        return replay

    def close(self) -> str | None:
        """Mark the journal as finished, and let go of any recording's files.

        Returns what to tell the person if some of the work could not be written.
        """
        lost = self.journal.close() if self.journal else None
        self.recordings.close()
        return lost

    def notices(self) -> list[str]:
        """What a person should know about the recording and the journal."""
        recording = self.recording.notices() if self.recording else []
        trouble = [self.journal.trouble] if self.journal and self.journal.trouble else []
        return [*self.remarks, *self.recordings.notices, *recording, *trouble]

    def note_drift(self, drift: Drift) -> None:
        self.drift = drift
        self.remarks.append(drift.text)

    # Acting

    def send(self, command: Command) -> list[Event]:
        """A person's action, journalled before this returns. Raises InputError, with nothing changed."""
        # Only what reads back from its script line can be journalled and saved.
        checked = command if isinstance(command, Advance) else parse_command(command_text(command))
        if checked != command:
            raise InputError(f"a script cannot hold {command!r}")
        return self.perform(At(command.time) if isinstance(command, Advance) else command)

    def execute(self, line: str) -> list[Event]:
        """A typed statement, as `send`. An include, or several lines, are played through as a script."""
        statements = parse_script(line, "")
        if len(statements) == 1 and not statements[0].file:
            self.settle()
            return self.perform(bind(statements[0], self.symbol, self))
        serial = self.log.serial
        self.load(statements)
        while self._state.queue.done < len(statements) and self.next_act() is not None:
            self.play_act()
        return [entry.event for entry in self.log.since(serial)]

    def perform(self, action: Action) -> list[Event]:
        """As `execute`, for a statement that has been read already."""
        self.settle()
        target = self.clock_target(action)
        if target is not None:
            serial = self.log.serial
            self.advance(target)
            self.bookmark()
            return [entry.event for entry in self.log.since(serial)]
        if isinstance(action, Declare):
            if action == Declare(action.symbol) and action.symbol in self.exchange.symbols():
                self.symbol = action.symbol
                return []
            self._shown = None
        if isinstance(action, Expectation) and self.in_past:  # looking is no reason to branch
            return [self._state.note(_verdict(action, judge(action, self._state)))]
        events = self._carry_out(action)
        return events or ([self._state.note(_verdict(action))] if isinstance(action, Expectation) else [])

    def load(self, statements: Iterable[Statement]) -> None:
        """Queue a script, ahead of what is left of any other. Its rulebook and start take effect at once."""
        queued = tuple(statements)
        setup, begun = self.history.setup, False
        for statement in queued:
            try:
                action = self._opened(statement.action, statement)  # a missing recording is found out now
                if not begun:
                    setup, begun = self._setup_after(action, setup), is_action(action)
            except InputError as error:
                raise _placed(error, statement) from error
        self.settle()
        if queued:
            self.record = None
            self._take_setup(setup)
            self._act(Act(self.time, Load(queued, self.symbol)))

    def skip(self) -> None:
        """Pass the script's next statement. A script stands still at one that a higher layer added."""
        if self.upcoming:
            self.settle()
            self._act(Act(self.time, Skip(), scripted=True))

    def clock_target(self, action: Action, since: int | None = None) -> int | None:
        """The time that an ``at`` or a ``wait`` moves the clock to. Raises InputError if it cannot."""
        if isinstance(action, Wait):
            target = (self.time if since is None else since) + action.length
        elif isinstance(action, At) and self.history.begun:
            target = action.time
        else:
            return None
        if target > LAST_MOMENT:
            raise InputError("that would take the clock past midnight, and a session is one day")
        if target < self.time:
            raise InputError(f"the clock cannot be moved back: it is {format_time(self.time)} already")
        return target

    # Playing

    def next_act(self) -> int | None:
        """When the next recorded act is due, or else the script's next statement."""
        state, acts = self._state, self.history.branch.acts
        if state.acts < len(acts):
            return acts[state.acts].time
        statement = self.upcoming
        if statement is None or not is_writable(statement.action):
            return None
        try:
            due = self.clock_target(statement.action, state.queue.since) or self.time
        except InputError:
            return self.time  # it is reported when played
        return due if due <= self.horizon else None

    def next_record(self) -> int | None:
        """When the simulated or recorded market next moves."""
        due = self._state.next_record()
        return None if due is None or due > self.horizon else max(due, self.time)

    def next_moment(self) -> int | None:
        """When anything next happens, the exchange's and the broker's timers included."""
        timer = self._state.next_timer()
        times = (self.next_act(), self.next_record(), timer and max(timer, self.time + 1))
        return min((time for time in times if time is not None and time <= self.horizon), default=None)

    def play_act(self, limit: int | None = None) -> bool:
        """Play the market as far as `next_act`, and then that act."""
        due, state = self.next_act(), self._state
        if due is None or not self._play(due, self._stop(limit)):
            return False
        if state.acts < len(self.history.branch.acts):
            self._replay(Place(due, state.acts + 1), self._stop(SETTLE_LIMIT))
        elif statement := self.upcoming:
            try:
                self.clock_target(statement.action, state.queue.since)
                self._carry_out(bind(statement, state.queue.symbol, self), statement)
            except InputError as error:
                error = _placed(error, statement)
                self._act(Act(self.time, Problem(error.cause, error.file, error.line, error=True), True))
            if self.record and not self.drift:
                self._hold_to(self.record)
        return True

    def play_on(self, limit: int | None = None) -> bool:
        """Play until the script, the recorded future and the market are all used up."""
        stop = self._stop(limit)
        return (
            self._play_acts(self.horizon, stop)
            and self._play(self.end, stop)
            and self._play(self.horizon, stop, run_clock=False)
        )

    def advance(self, time: int, limit: int | None = None) -> bool:
        """Play everything due by a time."""
        time, stop = min(max(time, self.time), self.horizon), self._stop(limit)
        return self._play_acts(time, stop) and self._play(max(time, self.time), stop)

    def step(self) -> bool:
        """Play the next act, or the next moment at which something happens. False when there is none."""
        before = (self._state.work, self.log.serial)
        while (time := self.next_moment()) is not None:
            if time == self.next_act():
                self.play_act()
            else:
                self._play(time, self._stop(None))
            if before != (self._state.work, self.log.serial):
                self.bookmark()
                return True
        return False

    def seek(self, time: int, limit: int | None = None) -> bool:
        """Go back or forward to a time, after everything that happened at it."""
        after_all = Place(max(time, self.start), len(self.history.branch.acts))
        arrived = self._go_to(after_all, limit) and self.advance(time, limit)
        if arrived:
            self.bookmark()
        return arrived

    def next_mine(self, limit: int | None = None) -> bool | None:
        """Play to the next event that touches a person's order.

        False when none can come, and None when the limit was reached first.
        """
        kept, stop = self.log.kept, self._stop(limit)
        live = self.is_working()
        while (live or self.next_act() is not None) and (time := self.next_moment()) is not None:
            seen = kept.count
            if time == self.next_act():
                self.play_act()
            else:
                self._play(time, self._stop(None))
            if any(is_personal(entry.event) for entry in kept.items[seen : kept.count]):
                self.bookmark()
                return True
            if self._state.work >= stop:
                return None
        return False

    def _hold_to(self, record: ScriptRecord) -> None:
        if self.upcoming is None:
            self.settle()
            drift = record.drift_at_end(self.results())
        else:
            drift = record.drift_so_far(self.log.fills.items, self.log.fills.count, self.time)
        if drift:
            self.note_drift(drift)

    def _play_acts(self, time: int, stop: int) -> bool:
        while (due := self.next_act()) is not None and due <= time:
            if self._state.work >= stop or not self.play_act(stop - self._state.work):
                return False
        return True

    def _carry_out(self, action: Action, statement: Statement | None = None) -> list[Event]:
        """Make an act of a typed action, or of the script's next ``statement``."""
        action = self._opened(action, statement)
        setup = self._setup_after(action, self.history.setup)
        if statement is None:  # a script's setup was taken when it was loaded
            self._take_setup(setup)
        if isinstance(action, Expectation) and (failure := judge(action, self._state)):
            action = Problem(failure, statement.file, statement.line) if statement else Problem(failure)
        act = Act(self.time, action, scripted=statement is not None)
        try:
            events = self._act(act)
        except CommandError as error:
            raise InputError(str(error)) from error
        self.unsaved = self.unsaved or not (act.scripted or is_opening(act))
        if not (act.scripted or isinstance(action, Expectation | Problem | Say)):
            self.record = None
        return events

    def _opened(self, action: Action, statement: Statement | None) -> Action:
        if not isinstance(action, Feed):
            return action
        return self.recordings.open(action, Path(statement.file).parent if statement else None)

    def _setup_after(self, action: Action, setup: Setup) -> Setup:
        """Before any action, a statement can still choose the rulebook or the start."""
        if isinstance(action, UseRulebook):
            if self.history.begun and action.name != setup.rulebook:
                raise InputError(
                    f"this session is under way with {setup.rulebook}, and 'rulebook' must come before any "
                    "action: start a new session, from the command palette or with "
                    f"'ladderlab --rulebook {action.name}'"
                )
            return setup._replace(rulebook=action.name)
        if isinstance(action, At) and not self.history.begun:
            return setup._replace(start=action.time)
        if isinstance(action, Feed) and not self.history.begun:
            return setup._replace(start=action.start or self.recordings[action].first_time)
        return setup

    def _take_setup(self, setup: Setup) -> None:
        if setup != self.history.setup:
            self._set_up(setup)


def _placed(error: InputError, statement: Statement) -> InputError:
    """The error at the statement's line, whichever file it first named."""
    return InputError(str(error), statement.file, statement.line)


def _verdict(expectation: Expectation, failure: str | None = None) -> str:
    return Problem(failure).note if failure else f"As expected: {expectation}"
