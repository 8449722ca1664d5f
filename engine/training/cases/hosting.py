"""A case on a host: it starts its rounds when nobody is there to, and hands out the papers at the end."""

import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import write_text
from ladderlab.engine.host.host import Host
from ladderlab.engine.training.cases.bots import seated
from ladderlab.engine.training.cases.case import Case
from ladderlab.engine.training.cases.library import find_case, is_bundled
from ladderlab.engine.training.cases.papers import REVIEW, Papers, keep
from ladderlab.engine.training.cases.referee import Referee
from ladderlab.engine.training.hand_in import seat_progress

INTERVAL = 15.0
"""Wall seconds between the rounds of a host with no instructor."""

_CASE, _CAME, _RECORDED = "case", "case-came", "case-recorded"
_REVIEW_SECONDS = 0.01


def referee_on(host: Host, case: Case | None, bots: int = 0, unattended: bool = False) -> "HostedCase | None":
    """Make a case the host's referee. A resumed host keeps its own case and players. Raises InputError."""
    seats = list(host.members)
    if kept := host.memos(_CASE):
        case, seats, bots = case or find_case(kept[0]["case"]), kept[0]["seats"], kept[0]["bots"]
    if case is None:
        return None
    hosted = HostedCase(host, Referee(case, host.session, seated(seats, bots)), unattended)
    if not kept:
        named = case.name if is_bundled(case) else str(case.path.absolute())
        host.memo(_CASE, {"case": named, "seats": seats, "bots": bots})
    return hosted


class HostedCase:
    """A host's `Referee`."""

    def __init__(self, host: Host, referee: Referee, unattended: bool) -> None:
        self.host, self.referee = host, referee
        self.papers: Papers | None = None
        self.folder: Path | None = None
        """Where the session and the class's reviews are, once they are written."""
        self.notices: list[str] = []
        """What the instructor should be told, in order."""
        self.handed_out = False
        self._unattended = unattended
        referee.absent = set(host.members) - set(host.memos(_CAME))
        self._start_at = 0.0
        host.referee = self
        host.score()

    def start(self) -> None:
        """Start the round that is waiting, or go on with one that is paused."""
        self.referee.start()
        self.host.running = True
        self.host.score()

    def tick(self) -> None:
        referee, before = self.referee, self.referee.stage
        for seat in self.host.here():
            self._came(seat)
        referee.tick()
        if referee.stage != before:
            self._start_at = time.monotonic() + INTERVAL
            self.host.score()
        if referee.stage == "ready" and self._unattended and time.monotonic() >= self._start_at:
            self.start()
        elif referee.stage == "over" and not self.handed_out:
            self._finish()

    def refusal(self, seat: str) -> str | None:
        paused = None if self.host.running else "the host has paused the round"
        return self.referee.refusal(seat) or paused

    def answer(self, seat: str, text: str) -> bool:
        self._came(seat)
        if taken := self.referee.answer(seat, text):
            self.host.score()
        return taken

    def board(self, seat: str) -> dict[str, Any]:
        return dict(self.referee.board(seat))

    def _came(self, seat: str) -> None:
        if seat in self.referee.absent and self.referee.stage != "over":
            self.referee.absent.remove(seat)
            self.host.memo(_CAME, seat)

    def _finish(self) -> None:
        host = self.host
        if self.papers is None:
            self.papers = Papers(self.referee, host.members)
            self._record(self.papers)
        if not self.papers.reviewing.run(_REVIEW_SECONDS):
            return
        self.handed_out = True
        handed = {seat: self.papers.files(seat) for seat in host.members}
        for seat, files in handed.items():
            for name, text in files.items():
                host.hand_out(seat, name, text)
        self._file(self.papers, handed)

    def _file(self, papers: Papers, handed: Mapping[str, Mapping[str, str]]) -> None:
        try:
            self.folder = keep(self.referee.case.title, papers.files(*handed), "class")
            for seat, files in handed.items():  # for whoever has left without theirs
                write_text(self.folder / f"review-{seat}.html", files[REVIEW])
            self.notices.append(f"The case is over. Its session and everyone's review are in {self.folder}")
        except InputError as error:
            self.notices.append(f"The case's files could not be written: {error}")

    def _record(self, papers: Papers) -> None:
        """For the gradebook, once, and only of those who came."""
        host = self.host
        if host.memos(_RECORDED):
            return
        host.memo(_RECORDED, True)
        for seat in host.members:
            if self.referee.plays(seat) and seat not in self.referee.absent:
                try:
                    seat_progress(seat).add_case(papers.result(seat, seated=True))
                except InputError as error:
                    self.notices.append(f"The result of {seat} could not be kept: {error}")
