"""Finds where a replay first differs from the results that were recorded, and says so."""

from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from ladderlab.engine.files.safety import printable
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.script.record import Balance, Fill, Results


class Difference(NamedTuple):
    what: str
    then: str
    now: str


class Drift(NamedTuple):
    file: Path
    recorded: Results
    """What the file holds, for the branch that differs."""
    what: str
    """Where they first differ, such as "fill 3"."""
    then: str
    now: str
    branch: int | None = None
    """None where there is only one."""

    @property
    def release(self) -> str:
        return self.recorded.release

    @property
    def cause(self) -> str:
        """The difference, for a line that has named the file."""
        where = self.what + f" of branch {self.branch}" * (self.branch is not None)
        recorder = "ladderlab" + f" {self.release}" * (self.release != "unknown")
        return printable(
            f"does not play as {recorder} recorded it. "
            f"The first difference is {where}. Then: {self.then}. Now: {self.now}."
        )

    @property
    def text(self) -> str:
        branch = f" --branch {self.branch}" * (self.branch is not None)
        return printable(
            f"{self.file.name} {self.cause} The file is left as it is, and "
            f"'ladderlab report {self.file}{branch}' prints its recorded fills."
        )


def fill_difference(then: Sequence[Fill], now: Sequence[Fill], since: int = 0) -> Difference | None:
    """The first among the fills, of which those before index ``since`` are known to agree."""
    for number, (old, new) in enumerate(zip_longest(then[since:], now[since:]), since + 1):
        if old != new:
            return Difference(f"fill {number:,}", _fill_text(old), _fill_text(new))
    return None


def difference(then: Results, now: Results) -> Difference | None:
    if found := fill_difference(then.fills, now.fills):
        return found
    old, new = ({each[:2]: each for each in results.accounts} for results in (then, now))
    for key in old | new:
        if old.get(key) != new.get(key):
            return Difference("an account", _balance_text(old.get(key)), _balance_text(new.get(key)))
    return None


def _fill_text(fill: Fill | None) -> str:
    if fill is None:
        return "no such fill"
    verb = "bought" if fill.side.sign > 0 else "sold"
    return printable(
        f"at {format_time(fill.time)} {fill.order} ({fill.trader}) {verb} {fill.qty:,} {fill.symbol} "
        f"at {format_price(fill.price)} {f'on {fill.venue}' if fill.venue else 'off the exchange'}, "
        f"fee {format_price(fill.fee)} a share"
    )


def _balance_text(balance: Balance | None) -> str:
    if balance is None:
        return "no such account"
    trader, symbol, position, fees, net = balance
    return printable(
        f"{trader} held {position:,} {symbol}, with fees of {format_price(fees)} and net {format_price(net)}"
    )


class ScriptRecord:
    """Holds a saved script to its record while it plays."""

    def __init__(self, file: Path, line: int, results: Results) -> None:
        self.file, self.results = file, results
        self.line = line
        """Where the record begins."""
        self._agreed = 0

    def drift_so_far(self, fills: Sequence[Fill], count: int, time: int) -> Drift | None:
        """For a play that has reached a time, with the first ``count`` of these fills."""
        then, since = self.results.fills, self._agreed
        overdue = count < len(then) and then[count].time < time
        pairs = (then[since : count + overdue], fills[since:count])
        if list(pairs[0]) == list(pairs[1]):
            self._agreed = max(since, count)
            return None
        return self._drift(fill_difference(then[: count + overdue], fills[:count], since))

    def drift_at_end(self, now: Results) -> Drift | None:
        return self._drift(difference(self.results, now))

    def _drift(self, found: Difference | None) -> Drift | None:
        return found and Drift(self.file, self.results, *found)
