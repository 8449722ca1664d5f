"""A seat at a host in this process. It goes through the same checks and whitelist as one on the wire."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ladderlab.engine.client.client import Client
from ladderlab.engine.client.mirror import Mirror
from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.host.host import Host
from ladderlab.engine.host.messages import Reply
from ladderlab.engine.host.opening import at_the_bell
from ladderlab.engine.model.clock import time_of_day


class LocalLink:
    def __init__(self, host: Host, seat: str, owned: bool = False) -> None:
        """An ``owned`` host is closed with the link."""
        self.mirror = Mirror()
        self.mirror.seat = seat
        self._host, self._owned = host, owned
        self._seen = -1
        self._stops = [host.follow(seat, self.mirror.take)]
        host.commit()
        self.mirror.see(host.public())
        self._stops.append(host.watch(self.mirror.see))
        host.members[seat].connections.append("bot")

    def request(self, statement: str) -> Reply:
        return self._host.request(self.mirror.seat, statement)

    def catch_up(self, public: bool = False) -> None:
        if self._seen != self._host.session.version:
            self._seen = self._host.session.version
            self._host.publish()

    def wait_until(self, time: int) -> bool:
        session = self._host.session
        more = session.next_act() is not None or session.next_record() is not None
        self._host.advance(time)
        return more and session.time >= time

    def close(self) -> None:
        if self._stops:
            while self._stops:
                self._stops.pop()()
            self._host.members[self.mirror.seat].connections.remove("bot")
            if self._owned:
                self._host.close()


def sit(host: Host, seat: str) -> Client:
    """A client whose `wait` moves the host's clock."""
    return Client(LocalLink(host, seat))


def simulate(
    *files: str | os.PathLike[str],
    market: str | None = None,
    rulebook: str | None = None,
    seed: int | None = None,
    start: str | None = None,
    symbols: Sequence[str] = (),
) -> Client:
    """A market of the program's own, at full speed: scripts, a recording, or a simulated ``market``.

    The clock moves only in `Client.wait`. Raises InputError.
    """
    begin = None if start is None else time_of_day(start)
    opener = partial(open_session, [Path(file) for file in files], rulebook, seed, market, begin, symbols)
    session = at_the_bell(opener) if begin is None else opener()
    session.rewindable = False
    return Client(LocalLink(Host(session, ["bot"]), "bot", owned=True))
