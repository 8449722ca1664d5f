"""The dialogs that start, save, export, resume and leave a session."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ladderlab.engine.desk import export, resuming, saving
from ladderlab.engine.desk.session import Session
from ladderlab.engine.feeds.simulated.presets import PRESETS
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import time_of_day
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.tui.drawing import Line, Span, wrap
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.question import Answers, Question
from ladderlab.tui.screens.reader import Reader
from ladderlab.tui.seat import Opening
from ladderlab.tui.widgets.fields import TIME, WHOLE, Field, Option

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

_JOURNALS_LISTED = 50


def typed_path(text: str) -> Path:
    """The path that a person means, who may have pasted it in quotes or begun it with ``~``."""
    return Path(os.path.expanduser(text.strip().strip("'\"")))


def output_path(text: str, ending: str) -> Path:
    """The same for a file to write, which gets the ending if it was typed with none."""
    return typed_path(text + ending * ("." not in os.path.basename(text)))


def rulebook_field(app: "Workstation") -> Field:
    options = tuple(Option(name, name, book.summary) for name, book in RULEBOOKS.items())
    return Field("rulebook", "Rulebook", "", app.session.exchange.rulebook.name, options)


def ask_new(app: "Workstation") -> None:
    by_hand = Option("", "None: by hand", "An empty book, with no quotes until you set them.")
    markets = (*(Option(name, name, preset.summary) for name, preset in PRESETS.items()), by_hand)
    fields = [
        Field("market", "Market", "", markets[0].value, markets),
        rulebook_field(app),
        Field("start", "Start", "Before 09:30 the day has yet to open.", "10:00:00", entry=TIME),
        Field("seed", "Seed", "The same seed gives the same market.", "0", entry=WHOLE),
    ]

    def begin(answers: Answers) -> None:
        rulebook, seed, start = answers["rulebook"], int(answers["seed"]), time_of_day(answers["start"])
        if answers["market"]:
            app.open(Opening((), rulebook, seed, answers["market"], start))
        else:
            app.start_over(Session(rulebook, seed, start), play=False)

    app.panes.open(Question(app, "New session", fields, begin, verb="Start"))


def file_writer(app: "Workstation") -> Callable[[Path, Callable[[], str]], None]:
    """Writes a file and reports it. One that exists already takes a second Enter."""
    warned: set[Path] = set()

    def write(path: Path, work: Callable[[], str]) -> None:
        if os.path.isfile(path) and path not in warned:
            warned.add(path)
            raise InputError(f"{path} exists. Press enter again to replace it.")
        app.seat.say(f"{work()} {os.path.abspath(path)}", "good")

    return write


def ask_save(app: "Workstation") -> None:
    write = file_writer(app)

    def save(answers: Answers) -> None:
        path = output_path(answers["file"], ".lab")

        def work() -> str:
            saving.save_script(app.session, path)
            return "Saved as"

        write(path, work)

    field = Field(
        "file", "File", "It holds this branch up to now, and replays to the identical log.", "session.lab"
    )
    app.panes.open(Question(app, "Save as a script", [field], save, verb="Save"))


def ask_export(app: "Workstation") -> None:
    write = file_writer(app)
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
        write(path, lambda: f"Wrote {exporter(app.session, path):,} {what} to")

    app.panes.open(Question(app, "Export", fields, save, verb="Export"))


def _resume(app: "Workstation", saved: resuming.SavedSession) -> None:
    app.start_over(resuming.resume(saved.path), play=False)
    app.seat.hinting = False
    app.seat.say("Resumed where you left off. Press p to play on.", "good")


def choose_journal(app: "Workstation") -> None:
    choices = [
        Choice(
            f"{saved.when:%Y-%m-%d %H:%M}",
            partial(_resume, app, saved),
            saved.summary,
            "cut short" * (not saved.finished),
        )
        for saved in resuming.saved_sessions()[:_JOURNALS_LISTED]
    ]
    if not choices:
        raise InputError("There is no earlier work yet. A session is kept from your first action in it.")
    app.panes.open(Picker(app, "Resume earlier work", choices))


def offer_resume(app: "Workstation") -> None:
    """Ask about the newest session that was cut short, if there is one."""
    saved = next((saved for saved in resuming.saved_sessions() if not saved.finished), None)
    if saved:
        choices = [
            Choice("Resume it", partial(_resume, app, saved), "With every order that was acknowledged."),
            Choice(
                "Not now",
                partial(resuming.dismiss, saved.path),
                "It stays under Resume earlier work, in the palette.",
            ),
        ]
        intro = f"A session was cut short on {saved.when:%Y-%m-%d at %H:%M}: {saved.summary}."
        app.panes.open(Picker(app, "Resume your work?", choices, intro=intro, searched=False))


def show_notices(app: "Workstation") -> None:
    session = app.session
    notices = [*session.notices(), *(problem.note for problem in session.problems[-200:])]

    def page(width: int) -> list[Line]:
        lines = []
        if recording := session.recording:
            lines += wrap(f"{recording.format}, {recording.progress():.0%} played, from:", width, "bold")
            lines += [*(line for path in recording.paths for line in wrap(str(path), width, "muted")), []]
        for notice in notices:
            lines += wrap(notice, width, lead=[Span("! ", "warning")])
        return lines + wrap("There is nothing to report.", width) * (not notices)

    app.panes.open(Reader(app, "Notices", page))


def confirm_quit(app: "Workstation") -> None:
    journal = app.session.journal
    kept = (journal and journal.trouble) or "This session is kept: see Resume earlier work in the palette."
    choices = [
        Choice("Quit", app.exit, kept if app.session.unsaved else "There is no unsaved work."),
        Choice("Save as a script first", partial(ask_save, app), "A .lab file that replays to the same log."),
        Choice("Stay", lambda: None, "Go back to the workstation."),
    ]
    app.panes.open(Picker(app, "Quit?", choices))
