"""The command line for the script language, with history and completion. A bad line stays, to be mended."""

import os
from typing import TYPE_CHECKING

from textual.geometry import Region, Size

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.model.commands import ME
from ladderlab.engine.script.completion import complete, last_word
from ladderlab.engine.script.instructions import INSTRUCTIONS
from ladderlab.engine.script.statements import STATEMENTS
from ladderlab.tui.drawing import Line, Span, length, wrap
from ladderlab.tui.editor import Editor
from ladderlab.tui.screens.dialog import Dialog

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

_EXAMPLE = "For example: buy 200 @20.01 post-only   or   quote NYSE 500@20.00 500@20.01"


class CommandLine(Dialog):
    TITLE = "Command"
    KEYS = (("enter", "Run"), ("tab", "Complete"), ("↑↓", "History"), ("ctrl+u", "Clear"), ("esc", "Close"))
    FADES = False

    def __init__(self, station: "Workstation") -> None:
        super().__init__(station)
        self.editor = Editor()
        self.error = ""
        self.block, self.number = [""], 0
        """The lines that Enter will run, more than one after a paste, and which of them is in the editor."""
        self._recalled = len(station.history)
        self._unsent = ""
        self._cycle: list[str] = []

    def area_in(self, screen: Size) -> Region:
        height = min(len(self.draw(screen.width - 4, 0)) + 2, max(0, screen.height - 1))
        return Region(0, max(0, screen.height - 1 - height), screen.width, height)

    def draw(self, width: int, height: int) -> list[Line]:
        above = wrap(self.error, width, "warning") if self.error else self._guide(width)
        return [
            *above[: height - 1 if height else 6],
            [Span(": ", "accent bold"), *self.editor.line(width - 2)],
        ]

    def heading(self, width: int) -> Line:
        return [Span(f"line {self.number + 1} of {len(self.block)} pasted", "warning")] * (
            len(self.block) > 1
        )

    def _guide(self, width: int) -> list[Line]:
        """What the line means so far, and the words that could come next."""
        words = self.editor.text.lower().split()
        form = next((STATEMENTS[word] for word in words[:2] if word in STATEMENTS), None)
        known = (
            INSTRUCTIONS.get(" ".join(words[-2:])) or INSTRUCTIONS.get("".join(words[-1:])) if form else None
        )
        about = known or form
        guide = wrap([Span(about.usage, "bold"), Span(f"  {about.help}", "muted")], width) if about else []
        candidates = self._cycle or self._candidates()
        offered: Line = []
        for number, word in enumerate(candidates):
            if length(offered) + len(word) > width - 10:
                offered.append(Span(f"+{len(candidates) - number} more", "muted"))
                break
            offered.append(Span(f"{word}  ", "accent"))
        return [*(guide or wrap(_EXAMPLE, width, "muted")), offered]

    def _candidates(self) -> list[str]:
        exchange = self.station.session.exchange
        orders = self.station.seat.orders()[:200]
        traders = [ME, *(order.trader for order in orders)]
        before = self.editor.text[: self.editor.cursor]
        return complete(before, (order.id for order in orders), exchange.symbols(), traders)

    def press(self, key: str) -> bool:
        if key == "tab":
            self._complete()
            return True
        self._cycle = []
        if key == "enter":
            self._run()
        elif key in ("up", "down"):
            self._recall(-1 if key == "up" else 1)
        else:
            return self.editor.press(key)
        return True

    def paste(self, text: str) -> None:
        first, *rest = [line.expandtabs(1) for line in text.strip("\r\n").splitlines()] or [""]
        self.editor.insert(first)
        self.block[self.number + 1 : self.number + 1] = rest

    def close(self) -> None:
        self._remember()
        super().close()

    def _remember(self) -> None:
        history, text = self.station.history, self.editor.text
        if text.strip() and history[-1:] != [text]:
            history.append(text)

    def _run(self) -> None:
        self.block[self.number] = self.editor.text
        try:
            self.station.seat.execute("\n".join(self.block))
        except InputError as error:
            self.error = str(error)
            if not error.file and 0 < error.line <= len(self.block) and error.line != self.number + 1:
                self.number = error.line - 1
                self.editor.set(printable(self.block[self.number]))
        else:
            self.close()

    def _recall(self, direction: int) -> None:
        history = self.station.history
        if self._recalled >= len(history):
            self._unsent = self.editor.text
        self._recalled = max(0, min(self._recalled + direction, len(history)))
        self.editor.set([*history, self._unsent][self._recalled])
        self.error = ""

    def _complete(self) -> None:
        """Complete as far as the candidates agree; after that each Tab offers the next."""
        self.error = ""
        typed = last_word(self.editor.text[: self.editor.cursor])
        candidates = self._cycle[1:] + self._cycle[:1] or self._candidates()
        if not candidates:
            return
        word = os.path.commonprefix(candidates)  # noqa: RUF071 (these are words, not paths)
        if len(candidates) == 1:
            word += "" if word == "@" else " "
        elif self._cycle or len(word) <= len(typed):
            word, self._cycle = candidates[0], candidates
            if "@" in self._cycle:
                self._cycle = []
        for _ in typed:
            self.editor.press("backspace")
        self.editor.insert(word)


def open_command_line(app: "Workstation") -> None:
    app.panes.open(CommandLine(app))
