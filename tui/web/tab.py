"""One tab of a browser, as the server sees it: a socket, and the process that draws on it."""

import asyncio
import json
import os
import re
import sys
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from aiohttp import WSMsgType, web
from textual_serve.app_service import AppService
from textual_serve.download_manager import DownloadManager

from ladderlab.tui.cli import warn

MOST_COLUMNS, MOST_ROWS = 260, 90
"""A larger window gets no more cells than these, since each costs the host."""
_GOODBYE_SECONDS = 1.0
_NOT_INHERITED = ("LADDERLAB_", "TEXTUAL", "NO_COLOR")


class Ending(NamedTuple):
    words: str
    again: bool = False
    """Whether the page should try again by itself."""


_LEFT = Ending("You have left the workstation.")
_FAILED = Ending("The workstation stopped on an error.")
_LOST = Ending("The connection was lost. This page will go on when it is back.", again=True)


class Tab(AppService):
    def __init__(self, socket: web.WebSocketResponse, task: dict[str, Any]) -> None:
        self._files = DownloadManager()
        super().__init__(
            "",
            write_bytes=socket.send_bytes,
            write_str=socket.send_str,
            close=self._left,
            download_manager=self._files,
        )
        self._socket, self._what = socket, task
        self._ending: asyncio.Future[Ending] = asyncio.get_running_loop().create_future()
        self.downloads: set[str] = set()
        """The random names of the files that it has offered. Each works once."""

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    async def show(self, size: Mapping[str, Any]) -> Ending:
        """Run the workstation until either side ends. Its process is gone when this returns."""
        try:
            process = await self._open_app_process(*_bounded(size))
        except OSError as error:
            return Ending(f"The host cannot start another workstation: {error.strerror}.")
        pipes = [asyncio.create_task(self._draw()), asyncio.create_task(self._listen())]
        try:
            return await asyncio.shield(self._ending)
        finally:
            self.end(_LOST)
            with suppress(ProcessLookupError):
                process.kill()  # it has nothing to save
            for pipe in pipes:
                pipe.cancel()
            await asyncio.wait(pipes)
            await process.communicate()

    def end(self, ending: Ending) -> None:
        """The first cause given is the one shown."""
        if not self._ending.done():
            self._ending.set_result(ending)

    async def download(self, name: str) -> tuple[str, bytes]:
        """One of `downloads`: the name to save it under, and its contents."""
        self.downloads.remove(name)
        saved_as = re.sub(r"[^\w.-]", "_", (await self._files.get_download_metadata(name)).file_name)
        return saved_as, b"".join([chunk async for chunk in self._files.download(name)])

    async def on_meta(self, data: bytes) -> None:
        match json.loads(data):
            case {"type": "refused", "why": str(why)}:
                self.end(Ending(why))
            case {"type": "failed", "trace": str(trace)}:
                warn(f"A browser's workstation stopped on an error:\n{trace}")
                self.end(_FAILED)
            case {"type": "place", "place": str(place)}:
                await self._socket.send_json(["place", place])
            case {"type": "deliver_file_start", "key": str(name)}:
                self.downloads.add(name)
                await super().on_meta(data)
            case {"type": "exit"}:
                await super().on_meta(data)

    async def _open_app_process(self, width: int = 80, height: int = 24) -> asyncio.subprocess.Process:
        """With no shell between. The task holds a key, so it goes by the pipe, where nobody else can look."""
        inherited = {name: text for name, text in os.environ.items() if not name.startswith(_NOT_INHERITED)}
        own = {"COLUMNS": str(width), "ROWS": str(height), "TEXTUAL_COLOR_SYSTEM": "truecolor"}
        pipe = asyncio.subprocess.PIPE
        process = self._process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-B", "-m", "ladderlab.tui.web.workstation"),
            stdin=pipe,
            stdout=pipe,
            stderr=pipe,
            env=inherited | own | {"LADDERLAB_HOME": os.devnull},
            process_group=0,  # Ctrl+C is for the host, which then tells each tab
        )
        self._stdin = process.stdin
        self.stdin.write(json.dumps(self._what).encode() + b"\n")
        return process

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
