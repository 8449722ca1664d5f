"""Opens a host's ports, and says how each seat gets in."""

import argparse
import asyncio
import socket
import ssl
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack, suppress
from dataclasses import dataclass, field
from os import strerror
from typing import Any, NamedTuple

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.fix.acceptor import Acceptor
from ladderlab.engine.host.door import certificate_pin, is_loopback, server_tls
from ladderlab.engine.host.invitation import Invitation
from ladderlab.engine.host.opening import Opened
from ladderlab.engine.host.server import Server
from ladderlab.engine.training.hand_in import receive

DEFAULT_PORT = 7001

_EVERY_ADDRESS = ("0.0.0.0", "::")

Start = Callable[[str, int, ssl.SSLContext | None], Awaitable[int]]


class Addresses(NamedTuple):
    address: str
    port: int | None
    fix_port: int | None
    tls: ssl.SSLContext | None
    pin: str

    @classmethod
    def chosen(cls, options: argparse.Namespace) -> "Addresses":
        """Raises InputError."""
        certificate = options.tls_cert
        if options.tls_key and not certificate:
            raise InputError("--tls-key needs --tls-cert")
        if not options.listen.strip():
            raise InputError("--listen needs an address; 0.0.0.0 stands for all of this machine's")
        tls = server_tls(certificate, options.tls_key) if certificate else None
        address = "127.0.0.1" if options.listen == "localhost" else options.listen
        return cls(address, options.port, options.fix_port, tls, certificate_pin(certificate) if tls else "")

    @property
    def reached_at(self) -> str:
        """The address for an invitation."""
        return socket.gethostname() if self.address in _EVERY_ADDRESS else self.address


@dataclass
class Listening:
    opened: Opened
    addresses: Addresses
    clock: asyncio.Task[None]
    ports: dict[str, int] = field(default_factory=dict)

    def check(self) -> None:
        """Raises whatever has stopped the market's clock, so that a host never stands dead but listening."""
        if self.clock.done():
            self.clock.result()

    def summary(self) -> dict[str, Any]:
        """The first line of a headless host."""
        pin, ports = self.addresses.pin, {"port": None, "fix_port": None, **self.ports}
        return {**ports, "keys": self.opened.host.keys, **({"tls": pin} if pin else {})}

    def invitation(self, seat: str) -> Invitation:
        addresses = self.addresses
        return Invitation(
            self.opened.host.keys[seat], addresses.reached_at, self.ports["port"], addresses.pin
        )

    def invitations(self) -> dict[str, list[str]]:
        """Each seat's ways in. They hold its key."""
        host, ways = self.opened.host, {}
        for seat, key in host.keys.items():
            ways[seat] = [f"ladderlab join {self.invitation(seat).text}"]
            if port := self.ports.get("fix_port"):
                ways[seat].append(
                    f"FIX on {self.addresses.reached_at}:{port}: SenderCompID {seat}, "
                    f"TargetCompID {host.session.exchange.rulebook.venue}, tag 96 or 554 {key}"
                )
        return ways

    def invitation_lines(self) -> list[str]:
        ways = self.invitations()
        width = max(map(len, ways))
        return [
            f"{'' if more else seat:{width}}  {way}" for seat in ways for more, way in enumerate(ways[seat])
        ]

    def remarks(self) -> list[str]:
        """Where it listens and how safely, and where the market is kept. They hold no key."""
        address = self.addresses.address
        if self.addresses.tls:
            safety = f"Listening on {address}, with TLS."
        elif is_loopback(address):
            safety = "Only this machine can join; --listen lets others in."
        else:
            safety = (
                f"Listening on {address}. TLS IS OFF: anyone on the network can read keys and orders. "
                "--tls-cert turns it on."
            )
        return [safety, f"The journal is {printable(str(self.opened.journal))}."]


async def listen(opened: Opened, addresses: Addresses, stack: AsyncExitStack) -> Listening:
    """Start the clock and the listeners, which ``stack`` then closes. Raises InputError."""
    server = Server(opened.host, receive)
    stack.push_async_callback(server.close)
    listening = Listening(opened, addresses, asyncio.create_task(server.run()))
    stack.callback(listening.clock.cancel)
    await _open_port(listening, "port", server.start, addresses.port)
    if addresses.fix_port is not None:
        acceptor = Acceptor(opened.host)
        await _open_port(listening, "fix_port", acceptor.start, addresses.fix_port)
        stack.push_async_callback(acceptor.close)
    opened.remember(listening.ports)
    return listening


async def _open_port(listening: Listening, name: str, start: Start, asked: int | None) -> None:
    """Where any port will do, the last run's is tried first, since its seats are trying to get back in."""
    address, tls = listening.addresses.address, listening.addresses.tls
    liked = listening.opened.ports.get(name) or (DEFAULT_PORT if asked is None else 0)
    if liked and not asked:
        with suppress(OSError):
            listening.ports[name] = await start(address, liked, tls)
            return
    try:
        listening.ports[name] = await start(address, asked or 0, tls)
    except (OSError, UnicodeError) as error:
        number = getattr(error, "errno", None) or 0
        why = strerror(number).lower() if number > 0 else "it is not an address of this machine"
        advice = f"; --{name.replace('_', '-')} 0 picks a free port" if asked and number > 0 else ""
        raise InputError(f"cannot listen on {address}, port {asked or 0}: {why}{advice}") from error
