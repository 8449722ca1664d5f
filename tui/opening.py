"""What a session was opened on, so that it can be opened again with one thing changed."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.desk.session import Session
from ladderlab.engine.feeds.hints import NO_HINTS, Hints
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.training.kinds import is_guided
from ladderlab.tui.cli.scripts import refuse_case

if TYPE_CHECKING:
    from ladderlab.engine.training.lesson import Lesson


class Opening(NamedTuple):
    files: tuple[Path, ...] = ()
    rulebook: str | None = None
    seed: int | None = None
    market: str | None = None
    start: int | None = None
    symbols: tuple[str, ...] = ()
    hints: Hints = NO_HINTS

    def open(self, watch: Callable[[float], None] | None = None) -> Session:
        """Raises InputError."""
        return open_session(*self, watch)

    def lesson(self) -> "Lesson | None":
        """The lesson or demo that its one file holds, if it does. Raises InputError."""
        for path in self.files:
            refuse_case(path)
        if not any(map(is_guided, self.files)):
            return None
        if len(self.files) > 1 or self.market or self.symbols or self.start is not None:
            raise InputError("a lesson or a demo sets its own market: open it by itself")
        from ladderlab.engine.training.lesson import read_lesson  # most sessions have none

        return read_lesson(self.files[0])


def reopening(session: Session, opening: Opening | None) -> Opening:
    """How to open what is playing now from its beginning."""
    rulebook, seed, start = session.history.setup
    if opening and opening.files:
        return opening
    if recording := session.recording:
        symbols = tuple(recording.symbols)
        return Opening(tuple(recording.paths), rulebook, seed, None, start, symbols, recording.hints)
    return Opening((), rulebook, seed, session.market, start, (session.symbol,))
