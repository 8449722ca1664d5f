"""The workstation app: hands keys to the panes and the actions, runs the player, and repaints."""

from collections.abc import Callable
from functools import partial
from time import perf_counter

from textual import events
from textual.app import App

from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.themes.loader import Theme, bundled_theme, load_theme
from ladderlab.tui.actions.registry import Run, actions, bound_to, later
from ladderlab.tui.ink import Ink
from ladderlab.tui.panes import Panes
from ladderlab.tui.preferences import Preferences
from ladderlab.tui.seat import Opening, Seat

TICK = 1 / 60
BUDGET = 0.012
"""Seconds of each tick that the player may use. A key waits no longer than this for its turn."""
FRAME = 1 / 12
"""Seconds between repaints of a moving market. A key or a click repaints at once."""
SEEKING = 4
"""On a long seek there is nothing to watch, so ticks and frames are this many times as long."""
LONGEST_TICK = 0.25
"""A longer gap, as after a suspend, is not made up for."""


class Workstation(App[None]):
    TITLE = "ladderlab"
    CSS = "Screen { layers: default dialogs; overflow: hidden; }"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    AUTO_FOCUS = None

    def __init__(
        self,
        session: Session,
        opening: Opening | None = None,
        *,
        theme: Theme | None = None,
        play: bool = True,
    ) -> None:
        """``theme`` overrules the settings. Without ``play`` the session starts paused."""
        super().__init__()
        self.preferences = Preferences()
        self.seat = Seat(session, opening)
        self.panes = Panes(self)
        self.history: list[str] = []
        """The lines typed at the command line."""
        self.after_first_paint: list[Run] = []
        self.seat.hinting = self.preferences.hints and not session.script_progress[1]
        self._play_at_once = play
        self._ticked = self._painted = perf_counter()
        self._seen: object = None
        self._painting = False
        self.use_theme(theme or self._preferred_theme())
        if self.preferences.problem:
            self.seat.say(f"The settings were not used: {self.preferences.problem}", "warning")

    @property
    def session(self) -> Session:
        return self.seat.session

    def open(self, opening: Opening) -> None:
        """Start over on files, a lesson or a simulated market. Raises InputError, changing nothing."""
        if lesson := opening.lesson():
            later("learn.coach", "start", lesson, opening)(self)
        else:
            self.start_over(opening.open(), opening)

    def start_over(self, session: Session, opening: Opening | None = None, *, play: bool = True) -> None:
        """Close the present session for good, and go on with this one, journalled."""
        old = self.use_session(session, opening, play=play)
        self.seat.hinting = (
            old.hinting and not old.session.exchange.orders() and not session.script_progress[1]
        )
        self.seat.keep_journal()
        old.session.close()
        if old.session.unsaved:
            self.seat.say("Your earlier session is kept: see Resume earlier work in the palette (ctrl+p).")

    def use_session(self, session: Session, opening: Opening | None = None, *, play: bool = True) -> Seat:
        """Swap the session. Returns the old seat, paused: close its session, or `use_seat` it again later."""
        old = self.use_seat(Seat(session, opening))
        if play:
            self.seat.start()
        return old

    def use_seat(self, seat: Seat) -> Seat:
        old, self.seat = self.seat, seat
        old.player.pause()
        self.panes.reset()
        return old

    def use_theme(self, theme: Theme) -> None:
        self.palette = theme
        self._inks = Ink(theme), Ink(theme, fade=0.6)

    def _preferred_theme(self) -> Theme:
        try:
            return load_theme(self.preferences.theme)
        except InputError as error:
            self.seat.say(f"The theme was not used: {error}", "warning")
            return bundled_theme()

    def on_mount(self) -> None:
        self.repaint()

    def on_ready(self) -> None:
        self.set_timer(TICK, self._begin)

    def _begin(self) -> None:
        self.seat.keep_journal()
        if self._play_at_once:
            self.seat.start()
        for task in self.after_first_paint:
            self.attempt(partial(task, self))
        self._ticked = perf_counter()
        self.set_interval(TICK, self._tick)

    def on_resize(self) -> None:
        self.call_later(self.repaint)

    def on_key(self, event: events.Key) -> None:
        event.prevent_default()
        self.press(event.character if event.is_printable and event.character else event.key)

    def on_paste(self, event: events.Paste) -> None:
        if not self.panes.dialogs and self.panes.active != "ticket":
            self.perform("command")
        self.attempt(lambda: self.panes.front.paste(event.text))

    def press(self, key: str) -> None:
        """Act on a key: Textual's name for it, or its character if it has one."""
        self.panes.ladder.pointer_inside = self.panes.second_ladder.pointer_inside = False
        self.attempt(lambda: self._dispatch(key))

    def _dispatch(self, key: str) -> None:
        panes, action = self.panes, bound_to(key)
        if key != "escape":
            self.seat.message = ""
        if panes.front.press(key):
            return
        if not panes.dialogs:
            if not (panes.coach and panes.coach.press(key)) and action:
                action.run(self)
        elif key == "escape":
            panes.dialogs[-1].close()
        elif action and action.name == "quit_now":
            action.run(self)

    def perform(self, name: str) -> None:
        """Run an action of the registry."""
        self.attempt(lambda: actions()[name].run(self))

    def attempt(self, work: Callable[[], object]) -> None:
        """Do something for the person, show the cause if it cannot be done, and repaint."""
        try:
            work()
        except InputError as error:
            self.seat.say(str(error), "warning")
        self.repaint()

    def repaint(self) -> None:
        if self.is_running and self.screen_stack:
            self.screen.styles.background = self.palette.colors["background"]
            if self.panes.coach:
                self.panes.coach.notice()
            self.panes.repaint(*self._inks)
            self._seen, self._painted = self._moment(), perf_counter()
            self._painting = self._painting or self.call_after_refresh(self._on_screen)

    def _on_screen(self) -> None:
        self._painting = False

    def _tick(self) -> None:
        """Paint or play, never both, and not while a paint is on its way: that keeps keys quick."""
        now, stretch = perf_counter(), SEEKING if self.seat.seeking else 1
        if self._painting and now - self._ticked < FRAME:
            return
        if not self._painting and now - self._painted >= FRAME * stretch and self._moment() != self._seen:
            self.repaint()
            return
        elapsed, self._ticked = min(now - self._ticked, LONGEST_TICK), now
        try:
            self.seat.tick(elapsed, BUDGET * stretch)
        except InputError as error:
            self.seat.player.pause()
            self.seat.say(str(error), "warning")

    def _moment(self) -> object:
        seat = self.seat
        return seat, seat.session.version, seat.player.playing, seat.seeking, seat.message
