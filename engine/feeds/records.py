"""What every reader makes of a line: a time, the commands for the exchange, and anything irregular."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple, TypeVar

from ladderlab.engine.feeds.hints import NO_HINTS, Hints
from ladderlab.engine.feeds.lines import Blocks, Lines, Pass
from ladderlab.engine.feeds.readers import figures
from ladderlab.engine.feeds.unpacking import Packed
from ladderlab.engine.files.errors import InputError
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
EMPTY = "empty"
NOT_FIRM = "not-firm"
GAP = "gap"
BAD_LEVEL = "bad-level"

PER_SHARE = 1_000_000
"""The parts of a share in which a fraction is counted."""

IRREGULARITIES = {
    UNKNOWN_ORDER: "Messages for unknown orders, such as those from before the file began",
    "feed-out-of-turn": "Executions out of turn",
    "feed-crossed": "Orders that locked or crossed the recorded book",
    DUPLICATE_ORDER: "Orders added under an id already in use",
    OUT_OF_ORDER: "Records stamped earlier than the one before, played in file order",
    BOOK_DISAGREES: "Book rows that disagree with the messages (are the two files a pair?)",
    UNKNOWN_VENUE: "Quotes from FINRA, or from more unknown venues than there are spare names, skipped",
    NOT_FIRM: "Quotes that are closed or not firm, left out of the NBBO",
    EMPTY: "Orders and trades with no price or no shares, skipped",
    BAD_LEVEL: "Rows with a figure that cannot be read below the best level, played without that level",
    GAP: "Records marked as following a gap in the feed, so that the book may be wrong",
    NOT_LAST_SALE: "Trade reports that are not last sales (late, on special terms or summaries), skipped",
    WITHDRAWN_TRADE: "Reports of cancelled or corrected trades, skipped",
    OTHER_PUBLISHER: "Records of a second publisher, skipped",
    UNKNOWN_MESSAGE: "Messages of an unknown type, skipped",
}
"""By code. Those that begin with ``feed-`` are also the reason codes of the exchange's events."""


class Book(StrEnum):
    """What a recording shows of the market."""

    VENUES = "venues"
    """Each venue's quotes or trades."""
    NBBO = "nbbo"
    LEVELS = "levels"
    """One book, by price."""
    ORDERS = "orders"
    NONE = "none"
    """Only trades."""


class Record(NamedTuple):
    time: int
    symbol: str
    commands: tuple[Command, ...] = ()
    irregular: str = ""
    """A key of `IRREGULARITIES`, or empty."""
    unit: str = ""
    """For a quote whose sizes depend on the round lot: LOTS, counted here as 100 shares each, or SHARES."""
    fraction: int = 0
    """What a trade had beyond its whole shares, in `PER_SHARE`. The exchange deals only in whole ones."""
    aside: bool = False
    """In a feed that mixes messages about the book with others, one of the others."""


PULSE_BYTES = 1 << 17
"""How much of a whole market's feed is skipped between pulses."""


def pulse(time: int) -> Record:
    """A record of nothing, with no symbol, so that a player gets control back while others are skipped.

    It is stamped so far before the place reached that it can never hold a real record back.
    """
    return Record(max(time - MAX_STEP_BACK, 0), "")


_Pass = TypeVar("_Pass", bound=Pass)


class Reading:
    """What the readers of one recording share."""

    def __init__(
        self,
        symbols: Sequence[str] = (),
        hints: Hints = NO_HINTS,
        watch: Callable[[float], None] | None = None,
        pulsing: bool = False,
    ) -> None:
        """``watch`` is given the progress at every block read, even one that holds no record to play."""
        try:
            self.symbols = tuple(dict.fromkeys(map(figures.symbol, symbols)))
            """The symbols to play; none means all."""
        except ValueError as error:
            raise InputError(str(error)) from error
        self.hints = hints
        self.pulsing = pulsing and bool(self.symbols)
        """Whether readers that skip other symbols send a `pulse` now and then."""
        self.remarks: list[str] = []
        self.assumptions: list[str] = []
        """What the files leave open, and how it has been taken."""
        self.wanted = lru_cache(32_768)(self._wanted)
        """The symbol that a file's name for it stands for; None if it is not to be played."""
        self._tick = (lambda: watch(self.progress())) if watch else None
        self._passes: list[Pass] = []
        self._day: tuple[str, str] | None = None
        self._met_odd_symbol = False

    def lines(self, file: Packed, holding: Sequence[str] = ()) -> Lines:
        """Start a pass over a text file or a table."""
        return self._start(Lines(file, self.remarks, self._tick, holding))

    def blocks(self, file: Packed) -> Blocks:
        """Start a pass over a binary file."""
        return self._start(Blocks(file, self.remarks, self._tick))

    def remark(self, text: str, file: Packed | None = None) -> None:
        """Tell the user something, once."""
        remark = str(InputError(text, file.name if file else ""))
        if remark not in self.remarks:
            self.remarks.append(remark)

    def assume(self, text: str, file: Packed | None = None) -> None:
        self.assumptions.append(str(InputError(text, file.basename if file else "")))

    def check_day(self, digits: str, file: Packed) -> None:
        """Raises ValueError unless all the files are of one day, given as in 20260401."""
        first, other = self._day = self._day or (digits, file.name)
        if digits != first:
            raise ValueError(f"this is for the day {digits}, but {other} is for {first}")

    def progress(self) -> float:
        """How far the passes have got, each counting by its file's length so far as that is known."""
        begun = [each for each in self._passes if each.progress]
        length = sum(each.number / each.progress for each in begun)
        return sum(each.number for each in begun) / length if length else 0.0

    def close(self) -> None:
        for each in self._passes:
            each.close()

    def _start(self, new: _Pass) -> _Pass:
        self._passes.append(new)
        return new

    def _wanted(self, text: str) -> str | None:
        try:
            name = figures.symbol(text)
        except ValueError as error:
            if not self.symbols and not self._met_odd_symbol:
                self._met_odd_symbol = True
                self.remark(f"Some records are skipped: {error}")
            return None
        return name if not self.symbols or name in self.symbols else None


class Rest(Exception):
    """The rest of the file cannot follow what has been played. Its text tells the user why."""


def another_day(first: str, later: str) -> Rest:
    return Rest(f"the file goes on with another day, {later}; only {first} is played (see --date)")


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
