"""A dialog of paragraphs to move through, each of which may lead to its rule and to its moment."""

from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.widgets.option_list import Option

from ladderlab.engine.desk.history import Place
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.insight.findings import Finding
from ladderlab.engine.rulebooks.catalogue import CATALOGUE
from ladderlab.engine.seat.seat import Power
from ladderlab.tui.drawing import Line, Span, rule, wrap
from ladderlab.tui.keys import binding
from ladderlab.tui.screens.dialog import Button, Dialog, Lines
from ladderlab.tui.screens.picker import STEERING, Options
from ladderlab.tui.screens.rules import read_rule
from ladderlab.tui.station import Station
from ladderlab.tui.wording import rule_name

_FURTHER_ROWS = 5


class Point(NamedTuple):
    section: str
    text: Line
    topic: str = ""
    place: Place | None = None
    lead: Line | None = None
    """A line of its own above the text."""
    further: Callable[[], list[Line]] | None = None
    """What is worked out, and shown beneath the list, only while it is selected."""


def finding_line(finding: Finding, rulebook: str, style: str = "") -> Line:
    if finding.topic not in CATALOGUE:
        return [Span(finding.text, style)]
    return [
        Span(f"{finding.text} ", style),
        Span(rule_name(CATALOGUE[finding.topic].number(rulebook).citation), "muted"),
    ]


class Outline(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        *STEERING,
        binding("next_page", "steer('page_down')"),
        binding("choose", "go", "Go to that moment", priority=True),
        binding("go_there", "go"),
        binding("close_page", "close"),
    ]
    WIDTH = 104

    def __init__(
        self, station: Station, title: str, points: Sequence[Point], buttons: Mapping[str, Button]
    ) -> None:
        super().__init__(station, title, {**buttons, "r": Button("Rule", self._read_rule)})
        self.points, self.list = points, Options()
        self._further = Lines(station)
        self._numbers: list[int] = []
        """The point that each row of the list shows or heads."""
        self._shown = -1

    def body(self) -> ComposeResult:
        yield self.list
        yield self._further

    def fill(self) -> int:
        width, text, selected = self.inner_width - 1, self.station.ink.text, self.list.highlighted
        options, rows, self._numbers = [], 0, []
        for number, point in enumerate(self.points):
            if not number or self.points[number - 1].section != point.section:
                options.append(Option(text([rule(width, point.section, "accent bold")]), disabled=True))
                rows += 1
            lines = wrap(point.lead, width) if point.lead else []
            lines += wrap(point.text, width, lead=[Span("  " if point.lead else "· ", "accent")])
            options.append(Option(text(lines)))
            rows += len(lines)
            self._numbers += [number] * (len(options) - len(self._numbers))
        self.list.set_options(options)
        self.list.highlighted = selected or 1
        return rows + _FURTHER_ROWS * any(point.further for point in self.points)

    @property
    def point(self) -> Point:
        return self.points[self._numbers[self.list.highlighted or 0]]

    def on_option_list_option_highlighted(self) -> None:
        if self.list.highlighted == 1:
            self.list.scroll_home(animate=False)  # or the first heading would stay out of view
        if further := self.point.further:
            width = self.inner_width
            lines = [rule(width), *(line for text in further() for line in wrap(text, width))]
            self._further.show(lines + [[]] * (_FURTHER_ROWS - len(lines)))

    def on_option_list_option_selected(self) -> None:
        """A second click on a step goes there."""
        again, self._shown = self._shown == self.list.highlighted, self.list.highlighted or 0
        if again and self.point.place is not None and self.check_action("go", ()):
            self.station.attempt(self.action_go)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "go" or self.station.may(Power.REWIND)

    def action_steer(self, move: str) -> None:
        self.list.steer(move)

    def action_go(self) -> None:
        if (place := self.point.place) is None:
            raise InputError("Move down to a step with a time, and enter goes to that moment.")
        self.station.close_dialogs()
        self.station.session.go_to(place)
        self.station.say("This is that moment. . steps on, and G returns to the latest.")

    def _read_rule(self) -> None:
        read_rule(self.station, self.point.topic)
