"""A dialog of paragraphs to move through, each of which may lead to its rule and to its moment."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ladderlab.engine.desk.history import Place
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.insight.findings import Finding
from ladderlab.engine.rulebooks.catalogue import CATALOGUE
from ladderlab.tui.drawing import Line, Span, more, row, rule, wrap
from ladderlab.tui.screens.dialog import Dialog
from ladderlab.tui.screens.reader import Button, button_line
from ladderlab.tui.screens.rules import read_rule
from ladderlab.tui.widgets.pane import Click, Keys, moved
from ladderlab.tui.wording import Citation, rule_name

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation


class Point(NamedTuple):
    section: str
    text: Line
    topic: str = ""
    place: Place | None = None
    lead: Line | None = None
    """A line of its own above the text."""
    further: Callable[[], list[Line]] | None = None
    """What is worked out, and added, only while it is selected."""


class _Row(NamedTuple):
    number: int


def finding_line(finding: Finding, rulebook: str, style: str = "") -> Line:
    if finding.topic not in CATALOGUE:
        return [Span(finding.text, style)]
    number = rule_name(CATALOGUE[finding.topic].number(rulebook))
    return [Span(f"{finding.text} ", style), Span(number, "muted", Citation(finding.topic))]


class Outline(Dialog):
    WIDTH = 104

    def __init__(
        self, station: "Workstation", title: str, points: Sequence[Point], buttons: Mapping[str, Button]
    ) -> None:
        super().__init__(station)
        self.name_shown, self.points, self.buttons = title, points, buttons
        self.selected = self.first = 0
        self._hidden: Line = []
        self._wrapped: dict[tuple[int, int, bool], list[Line]] = {}

    def caption(self) -> str:
        return self.name_shown

    def keys(self) -> Keys:
        point = self.points[self.selected]
        keys = [("enter", "Go to that moment")] * (point.place is not None) + [("r", "Rule")] * bool(
            point.topic
        )
        return (("↑↓", "Move"), *keys, ("esc", "Close"))

    def rows_wanted(self, width: int) -> int:
        """With room to spare for what the selected point may add, so that the frame stays still."""
        plain = sum(len(self._lines(number, width, False)) for number in range(len(self.points)))
        return plain + 3 * any(point.further for point in self.points)

    def draw(self, width: int, height: int) -> list[Line]:
        lines: list[Line] = []
        for number in range(len(self.points)):
            own = self._lines(number, width, number == self.selected)
            if number == self.selected:
                self.first = min(max(self.first, len(lines) + len(own) - height), len(lines))
            lines += own
        self.first = max(0, min(self.first, len(lines) - height))
        self._hidden = more(self.first, len(lines) - self.first - height)
        return lines[self.first :]

    def heading(self, width: int) -> Line:
        return self._hidden

    def footnote(self, width: int) -> Line:
        return button_line(self.buttons)

    def press(self, key: str) -> bool:
        point = self.points[self.selected]
        position = moved("pagedown" if key == " " else key, self.selected, len(self.points), 5)
        if position is not None:
            self.selected = position
        elif key in self.buttons:
            self.buttons[key].run()
        elif key in ("enter", "j"):
            if point.place is None:
                raise InputError("Move down to a step with a time, and enter goes to that moment.")
            self.station.panes.close_all()
            self.station.session.go_to(point.place)
            self.station.seat.say("This is that moment. . steps on, and G returns to the latest.")
        elif key == "r":
            read_rule(self.station, point.topic)
        elif key == "q":
            self.close()
        else:
            return False
        return True

    def clicked(self, click: Click) -> None:
        if isinstance(click.target, Button):
            click.target.run()
        elif isinstance(click.target, Citation):
            read_rule(self.station, click.target.topic)
        elif isinstance(click.target, _Row):
            again, self.selected = self.selected == click.target.number, click.target.number
            if again and self.points[self.selected].place is not None:
                self.press("enter")

    def _lines(self, number: int, width: int, selected: bool) -> list[Line]:
        if (number, width, selected) not in self._wrapped:
            point = self.points[number]
            texts = [point.text, *(point.further() if selected and point.further else ())]
            bullet = [Span("  " if point.lead else "· ", "accent")]
            lines = wrap(point.lead, width) if point.lead else []
            lines += [line for text in texts for line in wrap(text, width, lead=bullet)]
            opens = not number or self.points[number - 1].section != point.section
            self._wrapped[number, width, selected] = [rule(width, point.section, "accent bold")] * opens + [
                row(line, width, _Row(number), selected) for line in lines
            ]
        return self._wrapped[number, width, selected]
