"""The strip above the footer: the latest message, or a hint on what to try."""

from ladderlab.tui.drawing import Line, Span, aimed
from ladderlab.tui.hints import hint_for
from ladderlab.tui.ticket.ticket import Ticket
from ladderlab.tui.widgets.pane import Pane
from ladderlab.tui.wording import message_lines


class Message(Pane, can_focus=False):
    NAME = "message"
    FRAMED = False

    def rows_wanted(self, width: int) -> int:
        return len(self.draw(width, 0))

    def draw(self, width: int, height: int) -> list[Line]:
        station, sitting = self.station, self.station.sitting
        if station.in_dialog:  # which has a strip of its own
            return []
        lines = message_lines(sitting.message, sitting.tone, width)
        if not lines and (hint := hint_for(station, Ticket.of(station).draft)):
            parts = [Span(part, "accent bold" * (number % 2)) for number, part in enumerate(hint.split("`"))]
            lines = message_lines(parts, "accent", width)
        return [aimed(line, "dismiss") for line in lines]
