"""A case played alone: a host in this process, with no socket, and bots in the other places.

The player has an ordinary seat at it, and so sees no more than one in a class would.
"""

from collections.abc import Callable, Mapping
from time import perf_counter
from typing import Any

from ladderlab.engine.client.mirror import Mirror
from ladderlab.engine.client.seat import RemoteSeat
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host.host import Host
from ladderlab.engine.host.messages import Public, Reply
from ladderlab.engine.model.commands import ME
from ladderlab.engine.training.cases.bots import seated
from ladderlab.engine.training.cases.case import Case
from ladderlab.engine.training.cases.hosting import HostedCase
from ladderlab.engine.training.cases.papers import Papers
from ladderlab.engine.training.cases.referee import Referee, open_case
from ladderlab.engine.training.progress import Progress

BOTS = 3
_LONGEST_TICK = 0.25
"""A longer gap, as after a suspend, is not made up for."""
_BUDGET = 0.012


class Alone(HostedCase):
    """Also the line from the player's seat to the host. Raises InputError."""

    broken: str | None = None
    final = over = False

    def __init__(self, case: Case, seed: int, bots: int = BOTS, rulebook: str | None = None) -> None:
        players = seated([ME], bots)
        session = open_case(case, players, seed, rulebook)
        referee = Referee(case, session, players)
        super().__init__(host := Host(session, [ME]), referee, unattended=False)
        referee.absent.clear()
        self.mirror = Mirror()
        self.mirror.seat = ME
        self.on_public: Callable[[Public], None] = lambda _: None
        self._ticked = perf_counter()
        host.follow(ME, self.mirror.take)
        host.commit()
        self._see(host.public())
        host.watch(self._see)

    def poll(self, seconds: float = 0) -> None:
        """Play what is due by the wall clock. There is never anything to wait for."""
        now = perf_counter()
        self.host.tick(min(now - self._ticked, _LONGEST_TICK), _BUDGET)
        self.host.publish()
        self._ticked = now

    def ask(self, request: Mapping[str, Any], then: Callable[[Reply], object]) -> None:
        reply = self.host.submit(ME, request["do"], symbol=request["symbol"])
        self.host.publish()
        then(reply)

    def refusal(self, seat: str) -> str | None:
        """With nobody to be unfair to, a player may pause to think, and send an order then."""
        return self.referee.refusal(seat)

    def close(self) -> None:
        self.host.close()

    def _see(self, public: Public) -> None:
        self.mirror.see(public)
        self.on_public(public)

    def _record(self, papers: Papers) -> None:
        try:
            Progress().add_case(papers.result(ME, seated=False))
        except InputError as error:
            self.notices.append(f"The result was not kept: {error}")

    def _file(self, papers: Papers, handed: Mapping[str, Mapping[str, str]]) -> None:
        """The seat keeps what it is handed."""


class LoneSeat(RemoteSeat):
    def __init__(self, alone: Alone) -> None:
        super().__init__(alone)
        self.alone = alone

    @property
    def status(self) -> str:
        host = self.alone.host
        paused = self.alone.referee.stage == "trading" and not host.running
        return "Paused" if paused else "Playing alone" + f" at {host.speed:g}x" * (host.speed != 1)
