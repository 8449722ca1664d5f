"""Opens a host's ports, and says how each seat gets in."""

import asyncio
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from typing import Any

from ladderlab.engine.files.safety import printable
from ladderlab.engine.fix.acceptor import Acceptor
from ladderlab.engine.host.invitation import Invitation
from ladderlab.engine.host.opening import Opened
from ladderlab.engine.host.server import Server
from ladderlab.engine.training.hand_in import receive
from ladderlab.tui.hosting.addresses import Addresses, Start

DEFAULT_PORT = 7001
_OPTIONAL_PORTS = {"fix_port": ("FIX", "--fix-port"), "web_port": ("The browsers' port", "--web-port")}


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
        more = {name: value for name, value in (("tls", pin), ("links", self.links())) if value}
        return {**ports, "keys": self.opened.host.keys, **more}

    def links(self) -> dict[str, str]:
        """Each seat's, for a browser, if there is a port for them."""
        port, keys = self.ports.get("web_port"), self.opened.host.keys
        return {seat: self.addresses.link(port, key) for seat, key in keys.items()} if port else {}

    def invitation(self, seat: str) -> Invitation:
        addresses = self.addresses
        return Invitation(
            self.opened.host.keys[seat], addresses.reached_at, self.ports["port"], addresses.pin
        )

    def invitations(self) -> dict[str, list[str]]:
        """Each seat's ways in. They hold its key."""
        host, links, ways = self.opened.host, self.links(), {}
        for seat, key in host.keys.items():
            ways[seat] = [f"ladderlab join {self.invitation(seat).text}"]
            if links:
                ways[seat].append(links[seat])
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
        off = [
            f"{what} is off this time; {option} {self.opened.ports[name]} brings it back."
            for name, (what, option) in _OPTIONAL_PORTS.items()
            if name in self.opened.ports and name not in self.ports
        ]
        return [self.addresses.safety, *off, f"The journal is {printable(str(self.opened.journal))}."]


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
    if addresses.web_port is not None:
        from ladderlab.tui.web.site import seats_site  # an optional extra

        site = seats_site(
            opened.host, Invitation("", addresses.address, listening.ports["port"], addresses.pin)
        )
        stack.push_async_callback(site.close)
        await _open_port(listening, "web_port", site.start, addresses.web_port)
    opened.remember(listening.ports)
    return listening


async def _open_port(listening: Listening, name: str, start: Start, asked: int | None) -> None:
    """Where any port will do, the last run's is tried first, since its seats are trying to get back in."""
    liked = listening.opened.ports.get(name) or (DEFAULT_PORT if asked is None else 0)
    listening.ports[name] = await listening.addresses.open(name, start, asked, liked)
