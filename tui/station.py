"""What the panes, dialogs and actions share: the seat, the settings, and a way to say or open something.

It knows no pane, so all of them can import it.
"""

from collections.abc import Callable
from typing import Protocol

from textual.app import App
from textual.screen import Screen
from textual.widget import Widget

from ladderlab.engine.desk.player import Player
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.seat.local import LocalSeat
from ladderlab.engine.seat.seat import Owner, Power, Seat
from ladderlab.themes.loader import Theme
from ladderlab.tui.ink import Ink, textual_theme
from ladderlab.tui.keys import Key, key_name
from ladderlab.tui.opening import Opening
from ladderlab.tui.preferences import Preferences
from ladderlab.tui.sitting import Sitting, Tone
from ladderlab.tui.stage import Stage


class Docked(Protocol):
    HUSHES_TICKET: bool

    def undocked(self) -> None: ...


class Station:
    ink: Ink

    def __init__(
        self,
        app: App[None],
        sitting: Sitting,
        preferences: Preferences,
        repaint: Callable[[], None],
        sandboxed: bool = False,
    ) -> None:
        self.app, self.sitting, self.preferences, self.repaint = app, sitting, preferences, repaint
        self.sandboxed = sandboxed
        """Whether the person is not this machine's user, and so gets none of its files or its clipboard."""
        self.stage = Stage()
        self.panes: dict[str, Widget] = {}
        """Those made so far, by name. `Pane.of` finds or makes one."""
        self.coach: Docked | None = None
        self.keys: dict[str, Key] = {}
        """Every key by id, as the user has it."""
        self.ticket_values: dict[str, str] = {"qty": str(preferences.sizes[1])}
        self.history: list[str] = []
        """The lines typed at the command line."""
        self.last_words: list[str] = []
        """To be printed once the terminal is given back."""
        self.quit_warning = ""
        """What quitting would do, where the usual words would be wrong."""
        self.on_new_seat: list[Callable[[], None]] = []

    # The seat

    @property
    def seat(self) -> Seat:
        return self.sitting.seat

    @property
    def trader(self) -> str:
        """Whom the ticket trades as."""
        other = self.ticket_values.get("trader", "").strip() if self.may(Power.MARKET) else ""
        return other or self.seat.trader

    @property
    def xray(self) -> bool:
        return self.preferences.xray and self.may(Power.XRAY)

    def may(self, power: Power) -> bool:
        return power in self.seat.powers and not (self.sandboxed and Power.FILES in power)

    @property
    def owner(self) -> Owner:
        """For an action that needs a power. Raises InputError."""
        if self.seat.owner is None:
            raise InputError("Only the host of this market can do that.")
        return self.seat.owner

    @property
    def session(self) -> Session:
        return self.owner.session

    @property
    def player(self) -> Player:
        return self.owner.player

    def hold_still(self) -> None:
        """Stop the market while something is read, if it is this person's own to stop."""
        if self.may(Power.CLOCK | Power.REWIND):
            self.player.pause()

    # Changing seats

    def start_over(self, session: Session, opening: Opening | None = None, *, play: bool = True) -> None:
        """Close the present seat for good, and go on with this session, journalled."""
        old = self.use_session(session, opening, play=play)
        self.sitting.hinting = old.hinting and not old.seat.orders() and not session.script_progress[1]
        self.keep_journal()
        lost = old.seat.close()
        if lost:
            self.say(lost, "warning")
        elif old.seat.owner and old.seat.owner.session.unsaved and self.may(Power.FILES):
            self.say("Your earlier session is kept: see Resume earlier work in the palette (ctrl+p).")

    def use_session(self, session: Session, opening: Opening | None = None, *, play: bool = True) -> Sitting:
        """Swap the session. Returns the old sitting, paused: close its seat, or `sit` in it again later."""
        old = self.sit(Sitting(LocalSeat(session), opening))
        if play:
            self.sitting.start()
        return old

    def sit(self, sitting: Sitting) -> Sitting:
        self.hold_still()
        old, self.sitting = self.sitting, sitting
        for forget in self.on_new_seat:
            forget()
        return old

    def keep_journal(self) -> None:
        if self.may(Power.FILES) and not self.session.journal:
            from ladderlab.engine.desk.journal import Journal  # the first paint does not need it

            Journal(self.session)

    # The screen

    def say(self, text: str, tone: Tone = "accent") -> None:
        self.sitting.say(text, tone)

    def attempt(self, work: Callable[[], object]) -> None:
        """Do something for the person, show the cause if it cannot be done, and repaint."""
        try:
            work()
        except InputError as error:
            self.say(str(error), "warning")
        self.repaint()

    def key(self, id: str) -> str:
        """The first key of an action or a binding, as people read it; nothing if it has none."""
        return next(map(key_name, self.keys[id].keys), "")

    @property
    def in_dialog(self) -> bool:
        return len(self.app.screen_stack) > 1

    def open(self, dialog: Screen[None]) -> None:
        self.app.push_screen(dialog)

    def close_dialogs(self) -> None:
        while self.in_dialog:
            self.app.pop_screen()

    def dock(self, coach: Docked | None) -> None:
        """Put a `Coach` across the foot of the screen, or with None take it away."""
        if self.coach and self.coach is not coach:
            self.coach.undocked()
        self.coach = coach

    def use_theme(self, theme: Theme) -> None:
        self.ink = Ink(theme)
        self.app.register_theme(for_widgets := textual_theme(theme))
        if self.app.is_running:
            self.app.theme = for_widgets.name
        else:  # assigning it would have every widget styled again just after the first paint
            self.app.set_reactive(App.theme, for_widgets.name)
            self.app.stylesheet.set_variables(self.app.get_css_variables())
