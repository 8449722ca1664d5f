"""What the commands that open a recording share: their options, a progress bar, and asking for symbols."""

import argparse
import sys
import time
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from ladderlab.engine.feeds.hints import HINTS, Hints
from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.model.clock import time_of_day

LISTED = 20
ENOUGH_SECONDS = 10
"""How long an exchange's own feed is counted for. It is in time order, so its start shows what is busy."""

_BAR = 30


class Bar:
    """Shows progress on a terminal, and is wiped at the end."""

    def __init__(self, label: str, shown: bool = True) -> None:
        self._label = label
        self._due = time.monotonic() + 0.2 if shown and sys.stderr.isatty() else None
        self._width = 0

    def __call__(self, progress: float) -> None:
        if self._due and time.monotonic() >= self._due:
            self._due = time.monotonic() + 0.1
            text = f"{self._label} [{'#' * int(progress * _BAR):{_BAR}}] {progress:4.0%}"
            self._width = len(text)
            print(f"\r{text}", end="", file=sys.stderr, flush=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            print(f"\r{'':{self._width + 2}}\r", end="", file=sys.stderr, flush=True)


def add_recording_options(parser: argparse.ArgumentParser, verb: str) -> None:
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+", type=Path, help="the files of one recording, in any order")
    add("--symbols", metavar="A,B", default=(), type=_listed, help=f"{verb} only these symbols")
    add(
        "--from",
        dest="start",
        metavar="TIME",
        type=clock_time,
        help="start here; earlier records build the book",
    )
    add_hint_options(parser)


def add_hint_options(parser: argparse.ArgumentParser) -> None:
    for name, hint in HINTS.items():
        parser.add_argument(f"--{name}", metavar=hint.value, type=option_type(hint.read), help=hint.help)


def hints_of(options: argparse.Namespace) -> Hints:
    return Hints(**{name: getattr(options, name) for name in HINTS})


def option_type(read: Callable[[str], Any]) -> Callable[[str], Any]:
    """Has argparse show the reader's own words for a bad value."""

    def checked(text: str) -> Any:
        try:
            return read(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(InputError(str(error)))) from error

    return checked


clock_time = option_type(time_of_day)


def chosen_symbols(files: Sequence[Path], symbols: Sequence[str], needed: bool = True) -> tuple[str, ...]:
    """The symbols given; or for a file of a whole market, those that the user picks from its busiest.

    With nobody to ask, the list comes as an InputError, unless a choice is not ``needed`` and all can play.
    """
    files = [path for path in files if path.suffix.lower() != ".lab" and path.is_file()]
    if symbols or not files:
        return tuple(symbols)
    from ladderlab.engine.feeds import survey  # the readers are slow to import
    from ladderlab.engine.feeds.recorded import is_recording

    files = list(filter(is_recording, files))
    if not files or not survey.is_crowded(files):
        return ()
    tallies, asking = survey.survey(files), sys.stdin.isatty() and sys.stderr.isatty()
    tally, deadline = next(tallies), time.monotonic() + ENOUGH_SECONDS
    if not needed and not (tally.large and (asking or tally.whole_market)):
        return ()
    with Bar("Counting symbols (ctrl+c lists those so far)") as bar, suppress(KeyboardInterrupt):
        for _ in tallies:
            bar(tally.progress)
            if tally.whole_market and time.monotonic() > deadline:
                break
    if len(tally.counts) < 2 and tally.progress == 1:
        return ()
    part = "" if tally.progress == 1 else f" in its first {max(tally.progress, 0.01):.0%}"
    print(
        InputError(f"has {len(tally.counts):,} symbols{part}. The busiest:", str(files[0])), file=sys.stderr
    )
    for name, count in tally.busiest(LISTED):
        print(f"  {name:10} {count:>12,}", file=sys.stderr)
    first = ",".join(name for name, _ in tally.busiest(1))
    if not asking:
        raise InputError(f"choose symbols, as in --symbols {first}")
    return _ask(first, tally.counts if tally.progress == 1 else None)


def _ask(default: str, known: Collection[str] | None) -> tuple[str, ...]:
    while True:
        print(f"Which symbols? [{default}] ", end="", file=sys.stderr, flush=True)
        answer = sys.stdin.readline()
        if not answer:
            raise InputError("no symbol was chosen")
        names = _listed(answer.replace(" ", ",").upper()) or _listed(default)
        absent = [name for name in names if known is not None and name not in known]
        if not absent:
            return names
        print(
            InputError(f"There is no {absent[0]} in it{suggestion(absent[0], known or ())}"), file=sys.stderr
        )


def _listed(text: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.split(",") if name.strip())
