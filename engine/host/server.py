"""Puts a host on the network, and runs its clock and its commits on the event loop."""

import asyncio
import ssl
from time import perf_counter

from ladderlab.engine.host import wire
from ladderlab.engine.host.connection import Connection, HandIn
from ladderlab.engine.host.door import LOOPBACK
from ladderlab.engine.host.host import Host
from ladderlab.engine.host.messages import Public

TICK = 0.01
PUBLIC_TICK = 0.05
"""Seconds between the public market's updates."""
_BUDGET = 0.002
"""Seconds for which the market is played before waiting requests get their turn."""
_FLUSHED_AT_ONCE = 10
_BOOKMARK_SECONDS = 1.0


class Server:
    def __init__(self, host: Host, hand_in: HandIn | None = None) -> None:
        self.host = host
        self._hand_in = hand_in
        self._connections: set[Connection] = set()
        self._listener: asyncio.Server | None = None
        self._unflushed: list[Connection] = []
        self._asked = False
        self._loop = asyncio.get_running_loop()
        host.wake = self._wake
        self._stop_watching = host.watch(self._show)

    async def start(self, address: str = LOOPBACK, port: int = 0, tls: ssl.SSLContext | None = None) -> int:
        """Listen, and return the port. Raises OSError."""
        self._listener = await self._loop.create_server(
            lambda: Connection(self.host, self._connections, tls, self._hand_in), address, port, backlog=512
        )
        chosen: int = self._listener.sockets[0].getsockname()[1]
        return chosen

    async def run(self) -> None:
        """Keep the market's time, until cancelled."""
        host = self.host
        ticked = published = marked = perf_counter()
        while True:
            now = perf_counter()
            # However busy the seats are, the market gets a share of the time.
            arrived, ticked = host.tick(now - ticked, max(_BUDGET, (now - ticked - TICK) / 2)), now
            if now - marked >= _BOOKMARK_SECONDS:
                marked = now
                host.session.bookmark()
            if now - published >= PUBLIC_TICK:
                published = now
                host.publish()
            await asyncio.sleep(TICK if arrived or host.trouble else 0)

    async def close(self) -> None:
        """Send what is due, and hang up. The host itself is left open."""
        if self._listener:
            self._listener.close()
        self.host.publish()
        self.host.wake = lambda: None
        self._stop_watching()
        for connection in tuple(self._connections):
            connection.dismiss()
        for _ in range(100):
            if self._connections:
                await asyncio.sleep(TICK)
        for connection in tuple(self._connections):
            connection.abort()

    def _wake(self) -> None:
        if not self._asked:
            self._asked = True
            self._loop.call_soon(self._commit)

    def _commit(self) -> None:
        self._asked = False
        self.host.commit()

    def _show(self, public: Public) -> None:
        if self._connections:
            changes, clock = b"".join(wire.public_lines(public)), wire.clock_line(public.time)
            for connection in tuple(self._connections):
                connection.show(changes, clock)
            self._unflushed = list(self._connections)
            self._flush_some()

    def _flush_some(self) -> None:
        """A few at a turn, so that a request never waits for a hundred writes."""
        for _ in range(min(_FLUSHED_AT_ONCE, len(self._unflushed))):
            self._unflushed.pop().flush()
        if self._unflushed:
            self._loop.call_soon(self._flush_some)
