"""Turns drawn lines into what Textual shows, in a theme's colours. No text is ever read as markup."""

from collections.abc import Iterable

from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.color import Color
from textual.strip import Strip
from textual.theme import Theme as WidgetTheme

from ladderlab.engine.files.safety import printable
from ladderlab.themes.loader import Theme
from ladderlab.tui.drawing import Line

ATTRIBUTES = ("bold", "italic", "underline", "reverse", "strike")
WASHED = ("buy", "sell", "short", "accent", "good", "warning", "muted")


class Ink:
    """Reads styles such as ``"buy bold on buy-wash"``; a later colour replaces an earlier one.

    The colours are the theme's roles, ``cursor``, and a faint ``-wash`` and stronger ``-tint`` of some.
    """

    def __init__(self, theme: Theme) -> None:
        self.theme = theme
        self._colors = {role: color.rich_color for role, color in _colors(theme).items()}
        self._styles: dict[str, Style] = {}

    def strip(self, line: Line) -> Strip:
        """For a pane's `render_line`. The line has been through `fit`."""
        return Strip(
            [Segment(span.text, self._style(f"on background {span.style}")) for span in line if span.text]
        )

    def text(self, lines: Iterable[Line]) -> Text:
        """For a stock widget, whose own background shows through."""
        text = Text(no_wrap=True, overflow="ellipsis", end="")
        for number, line in enumerate(lines):
            text.append("\n" * bool(number))
            for span in line:
                text.append(printable(span.text), self._style(span.style))
        return text

    def _style(self, words: str) -> Style:
        style = self._styles.get(words)
        if style is None:
            style = Style(color=self._colors["text"])
            remaining = iter(words.split())
            for word in remaining:
                if word == "on":
                    style += Style(bgcolor=self._colors[next(remaining)])
                else:
                    style += Style.parse(word) if word in ATTRIBUTES else Style(color=self._colors[word])
            self._styles[words] = style
        return style


def textual_theme(theme: Theme) -> WidgetTheme:
    """The same colours, for stock widgets."""
    of = {role: color.hex for role, color in _colors(theme).items()}
    variables = {
        **dict.fromkeys(("block-cursor-background", "block-cursor-blurred-background"), of["cursor"]),
        **dict.fromkeys(("block-cursor-foreground", "block-cursor-blurred-foreground"), of["text"]),
        **dict.fromkeys(("border", "footer-key-foreground"), of["accent"]),
        **dict.fromkeys(("border-blurred", "scrollbar"), of["line"]),
        "block-cursor-text-style": "none",
        "input-selection-background": of["accent-tint"],
        "scrollbar-background": of["background"],
        "text-muted": of["muted"],
    }
    return WidgetTheme(
        f"ladderlab-{abs(hash(tuple(of.values())))}",
        primary=of["accent"],
        warning=of["warning"],
        error=of["sell"],
        success=of["good"],
        foreground=of["text"],
        background=of["background"],
        surface=of["panel"],
        panel=of["panel"],
        dark=theme.colors["background"].brightness < 0.5,
        variables=variables,
    )


def _colors(theme: Theme) -> dict[str, Color]:
    colors = dict(theme.colors)
    ground = colors["background"]
    for role in WASHED:
        colors[f"{role}-wash"] = ground.blend(colors[role], 0.08)
        colors[f"{role}-tint"] = ground.blend(colors[role], 0.2)
    return colors | {"cursor": ground.blend(colors["text"], 0.17)}
