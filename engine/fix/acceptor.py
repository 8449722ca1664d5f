"""Listens for FIX programs, and gives each the port of its seat."""

import asyncio
import ssl
from time import monotonic

from ladderlab.engine.fix.connection import Connection, Ended
from ladderlab.engine.fix.port import Port
from ladderlab.engine.fix.store import Store, store_path
from ladderlab.engine.host.host import Host

_HANDOVER = 1.0
"""Seconds that a Logon waits for the seat's last connection to be seen to have gone."""


class Acceptor:
    """It runs on the host's event loop."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._ports: dict[str, Port] = {}
        self._connections: dict[Connection, asyncio.Task[None]] = {}

    async def start(self, address: str, port: int, tls: ssl.SSLContext | None = None) -> int:
        """Returns the port listened on. Raises OSError if it cannot listen, and InputError for its file."""
        host, journal = self._host, self._host.session.journal
        self._store = Store(store_path(journal.path) if journal and journal.path else None, host.id)
        self._tls = tls
        try:
            self._server = await asyncio.start_server(self._arrive, address, port)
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
        tasks = list(self._connections.values())
        for connection in self._connections:
            connection.end("The host is stopping.")
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        self._store.database.close()

    def _arrive(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        """TLS is begun here and not by the listener, so that a handshake counts as a connection."""
        connection = Connection(self._host, self._claim, reader, writer, self._tls)
        if refusal := self._host.door.admit(connection.turn_away, connection.address):
            connection.turn_away(refusal)
        else:
            self._connections[connection] = asyncio.create_task(self._serve(connection))

    async def _serve(self, connection: Connection) -> None:
        try:
            await connection.run()
        finally:
            del self._connections[connection]
            self._host.door.see_out(connection.turn_away)

    async def _claim(self, connection: Connection, seat: str) -> Port:
        self._host.door.recognise(connection.turn_away)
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
