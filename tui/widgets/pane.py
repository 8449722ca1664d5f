"""The base of everything on screen: a widget that draws its own lines and repaints only those that changed.

Panes take no Textual focus. The app hands each key to the active pane at once, in order, so that a
key typed quickly after ``:`` can never reach a hotkey.
"""

from collections.abc import Hashable
from typing import TYPE_CHECKING, NamedTuple

from rich.cells import cell_len
from textual import events
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from ladderlab.tui.drawing import Line, Span, first_that_fits, fit, length, plain, spread
from ladderlab.tui.ink import Ink

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

Keys = tuple[tuple[str, str], ...]
"""Keys as they are shown, each with what it does."""


class Tab(NamedTuple):
    name: str


class Click(NamedTuple):
    target: Hashable
    x: int = 0
    right: bool = False
    again: bool = False
    """Whether the pane was already the active one."""


class Pane(Widget):
    TITLE = ""
    ABOUT = ""
    """What it shows, for the help screen."""
    KEYS: Keys = ()
    """The keys that `press` takes, for the footer and the help screen."""
    HINTS: tuple[str, ...] = ()
    """The actions that the footer offers first while the pane is active."""
    HUSHES_TICKET = False
    """For the coach: the idle ticket has no preview, as an order that nobody sent would muddle a lesson."""
    FRAMED = True
    MARGIN = 1

    def __init__(self, station: "Workstation") -> None:
        super().__init__()
        self.station = station
        self.area = Region()
        self.tabs: tuple[str, ...] = ()
        """The names of the panes that share its place, its own among them."""
        self.lines: list[Line] = []
        self._ink: Ink | None = None
        self.styles.position = "absolute"
        self.auto_links = False

    def draw(self, width: int, height: int) -> list[Line]:
        """The lines inside the frame."""
        raise NotImplementedError

    def caption(self) -> str:
        return self.TITLE

    def heading(self, width: int) -> Line:
        """What goes at the right of the top border, in no more than that width."""
        return []

    def footnote(self, width: int) -> Line:
        """The same for the bottom border."""
        return []

    def keys(self) -> Keys:
        return self.KEYS

    def press(self, key: str) -> bool:
        """Act on a key, and say whether it was taken. A printable key is its character."""
        return False

    def paste(self, text: str) -> None:
        """Take pasted text, if something is being typed here."""

    def clicked(self, click: Click) -> None:
        """Act on a click on one of its own targets."""

    def wheel(self, rows: int) -> None:
        self.press("down" if rows > 0 else "up")

    def reset(self) -> None:
        """Forget what belonged to the last session."""

    def notice(self) -> None:
        """For the coach: look at what has happened, before the panes are laid out and painted."""

    def undocked(self) -> None:
        """For the coach: undo whatever it changed in the workstation."""

    def rows_wanted(self, width: int) -> int:
        """For a pane whose height follows its text: the message and the coach."""
        return 0

    @property
    def active(self) -> bool:
        return self.station.panes.front is self

    @property
    def text(self) -> str:
        """What it shows, without styles."""
        return "\n".join(plain(line) for line in self.lines)

    def place(self, area: Region) -> None:
        if area != self.area:
            self.area = area
            self.display = bool(area.area)
            self.styles.offset = area.offset
            self.styles.width, self.styles.height = area.size

    def repaint(self, ink: Ink) -> None:
        width, height = self.area.size
        before = self.lines if ink is self._ink and len(self.lines) == height else None
        framed = self.FRAMED and width >= 8 and height >= 3
        self.lines = self._framed(width, height) if framed else self._filled(width, height)
        self._ink = ink
        if before is None:
            self.refresh()
        elif changed := [Region(0, y, width, 1) for y in range(height) if before[y] != self.lines[y]]:
            self.refresh(*changed)

    def render_line(self, y: int) -> Strip:
        return self._ink.strip(self.lines[y]) if self._ink and y < len(self.lines) else Strip([])

    def _filled(self, width: int, height: int) -> list[Line]:
        lines = self.draw(width, height)[:height]
        return [fit(line, width) for line in lines + [[]] * (height - len(lines))]

    def _framed(self, width: int, height: int) -> list[Line]:
        pointed = self.station.panes.pointed_pane is self
        edge = "warning bold" if pointed else "accent" if self.active else "line"
        corners, across, down = ("┏┓┗┛", "━", "┃") if pointed else ("╭╮╰╯", "─", "│")
        left, right = Span(down + " " * self.MARGIN, edge), Span(" " * self.MARGIN + down, edge)
        inside = self._filled(width - 2 - 2 * self.MARGIN, height - 2)

        def border(ends: str, label: Line, note: Line) -> Line:
            note = [Span(" "), *note, Span(" "), Span(across, edge)] if note else []
            between = fit(spread(label, note, width - 2, across, edge), width - 2)
            return [Span(ends[0], edge), *between, Span(ends[1], edge)]

        title = self._title(width - 2)
        top = border(corners[:2], title, self.heading(width - length(title) - 5))
        bottom = border(corners[2:], [], self.footnote(width - 5))
        return [top, *([left, *line, right] for line in inside), bottom]

    def _title(self, width: int) -> Line:
        own = Span(f" {self.caption()} ", "accent bold" if self.active else "bold")
        tabs = []
        for name in self.tabs:
            pane = self.station.panes[name]
            tabs.append(own if pane is self else Span(f" {pane.TITLE} ", "muted", Tab(name)))
        return first_that_fits(width, tabs or [own]) or [own]

    def target_at(self, x: int, y: int) -> Hashable:
        for span in self.lines[y] if 0 <= y < len(self.lines) and x >= 0 else ():
            x -= cell_len(span.text)
            if x < 0:
                return span.target
        return None

    def on_mouse_down(self, event: events.MouseDown) -> None:
        event.stop()
        click = Click(self.target_at(event.x, event.y), event.x, right=event.button == 3, again=self.active)
        self.station.attempt(lambda: self._take(click))

    def _take(self, click: Click) -> None:
        panes = self.station.panes
        if click.target != "dismiss":
            self.station.seat.message = ""
        if not panes.approach(self):
            return
        if isinstance(click.target, Tab):
            panes.activate(click.target.name)
        elif isinstance(click.target, str):
            self.station.perform(click.target)
        elif click.target is not None:
            self.clicked(click)

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self._turn(event, 1)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self._turn(event, -1)

    def _turn(self, event: events.MouseEvent, rows: int) -> None:
        event.stop()
        if self.active or not self.station.panes.dialogs:
            self.station.attempt(lambda: self.wheel(rows))


def key_line(keys: Keys, width: int, lit: bool = False) -> Line:
    """As many as fit, for a coach's border. A click on one is aimed at a tuple of the key's name."""
    names = {"←": "left", "esc": "escape"}
    line: Line = []
    for number, (key, label) in enumerate(keys):
        target, style = (names.get(key, key),), "accent reverse" * (lit and not number)
        hint = [Span(f" {key}", f"accent bold {style}", target), Span(f" {label} ", style, target)]
        line = first_that_fits(width, line + hint) or line
    return line


def moved(key: str, position: int, count: int, page: int) -> int | None:
    """Where a key takes the selection in a list of ``count`` rows; None if it is no such key."""
    steps = {"up": -1, "down": 1, "pageup": -page, "pagedown": page, "home": -count, "end": count}
    return max(0, min(position + steps[key], count - 1)) if key in steps else None
