"""The base of the app: keeps typed keys in order, and the terminal sound whatever becomes of the process."""

import asyncio
import signal
import sys
from collections import deque
from contextlib import suppress

from rich.console import RenderableType
from textual import events
from textual._xterm_parser import XTermParser
from textual.app import App
from textual.message import Message
from textual.message_pump import MessagePump

_HANDOVERS = 4
"""How many messages a key may set off in a dialog, one after another."""
_PATIENCE = 1.0
"""Seconds to wait for a widget, which may have been removed with our message in its queue."""
_read_mouse = XTermParser.parse_mouse_code


def _read_mouse_safely(parser: XTermParser, code: str) -> Message | None:
    """Textual 8.2 divides by the window's size in pixels, which some terminals give as 0."""
    sizes = (parser.terminal_pixel_size, parser.terminal_size)
    parser.mouse_pixels &= all(size is not None and all(size) for size in sizes)
    return _read_mouse(parser, code)


XTermParser.parse_mouse_code = _read_mouse_safely  # type: ignore[method-assign, assignment]


class TerminalApp(App[None], inherit_bindings=False):
    """Textual gives a key to whatever has the focus as it arrives, and runs its binding later.

    Typed quickly, the ``c`` of ``:cancel`` would cancel an order. Here a key waits for the last one's effect.
    """

    def __init__(self) -> None:
        super().__init__()
        self.typed: deque[events.Key | events.Paste] = deque()
        """The keys still to be dealt with."""

    def before_key(self, event: events.Key | events.Paste) -> None:
        """Called as a key's turn comes."""

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key | events.Paste) and not event.is_forwarded:
            self.typed.append(event)
            if len(self.typed) == 1:
                self.run_worker(self._deliver())
        else:
            await super().on_event(event)

    async def _deliver(self) -> None:
        while self.typed and self.screen_stack:
            event = self.typed[0]
            if isinstance(event, events.Key) and not event.is_printable:
                await self._searched()
            self.before_key(event)
            await super().on_event(event)
            await self.settle()
            self.typed.popleft()

    async def _searched(self) -> None:
        """The palette finds its matches in a worker, and Enter must not overtake it."""
        while any(worker.node is self.screen and not worker.is_finished for worker in self.workers):
            await asyncio.sleep(0.01)

    async def settle(self) -> None:
        """Wait until the focused widget and those above it have dealt with their messages."""
        calm = 0
        while self.screen_stack and calm < (_HANDOVERS if self.screen.is_modal else 1):
            screen, focused = self.screen, self.focused
            for node in (focused or screen).ancestors_with_self:
                await _caught_up(node)
            calm = calm + 1 if self.screen_stack[-1:] == [screen] and focused is screen.focused else 0

    def panic(self, *renderables: RenderableType) -> None:
        self._return_code = 1  # Textual leaves it 0 when its input thread dies
        super().panic(*renderables)

    def on_mount(self) -> None:
        self.app_resume_signal.subscribe(self, lambda _: self.screen.refresh(layout=True))
        if sys.platform != "win32" and not self.is_headless:
            for number in (signal.SIGTERM, signal.SIGHUP):
                asyncio.get_running_loop().add_signal_handler(number, self._stop, number)

    def _stop(self, number: int) -> None:
        self.exit(return_code=128 + number)


async def _caught_up(node: MessagePump) -> None:
    done = asyncio.Event()
    if node.call_later(done.set):
        with suppress(TimeoutError):
            async with asyncio.timeout(_PATIENCE):
                await done.wait()
