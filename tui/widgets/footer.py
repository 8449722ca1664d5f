"""The bottom line: the keys that matter now. Each action in it can be clicked."""

from ladderlab.tui.actions.registry import actions
from ladderlab.tui.drawing import Line, Span, length, restyled, spread
from ladderlab.tui.widgets.pane import Click, Keys, Pane

USUAL = ["why", "play", "learn", "market_menu", "command", "next_pane", "step", "back", "open_file", "quit"]
"""Offered after the active pane's own, as far as there is room."""
ALWAYS = ("palette", "help")


class Footer(Pane):
    FRAMED = False

    def draw(self, width: int, height: int) -> list[Line]:
        panes = self.station.panes
        front = panes.front
        hints = _keys(front.keys())
        right: Line = []
        if not panes.dialogs and front is not panes.ticket:
            names = dict.fromkeys((*front.HINTS, *USUAL))
            hints = hints * (front is not panes.ladder) + [self._action(name) for name in names]
            right = [span for name in ALWAYS for span in self._action(name)]
        left: Line = []
        for hint in hints:
            if length(left) + length(hint) + length(right) <= width:
                left += hint
        return [restyled(spread(left, right, width), "on panel")]

    def _action(self, name: str) -> Line:
        action = actions()[name]
        label = "Pause" if name == "play" and self.station.seat.player.playing else action.label
        return _hint(action.key.replace("ctrl+", "^"), label, name)

    def clicked(self, click: Click) -> None:
        if isinstance(click.target, tuple):
            self.station.press(click.target[0])


def _keys(keys: Keys) -> list[Line]:
    pressed = {"enter": "enter", "esc": "escape", "space": " ", "tab": "tab"}
    return [_hint(key, label, (pressed[key],) if key in pressed else None) for key, label in keys]


def _hint(key: str, label: str, target: str | tuple[str] | None) -> Line:
    return [Span(f" {key}", "accent bold", target), Span(f" {label} ", "", target)]
