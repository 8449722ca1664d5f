"""What every reader makes of a line: a time, the commands for the exchange, and anything irregular."""

from collections.abc import Sequence
from typing import NamedTuple

from ladderlab.engine.feeds.lines import Lines
from ladderlab.engine.feeds.unpacking import Packed
from ladderlab.engine.model.clock import SECOND, format_time
from ladderlab.engine.model.commands import Command

MAX_STEP_BACK = 5 * SECOND
"""Feeds with several senders run back by a few milliseconds; a file that goes further is unsorted."""

UNKNOWN_ORDER = "feed-unknown-order"
DUPLICATE_ORDER = "feed-duplicate-order"
OUT_OF_ORDER = "out-of-order"
BOOK_DISAGREES = "book-disagrees"
UNKNOWN_VENUE = "unknown-venue"
NOT_LAST_SALE = "not-last-sale"
WITHDRAWN_TRADE = "withdrawn-trade"
OTHER_PUBLISHER = "other-publisher"
UNKNOWN_MESSAGE = "unknown-message"

IRREGULARITIES = {
    UNKNOWN_ORDER: "Messages for unknown orders, such as those from before the file began",
    "feed-out-of-turn": "Executions out of turn",
    "feed-crossed": "Orders that locked or crossed the recorded book",
    DUPLICATE_ORDER: "Orders added under an id already in use",
    OUT_OF_ORDER: "Records stamped earlier than the one before, played in file order",
    BOOK_DISAGREES: "Book rows that disagree with the messages (are the two files a pair?)",
    UNKNOWN_VENUE: "Quotes from venues that are not simulated, skipped",
    NOT_LAST_SALE: "Trade reports that are not last sales (late, on special terms or summaries), skipped",
    WITHDRAWN_TRADE: "Reports of cancelled or corrected trades, skipped",
    OTHER_PUBLISHER: "Records of a second publisher, skipped",
    UNKNOWN_MESSAGE: "Messages of an unknown type, skipped",
}
"""By code. Those that begin with ``feed-`` are also the reason codes of the exchange's events."""


class Record(NamedTuple):
    time: int
    symbol: str
    commands: tuple[Command, ...] = ()
    irregular: str = ""
    """A key of `IRREGULARITIES`, or empty."""


class Reading:
    """What the readers of one recording share."""

    def __init__(self, symbols: Sequence[str]) -> None:
        self.symbols = tuple(symbols)
        """The symbols to play; none means all."""
        self.remarks: list[str] = []
        self._passes: list[Lines] = []

    def lines(self, file: Packed) -> Lines:
        """Start a pass over a file."""
        self._passes.append(Lines(file, self.remarks))
        return self._passes[-1]

    def progress(self) -> float:
        """How far the passes have got, each counting by its file's length so far as that is known."""
        begun = [lines for lines in self._passes if lines.progress]
        length = sum(lines.number / lines.progress for lines in begun)
        return sum(lines.number for lines in begun) / length if length else 0.0

    def close(self) -> None:
        for lines in self._passes:
            lines.close()


class Rest(Exception):
    """The rest of the file cannot follow what has been played. Its text tells the user why."""


def another_day(first: str, later: str) -> Rest:
    return Rest(f"the file goes on with another day, {later}; only {first} is played")


class Timeline:
    """Holds a file to time order."""

    def __init__(self) -> None:
        self.latest = 0

    def check(self, time: int) -> int:
        """The time as given. Raises ValueError when it lies far before an earlier row's."""
        if time > self.latest:
            self.latest = time
        elif self.runs_back(time):
            raise ValueError(
                f"the time goes back from {format_time(self.latest)} to {format_time(time)}; "
                "sort the file by time"
            )
        return time

    def runs_back(self, time: int) -> bool:
        return time < self.latest - MAX_STEP_BACK
