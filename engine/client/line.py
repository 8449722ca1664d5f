"""A connection to a host that mends itself, kept by a thread of its own.

After a break it joins again, asks for the reports after the last that it has, and repeats each request that
was not answered. The host knows a repeated request by its ref, so nothing is missed and nothing is doubled.
Everything but `_Keeper` belongs to the caller's thread.
"""

import asyncio
import hmac
import os
import queue
import secrets
import ssl
import threading
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from time import monotonic
from typing import NamedTuple

from ladderlab.engine.client.mirror import Mirror
from ladderlab.engine.files.safety import printable
from ladderlab.engine.host import wire
from ladderlab.engine.host.invitation import Invitation, pin_of
from ladderlab.engine.host.limits import Limits
from ladderlab.engine.host.messages import Public, Reply, Update

RETRY_SECONDS = 0.25
SILENCE_SECONDS = 15.0
"""A host sends its clock many times a second, so this long without a line means that it is gone."""
_CONNECT_SECONDS = 5.0
_LONGEST_LINE = 256 << 20
_MOST_WAITING = 5_000


class HostError(ConnectionError):
    """The host cannot be reached, or will not have this seat."""


class _Broken(NamedTuple):
    cause: str
    final: bool = False


_Heard = Update | Public | wire.Record | _Broken


class Line:
    def __init__(self, invitation: Invitation, client: str = "bot") -> None:
        """Returns once the seat has everything. Raises HostError."""
        self.mirror = Mirror()
        self.place = invitation.place
        self.broken: str | None = "not yet connected"
        """Why there is no connection now."""
        self.broken_since = monotonic()
        self.final = False
        """Whether it has stopped trying."""
        self.over = False
        """Whether the host last said that it was closing."""
        self.clocks = 0
        """How many updates of the public market have ended."""
        self.on_public: Callable[[Public], None] = lambda _: None
        self._waiting: dict[str, Callable[[Reply], object]] = {}
        self._refs = (f"{prefix}-{number}" for prefix in [secrets.token_hex(6)] for number in count(1))
        self._keeper = _Keeper(invitation, client)
        try:
            while self.broken and not self.final:
                self.poll(1)
        except BaseException:
            self.close()
            raise
        if self.broken:
            self.close()
            raise HostError(f"cannot join {self.place}: {self.broken}")

    def ask(self, request: wire.Record, then: Callable[[Reply], object]) -> None:
        """``then`` is called from a later `poll`."""
        ref = next(self._refs)
        line = wire.line({**request, "ref": ref})
        self._waiting[ref] = then
        if len(line) > Limits().line:  # the host would not read as far as its ref
            self._keeper.heard.put({"ok": False, "ref": ref, "error": "that is too long to send"})
        else:
            self._keeper.send(ref, line)

    def poll(self, seconds: float = 0) -> None:
        """Take in all that has come, waiting that long for the first of it."""
        heard = self._keeper.heard
        with suppress(queue.Empty):
            self._take(heard.get(seconds > 0, seconds or None))
            for _ in range(heard.qsize()):
                self._take(heard.get_nowait())

    def close(self) -> None:
        self.broken, self.final = self.broken or "the connection has been closed", True
        self._keeper.stop()

    def _take(self, heard: _Heard) -> None:
        mirror = self.mirror
        match heard:
            case Update():
                mirror.take(heard)
            case Public():
                mirror.see(heard)
                self.on_public(heard)
                self.clocks += bool(heard.time)
            case _Broken(cause, final):
                self.broken_since = self.broken_since if self.broken else monotonic()
                self.broken, self.final = "the host has closed the market" if self.over else cause, final
                mirror.version += 1
            case {"type": "ready"}:
                self.broken, self.over = None, False
                mirror.version += 1
            case {"type": "closing"}:
                self.over = True
            case {"ok": True, "seat": str(seat)}:
                mirror.seat = seat
            case {"ok": bool(ok), "ref": str(ref)} if ref in self._waiting:
                reports = [mirror.reports[number - 1] for number in heard.get("reports", ())]
                self._waiting.pop(ref)(
                    Reply(ok, heard.get("error", ""), heard.get("order", ""), reports, ref)
                )


class _Refused(Exception):
    """Trying again would not help."""


class _Keeper:
    def __init__(self, invitation: Invitation, client: str) -> None:
        self.heard: queue.SimpleQueue[_Heard] = queue.SimpleQueue()
        self._invitation, self._client = invitation, client
        self._unanswered: dict[str, bytes] = {}
        self._writer: asyncio.StreamWriter | None = None
        self._after = 0
        self._joined = False
        self._loop = asyncio.new_event_loop()
        self._task = self._loop.create_task(self._keep())
        self._thread = threading.Thread(target=self._run, name="ladderlab-line", daemon=True)
        self._thread.start()

    def send(self, ref: str, line: bytes) -> None:
        with suppress(RuntimeError):  # it has stopped, and has said so
            self._loop.call_soon_threadsafe(self._send, ref, line)

    def stop(self) -> None:
        with suppress(RuntimeError):
            self._loop.call_soon_threadsafe(self._task.cancel)
        self._thread.join()

    def _run(self) -> None:
        with suppress(asyncio.CancelledError):
            self._loop.run_until_complete(self._task)
        self._loop.run_until_complete(asyncio.sleep(0))  # lets the transport close its socket
        self._loop.close()

    def _send(self, ref: str, line: bytes) -> None:
        self._unanswered[ref] = line
        if self._writer:
            self._writer.write(line)

    async def _keep(self) -> None:
        while True:
            try:
                await self._visit()
            except (OSError, ValueError, _Refused) as error:
                final = not self._joined or not isinstance(error, OSError)
                self.heard.put(_Broken(printable(_cause(error)), final))
                if final:
                    return
            await asyncio.sleep(RETRY_SECONDS)

    async def _visit(self) -> None:
        """Join, and listen until the connection breaks."""
        it = self._invitation
        async with asyncio.timeout(_CONNECT_SECONDS):
            tls = _pinning() if it.pin else None
            reader, writer = await asyncio.open_connection(it.address, it.port, ssl=tls, limit=_LONGEST_LINE)
        try:
            if tls and not hmac.compare_digest(
                pin_of(writer.get_extra_info("ssl_object").getpeercert(True)), it.pin
            ):
                raise _Refused("its certificate is not the one in the invitation, so the key was not sent")
            writer.write(
                wire.line({"join": it.key, "after": self._after, "clock": True, "client": self._client})
            )
            while True:
                while self.heard.qsize() > _MOST_WAITING:  # the host will see that we are behind
                    await asyncio.sleep(RETRY_SECONDS)
                async with asyncio.timeout(SILENCE_SECONDS):
                    line = await reader.readline()
                if not line.endswith(b"\n"):
                    raise ConnectionError("the connection was closed" + ("" if self._joined else _NO_ANSWER))
                self._hear(line, writer)
        finally:
            self._writer = None
            writer.transport.abort()

    def _hear(self, line: bytes, writer: asyncio.StreamWriter) -> None:
        try:
            record = wire.read_record(line)
        except ValueError:
            raise _Refused("what answers there is not a ladderlab host") from None
        match record:
            case {"ok": False} if not self._writer:
                raise (ConnectionError if record.get("again") else _Refused)(str(record.get("error")))
            case {"ok": True, "seat": _} if record.get("protocol") != wire.PROTOCOL:
                raise _Refused("the host runs another release of ladderlab, whose wire this one cannot read")
            case {"ok": _, "ref": str(ref)}:
                self._unanswered.pop(ref, None)
            case {"type": "report", "number": int(number)}:
                self._after = number
            case {"type": "ready"}:
                self._joined, self._writer = True, writer
                writer.write(b"".join(self._unanswered.values()))
        self.heard.put(wire.read_message(record) or record)


_NO_ANSWER = " without an answer. If the host uses TLS, the invitation ends in /tls- and a pin"


def _pinning() -> ssl.SSLContext:
    """The certificate is checked against the invitation's pin instead, before anything is sent."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
    return context


def _cause(error: Exception) -> str:
    if isinstance(error, ConnectionRefusedError):
        return "no host is listening there"
    if isinstance(error, TimeoutError):
        return "the host does not answer"
    if isinstance(error, ssl.SSLError):
        return "the invitation asks for TLS, and the host did not set it up"
    if isinstance(error, OSError) and error.errno:
        return (os.strerror(error.errno) if error.errno > 0 else str(error.strerror)).lower()
    return str(error)
