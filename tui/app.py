"""The workstation app: binds the keys, runs the player, and repaints."""

from collections.abc import Mapping
from functools import partial
from time import perf_counter
from typing import Protocol, runtime_checkable

from textual import events
from textual.actions import ActionParseResult
from textual.binding import Binding
from textual.dom import DOMNode

from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.seat.local import LocalSeat
from ladderlab.engine.seat.seat import Power, Seat
from ladderlab.themes.loader import Theme, bundled_theme, load_theme
from ladderlab.tui.actions.registry import Run, actions_of, key_table, later, perform
from ladderlab.tui.floor import Floor
from ladderlab.tui.keys import KEYS, PAGE_KEY, add_bindings, key_name, spelled
from ladderlab.tui.opening import Opening
from ladderlab.tui.preferences import Preferences
from ladderlab.tui.sitting import Sitting
from ladderlab.tui.station import Station
from ladderlab.tui.terminal import TerminalApp

TICK = 1 / 60
BUDGET = 0.012
"""Seconds of each tick that the player may use. A key waits no longer than this for its turn."""
FRAME_RATE = 12
"""Repaints a second of a moving market. A key or a click repaints at once."""
SLOWER = 4
"""On a long seek, or behind a dialog, there is little to watch, so frames are this many times as long."""
LONGEST_TICK = 0.25
"""A longer gap, as after a suspend, is not made up for."""
_IN_DIALOGS_TOO = ("quit_now", "suspend")


@runtime_checkable
class Following(Protocol):
    """A dialog, which shows the messages and may follow the market."""

    def follow(self) -> None: ...


class Workstation(TerminalApp):
    TITLE = "ladderlab"
    ENABLE_COMMAND_PALETTE = False  # the registry's own action opens it, so that its key can be changed
    ALLOW_SELECT = False

    def __init__(
        self,
        seat: Seat | Session,
        opening: Opening | None = None,
        *,
        theme: Theme | None = None,
        play: bool = True,
        sandboxed: bool = False,
        frame_rate: float = FRAME_RATE,
    ) -> None:
        """``theme`` overrules the settings. Without ``play`` the player is left as it is.

        ``sandboxed`` is for a visitor to this machine, who gets no files, settings or clipboard.
        """
        super().__init__()
        self.animation_level = "none"
        sitting = Sitting(LocalSeat(seat) if isinstance(seat, Session) else seat, opening)
        station = self.station = Station(
            self, sitting, Preferences(kept=not sandboxed), self.repaint, sandboxed
        )
        self.floor = Floor(station)
        self.after_first_paint: list[Run] = []
        self._play_at_once, self._frame = play, 1 / frame_rate
        self._ticked = self._painted = perf_counter()
        self._seen: object = None
        self._painting = False
        self._drift_shown: object = None
        self._size_painted: object = None
        if station.may(Power.ALL & ~Power.FILES):
            sitting.hinting = station.preferences.hints and not station.session.script_progress[1]
        station.use_theme(theme or self._preferred_theme())
        self._bind_keys()
        if station.preferences.problem:
            station.say(f"The settings were not used: {station.preferences.problem}", "warning")

    @property
    def session(self) -> Session:
        return self.station.session

    def _preferred_theme(self) -> Theme:
        try:
            return load_theme(self.station.preferences.theme)
        except InputError as error:
            self.station.say(f"The theme was not used: {error}", "warning")
            return bundled_theme()

    # Keys

    def _bind_keys(self) -> None:
        station = self.station
        station.keys, problems = key_table(station)
        bindings = (
            Binding(spelled(keys), f"perform({id!r})", action.label, priority=id in _IN_DIALOGS_TOO, id=id)
            for id, action in actions_of(station).items()
            if (keys := station.keys[id].keys)
        )
        add_bindings(self, bindings)
        pages = {id: keys for id, keys in station.preferences.keys.items() if id.startswith(PAGE_KEY)}
        changed = {id: station.keys[id].keys for id, key in KEYS.items() if station.keys[id] != key}
        self._keys_changed = {id: spelled(keys) for id, keys in (pages | changed).items()}
        if problems:
            station.say(f"In the settings: {' '.join(problems)}", "warning")

    def get_key_display(self, binding: Binding) -> str:
        return binding.key_display or key_name(binding.key).replace("ctrl+", "^")

    def before_key(self, event: events.Key | events.Paste) -> None:
        self.floor.before_key(isinstance(event, events.Key) and event.key == "escape")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "perform" or self.station.may(actions_of(self.station)[str(parameters[0])].needs)

    def action_perform(self, name: str) -> None:
        perform(self.station, name)

    async def run_action(
        self,
        action: "str | ActionParseResult",
        default_namespace: DOMNode | None = None,
        namespaces: Mapping[str, DOMNode] | None = None,
    ) -> bool:
        """Any binding's action may raise InputError, which becomes the message."""
        try:
            taken = await super().run_action(action, default_namespace, namespaces)
        except InputError as error:
            self.station.say(str(error), "warning")
            taken = True
        if taken:
            self.repaint()
        return taken

    def on_paste(self, event: events.Paste) -> None:
        if not self.station.in_dialog:
            self.station.attempt(
                partial(later("screens.command_line", "open_command_line", event.text), self.station)
            )

    # Playing and painting

    def get_default_screen(self) -> Floor:
        return self.floor

    def on_mount(self) -> None:
        self.set_keymap(self._keys_changed)
        self.repaint()

    def on_ready(self) -> None:
        self.set_timer(TICK, self._begin)

    def _begin(self) -> None:
        station = self.station
        station.keep_journal()
        if self._play_at_once and station.may(Power.CLOCK):
            station.sitting.start()
        for task in self.after_first_paint:
            station.attempt(partial(task, station))
        self._ticked = perf_counter()
        self.set_interval(TICK if station.seat.owner else self._frame / 2, self._tick)

    def on_resize(self) -> None:
        self.call_later(self._fit)

    def _fit(self) -> None:
        if self.size != self._size_painted:
            self.repaint()

    def repaint(self) -> None:
        if self.is_running and self.screen_stack:
            self.floor.repaint()
            self._size_painted = self.size
            if isinstance(self.screen, Following):
                self.screen.follow()
            self._seen, self._painted = self._moment(), perf_counter()
            self._painting = self._painting or self.call_after_refresh(self._on_screen)

    def _on_screen(self) -> None:
        self._painting = False

    def _tick(self) -> None:
        """Paint or play, never both, and not while a key or a paint is on its way: that keeps keys quick."""
        if not self.screen_stack:  # the timer can fire once more while the app closes
            return
        station, now = self.station, perf_counter()
        sitting = station.sitting
        frame = self._frame * (SLOWER if sitting.seeking or station.in_dialog else 1)
        if now - self._painted > LONGEST_TICK:  # a dialog that closes takes its callbacks with it
            self._painting = False
        if (self._painting or self.typed) and now - self._ticked < 1 / FRAME_RATE:
            return
        if not self._painting and now - self._painted >= frame and self._moment() != self._seen:
            self.repaint()
            return
        elapsed, self._ticked = min(now - self._ticked, LONGEST_TICK), now
        try:
            sitting.tick(elapsed, BUDGET * (SLOWER if sitting.seeking else 1))
        except InputError as error:
            station.player.pause()
            station.say(str(error), "warning")
        drift = station.may(Power.FILES) and station.session.drift
        if drift and drift is not self._drift_shown and not station.in_dialog:
            self._drift_shown, sitting.message = drift, ""
            station.attempt(partial(perform, station, "drift"))

    def _moment(self) -> object:
        sitting, seat = self.station.sitting, self.station.seat
        return (
            sitting,
            seat.version,
            seat.status,
            sitting.playing,
            sitting.seeking,
            sitting.message,
            self.screen,
        )
