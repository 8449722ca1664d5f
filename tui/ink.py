"""Turns drawn lines into Textual strips, in a theme's colours."""

from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip

from ladderlab.themes.loader import Theme
from ladderlab.tui.drawing import Line

ATTRIBUTES = ("bold", "italic", "underline", "reverse", "strike")
WASHED = ("buy", "sell", "short", "accent", "good", "warning", "muted")


class Ink:
    """Reads styles such as ``"buy bold on buy-wash"``; a later colour replaces an earlier one.

    The colours are the theme's roles, ``cursor``, and a faint ``-wash`` and stronger ``-tint`` of some.
    ``fade`` moves every colour toward the background, for the panes behind a dialog.
    """

    def __init__(self, theme: Theme, fade: float = 0) -> None:
        colors = dict(theme.colors)
        ground = colors["background"]
        for role in WASHED:
            colors[f"{role}-wash"] = ground.blend(colors[role], 0.08)
            colors[f"{role}-tint"] = ground.blend(colors[role], 0.2)
        colors["cursor"] = ground.blend(colors["text"], 0.17)
        self._colors = {role: color.blend(ground, fade).rich_color for role, color in colors.items()}
        self._styles: dict[str, Style] = {}

    def strip(self, line: Line) -> Strip:
        return Strip([Segment(span.text, self._style(span.style)) for span in line if span.text])

    def _style(self, words: str) -> Style:
        style = self._styles.get(words)
        if style is None:
            style = Style(color=self._colors["text"], bgcolor=self._colors["background"])
            remaining = iter(words.split())
            for word in remaining:
                if word == "on":
                    style += Style(bgcolor=self._colors[next(remaining)])
                else:
                    style += Style.parse(word) if word in ATTRIBUTES else Style(color=self._colors[word])
            self._styles[words] = style
        return style
