"""Counts the symbols of a recording that holds too many to play, so that the user can choose."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import chain, islice
from pathlib import Path

from ladderlab.engine.feeds import formats
from ladderlab.engine.feeds.readers.passes import MAX_PASSES, MAX_SURVEYED
from ladderlab.engine.feeds.records import Reading

HUGE = 64 * MAX_SURVEYED
"""From so many bytes, one symbol's day may fill all that a quick look sees."""

_STEP = 2000
_QUICK_LOOK = 100_000


class Tally:
    def __init__(self, parts: list[formats.Part]) -> None:
        self.counts = Counter[str]()
        self.progress = 0.0
        self.whole_market = parts[0].format in formats.WHOLE_MARKET and not parts[0].heading
        """The format is an exchange's own feed, which has every symbol, in time order."""
        self.size = sum(path.stat().st_size for path in {part.file.path for part in parts})
        self.large = self.size > MAX_SURVEYED

    def busiest(self, most: int) -> list[tuple[str, int]]:
        """Symbols and how many quotes, orders and trades each has so far."""
        return sorted(self.counts.items(), key=lambda item: (-item[1], item[0]))[:most]


def survey(paths: Sequence[Path]) -> Iterator[Tally]:
    """The same tally, again after every few thousand records. Stop at any time. Raises InputError."""
    parts = formats.gather(paths)
    tally = Tally(parts)
    yield tally
    with closing(Reading()) as reading:
        names = chain.from_iterable(formats.symbols(part, reading) for part in parts)
        while step := list(islice(names, _STEP)):
            tally.counts.update(filter(None, step))
            tally.progress = reading.progress()
            yield tally
    tally.progress = 1.0
    yield tally


def is_crowded(paths: Sequence[Path]) -> bool:
    """Whether symbols should be chosen before it is played. Raises InputError."""
    for tally in islice(survey(paths), _QUICK_LOOK // _STEP):
        if not tally.large and not tally.whole_market:
            return False
        if len(tally.counts) > MAX_PASSES or (tally.size > HUGE and tally.counts):
            return True
    return False
