"""The half of a host that tells: it writes the journal, and only then lets anything out."""

from collections.abc import Callable, Iterable
from typing import Any

from ladderlab.engine.desk.accounts import Account
from ladderlab.engine.desk.history import Memo
from ladderlab.engine.desk.session import Session
from ladderlab.engine.host.ledger import Ledger
from ladderlab.engine.host.market import Ticker, symbols_of
from ladderlab.engine.host.member import Follower, Member
from ladderlab.engine.host.messages import Conditions, Public, Update
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.terms import Peg
from ladderlab.engine.model.views import OrderState
from ladderlab.engine.rulebooks.settings import SETTINGS

_UNSAVED = "The host cannot write its journal, so the market stands still until it can."

Watcher = Callable[[Public], None]


class Publisher:
    def __init__(self, session: Session, ledger: Ledger) -> None:
        self.session = session
        self.members = ledger.members
        self.running = False
        self.speed = 1.0
        self.trouble = ""
        """Why nothing can be acknowledged now."""
        self.wake: Callable[[], None] = lambda: None
        """Called when something waits for a `commit`. A server makes it ask for one soon."""
        if session.journal:
            session.journal.batched = True
        self._ledger = ledger
        self._ticker = Ticker(session)
        self._watchers: list[Watcher] = []
        self._after: list[Callable[[], None]] = []
        self._boards: dict[str, dict[str, Any]] = {name: {} for name in self.members}
        self._pinned: dict[str, dict[str, Any]] = {}
        self._told: tuple[object, ...] = ()
        self._durable = 0

    @property
    def symbols(self) -> list[str]:
        return symbols_of(self.session)

    def memo(self, name: str, value: Any) -> None:
        """Keep something that JSON can hold in the journal, with the next `commit`. Never a key."""
        self.session.history.apply(Memo({name: value}))
        self.wake()

    def memos(self, name: str) -> list[Any]:
        changes = self.session.history.changes
        return [change.data[name] for change in changes if isinstance(change, Memo) and name in change.data]

    def pin(self, name: str, value: Any, seats: Iterable[str] | None = None) -> None:
        """Put up something that JSON can hold. Seats get the latest of each name; it is not journalled."""
        for seat in self.members if seats is None else seats:
            if self._boards[seat].get(name) != value:
                self._boards[seat][name] = self._pinned.setdefault(seat, {})[name] = value
                self.wake()

    def after_commit(self, then: Callable[[], None]) -> None:
        """Call ``then`` once all that has been submitted is in the journal, and its reports are out."""
        self._after.append(then)
        self.wake()

    def follow(self, seat: str, follower: Follower, after: int = 0) -> Callable[[], None]:
        """Give the seat's reports after that number with all that it has, and then each change.

        The first call is at the next `commit`. Returns the way to stop.
        """
        member, stopped = self.members[seat], False

        def begin() -> None:
            if not stopped:
                member.followers.append(follower)
                reports = member.reports[after : member.published]
                ids = dict.fromkeys((*(report.order for report in reports if report.order), *member.live))
                conditions, boards = self._conditions(member), dict(self._boards[seat])
                orders, accounts = self._states(member, ids), self._accounts(seat, self.symbols)
                follower(Update(self.session.time, reports, orders, accounts, conditions, boards))

        def stop() -> None:
            nonlocal stopped
            stopped = True
            if follower in member.followers:
                member.followers.remove(follower)

        self.after_commit(begin)
        return stop

    def watch(self, watcher: Watcher) -> Callable[[], None]:
        """Give ``watcher`` the public market's changes at each `publish`. Returns the way to stop."""
        self._watchers.append(watcher)
        return lambda: self._watchers.remove(watcher)

    def publish(self) -> None:
        """Commit, and hand out what has changed in public."""
        if self.commit():
            self._hand_out()

    def public(self) -> Public:
        """The whole public market, for a newcomer. Watchers are first brought up to the same point."""
        self._hand_out()
        return self._ticker.whole()

    def _hand_out(self) -> None:
        public = self._ticker.changes()
        for watcher in tuple(self._watchers):
            watcher(public)

    def commit(self) -> bool:
        """Journal what is new, with one fsync, and then send it. False while that cannot be done."""
        session, ledger = self.session, self._ledger
        ledger.read()
        self._ticker.gather()
        if session.journal and (ledger.waiting or self.trouble or self._unwritten()):
            session.bookmark()  # a fill by the market is in the journal once the time of it is
            session.journal.write(durably=True)
            self.trouble = _UNSAVED if session.journal.trouble else ""
        self._tell_conditions()
        if self.trouble:
            return False
        self._durable = len(session.history.changes)
        waiting, ledger.waiting = ledger.waiting, {}
        pinned, self._pinned = self._pinned, {}
        for name in (*waiting, *(name for name in pinned if name not in waiting)):
            member = self.members[name]
            reports, member.published = member.reports[member.published :], len(member.reports)
            orders = self._states(member, dict.fromkeys(report.order for report in reports if report.order))
            traded = [report.symbol for report in reports if report.kind is Kind.TRADE]
            news = any(report.kind is Kind.NOTE for report in reports)  # a position may be handed out with it
            accounts = self._accounts(name, self.symbols if news else traded)
            _send(member, Update(session.time, reports, orders, accounts, None, pinned.get(name, {})))
        after, self._after = self._after, []
        for then in after:
            then()
        return True

    def _unwritten(self) -> bool:
        return len(self.session.history.changes) > self._durable

    def _states(self, member: Member, ids: Iterable[str]) -> list[OrderState]:
        states = []
        for id in ids:
            if not self.session.knows(member.real_id(id)):  # a bracket's exit that is only planned
                member.live.pop(id, None)
                continue
            state = self.session.order(member.real_id(id))
            # How far an MDO's discretion goes can depend on a hidden order.
            states.append(
                state._replace(id=id, discretion=None if state.terms.peg is Peg.MDO else state.discretion)
            )
            if state.live:
                member.live[id] = None
            else:
                member.live.pop(id, None)
        return states

    def _accounts(self, seat: str, symbols: Iterable[str]) -> dict[str, Account]:
        return {symbol: self.session.account(seat, symbol) for symbol in symbols}

    def _conditions(self, member: Member) -> Conditions:
        exchange = self.session.exchange
        settings = {name: exchange.setting(name) for name in SETTINGS}
        rulebook = exchange.rulebook.name
        return Conditions(rulebook, settings, self.running, self.speed, member.frozen, self.trouble)

    def _tell_conditions(self) -> None:
        told = (self.running, self.speed, self.trouble, *map(self.session.exchange.setting, SETTINGS))
        if told != self._told:
            self._told = told
            for member in self.members.values():
                self._send_conditions(member)

    def _send_conditions(self, member: Member) -> None:
        _send(member, Update(self.session.time, conditions=self._conditions(member)))


def _send(member: Member, update: Update) -> None:
    for follower in tuple(member.followers):
        follower(update)
