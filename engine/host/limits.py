"""How much one seat or one connection may ask of a host."""

from collections.abc import Callable
from time import monotonic
from typing import NamedTuple

MAX_SEATS = 500
MAX_SEAT_NAME = 20
MAX_ID = 32
"""Characters in an order's id. With the seat's name before it, it still fits the language's limit."""
MAX_REF = 200
MAX_STATEMENT = 1_000


class Limits(NamedTuple):
    line: int = 65_536
    """Bytes in a line from a client."""
    connections: int = 600
    """At once, over every port."""
    strangers: int = 64
    """Connections from one address that have yet to show a key."""
    seat_connections: int = 4
    join_seconds: float = 10
    """How long a connection has to show its key."""
    rate: int = 100
    """Requests a second from one seat, on average."""
    burst: int = 1_000
    open_orders: int = 500
    stall_seconds: float = 30
    """How long a client may leave what it is sent unread, before it is dropped."""


class Allowance:
    """A token bucket: ``rate`` a second on average, and ``burst`` at once."""

    def __init__(self, rate: float, burst: float, clock: Callable[[], float] = monotonic) -> None:
        self._rate, self._burst, self._clock = rate, burst, clock
        self._left, self._since = burst, clock()

    def spend(self) -> bool:
        """Take one, if there is one."""
        now = self._clock()
        self._left, self._since = min(self._burst, self._left + (now - self._since) * self._rate), now
        if self._left < 1:
            return False
        self._left -= 1
        return True
