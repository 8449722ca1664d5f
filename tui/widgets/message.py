"""The strip above the footer: the latest message, or a hint on what to try."""

from ladderlab.tui.drawing import Line, Span, aimed, fit, restyled, wrap
from ladderlab.tui.widgets.pane import Pane

_SIGNS = {"accent": "›", "good": "✓", "warning": "!"}
_FIRST = (
    "Try an order that would lock the market: press `b`, then with the arrows set `Type` to Limit at the "
    "offer and `Routing` to Post Only, and press `enter`."
)
_SECOND = (
    "Events says why. `>` runs on to the next thing that happens to your order, `<` goes back, "
    "and `v` moves the market yourself."
)
_IN_TICKET = (
    "`↑` `↓` pick a field and `←` `→` change it. Try `Type` Limit at the offer, with `Routing` Post Only."
)


class Message(Pane):
    FRAMED = False

    def rows_wanted(self, width: int) -> int:
        return len(self.draw(width, 0))

    def draw(self, width: int, height: int) -> list[Line]:
        seat = self.station.seat
        if seat.message:
            text, tone = [Span(seat.message)], seat.tone
        elif hint := self._hint():
            text = [
                Span(part, "accent bold" if number % 2 else "") for number, part in enumerate(hint.split("`"))
            ]
            tone = "accent"
        else:
            return []
        lines = wrap(text, width - 1, lead=[Span(f" {_SIGNS[tone]} ", f"{tone} bold")])
        return [aimed(restyled(fit(line, width), f"on {tone}-wash"), "dismiss") for line in lines]

    def _hint(self) -> str:
        seat, panes = self.station.seat, self.station.panes
        if not seat.hinting or panes.coach:
            return ""
        if panes.active == "ticket":
            return "" if seat.commands_sent else _IN_TICKET
        return (_FIRST, _SECOND, "")[min(seat.commands_sent, 2)]
