"""The base of what moves with the market: a widget that draws lines, and repaints those that changed."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import ClassVar, NamedTuple, Self, cast

from textual import events
from textual.binding import Binding
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from ladderlab.engine.seat.seat import Seat
from ladderlab.tui.actions.registry import later, perform
from ladderlab.tui.drawing import Line, Span, first_that_fits, fit, length, plain, spread, target_in
from ladderlab.tui.ink import Ink
from ladderlab.tui.keys import binding
from ladderlab.tui.layouts import PANES
from ladderlab.tui.station import Station
from ladderlab.tui.wording import Citation

FAR = 10**9
"""More rows than any list has."""


class Tab(NamedTuple):
    name: str


class Click(NamedTuple):
    target: Hashable
    x: int = 0
    right: bool = False
    again: bool = False
    """Whether the pane was already the active one."""


def moving(label: str) -> list[Binding]:
    """The bindings of a pane that has `action_move` and `action_page`."""
    return [
        binding("up", "move(-1)", label),
        binding("down", "move(1)"),
        binding("page_up", "page(-1)"),
        binding("page_down", "page(1)"),
    ]


ENDS = [binding("first", f"move({-FAR})"), binding("last", f"move({FAR})")]


class Pane(Widget, can_focus=True):
    """Its keys are ordinary `BINDINGS`, made by `keys.binding`, and `HELP` says what it shows."""

    NAME: ClassVar[str] = ""
    """Its name in `layouts.PANES`."""
    HINTS: ClassVar[tuple[str, ...]] = ()
    """The actions that the footer offers after the pane's own keys."""
    TAKES_LETTERS = False
    FRAMED = True
    MARGIN = 1
    FOCUS_ON_CLICK = False  # the floor moves the focus

    def __init__(self, station: Station, name: str = "") -> None:
        super().__init__(name=name or self.NAME)
        self.station = station
        self.area = Region()
        self.tabs: tuple[str, ...] = ()
        """The names of the panes that share its place, its own among them."""
        self.lines: list[Line] = []
        self.pointer_inside = False
        self._ink: Ink | None = None
        self.styles.position = "absolute"
        self.auto_links = False

    @classmethod
    def of(cls, station: Station, name: str = "") -> Self:
        """The workstation's pane of this kind, which is made when first asked for."""
        name = name or cls.NAME
        if name not in station.panes:
            pane = station.panes[name] = cls(station, name)
            station.on_new_seat.append(pane.reset)
        return cast(Self, station.panes[name])

    # What a pane may give

    def draw(self, width: int, height: int) -> list[Line]:
        """The lines inside the frame."""
        raise NotImplementedError

    def caption(self) -> str:
        return PANES[self.NAME].title

    def heading(self, width: int) -> Line:
        """What goes at the right of the top border, in no more than that width."""
        return []

    def footnote(self, width: int) -> Line:
        """The same for the bottom border."""
        return []

    def clicked(self, click: Click) -> None:
        """Act on a click on one of its own targets. A string is an action's name, and is dealt with."""

    def action_move(self, rows: int) -> None:
        """Move the selection down so many rows."""

    def action_page(self, pages: int) -> None:
        self.action_move(pages * max(1, self.area.height - 3))

    def wheel(self, rows: int) -> None:
        self.action_move(rows)

    def entered(self) -> None:
        """Called when it gets the keys."""

    def reset(self) -> None:
        """Forget what belonged to the last seat."""

    # What it may use

    @property
    def seat(self) -> Seat:
        return self.station.seat

    @property
    def active(self) -> bool:
        return self.station.stage.active == self.name

    @property
    def text(self) -> str:
        """What it shows, without styles."""
        return "\n".join(plain(line) for line in self.lines)

    def target_at(self, x: int, y: int) -> Hashable:
        return target_in(self.lines, x, y)

    # Painting

    def place(self, area: Region) -> None:
        if area != self.area:
            self.area = area
            self.display = bool(area.area)
            self.styles.offset = area.offset
            self.styles.width, self.styles.height = area.size

    def repaint(self) -> None:
        (width, height), ink = self.area.size, self.station.ink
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
        pointed = bool(self.name) and self.station.stage.pointed == self.name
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
        """Its own name, and as many of the other tabs as fit."""
        own = Span(f" {self.caption()} ", "accent bold" if self.active else "bold")
        tabs = [
            own if name == self.name else Span(f" {PANES[name].title} ", "muted", Tab(name))
            for name in self.tabs
        ]
        fewer = (
            [tab for number, tab in enumerate(tabs) if number < end or tab is own]
            for end in range(len(tabs), 0, -1)
        )
        return first_that_fits(width, *fewer) or [own]

    # The mouse

    def on_mouse_down(self, event: events.MouseDown) -> None:
        event.stop()
        click = Click(self.target_at(event.x, event.y), event.x, right=event.button == 3, again=self.active)
        self._on_the_floor(partial(self._take, click))

    def _take(self, click: Click) -> None:
        station, target = self.station, click.target
        if target != "dismiss":
            station.sitting.message = ""
        self.approach()
        if isinstance(target, Tab):
            station.stage.activate(target.name)
        elif isinstance(target, Citation):
            later("screens.rules", "read_rule", target.topic)(station)
        elif isinstance(target, str):
            perform(station, target)
        elif target is not None:
            self.clicked(click)

    def approach(self) -> None:
        """Take the keys, if it is a pane that can."""
        if self.name in PANES:
            self.station.stage.activate(self.name)
            self.entered()

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        event.stop()
        self._on_the_floor(partial(self.wheel, 1))

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        event.stop()
        self._on_the_floor(partial(self.wheel, -1))

    def _on_the_floor(self, work: Callable[[], None]) -> None:
        """A click that was on its way as a dialog opened is dropped."""
        if not self.station.in_dialog:
            self.station.attempt(work)
