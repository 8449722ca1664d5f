"""The strip above the footer: the latest message, or a hint on what to try."""

from ladderlab.tui.drawing import Line, Span, aimed, fit, restyled, wrap
from ladderlab.tui.hints import hint_for
from ladderlab.tui.widgets.pane import Pane

_SIGNS = {"accent": "›", "good": "✓", "warning": "!"}


class Message(Pane):
    FRAMED = False

    def rows_wanted(self, width: int) -> int:
        return len(self.draw(width, 0))

    def draw(self, width: int, height: int) -> list[Line]:
        seat = self.station.seat
        if seat.message:
            text, tone = [Span(seat.message)], seat.tone
        elif hint := hint_for(self.station):
            text = [
                Span(part, "accent bold" if number % 2 else "") for number, part in enumerate(hint.split("`"))
            ]
            tone = "accent"
        else:
            return []
        lines = wrap(text, width - 1, lead=[Span(f" {_SIGNS[tone]} ", f"{tone} bold")])
        return [aimed(restyled(fit(line, width), f"on {tone}-wash"), "dismiss") for line in lines]
