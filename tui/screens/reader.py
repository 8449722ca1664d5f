"""A page of text to scroll through: help, a rule, a preview in full."""

from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import VerticalScroll

from ladderlab.tui.actions.registry import later
from ladderlab.tui.drawing import Line, target_in
from ladderlab.tui.keys import binding
from ladderlab.tui.screens.dialog import Button, Dialog, Lines
from ladderlab.tui.station import Station
from ladderlab.tui.wording import Citation


class Page(VerticalScroll, inherit_bindings=False):
    BINDINGS: ClassVar[list[BindingType]] = [
        binding("up", "scroll_up", "Scroll"),
        binding("down", "scroll_down"),
        binding("page_up", "page_up"),
        binding("page_down", "page_down"),
        binding("next_page", "page_down", "Next page"),
        binding("first", "scroll_home"),
        binding("last", "scroll_end"),
    ]


class Reader(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [binding("close_page", "close")]
    WIDTH = 96

    def __init__(
        self,
        station: Station,
        title: str,
        write: Callable[[int], list[Line]],
        buttons: Mapping[str, Button] | None = None,
    ) -> None:
        """``write`` lays the page out for a width. A span's target may be a `Button`, or a `Citation`."""
        super().__init__(station, title, buttons)
        self.write = write
        self.page = Lines(station)

    def body(self) -> ComposeResult:
        yield Page(self.page)

    def fill(self) -> int:
        self.page.show(self.write(self.inner_width - 1))
        return len(self.page.lines)

    def on_click(self, event: events.Click) -> None:
        if event.widget is self.page:
            x, y = event.screen_offset - self.page.region.offset
            self.station.attempt(partial(self._follow, target_in(self.page.lines, x, y)))

    def _follow(self, target: Hashable) -> None:
        if isinstance(target, Button):
            target.run()
        elif isinstance(target, Citation):
            later("screens.rules", "read_rule", target.topic)(self.station)
