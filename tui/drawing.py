"""Lines of styled text, and ways to fit and wrap them. Nothing here is ever read as markup."""

import re
from collections.abc import Hashable
from typing import NamedTuple

from rich.cells import cell_len, chop_cells, set_cell_size

from ladderlab.engine.files.safety import printable

_WORDS = re.compile(r" +|[^ ]+")


class Span(NamedTuple):
    text: str
    style: str = ""
    """As `Ink` reads it."""
    target: Hashable = None
    """What a click on it means to its pane. A string is the name of an action."""


Line = list[Span]


def length(line: Line) -> int:
    return sum(cell_len(span.text) for span in line)


def fit(line: Line, width: int, style: str = "") -> Line:
    """The line at exactly that width, padded or ended with an ellipsis, and safe for a terminal."""
    fitted: Line = []
    room = width
    for span in line:
        if not span.text.isprintable():
            span = span._replace(text=printable(span.text))
        size = cell_len(span.text)
        if size > room:
            return _cut([*fitted, span], width)
        fitted.append(span)
        room -= size
    return [*fitted, Span(" " * room, style)] if room else fitted


def _cut(line: Line, width: int) -> Line:
    kept = []
    room = width - 1
    for span in line:
        size = min(cell_len(span.text), room)
        if size > 0:
            kept.append(span._replace(text=set_cell_size(span.text, size)))
            room -= size
    return [*kept, line[-1]._replace(text="…")] if width > 0 else []


def spread(left: Line, right: Line, width: int, filler: str = " ", style: str = "") -> Line:
    """Two lines at either end of one. The right one is left out if there is no room for it."""
    if length(left) + length(right) > width:
        right = []
    return [*left, Span(filler * (width - length(left) - length(right)), style), *right]


def wrap(text: Line | str, width: int, style: str = "", lead: Line | None = None) -> list[Line]:
    """The text broken between words. ``lead`` opens the first line, and the rest hang beside it."""
    lead = lead or []
    indent = length(lead)
    width = max(2, width - indent)
    lines: list[Line] = [[]]
    used = 0
    for span in [Span(text, style)] if isinstance(text, str) else text:
        for word in _WORDS.findall(printable(span.text)):
            for piece in chop_cells(word, width) if cell_len(word) > width else (word,):
                size = cell_len(piece)
                if used + size > width:
                    if piece[0] == " ":
                        used = width
                        continue
                    lines.append([])
                    used = 0
                _extend(lines[-1], span, piece)
                used += size
    return [[*(lead if number == 0 else [Span(" " * indent)]), *line] for number, line in enumerate(lines)]


def labelled(label: str, text: Line | str, width: int, style: str = "muted") -> list[Line]:
    """The text, hanging beside a label in a column of its own."""
    return wrap(text, width, lead=fit([Span(label, style)], 12))


def _extend(line: Line, span: Span, text: str) -> None:
    if line and line[-1][1:] == span[1:]:
        text = line.pop().text + text
    line.append(Span(text, span.style, span.target))


def restyled(line: Line, style: str) -> Line:
    """The line with a style laid over each span's own."""
    return [Span(span.text, f"{span.style} {style}", span.target) for span in line]


def aimed(line: Line, target: Hashable) -> Line:
    """The line with a click target for every span that has none."""
    return [span if span.target else Span(span.text, span.style, target) for span in line]


def row(line: Line, width: int, target: Hashable, selected: bool) -> Line:
    """A row of a list: clickable from end to end, and lit when selected."""
    line = aimed(fit(line, width), target)
    return restyled(line, "on cursor") if selected else line


def rule(width: int, label: str = "", style: str = "muted") -> Line:
    """A dividing line, with an optional label."""
    return spread([Span(f"{label} ", style)] if label else [], [], width, "─", "line")


def first_that_fits(width: int, *choices: Line) -> Line:
    """The first of the lines that is narrow enough, or an empty one."""
    return next((line for line in choices if length(line) <= width), [])


def scrolled(top: int, selected: int, count: int, height: int) -> int:
    """The first row to show, moved from ``top`` no further than it takes to keep ``selected`` in view."""
    top = min(max(top, selected - height + 1), selected)
    return max(0, min(top, count - height))


def more(above: int, below: int) -> Line:
    """Says how many rows are out of view."""
    parts = [f"{arrow} {count:,}" for arrow, count in (("▲", above), ("▼", below)) if count > 0]
    return [Span(f"{' '.join(parts)} more", "muted")] if parts else []


def plain(line: Line) -> str:
    return "".join(span.text for span in line)


def target_in(lines: list[Line], x: int, y: int) -> Hashable:
    for span in lines[y] if 0 <= y < len(lines) and x >= 0 else ():
        x -= cell_len(span.text)
        if x < 0:
            return span.target
    return None
