"""Opens a script or a recorded market: browse or type a path, then choose how to play it."""

import os
from functools import partial
from itertools import islice
from pathlib import Path

from ladderlab.engine.desk.journal_format import is_journal
from ladderlab.engine.feeds.recorded import is_recording
from ladderlab.engine.feeds.survey import Tally, is_crowded, survey
from ladderlab.engine.files.text import describe
from ladderlab.engine.model.clock import time_of_day
from ladderlab.tui.actions.registry import later
from ladderlab.tui.fields import TIME, Field, Option
from ladderlab.tui.opening import Opening
from ladderlab.tui.screens.files import rulebook_field, start, typed_path
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.question import Answers, Question
from ladderlab.tui.screens.working import Job, work
from ladderlab.tui.station import Station

_MOST_ENTRIES = 5_000
_SURVEY_STEPS = 2_000


class Browser(Picker):
    """Lists a folder. What is typed is a search of it, or with a slash in it, a path to another."""

    def __init__(self, station: Station, folder: Path) -> None:
        super().__init__(station, "Open a script or a recorded market", [], stay=True)
        self.folder = folder
        self.search.placeholder = "Type to search, or a path"

    def fill(self) -> int:
        super().fill()
        return 22

    def query_text(self) -> str:
        return os.path.basename(self.search.value.strip().strip("'\""))

    def filter(self, selected: int = 0) -> None:
        listed = Path(
            os.path.normpath(
                self.folder / typed_path(os.path.dirname(self.search.value.strip().strip("'\"")))
            )
        )
        self.intro = str(listed)
        try:
            self.choices = self._entries(listed)
        except (OSError, ValueError) as error:
            self.choices, self.intro = [], f"{listed} cannot be read: {describe(error)}"
        super().filter(selected)

    def _entries(self, folder: Path) -> list[Choice]:
        hidden_too = self.query_text().startswith(".")
        paths = [path for path in folder.iterdir() if hidden_too or not path.name.startswith(".")][
            :_MOST_ENTRIES
        ]
        choices = [Choice("../", partial(self._enter, folder.parent), aside="up")]
        for path in sorted(paths, key=lambda path: (not os.path.isdir(path), path.name.lower())):
            if os.path.isdir(path):
                choices.append(Choice(f"{path.name}/", partial(self._enter, path), aside="folder"))
            elif os.path.isfile(path):
                choices.append(Choice(path.name, partial(open_path, self.station, path), aside=_size(path)))
        return choices

    def _enter(self, folder: Path) -> None:
        self.folder = folder
        self.search.set("")
        self.filter()


def browse(station: Station) -> None:
    files = station.sitting.opening.files if station.sitting.opening else ()
    try:
        folder = (files[0].parent if files else Path()).absolute()
    except OSError:  # the working folder has been deleted
        folder = Path.home()
    station.open(Browser(station, folder))


def open_path(station: Station, path: Path) -> None:
    if is_journal(path):
        station.close_dialogs()
        later("screens.resuming", "resume", path)(station)
    elif path.suffix.lower() != ".lab" and is_recording(path):
        _ask_how(station, path)
    else:
        _play(station, Opening((path,)))


def _play(station: Station, opening: Opening) -> None:
    start(station, opening)
    station.close_dialogs()


def _choose_symbol(station: Station, opening: Opening) -> None:
    """A whole market is too much to play, so its busiest symbols are offered."""
    tallies: list[Tally] = []

    def steps() -> Job:
        for tally in islice(survey(opening.files), _SURVEY_STEPS):
            tallies[:] = [tally]
            yield tally.progress

    def offer() -> None:
        choices = [
            Choice(symbol, partial(_play, station, opening._replace(symbols=(symbol,))), aside=f"{count:,}")
            for symbol, count in tallies[0].busiest(_MOST_ENTRIES)
        ]
        intro = f"It has too many to play. The busiest in its first {tallies[0].progress:.0%}."
        station.open(Picker(station, "Choose a symbol", choices, intro=intro, stay=True))

    work(station, "Counting symbols", "Cancel to type the symbols yourself.", steps(), offer)


def _ask_how(station: Station, path: Path) -> None:
    others = sorted(other.name for other in path.parent.iterdir() if other != path and os.path.isfile(other))
    swaps = (path.name.replace(a, b) for a, b in (("quote", "trade"), ("trade", "quote"), ("Quote", "Trade")))
    partner = next((name for name in swaps if name in others), "")
    seconds = (Option("", "Nothing else"), *(Option(name, name) for name in others[:_MOST_ENTRIES]))
    fields = [
        Field(
            "start",
            "From",
            "Such as 10:30. What came before builds the book.",
            entry=TIME,
            blank="the opening bell",
        ),
        Field("symbols", "Symbols", "Such as AAPL,MSFT.", blank="all"),
        Field(
            "with",
            "With",
            "The trades that go with quotes, or the book that goes with messages.",
            partner,
            seconds,
        ),
        rulebook_field(station),
    ]

    def play(answers: Answers) -> None:
        files = (path, path.with_name(answers["with"])) if answers["with"] else (path,)
        time = time_of_day(answers["start"]) if answers["start"] else None
        symbols = tuple(answers["symbols"].replace(",", " ").split())
        opening = Opening(files, answers["rulebook"], start=time, symbols=symbols)
        if not symbols and is_crowded(files):
            _choose_symbol(station, opening)
        else:
            _play(station, opening)

    station.open(Question(station, "Play a recorded market", fields, play, verb="Play", intro=path.name))


def _size(path: Path) -> str:
    size = os.path.getsize(path)
    return f"{size / 1e6:,.1f} MB" if size >= 1e6 else f"{size / 1e3:.0f} kB"
