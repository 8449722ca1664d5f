"""A person's seat at the workstation: the session being played, the selected order and the last message."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.desk.player import Player
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import HOUR, MINUTE, format_time
from ladderlab.engine.model.commands import ME, Command
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.views import OrderState
from ladderlab.engine.training.kinds import is_guided
from ladderlab.tui.wording import rule_name

if TYPE_CHECKING:
    from ladderlab.engine.training.lesson import Lesson

Tone = Literal["accent", "good", "warning"]
OPENING_BELL = 9 * HOUR + 30 * MINUTE
_LONGEST_MESSAGE = 600
_RECORDS_AT_ONCE = 5_000


class Opening(NamedTuple):
    """What a session was opened on, so that it can be opened again with one thing changed."""

    files: tuple[Path, ...] = ()
    rulebook: str | None = None
    seed: int | None = None
    market: str | None = None
    start: int | None = None
    symbols: tuple[str, ...] = ()

    def open(self) -> Session:
        """Raises InputError."""
        return open_session(*self)

    def lesson(self) -> "Lesson | None":
        """The lesson or demo that its one file holds, if it does. Raises InputError."""
        if not any(map(is_guided, self.files)):
            return None
        if len(self.files) > 1 or self.market or self.symbols or self.start is not None:
            raise InputError("a lesson or a demo sets its own market: open it by itself")
        from ladderlab.engine.training.lesson import read_lesson  # most sessions have none

        return read_lesson(self.files[0])


class Seat:
    def __init__(self, session: Session, opening: Opening | None = None) -> None:
        self.session, self.opening = session, opening
        self.player = Player(session)
        self.selected = ""
        """The id of the order that the order keys act on."""
        self.earlier_symbol = ""
        self.armed = False
        """Whether a click or a key on the ladder sends at once."""
        self.message = ""
        self.tone: Tone = "accent"
        self.hinting = False
        self.held = False
        """Whether the player must wait, for the other side of a comparison to catch up."""
        self.on_arrival: Callable[[], None] | None = None
        """Called once the player's journey is over."""
        self._told: set[str] = set()
        self._stalled = False

    @property
    def seeking(self) -> bool:
        """Whether the player is on a journey, or building a recording's book while the clock stands."""
        return self.player.travelling or (self._stalled and self.player.busy)

    @property
    def order(self) -> OrderState | None:
        exchange = self.session.exchange
        return exchange.order(self.selected) if self.selected and exchange.knows(self.selected) else None

    @property
    def order_in_view(self) -> OrderState | None:
        """The selected order, or else the person's newest open one, on which the order keys then act."""
        return self.order or self._newest_open(ME)

    @property
    def order_to_explain(self) -> OrderState | None:
        """The order in view, or else anyone's latest, even if it is done."""
        return self.order_in_view or next(reversed(self.session.exchange.orders()), None)

    def _newest_open(self, trader: str | None) -> OrderState | None:
        return next(reversed(self.session.exchange.orders(trader, self.session.symbol, live=True)), None)

    def orders(self) -> list[OrderState]:
        """People's orders: the open ones first, and otherwise the newest."""
        return sorted(self.session.exchange.orders(), key=lambda order: order.live)[::-1]

    def open_order(self) -> OrderState:
        """The selected order, or once that is done the newest open one here. Raises InputError."""
        order = self.order
        if not order or not order.live:
            order = self._newest_open(ME) or self._newest_open(None)
        if order is None:
            raise InputError("There is no open order. Press b to buy or s to sell.")
        self.selected = order.id
        return order

    def reopening(self) -> Opening:
        """How to open what is playing now from its beginning."""
        session = self.session
        rulebook, seed, start = session.history.setup
        if self.opening and self.opening.files:
            return self.opening
        if session.recording:
            return Opening(tuple(session.recording.paths), rulebook, seed, start=start)
        return Opening((), rulebook, seed, session.market, start, (session.symbol,))

    def show_symbol(self, symbol: str) -> None:
        if symbol != self.session.symbol:
            self.earlier_symbol, self.session.symbol = self.session.symbol, symbol

    def say(self, text: str, tone: Tone = "accent") -> None:
        """Show a message until the next key or click."""
        self.message = text if len(text) <= _LONGEST_MESSAGE else f"{text[:_LONGEST_MESSAGE]}…"
        self.tone = tone

    def send(self, command: Command) -> list[Event]:
        """Raises InputError."""
        return self._acted(lambda: self.session.send(command))

    def execute(self, line: str) -> list[Event]:
        """Carry out a statement of the script language. Raises InputError."""
        return self._acted(lambda: self.player.execute(line))

    def _acted(self, act: Callable[[], list[Event]]) -> list[Event]:
        if not self.session.settle(_RECORDS_AT_ONCE):  # the prices on show are stale
            raise InputError(
                "The recording is still on its way to the start. Try again when Seeking has gone."
            )
        branch = self.session.history.branch
        events = act()
        if self.session.history.branch is not branch:
            number = self.session.history.branch.number
            self.say(
                f"That began branch {number}. What came after is kept as branch {branch.number}: press B."
            )
        for event in events:
            if event.kind is Kind.ACCEPTED:
                self.selected = event.order
                if self.hinting and self.player.playing and len(self.session.exchange.orders()) == 1:
                    self.player.pause()  # a real market would be on to the next thing before it is read
            elif event.kind is Kind.REJECTED:
                self.say(f"{event.text} {rule_name(event.rule)}", "warning")
        return events

    def keep_journal(self) -> None:
        from ladderlab.engine.desk.journal import Journal  # the first paint does not need it

        if not self.session.journal:
            Journal(self.session)

    def start(self) -> None:
        """Begin to play. A recording of the small hours is played through to the opening bell."""
        session = self.session
        self.player.play()
        if session.recording and self.opening and self.opening.start is None and session.time < OPENING_BELL:
            self.on_arrival = self._at_the_bell
            self.player.seek(OPENING_BELL)

    def _at_the_bell(self) -> None:
        session = self.session
        if session.next_record() is None:
            self.player.seek(session.start)
        elif not self.hinting:
            self.say(f"The recording begins at {format_time(session.start, 0)}. Press g to go to any time.")

    def tick(self, elapsed: float, budget: float) -> None:
        if self.held:
            return
        session, player = self.session, self.player
        playing, before = player.playing, session.time
        player.tick(elapsed, budget)
        self._stalled = session.time == before
        if self.on_arrival and not player.busy:
            arrived, self.on_arrival = self.on_arrival, None
            arrived()
        used_up = session.next_act() is None and session.next_record() is None
        if playing and not player.playing and used_up and session.time < session.horizon:
            self.say("That is the end. You can go on by hand, or step back with the comma key.")
        for trouble in self._troubles():
            if trouble not in self._told:
                self._told.add(trouble)
                self.say(trouble, "warning")

    def _troubles(self) -> list[str]:
        """What must not wait until the notices are opened."""
        session = self.session
        troubles = [*session.remarks, *session.recordings.notices]
        troubles += [problem.note for problem in session.problems[-1:]]
        if session.recording and session.recording.error:
            troubles.append(str(session.recording.error))
        if session.journal and session.journal.trouble:
            troubles.append(session.journal.trouble)
        return troubles
