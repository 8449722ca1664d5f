"""A seat at a host on the network, for a program."""

from collections.abc import Callable
from time import monotonic

from ladderlab.engine.client.client import Client
from ladderlab.engine.client.line import HostError, Line
from ladderlab.engine.host.invitation import read_invitation
from ladderlab.engine.host.messages import CASE, Reply

_POLL_SECONDS = 0.1


class RemoteLink:
    def __init__(self, line: Line, patience: float) -> None:
        self.mirror = line.mirror
        self._line, self._patience = line, patience
        self._acted_at = -1

    def request(self, statement: str) -> Reply:
        replies: list[Reply] = []

        def answered(reply: Reply) -> None:
            replies.append(reply)
            self._acted_at = self._line.clocks

        self._line.ask({"do": statement}, answered)
        return replies[0] if self._until(lambda: bool(replies)) else Reply(False, "the market is over")

    def catch_up(self, public: bool = False) -> None:
        self._line.poll()
        if public:
            self._until(lambda: self._line.clocks > self._acted_at)

    def wait_until(self, time: int) -> bool:
        self._until(lambda: self.mirror.time >= time or self._case_over())
        return self.mirror.time >= time and not self._case_over()

    def close(self) -> None:
        self._line.close()

    def _case_over(self) -> bool:
        """Its host stays up to show the results, but the clock will never move again."""
        return CASE in self.mirror.boards and self.mirror.boards[CASE]["stage"] == "over"

    def _until(self, done: Callable[[], bool]) -> bool:
        """False if the host closes the market first. Raises HostError."""
        line = self._line
        while not done():
            if line.over:
                return False
            if line.broken and (line.final or monotonic() - line.broken_since > self._patience):
                line.close()
                raise HostError(f"lost the host at {line.place}: {line.broken}")
            line.poll(_POLL_SECONDS)
        return True


def connect(invitation: str, patience: float = 60) -> Client:
    """Take a seat at a host. Raises InputError for a bad invitation, and HostError if it cannot be joined.

    When the connection breaks, calls wait for it to mend, and raise HostError after ``patience`` seconds.
    """
    return Client(RemoteLink(Line(read_invitation(invitation)), patience))
