"""The command line for the script language, with history and completion. A bad line stays, to be mended."""

import os
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal
from textual.widgets import Label

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.script.completion import complete, last_word
from ladderlab.engine.script.instructions import BROKER_INSTRUCTIONS, INSTRUCTIONS
from ladderlab.engine.script.statements import STATEMENTS
from ladderlab.tui.drawing import Line, Span, length, wrap
from ladderlab.tui.keys import binding
from ladderlab.tui.screens.dialog import Dialog, Lines
from ladderlab.tui.screens.entry import Entry
from ladderlab.tui.station import Station
from ladderlab.tui.ticket.sending import execute

_EXAMPLE = "For example: buy 200 @20.01 post-only   or   sell 200 stop 19.90"
_GUIDE_ROWS = 6
_INSTRUCTIONS = INSTRUCTIONS | BROKER_INSTRUCTIONS


class Block(Entry):
    """Several pasted lines, of which it shows one."""

    def __init__(self) -> None:
        super().__init__()
        self.lines, self.number = [""], 0

    def on_paste(self, event: events.Paste) -> None:
        event.prevent_default().stop()
        self.paste(event.text)

    def paste(self, text: str) -> None:
        first, *rest = [line.expandtabs(1) for line in text.strip("\r\n").splitlines()] or [""]
        self.lines[self.number + 1 : self.number + 1] = rest
        self.insert_text_at_cursor(first)

    def whole(self) -> str:
        self.lines[self.number] = self.value
        return "\n".join(self.lines)

    def turn_to(self, number: int) -> None:
        if 0 <= number < len(self.lines) and number != self.number:
            self.number = number
            self.set(self.lines[number])


class CommandLine(Dialog):
    DEFAULT_CSS = """
    CommandLine { align: left bottom; background: $background 0%; }
    CommandLine Horizontal { height: 1; }
    CommandLine Label { color: $primary; text-style: bold; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        binding("choose", "run", "Run", priority=True),
        binding("complete", "complete", "Complete"),
        binding("up", "recall(-1)", "History", priority=True),
        binding("down", "recall(1)"),
    ]
    WIDTH = 10_000

    def __init__(self, station: Station, pasted: str = "") -> None:
        super().__init__(station, "Command")
        self.entry, self._guide = Block(), Lines(station)
        self.error = ""
        self._pasted, self._unsent = pasted, ""
        self._recalled = len(station.history)
        self._cycle: list[str] = []
        self._completed = ""

    def body(self) -> ComposeResult:
        yield self._guide
        yield Horizontal(Label(": "), self.entry)

    def on_mount(self) -> None:
        self.entry.paste(self._pasted)

    def fill(self) -> int:
        width, entry = self.inner_width, self.entry
        self._guide.show(
            (wrap(self.error, width, "warning") if self.error else self._meaning(width))[:_GUIDE_ROWS]
        )
        self.frame.border_subtitle = f"line {entry.number + 1} of {len(entry.lines)} pasted" * (
            len(entry.lines) > 1
        )
        return len(self._guide.lines) + 1

    def on_input_changed(self) -> None:
        if self.entry.value != self._completed:
            self._cycle = []
        self.refit()

    def _meaning(self, width: int) -> list[Line]:
        """What the line means so far, and the words that could come next."""
        words = self.entry.value.lower().split()
        form = next((STATEMENTS[word] for word in words[:2] if word in STATEMENTS), None)
        known = (
            _INSTRUCTIONS.get(" ".join(words[-2:])) or _INSTRUCTIONS.get("".join(words[-1:]))
            if form
            else None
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
        seat, orders = self.station.seat, self.station.sitting.orders()[:200]
        traders = [seat.trader, *(order.trader for order in orders)]
        before = self.entry.value[: self.entry.cursor_position]
        return complete(before, (order.id for order in orders), seat.symbols(), traders)

    def close(self) -> None:
        history, text = self.station.history, self.entry.value
        if text.strip() and history[-1:] != [text]:
            history.append(text)
        super().close()

    def action_run(self) -> None:
        try:
            execute(self.station, self.entry.whole(), lambda _: self.close())
        except InputError as error:
            self.error = str(error)
            if not error.file:
                self.entry.turn_to(error.line - 1)
            self.refit()

    def action_recall(self, direction: int) -> None:
        history = self.station.history
        if self._recalled >= len(history):
            self._unsent = self.entry.value
        self._recalled = max(0, min(self._recalled + direction, len(history)))
        self.entry.set([*history, self._unsent][self._recalled])
        self.error = ""

    def action_complete(self) -> None:
        """Complete as far as the candidates agree; after that each Tab offers the next."""
        self.error, here = "", self.entry.cursor_position
        typed = last_word(self.entry.value[:here])
        candidates = self._cycle[1:] + self._cycle[:1] or self._candidates()
        if not candidates:
            return
        word = os.path.commonprefix(candidates)  # noqa: RUF071 (these are words, not paths)
        if len(candidates) == 1:
            word += "" if word == "@" else " "
        elif self._cycle or len(word) <= len(typed):
            word, self._cycle = candidates[0], [] if "@" in candidates else candidates
        self.entry.replace(word, here - len(typed), here)
        self._completed = self.entry.value


def open_command_line(station: Station, pasted: str = "") -> None:
    station.open(CommandLine(station, pasted))
