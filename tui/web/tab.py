"""One tab of a browser, as the server sees it: a socket, and the process that draws on it."""

import asyncio
import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from aiohttp import WSMsgType, web
from textual_serve.app_service import AppService
from textual_serve.download_manager import DownloadManager

from ladderlab.tui.cli import warn
from ladderlab.tui.web.nursery import Nursery

MOST_COLUMNS, MOST_ROWS = 260, 90
"""A larger window gets no more cells than these, since each costs the host."""
_GOODBYE_SECONDS = 1.0


class Ending(NamedTuple):
    words: str
    again: bool = False
    """Whether the page should try again by itself."""


_LEFT = Ending("You have left the workstation.")
_FAILED = Ending("The workstation stopped on an error.")
_LOST = Ending("The connection was lost. This page will go on when it is back.", again=True)


class _Output(NamedTuple):
    """All that textual-serve asks of a process."""

    stdout: asyncio.StreamReader
    stderr: asyncio.StreamReader


class Tab(AppService):
    def __init__(self, socket: web.WebSocketResponse, task: dict[str, Any]) -> None:
        super().__init__(
            "",
            write_bytes=socket.send_bytes,
            write_str=socket.send_str,
            close=self._left,
            download_manager=DownloadManager(),
        )
        self._socket, self._what = socket, task
        self._ending: asyncio.Future[Ending] = asyncio.get_running_loop().create_future()

    async def show(self, nursery: Nursery, size: Mapping[str, Any]) -> Ending:
        """Run the workstation until either side ends."""
        try:
            output, self._stdin = await nursery.fork()
        except OSError as error:
            return Ending(f"The host cannot start another workstation: {error.strerror}.")
        silence = asyncio.StreamReader()
        silence.feed_eof()
        self._process = _Output(output, silence)  # type: ignore[assignment]
        # The task holds a key, so it goes by the pipe, where nobody else can look.
        self.stdin.write(json.dumps(self._what | {"size": _bounded(size)}).encode() + b"\n")
        pipes = [asyncio.create_task(self._draw()), asyncio.create_task(self._listen())]
        try:
            return await asyncio.shield(self._ending)
        finally:
            self.end(_LOST)
            self.stdin.transport.abort()  # which ends the process: it has nothing to save
            for pipe in pipes:
                pipe.cancel()
            await asyncio.wait(pipes)

    def end(self, ending: Ending) -> None:
        """The first cause given is the one shown."""
        if not self._ending.done():
            self._ending.set_result(ending)

    async def on_meta(self, data: bytes) -> None:
        match json.loads(data):
            case {"type": "refused", "why": str(why)}:
                self.end(Ending(why))
            case {"type": "failed", "trace": str(trace)}:
                warn(f"A browser's workstation stopped on an error:\n{trace}")
                self.end(_FAILED)
            case {"type": "place", "place": str(place)}:
                await self._socket.send_json(["place", place])
            case {"type": "file", "name": str(name), "base64": str(content)}:
                await self._socket.send_json(["file", {"name": name, "base64": content}])
            case {"type": "exit"}:
                await super().on_meta(data)

    async def _left(self) -> None:
        self.end(_LEFT)

    async def _draw(self) -> None:
        try:
            await self.run()
        except ConnectionError:
            self.end(_LOST)
        finally:
            self.end(_LOST if self._socket.closed else _FAILED)

    async def _listen(self) -> None:
        try:
            async for message in self._socket:
                if message.type is WSMsgType.TEXT:
                    with suppress(ValueError, RecursionError):
                        await self._obey(json.loads(message.data))
        finally:
            self.end(_LOST)

    async def _obey(self, message: object) -> None:
        match message:
            case ["stdin", str(typed)]:
                await self.send_bytes(typed.encode(errors="replace"))
            case ["resize", dict(size)]:
                await self.set_terminal_size(*_bounded(size))
            case ["focus"]:
                await self.focus()
            case ["blur"]:
                await self.blur()
            case ["hidden", bool(hidden)]:
                await self.send_meta({"type": "hidden", "hidden": hidden})


async def hang_up(socket: web.WebSocketResponse, ending: Ending) -> None:
    with suppress(ConnectionError, TimeoutError):
        async with asyncio.timeout(_GOODBYE_SECONDS):
            await socket.send_json(["ended", ending._asdict()])
            await socket.close()


def _bounded(size: Mapping[str, Any]) -> tuple[int, int]:
    try:
        return max(1, min(int(size["width"]), MOST_COLUMNS)), max(1, min(int(size["height"]), MOST_ROWS))
    except (KeyError, TypeError, ValueError, OverflowError):
        return 80, 24
