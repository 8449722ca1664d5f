"""One process loads the workstation's code, and each tab's is forked from it.

So tabs share that memory, and skip the loading. It holds no key: a task goes straight to its tab.
"""

import asyncio
import gc
import os
import signal
import socket
import sys
from collections.abc import Callable
from contextlib import suppress

_NOT_INHERITED = ("LADDERLAB_", "TEXTUAL", "NO_COLOR")
_NICENESS = 5


class Nursery:
    """The server's end. The process starts with the first tab, and again if it has died."""

    def __init__(self) -> None:
        self._running: tuple[asyncio.subprocess.Process, socket.socket] | None = None
        self._turn = asyncio.Lock()

    async def fork(self) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
        """A new process's standard output and input. It ends when they are closed. Raises OSError."""
        async with self._turn:
            ours, theirs = socket.socketpair()
            with theirs:
                try:
                    await self._hand_over(theirs)
                except BaseException:
                    ours.close()
                    raise
        return await asyncio.open_connection(sock=ours)

    async def close(self) -> None:
        if self._running:
            (process, requests), self._running = self._running, None
            requests.close()
            with suppress(ProcessLookupError):
                process.kill()
            await process.wait()

    async def _hand_over(self, pipe: socket.socket) -> None:
        if self._running:
            with suppress(ConnectionError):
                socket.send_fds(self._running[1], [b"."], [pipe.fileno()])
                return
            await self.close()
        self._running = await _started()
        socket.send_fds(self._running[1], [b"."], [pipe.fileno()])


async def _started() -> tuple[asyncio.subprocess.Process, socket.socket]:
    inherited = {name: text for name, text in os.environ.items() if not name.startswith(_NOT_INHERITED)}
    ours, theirs = socket.socketpair()
    ours.setblocking(False)
    with theirs:
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-B", "-m", "ladderlab.tui.web.workstation"),
            stdin=theirs.fileno(),
            stdout=asyncio.subprocess.DEVNULL,
            stderr=asyncio.subprocess.DEVNULL,  # Textual's report of a crash would show the key
            env=inherited | {"TEXTUAL_COLOR_SYSTEM": "truecolor", "LADDERLAB_HOME": os.devnull},
            process_group=0,  # Ctrl+C is for the host, which then tells each tab
        )
    return process, ours


def fork_on_request(tab: Callable[[], None]) -> None:
    """The process's end: runs ``tab`` in a fork for each pipe that it is handed, until the server is gone."""
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # nobody waits for a tab
    gc.freeze()  # or each tab's collector would write to, and so copy, every page
    requests = socket.socket(fileno=os.dup(0))
    while pipes := socket.recv_fds(requests, 1, 1)[1]:
        with suppress(OSError):  # on a full machine that tab fails, and the next may not
            if os.fork() == 0:
                try:
                    requests.close()
                    os.dup2(pipes[0], 0)
                    os.dup2(pipes[0], 1)
                    os.nice(_NICENESS)  # screens slow down before the market does
                    tab()
                finally:
                    os._exit(0)
        os.close(pipes[0])
