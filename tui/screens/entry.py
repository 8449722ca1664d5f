"""A line to type in."""

from textual.widgets import Input

from ladderlab.engine.files.safety import printable

MAX_LENGTH = 4000


class Entry(Input):
    """Textual's own, on one row. Whatever is pasted has its control characters spelled out."""

    DEFAULT_CSS = "Entry, Entry:focus { background: transparent; background-tint: transparent; width: 1fr; }"

    def __init__(
        self, value: str = "", placeholder: str = "", *, name: str = "", select: bool = False
    ) -> None:
        super().__init__(
            printable(value),
            placeholder,
            max_length=MAX_LENGTH,
            select_on_focus=select,
            name=name,
            compact=True,
        )
        self.cursor_blink = False

    def replace(self, text: str, start: int, end: int) -> None:
        super().replace(printable(text)[: max(0, MAX_LENGTH - len(self.value))], start, end)

    def set(self, text: str) -> None:
        self.value = printable(text)
        self.cursor_position = len(self.value)
