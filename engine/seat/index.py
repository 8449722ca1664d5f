"""People's orders in a session, kept up from its log so that a look costs the same however many there are."""

from ladderlab.engine.desk.session import Session
from ladderlab.engine.model.commands import CROWD
from ladderlab.engine.model.views import OrderState


class OrderIndex:
    """Every change to an order has an event, but for a waiting one's, such as a trailing stop's trigger."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._all: dict[str, OrderState] = {}
        self._live: dict[str, OrderState] = {}
        self._waiting: set[str] = set()
        self._exchange: object = None
        self._read = 0
        self._version = -1

    def orders(self, live: bool) -> list[OrderState]:
        if self._version != self._session.version or self._exchange is not self._session.exchange:
            self._catch_up()
        return list((self._live if live else self._all).values())

    def _catch_up(self) -> None:
        session, kept = self._session, self._session.log.kept
        if self._exchange is session.exchange:  # going back puts another in its place
            named = (id for entry in kept.items[self._read : kept.count] for id in entry.event.orders)
            ids = dict.fromkeys((*self._waiting, *named))
            changed = [session.order(id) for id in ids if not id.startswith(CROWD) and session.knows(id)]
        else:
            self._all, self._live, self._waiting, changed = {}, {}, set(), session.orders()
        for order in changed:
            self._all[order.id] = self._live[order.id] = order
            self._waiting.discard(order.id)
            if not order.live:
                del self._live[order.id]
            elif order.hold:
                self._waiting.add(order.id)
        self._exchange, self._read, self._version = session.exchange, kept.count, session.version
