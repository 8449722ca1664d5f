"""The web server: one page that holds no secret, and a socket that starts a workstation for a key.

textual-serve supplies the terminal in the page and the pipe to each process. Its own server is not used: it
has no idea of a key, and takes over the event loop and the log.
"""

import asyncio
import json
import logging
import ssl
from collections import defaultdict
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from importlib.resources import files
from typing import Any, NamedTuple

from aiohttp import web

from ladderlab.engine.host.door import LOOPBACK, Door, TurnAway
from ladderlab.engine.host.host import Host
from ladderlab.engine.host.invitation import Invitation
from ladderlab.engine.host.keys import seat_for
from ladderlab.engine.host.limits import Allowance, Limits
from ladderlab.tui.web.nursery import Nursery
from ladderlab.tui.web.tab import Ending, Tab, hang_up

MOST_TABS = 64
"""Open at once, and so processes too."""
SEAT_TABS = 2
DEMO_TABS = 16
LONGEST_MESSAGE = 65_536
STRANGER_SECONDS = 30.0
"""How long a connection has to fetch a file, or to show its key."""
_HEARTBEAT_SECONDS = 10.0

_OURS, _THEIRS = files(__package__) / "page", files("textual_serve") / "static"
_FILES = {
    "/": (_OURS / "index.html", "text/html"),
    "/page.css": (_OURS / "page.css", "text/css"),
    "/page.js": (_OURS / "page.js", "text/javascript"),
    "/textual.js": (_THEIRS / "js" / "textual.js", "text/javascript"),
    "/xterm.css": (_THEIRS / "css" / "xterm.css", "text/css"),
}
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
    "Server": "ladderlab",
}
_WRONG_KEY = Ending("This link's key is not one that the host knows. Ask for your link, and copy all of it.")
_REPLACED = Ending("This seat has been opened in another tab.")
_TOO_OFTEN = Ending("This link has been opened too often. It will open again in a moment.", again=True)
_CLOSED = Ending("The host has closed. This page will go on if it opens again.", again=True)
_OWN_ADDRESS = {"0.0.0.0": LOOPBACK, "::": "::1"}

_SILENT = logging.Logger(__name__, logging.CRITICAL + 1)
"""aiohttp would quote a garbled request, key and all, across the instructor's screen."""


class Pass(NamedTuple):
    """What a key opens."""

    task: dict[str, Any]
    """For `ladderlab.tui.web.workstation`."""
    tabs: int
    shared: bool = False
    """One person's newest tab closes their oldest. Where many share a key, the newest is refused."""


class Site:
    def __init__(self, keys: Mapping[str, str], pass_of: Callable[[str], Pass], door: Door) -> None:
        self._keys, self._pass_of, self._door = keys, pass_of, door
        self._tabs: defaultdict[str, list[Tab]] = defaultdict(list)
        self._openings: dict[str, Allowance] = {}
        self._server = _Server(self._answer, door)
        self._nursery = Nursery()
        self._listener: asyncio.Server | None = None

    @property
    def tabs(self) -> list[Tab]:
        return [tab for tabs in self._tabs.values() for tab in tabs]

    async def start(self, address: str = LOOPBACK, port: int = 0, tls: ssl.SSLContext | None = None) -> int:
        """Listen, and return the port. Raises OSError."""
        patience = Limits().join_seconds if tls else None
        self._listener = await asyncio.get_running_loop().create_server(
            self._server, address, port, ssl=tls, ssl_handshake_timeout=patience
        )
        chosen: int = self._listener.sockets[0].getsockname()[1]
        return chosen

    async def close(self) -> None:
        if self._listener:
            self._listener.close()
        for tab in self.tabs:
            tab.end(_CLOSED)
        self._server.pre_shutdown()
        await self._server.shutdown(1)
        await self._nursery.close()

    async def _answer(self, request: web.BaseRequest) -> web.StreamResponse:
        if request.path == "/ws":
            return await self._visit(request)
        if request.path in _FILES:
            file, kind = _FILES[request.path]
            response = web.Response(body=file.read_bytes(), content_type=kind, charset="utf-8")
        else:
            response = web.Response(status=404, text="There is no such page. Copy the whole of your link.")
        response.headers.update(_HEADERS)
        response.force_close()
        return response

    async def _visit(self, request: web.BaseRequest) -> web.WebSocketResponse:
        socket = web.WebSocketResponse(heartbeat=_HEARTBEAT_SECONDS, max_msg_size=LONGEST_MESSAGE, timeout=1)
        await socket.prepare(request)
        key, place = _greeting((await socket.receive()).data)
        holder = seat_for(key, self._keys)
        if holder is None:
            await hang_up(socket, _WRONG_KEY)
            return socket
        self._server.recognise(request.protocol)
        granted = self._pass_of(holder)
        ending = self._make_room(holder, granted)
        if ending is None:
            tab = Tab(socket, granted.task | {"place": place})
            self._tabs[holder].append(tab)
            try:
                ending = await tab.show(self._nursery, request.query)
            finally:
                self._forget(holder, tab)
        await hang_up(socket, ending)
        return socket

    def _make_room(self, holder: str, granted: Pass) -> Ending | None:
        """Why there is none, if so."""
        own = self._tabs[holder]
        if not self._openings.setdefault(holder, Allowance(granted.tabs / 4, granted.tabs * 4)).spend():
            return _TOO_OFTEN
        if len(own) >= granted.tabs and granted.shared:
            return Ending(f"This link is open in {granted.tabs} tabs, which is its limit.")
        if own and not granted.shared and (len(own) >= granted.tabs or len(self.tabs) >= MOST_TABS):
            own.pop(0).end(_REPLACED)
        if len(self.tabs) >= MOST_TABS:
            return Ending(f"The host has {MOST_TABS} tabs open, which is its limit.")
        return None

    def _forget(self, holder: str, tab: Tab) -> None:
        with suppress(ValueError):
            self._tabs[holder].remove(tab)


def seats_site(host: Host, way_in: Invitation) -> Site:
    """Each tab joins as a terminal does, at ``way_in`` with its seat's key, so it can know no more."""
    way_in = replace(way_in, address=_OWN_ADDRESS.get(way_in.address, way_in.address))

    def pass_of(seat: str) -> Pass:
        return Pass({"invitation": replace(way_in, key=host.keys[seat]).text}, SEAT_TABS)

    return Site(host.keys, pass_of, host.door)


def _greeting(message: object) -> tuple[str, str]:
    """The key, and where the tab had got to before a reload."""
    with suppress(ValueError, RecursionError):
        match json.loads(message) if isinstance(message, str) else None:
            case ["key", str(key), str(place)]:
                return key, place[:200]
    return "", ""


class _Server(web.Server):
    """Counts its connections at the host's door, and drops those that linger without a key."""

    def __init__(self, answer: Callable[[web.BaseRequest], Any], door: Door) -> None:
        super().__init__(answer, access_log=None, logger=_SILENT)
        self._door = door
        self._guests: dict[web.RequestHandler, tuple[TurnAway, asyncio.TimerHandle]] = {}

    def connection_made(self, handler: web.RequestHandler, transport: asyncio.Transport) -> None:
        super().connection_made(handler, transport)
        guest = partial(_drop, transport)
        self._guests[handler] = guest, asyncio.get_running_loop().call_later(STRANGER_SECONDS, guest, "")
        if refusal := self._door.admit(guest, (transport.get_extra_info("peername") or [""])[0]):
            guest(refusal)

    def recognise(self, handler: web.RequestHandler) -> None:
        if handler in self._guests:
            guest, deadline = self._guests[handler]
            deadline.cancel()
            self._door.recognise(guest)

    def connection_lost(self, handler: web.RequestHandler, exc: BaseException | None = None) -> None:
        super().connection_lost(handler, exc)
        guest, deadline = self._guests.pop(handler)
        deadline.cancel()
        self._door.see_out(guest)


def _drop(transport: asyncio.Transport, why: str) -> None:
    transport.abort()
