"""A one-line text editor, shared by the command line, form fields and search boxes."""

from rich.cells import cell_len

from ladderlab.engine.files.safety import printable
from ladderlab.tui.drawing import Line, Span

MAX_LENGTH = 4000


class Editor:
    def __init__(self, text: str = "") -> None:
        self.text = text
        self.cursor = len(text)

    def set(self, text: str) -> None:
        self.text, self.cursor = text, len(text)

    def insert(self, text: str) -> None:
        text = printable(text)[: max(0, MAX_LENGTH - len(self.text))]
        self._splice(self.cursor, self.cursor, text)

    def press(self, key: str) -> bool:
        """Act on a key, and say whether it was one for editing. A single character is typed."""
        here, end = self.cursor, len(self.text)
        word = self.text[:here].rstrip().rfind(" ") + 1
        moves = {"left": here - 1, "right": here + 1, "ctrl+left": word}
        moves |= {"home": 0, "ctrl+a": 0, "end": end, "ctrl+e": end}
        cuts = {"backspace": (max(0, here - 1), here), "delete": (here, here + 1)}
        cuts |= {"ctrl+w": (word, here), "ctrl+u": (0, here), "ctrl+k": (here, end)}
        if key in moves:
            self.cursor = max(0, min(moves[key], end))
        elif key in cuts:
            self._splice(*cuts[key], "")
        elif len(key) == 1:
            self.insert(key)
        else:
            return False
        return True

    def line(self, width: int, style: str = "") -> Line:
        """The text with its cursor, scrolled sideways to fit."""
        before = self.text[: self.cursor][-max(1, width) :]
        under = self.text[self.cursor : self.cursor + 1] or " "
        while before and cell_len(before + under) > width:
            before = before[1:]
        after = self.text[self.cursor + 1 :][: max(0, width)]
        while after and cell_len(before + under + after) > width:
            after = after[:-1]
        return [Span(before, style), Span(under, f"{style} reverse"), Span(after, style)]

    def _splice(self, start: int, end: int, text: str) -> None:
        self.text = self.text[:start] + text + self.text[end:]
        self.cursor = start + len(text)
