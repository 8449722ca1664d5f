"""How everyone at a host stands, for its instructor."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from ladderlab.engine.desk.session import Session
from ladderlab.engine.host.host import Host
from ladderlab.engine.training.cases.board import points
from ladderlab.engine.training.cases.referee import Referee

BREACHES = ("limit-size", "limit-position", "limit-loss")
"""The codes of the broker's refusals."""


class Standing(NamedTuple):
    name: str
    score: int
    positions: dict[str, int]
    """By symbol, those that are not flat."""
    orders: int
    """Open ones."""
    here: str = ""
    """How a seat is connected, or "away"."""
    breaches: int | None = None
    """Orders that a limit has refused."""
    frozen: bool = False
    absent: bool = False
    """Whether it is a seat in a case that nobody has taken, and so has no place."""


class Roll:
    def __init__(self, host: Host, referee: Referee | None) -> None:
        self._host, self._referee = host, referee
        self._breaches: Counter[str] = Counter()
        self._read = 0

    def standings(self) -> list[Standing]:
        """Best first, and the absent last. With no case, the score is profit after fees."""
        host, referee, session = self._host, self._referee, self._host.session
        kept, here = session.log.kept, host.here()
        fresh = (entry.event for entry in kept.items[self._read : kept.count])
        self._breaches.update(event.trader for event in fresh if event.reason.code in BREACHES)
        self._read = kept.count
        names = [player.name for player in referee.players] if referee else list(host.members)
        names.sort(key=lambda name: name not in here)  # of equal scores, these are the ones to keep in view
        scores = {name: referee.score(name) if referee else points(session.total(name)) for name in names}
        absent = referee.absent if referee else ()
        return [
            each._replace(
                here="+".join(dict.fromkeys(here.get(each.name, ["away"] * (each.name in host.members)))),
                breaches=self._breaches[each.name],
                frozen=each.name in host.members and host.members[each.name].frozen,
                absent=each.name in absent,
            )
            for each in sorted(standings(session, scores), key=lambda each: each.name in absent)
        ]


def standings(session: Session, scores: Mapping[str, int]) -> list[Standing]:
    """Of the traders who have a score, best first."""
    positions: dict[str, dict[str, int]] = {name: {} for name in scores}
    for name, symbol in session.accounts():
        if name in scores and (shares := session.account(name, symbol).shares):
            positions[name][symbol] = shares
    orders = Counter(order.trader for order in session.orders(live=True))
    found = (Standing(name, score, positions[name], orders[name]) for name, score in scores.items())
    return sorted(found, key=lambda each: -each.score)
