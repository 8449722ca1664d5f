"""Listens for FIX programs, and gives each the port of its seat."""

import asyncio
import ssl
from time import monotonic

from ladderlab.engine.fix.connection import Connection, Ended
from ladderlab.engine.fix.port import Port
from ladderlab.engine.fix.refusals import as_sentence
from ladderlab.engine.fix.store import Store, store_path
from ladderlab.engine.host.host import Host

_HANDOVER = 1.0
"""Seconds that a Logon waits for the seat's last connection to be seen to have gone."""


class Acceptor:
    """It runs on the host's event loop."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._ports: dict[str, Port] = {}
        self._connections: dict[Connection, asyncio.Task[None] | None] = {}
        self._strangers: dict[Connection, str] = {}
        """The addresses of those that have shown no key, oldest first."""

    async def start(self, address: str, port: int, tls: ssl.SSLContext | None = None) -> int:
        """Returns the port listened on. Raises OSError if it cannot listen, and InputError for its file."""
        host, journal = self._host, self._host.session.journal
        self._store = Store(store_path(journal.path) if journal and journal.path else None, host.id)
        patience = host.limits.join_seconds if tls else None
        try:
            self._server = await asyncio.start_server(
                self._serve, address, port, ssl=tls, ssl_handshake_timeout=patience
            )
        except OSError:
            self._store.database.close()
            raise
        for seat in self._store.seats():
            if seat in host.members:
                self._ports[seat] = Port(host, self._store, seat)
        return int(self._server.sockets[0].getsockname()[1])

    async def close(self) -> None:
        """Log every program out. Its orders stay, for when the host is started again."""
        self._server.close()
        self._host.commit()
        for port in self._ports.values():
            port.close()
        tasks = [task for task in self._connections.values() if task]
        for connection in self._connections:
            connection.end("The host is stopping.")
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        self._store.database.close()

    async def _serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        door, address = self._host.door, str((writer.get_extra_info("peername") or [""])[0])
        connection = Connection(self._host, self._claim, reader, writer)
        self._make_way(address)
        if refusal := door.enter(address):
            connection.end(as_sentence(refusal))
            return
        self._connections[connection], self._strangers[connection] = asyncio.current_task(), address
        try:
            await connection.run()
        except asyncio.CancelledError:
            pass  # by `close`; a stream server would log it as a failure
        finally:
            del self._connections[connection]
            self._know(connection)
            door.leave(address, known=True)

    def _make_way(self, address: str) -> None:
        """The oldest stranger goes, so that silent connections cannot keep a seat out."""
        waiting = [each for each, where in self._strangers.items() if where == address]
        if waiting and len(waiting) >= (most := self._host.limits.strangers):
            waiting[0].end(f"Too many connections from your address have yet to log on; the limit is {most}.")
            self._know(waiting[0])

    def _know(self, connection: Connection) -> None:
        if connection in self._strangers:
            self._host.door.known(self._strangers.pop(connection))

    async def _claim(self, connection: Connection, seat: str) -> Port:
        self._know(connection)
        deadline = monotonic() + _HANDOVER
        while (port := self._ports.get(seat)) and port.link:
            if monotonic() > deadline:
                raise Ended(f"{seat} is already logged on, and a seat has one FIX session at a time.")
            await asyncio.sleep(0.01)
        if len(self._host.members[seat].connections) >= (most := self._host.limits.seat_connections):
            raise Ended(f"{seat} has {most} connections, which is the limit for a seat.")
        if not port or port.broken:
            if port:
                port.close()
            port = self._ports[seat] = Port(self._host, self._store, seat)
        if port.broken or not self._host.commit():
            raise Ended("The host cannot write to its disk; try again later.")
        return port
