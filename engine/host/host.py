"""The one owner of a shared session and its journal. It knows no sockets, and is used from one thread.

Every request is checked and applied as it is submitted, so the order of the calls is the queue. Nothing
leaves until `commit` has put it in the journal: then the seats' reports go out, and then the replies.
"""

import secrets
from collections.abc import Callable, Iterable, Mapping
from heapq import heappop, heappush
from itertools import count
from time import perf_counter

from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host.door import Door
from ladderlab.engine.host.keys import KeyGuard, new_keys, seat_for
from ladderlab.engine.host.ledger import Ledger
from ladderlab.engine.host.limits import MAX_REF, MAX_STATEMENT, Limits
from ladderlab.engine.host.member import Member
from ladderlab.engine.host.messages import CASE, HANDOUT, Reply, Report
from ladderlab.engine.host.publisher import Publisher
from ladderlab.engine.host.referee import Referee
from ladderlab.engine.host.requests import read_request
from ladderlab.engine.model.clock import MILLISECOND, SECOND
from ladderlab.engine.model.commands import Cancel, CancelAll, Command, NewOrder
from ladderlab.engine.model.events import Kind
from ladderlab.engine.script import broker
from ladderlab.engine.script.writer import command_text

_SLICE = 4
"""Records played between looks at the wall clock."""
_BOARD_SECONDS = 0.5
_MOST_OWED = SECOND
_MOST_REMARKS = 20


class Host(Publisher):
    def __init__(
        self, session: Session, seats: Iterable[str] | Mapping[str, str], limits: Limits | None = None
    ) -> None:
        """``seats`` are names, or names with their keys. Raises InputError."""
        self.keys = dict(seats) if isinstance(seats, Mapping) else new_keys(seats)
        self.guard = KeyGuard(self.keys.values())
        self.limits = limits or Limits()
        super().__init__(session, Ledger(session, self.keys, self.limits))
        self.door = Door(self.limits)
        self.referee: Referee | None = None
        if not self.memos("market"):
            self.memo("market", secrets.token_hex(8))
        self.id: str = self.memos("market")[0]
        """Tells this market from any other, and is the same after a restart."""
        self._alarms: list[tuple[int, int, Callable[[], None]]] = []
        self._order = count()
        self._unscored = _BOARD_SECONDS
        self._owed = 0
        self.advance(session.time)

    def seat_for(self, key: str) -> str | None:
        return seat_for(key, self.keys)

    def here(self) -> dict[str, list[str]]:
        """The seats with a connection, and how each is made: terminal, browser, bot or FIX."""
        return {name: list(member.connections) for name, member in self.members.items() if member.connections}

    def note_failed_tls(self, port: str, address: str) -> None:
        """The client cannot be told why it was dropped, so whoever runs the host is, once."""
        remarks = self.session.remarks
        text = (
            f"A program at {address} was dropped from {port}: it did not use TLS, which this host requires, "
            "or it did not trust the certificate."
        )
        if text not in remarks and len(remarks) < _MOST_REMARKS:
            remarks.append(text)

    # A seat's requests

    def submit(self, seat: str, request: str | Command, ref: str | None = None, symbol: str = "") -> Reply:
        """Check and apply a statement or a command. Keep the reply back until `after_commit`.

        A request with the ``ref`` of one that was carried out is only answered again. ``symbol`` is that
        of a statement which names none.
        """
        member, ledger = self.members[seat], self._ledger
        if ref is not None and ref in member.answered:
            return _reply(member.reports[slice(*member.answered[ref])], ref)
        try:
            self.session.settle()
            ledger.read()
            first, since = len(member.reports), self.session.log.kept.count
            self._carry_out(member, request, ref, symbol or self.symbols[0])
        except InputError as error:
            return Reply(False, error.cause, ref=ref)
        if ref is not None:
            ledger.note(seat=seat, ref=ref, since=since)
        ledger.read()
        member.live |= dict.fromkeys(report.order for report in member.reports[first:] if report.order)
        self.wake()
        return _reply(member.reports[first:], ref)

    def request(self, seat: str, request: str | Command, ref: str | None = None) -> Reply:
        """`submit` and `commit` together."""
        reply = self.submit(seat, request, ref)
        self.commit()
        return reply

    def _carry_out(self, member: Member, request: str | Command, ref: str | None, symbol: str) -> None:
        if self.trouble:
            raise InputError(self.trouble)
        if ref is not None and len(ref) > MAX_REF:
            raise InputError(f"a ref has at most {MAX_REF} characters")
        text = request if isinstance(request, str) else command_text(request, symbol)
        if len(text) > MAX_STATEMENT:
            raise InputError(f"the statement has {len(text):,} characters; the limit is {MAX_STATEMENT:,}")
        self.guard.check(text, ref or "", symbol)
        if self.referee and not member.frozen and self.referee.answer(member.name, text):
            return
        action = read_request(text, member, self.session, symbol)
        if self.referee and isinstance(action, broker.Limits):
            raise InputError("a case sets its own limits")
        if not isinstance(action, Cancel | CancelAll):
            if member.frozen:
                raise InputError("the host has frozen this seat: it may only cancel")
            if refusal := self.referee and self.referee.refusal(member.name):
                raise InputError(refusal)
        most = self.limits.open_orders
        if isinstance(action, NewOrder) and len(member.live) >= most:
            self._states(member, list(member.live))
            if len(member.live) >= most:
                raise InputError(f"you have {most:,} open orders, which is the limit: cancel one first")
        self.session.perform(action)

    # The instructor's part

    def hand_out(self, seat: str, name: str, text: str) -> None:
        """Give a seat a text file, now or whenever it next connects."""
        self.pin(HANDOUT + name, text, [seat])

    def freeze(self, seat: str, frozen: bool = True) -> None:
        """A frozen seat may only cancel. Its open orders stay."""
        member = self.members[seat]
        if member.frozen != frozen:
            self._ledger.note(seat=seat, frozen=frozen, time=self.session.time)
            self.after_commit(lambda: self._send_conditions(member))

    # The clock

    def at(self, time: int, alarm: Callable[[], None]) -> None:
        """Call ``alarm`` when the market's clock reaches a time, after all else that happens then."""
        heappush(self._alarms, (time, next(self._order), alarm))

    def advance(self, time: int, deadline: float | None = None) -> bool:
        """Play the market to a time, and commit. False if `perf_counter` passed the deadline first."""
        arrived = self._play(time, deadline)
        if self.referee and not self.trouble:
            self.referee.tick()
        return self.commit() and arrived

    def _play(self, time: int, deadline: float | None) -> bool:
        session, alarms = self.session, self._alarms
        while not self.trouble:
            if session.advance(min(alarms[0][0], time) if alarms else time, _SLICE if deadline else 1_000):
                if not alarms or alarms[0][0] > session.time:
                    break
                heappop(alarms)[2]()
            self._ticker.gather()
            if deadline and perf_counter() >= deadline:
                return False
        return True

    def tick(self, elapsed: float, budget: float = 0.005) -> bool:
        """Play what is due after ``elapsed`` wall seconds. False if it did not fit ``budget`` seconds."""
        length = round(min(elapsed * self.speed, 86_400) * SECOND) if self.running and elapsed else 0
        target = self.session.time + length + (self._owed if self.running else 0)
        if length >= 4 * MILLISECOND:  # so that people's orders get times that can be read
            target = round(target / MILLISECOND) * MILLISECOND
        self._unscored += elapsed
        if self._unscored >= _BOARD_SECONDS:
            self.score()
        arrived = self.advance(target, perf_counter() + budget)
        # A busy moment is made up for, but a market too fast for the machine just plays more slowly.
        self._owed = 0 if arrived else max(0, min(target - self.session.time, _MOST_OWED))
        return arrived

    def score(self) -> None:
        """Pin up the referee's board for each seat. `tick` does so twice a second."""
        self._unscored = 0.0
        if self.referee:
            for seat in self.members:
                self.pin(CASE, self.referee.board(seat), [seat])

    def close(self) -> str | None:
        """Returns what to tell the person if some of the journal could not be written."""
        self.commit()
        return self.session.close()


def _reply(reports: list[Report], ref: str | None) -> Reply:
    order = next((report.order for report in reports if report.order), "")
    if reports and reports[0].kind is Kind.REJECTED:
        return Reply(False, reports[0].text, order, reports, ref)
    return Reply(True, "", order, reports, ref)
