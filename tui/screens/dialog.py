"""The base of the screens that open over the workstation: a frame, a strip for messages and a footer."""

from collections.abc import Callable, Mapping
from typing import ClassVar, NamedTuple

from textual import events
from textual.app import ComposeResult
from textual.binding import ActiveBinding, Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Static

from ladderlab.engine.files.safety import printable
from ladderlab.tui.drawing import Line
from ladderlab.tui.keys import PAGE_KEY, add_bindings, binding, spelled
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.footer import QuietFooter, for_footer
from ladderlab.tui.wording import message_lines

_LEAST_SURROUND = 8
"""With fewer columns to spare, slivers of the panes behind would only be clutter."""
_FRAME = (4, 2)


class Button(NamedTuple):
    label: str
    run: Callable[[], object]


class Lines(Static):
    """Drawn lines, in a stock widget."""

    DEFAULT_CSS = "Lines { text-wrap: nowrap; text-overflow: ellipsis; }"

    def __init__(self, station: Station, id: str | None = None) -> None:
        super().__init__(id=id, markup=False)
        self.station = station
        self.lines: list[Line] = []
        self.display = False

    def show(self, lines: list[Line]) -> None:
        if lines != self.lines:
            self.lines, self.display = lines, bool(lines)
            self.update(self.station.ink.text(lines))


class Dialog(ModalScreen[None], inherit_bindings=False):
    """A subclass gives `body`, and `fill` to put in it whatever depends on the width."""

    DEFAULT_CSS = """
    Dialog { align: center middle; overflow: hidden; }
    Dialog > #frame {
        border: round $primary;
        border-title-style: bold;
        border-subtitle-color: $text-muted;
        background: $background;
        padding: 0 1;
    }
    Dialog > #message { dock: bottom; margin-bottom: 1; }
    Dialog VerticalScroll, Dialog OptionList { height: 1fr; scrollbar-size-vertical: 1; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [binding("close", "close", "Close")]
    WIDTH = 76

    def __init__(self, station: Station, title: str, buttons: Mapping[str, Button] | None = None) -> None:
        """``buttons`` are by key. They show in the footer."""
        super().__init__()
        self.station, self.caption, self.buttons = station, title, buttons or {}
        self.frame = Vertical(id="frame")
        self.frame.border_title = Content(printable(title))
        self.labels: dict[str, str] = {}
        """For the footer, by id, in place of the bindings' own."""
        self._message = Lines(station, "message")
        self._closed_beneath = self._ready = False
        add_bindings(self, (_button_binding(key, button) for key, button in self.buttons.items()))

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def fill(self) -> int:
        """Lay the contents out for `inner_width`, and say how many rows they want."""
        raise NotImplementedError

    def notice(self) -> None:
        """Called whenever the workstation repaints, for contents that follow the market."""

    @property
    def inner_width(self) -> int:
        width = self.app.size.width
        return max(4, (self.WIDTH if width >= self.WIDTH + _LEAST_SURROUND else width) - _FRAME[0])

    def compose(self) -> ComposeResult:
        with self.frame:
            yield from self.body()
        yield self._message
        yield QuietFooter()

    def on_mount(self) -> None:
        self._ready = True
        self.refit()
        self.station.repaint()

    def on_resize(self) -> None:
        if (
            self._ready
            and self.frame.styles.width
            and self.frame.styles.width.value != self.inner_width + _FRAME[0]
        ):
            self.refit()

    def refit(self) -> None:
        self.frame.styles.width = self.inner_width + _FRAME[0]
        self.frame.styles.max_height = "90%" if self.app.size.height >= 30 else "100%"
        self.frame.styles.height = self.fill() + _FRAME[1]

    def follow(self) -> None:
        if self._ready:
            sitting = self.station.sitting
            self._message.show(message_lines(sitting.message, sitting.tone, self.app.size.width))
            self.notice()

    @property
    def active_bindings(self) -> dict[str, ActiveBinding]:
        every = super().active_bindings
        ids = [
            each.binding.id or ""
            for each in every.values()
            if each.binding.show and each.node is not self.app
        ]
        return for_footer(self.app, every, [id for id in ids if id != "close"], ["close"], self.labels)

    def action_button(self, key: str) -> None:
        self.buttons[key].run()

    def action_close(self) -> None:
        self.station.sitting.message = ""
        self.close()

    def close(self) -> None:
        """If another dialog has opened above it, it goes once that has."""
        if self.app.screen_stack[-1:] == [self]:
            self.app.pop_screen()
        else:
            self._closed_beneath = True

    def on_screen_resume(self) -> None:
        if self._closed_beneath:
            self.close()

    def on_mouse_down(self, event: events.MouseDown) -> None:
        if event.widget is self:
            self.station.attempt(self.action_close)


def _button_binding(key: str, button: Button) -> Binding:
    id = PAGE_KEY + "_".join(button.label.lower().rstrip("?").split())
    return Binding(spelled([key]), f"button({key!r})", button.label, priority=True, id=id)
