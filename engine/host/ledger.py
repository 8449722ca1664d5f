"""Turns a session's log, and the host's memos in its journal, into each seat's numbered reports."""

from collections.abc import Iterable
from typing import Any

from ladderlab.engine.desk.history import Memo
from ladderlab.engine.desk.session import Session
from ladderlab.engine.host.limits import Limits
from ladderlab.engine.host.member import Member
from ladderlab.engine.host.messages import Report
from ladderlab.engine.host.whitelist import own_reports, public_report
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.rulebooks.catalogue import rule_numbers

_FREEZING = {
    True: ("frozen", "The host has frozen your seat: you may only cancel."),
    False: ("thawed", "The host has let you trade again."),
}


class Ledger:
    """A memo says how many of the log's kept entries came before it, which fixes its place among them."""

    def __init__(self, session: Session, seats: Iterable[str], limits: Limits) -> None:
        self.members = {name: Member(name, limits) for name in seats}
        self.waiting: dict[str, Member] = {}
        """The members with something that has not been published."""
        self._session = session
        self._read = 0
        self._pegged: dict[str, str] = {}
        for change in session.history.changes:
            if isinstance(change, Memo) and "host" in change.data:
                self._take(change.data["host"])
        self.read()

    def note(self, **memo: Any) -> None:
        """Journal a memo, and act on it just as a restart would."""
        memo = {"at": self._session.log.kept.count, **memo}
        self._session.history.apply(Memo({"host": memo}))
        self._take(memo)

    def read(self, until: int | None = None, asker: Member | None = None, ref: str | None = None) -> None:
        kept = self._session.log.kept
        until = kept.count if until is None else min(until, kept.count)
        for entry in kept.items[self._read : until]:
            event = entry.event
            if report := public_report(event):
                self._tell(self.members.values(), report)
                continue
            for name in dict.fromkeys(event.traders):
                if member := self.members.get(name):
                    self._tell_own(member, event, ref if member is asker else None)
        self._read = max(self._read, until)

    def _take(self, memo: dict[str, Any]) -> None:
        self.read(memo.get("since", memo["at"]))
        member = self.members.get(memo["seat"])
        match memo:
            case {"ref": str(ref)} if member:
                first = len(member.reports)
                self.read(memo["at"], member, ref)
                member.remember(ref, first)
            case {"frozen": bool(frozen), "time": int(time)} if member:
                member.frozen = frozen
                self._tell([member], Report(0, time, Kind.NOTE, *_FREEZING[frozen]))

    def _tell(self, members: Iterable[Member], report: Report) -> None:
        for member in members:
            member.add(report)
            self.waiting[member.name] = member

    def _tell_own(self, member: Member, event: Event, ref: str | None) -> None:
        for real, trader in zip(event.orders, event.traders, strict=False):
            if trader == member.name:
                member.adopt(real)
        numbers = rule_numbers(self._session.history.setup.rulebook)
        for report in own_reports(event, member, numbers):
            if not self._repeats(event.order, report):
                member.add(report, ref)
                self.waiting[member.name] = member

    def _repeats(self, real: str, report: Report) -> bool:
        """An MDO's discretion moves as hidden orders come and go, and even the time of that would tell."""
        if report.code != "mdo-pegged":
            if report.kind is not Kind.TRADE:
                self._pegged.pop(real, None)
            return False
        before, self._pegged[real] = self._pegged.get(real), report.text
        return before == report.text
