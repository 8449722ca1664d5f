"""A page of text to scroll through: help, a rule, a preview in full."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from ladderlab.tui.drawing import Line, Span, more
from ladderlab.tui.screens.dialog import Dialog
from ladderlab.tui.widgets.pane import Click, Keys, moved

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation


class Button(NamedTuple):
    label: str
    run: Callable[[], object]


def button_line(buttons: Mapping[str, Button]) -> Line:
    return [Span(f" {key} {button.label} ", "accent bold", button) for key, button in buttons.items()]


class Reader(Dialog):
    WIDTH = 96

    def __init__(
        self,
        station: "Workstation",
        title: str,
        write: Callable[[int], list[Line]],
        buttons: Mapping[str, Button] | None = None,
    ) -> None:
        """``write`` lays the page out for a width. ``buttons`` are by key."""
        super().__init__(station)
        self.name_shown, self.write, self.buttons = title, write, buttons or {}
        self.first, self.page = 0, 1
        self._written: tuple[int, list[Line]] = (-1, [])

    def caption(self) -> str:
        return self.name_shown

    def keys(self) -> Keys:
        own = tuple((key, button.label) for key, button in self.buttons.items())
        return (*own, ("↑↓", "Scroll"), ("space", "Next page"), ("esc", "Close"))

    def rows_wanted(self, width: int) -> int:
        if self._written[0] != width:
            self._written = (width, self.write(width))
        return len(self._written[1])

    def draw(self, width: int, height: int) -> list[Line]:
        self.page = height
        self.first = max(0, min(self.first, self.rows_wanted(width) - height))
        return self._written[1][self.first : self.first + height]

    def heading(self, width: int) -> Line:
        return more(self.first, len(self._written[1]) - self.first - self.page)

    def footnote(self, width: int) -> Line:
        return button_line(self.buttons)

    def press(self, key: str) -> bool:
        last = max(0, len(self._written[1]) - self.page)
        position = moved("pagedown" if key == " " else key, self.first, last + 1, max(1, self.page - 1))
        if position is not None:
            self.first = position
        elif key in self.buttons:
            self.buttons[key].run()
        elif key in ("q", "?", "enter"):
            self.close()
        else:
            return False
        return True

    def wheel(self, rows: int) -> None:
        self.first += 3 * rows

    def clicked(self, click: Click) -> None:
        if isinstance(click.target, Button):
            click.target.run()
