"""A seat as the host keeps it: the names of its orders, and its numbered reports.

All of it is worked out from the session's log and memos, in order, so it is the same after a restart.
"""

import re
from collections import Counter
from collections.abc import Callable

from ladderlab.engine.host.limits import Allowance, Limits
from ladderlab.engine.host.messages import Report, Update

REFS_KEPT = 4_096
"""How many of its latest requests a seat may repeat without their being carried out again."""

_PICKED = re.compile(r"O[0-9]+")

Follower = Callable[[Update], None]


class Member:
    def __init__(self, name: str, limits: Limits) -> None:
        self.name = name
        self.frozen = False
        self.reports: list[Report] = []
        self.published = 0
        """How many of the reports are safely in the journal, and so may be sent."""
        self.answered: dict[str, tuple[int, int]] = {}
        """By a request's ref, the slice of `reports` that came of it."""
        self.live: dict[str, None] = {}
        """The orders that were open when last looked at."""
        self.followers: list[Follower] = []
        self.connections: list[str] = []
        """How each is made, as in `Host.here`."""
        self.allowance = Allowance(limits.rate, limits.burst)
        self._prefix = f"{name}."
        self._own: dict[str, str] = {}
        self._real: dict[str, str] = {}
        self._picked = Counter[str]()

    @property
    def ids(self) -> list[str]:
        """Those of all its orders, oldest first."""
        return list(self._real)

    def knows(self, id: str) -> bool:
        return id in self._real

    def real_id(self, id: str) -> str:
        """The session's name for what the seat calls ``id``: ann's A is ``ann.A``."""
        return self._real.get(id) or self._prefix + id

    def own_id(self, real: str) -> str | None:
        """None for anyone else's order."""
        return self._own.get(real)

    def unprefixed(self, text: str) -> str:
        """Words that name the seat's orders, with the seat's own names for them."""
        return re.sub(rf"(?<![\w.-]){re.escape(self._prefix)}(?=\S)", "", text)

    def next_id(self, letter: str = "O") -> str:
        """O1, O2 and so on, for this seat alone: the exchange's own count would tell of others' orders."""
        while any(
            f"{letter}{self._picked[letter] + 1}{end}" in self._real for end in ("", "-target", "-stop")
        ):
            self._picked[letter] += 1
        return f"{letter}{self._picked[letter] + 1}"

    def adopt(self, real: str) -> None:
        """Note an order as the seat's. One that a script or the instructor named keeps its name if it can."""
        if real not in self._own:
            id = real.removeprefix(self._prefix)
            if id in self._real or _PICKED.fullmatch(real):
                id = self.next_id()
            self._own[real], self._real[id] = id, real

    def add(self, report: Report, ref: str | None = None) -> None:
        self.reports.append(report._replace(number=len(self.reports) + 1, ref=ref))

    def remember(self, ref: str, first: int) -> None:
        self.answered[ref] = (first, len(self.reports))
        if len(self.answered) > REFS_KEPT:
            del self.answered[next(iter(self.answered))]
