"""The dialogs that start, save, export, resume and leave a session."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from ladderlab.engine.desk import export, saving
from ladderlab.engine.desk.session import Session
from ladderlab.engine.feeds.simulated.presets import PRESETS
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import time_of_day
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.seat.seat import Power
from ladderlab.tui.actions.registry import later
from ladderlab.tui.drawing import Line, Span, wrap
from ladderlab.tui.fields import TIME, WHOLE, Field, Option
from ladderlab.tui.opening import Opening
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.question import Answers, Question
from ladderlab.tui.screens.reader import Reader
from ladderlab.tui.station import Station


def typed_path(text: str) -> Path:
    """The path that a person means, who may have pasted it in quotes or begun it with ``~``."""
    return Path(os.path.expanduser(text.strip().strip("'\"")))


def output_path(text: str, ending: str) -> Path:
    """The same for a file to write, which gets the ending if it was typed with none."""
    return typed_path(text + ending * ("." not in os.path.basename(text)))


def start(station: Station, opening: Opening) -> None:
    """Start over on files, a lesson or a simulated market. Raises InputError, changing nothing."""
    if lesson := opening.lesson():
        later("learn.coach", "start", lesson, opening)(station)
    else:
        station.start_over(opening.open(), opening)


def rulebook_field(station: Station) -> Field:
    options = tuple(Option(name, name, book.summary) for name, book in RULEBOOKS.items())
    return Field("rulebook", "Rulebook", "", station.seat.rulebook.name, options)


def ask_new(station: Station) -> None:
    by_hand = Option("", "None: by hand", "An empty book, with no quotes until you set them.")
    markets = (*(Option(name, name, preset.summary) for name, preset in PRESETS.items()), by_hand)
    fields = [
        Field("market", "Market", "", markets[0].value, markets),
        rulebook_field(station),
        Field("start", "Start", "Before 09:30 the day has yet to open.", "10:00:00", entry=TIME),
        Field("seed", "Seed", "The same seed gives the same market.", "0", entry=WHOLE),
    ]

    def begin(answers: Answers) -> None:
        rulebook, seed, time = answers["rulebook"], int(answers["seed"]), time_of_day(answers["start"])
        if answers["market"]:
            start(station, Opening((), rulebook, seed, answers["market"], time))
        else:
            station.start_over(Session(rulebook, seed, time), play=False)

    station.open(Question(station, "New session", fields, begin, verb="Start"))


def file_writer(station: Station) -> Callable[[Path, Callable[[], str]], None]:
    """Writes a file and reports it. One that exists already takes a second Enter."""
    warned: set[Path] = set()

    def write(path: Path, work: Callable[[], str]) -> None:
        if os.path.isfile(path) and path not in warned:
            warned.add(path)
            raise InputError(f"{path} exists. Press enter again to replace it.")
        station.say(f"{work()} {os.path.abspath(path)}", "good")

    return write


def ask_save(station: Station) -> None:
    write = file_writer(station)

    def save(answers: Answers) -> None:
        path = output_path(answers["file"], ".lab")

        def work() -> str:
            saving.save_script(station.session, path)
            return "Saved as"

        write(path, work)

    field = Field(
        "file", "File", "It holds this branch up to now, and replays to the identical log.", "session.lab"
    )
    station.open(Question(station, "Save as a script", [field], save, verb="Save"))


def ask_export(station: Station) -> None:
    write = file_writer(station)
    fields = [
        Field(
            "what",
            "Export",
            "Everything up to now. A whole recorded day takes some seconds.",
            "events",
            (Option("events", "Events"), Option("trades", "Trades")),
        ),
        Field(
            "format",
            "Format",
            "CSV suits a spreadsheet.",
            ".csv",
            (Option(".csv", "CSV"), Option(".jsonl", "JSON Lines")),
        ),
        Field(
            "file", "File", "An ending of .csv or .jsonl decides the format.", blank="named for what it holds"
        ),
    ]

    def save(answers: Answers) -> None:
        name, what = answers["file"] or answers["what"], answers["what"]
        path = output_path(name, answers["format"])
        exporter = export.export_events if what == "events" else export.export_trades
        write(path, lambda: f"Wrote {exporter(station.session, path):,} {what} to")

    station.open(Question(station, "Export", fields, save, verb="Export"))


def show_notices(station: Station) -> None:
    session = station.seat.owner and station.session
    notices = [
        *station.seat.notices(),
        *(problem.note for problem in (session.problems[-200:] if session else ())),
    ]

    def page(width: int) -> list[Line]:
        lines = []
        if recording := session and station.may(Power.FILES) and session.recording:
            lines += wrap(f"{recording.format}, {recording.progress():.0%} played, from:", width, "bold")
            lines += [*(line for path in recording.paths for line in wrap(str(path), width, "muted")), []]
        for notice in notices:
            lines += wrap(notice, width, lead=[Span("! ", "warning")])
        return lines + wrap("There is nothing to report.", width) * (not notices)

    station.open(Reader(station, "Notices", page))


def confirm_quit(station: Station) -> None:
    choices = [
        Choice("Quit", station.app.exit, "" if station.seat.owner else "Your orders stay in the market.")
    ]
    if station.may(Power.FILES):
        journal, unsaved = station.session.journal, station.session.unsaved
        kept = (
            journal and journal.trouble
        ) or "This session is kept: see Resume earlier work in the palette."
        choices = [
            choices[0]._replace(help=kept if unsaved else "There is no unsaved work."),
            Choice(
                "Save as a script first",
                partial(ask_save, station),
                "A .lab file that replays to the same log.",
            ),
        ]
    if station.quit_warning:
        choices[0] = choices[0]._replace(help=station.quit_warning)
    choices.append(Choice("Stay", lambda: None, "Go back to the workstation."))
    station.open(Picker(station, "Quit?", choices))
