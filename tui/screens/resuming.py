"""Offers earlier work, resumes it, and shows where a replay differs from what was recorded."""

from functools import partial
from pathlib import Path

from ladderlab.engine.desk.drift import Drift
from ladderlab.engine.desk.export import export_fills
from ladderlab.engine.desk.journals import dismiss, saved_sessions, to_offer
from ladderlab.engine.desk.results import results_lines
from ladderlab.engine.desk.resuming import Resuming
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.script.record import Results
from ladderlab.tui.drawing import Line, Span, labelled, rule, wrap
from ladderlab.tui.fields import Field
from ladderlab.tui.screens.dialog import Button
from ladderlab.tui.screens.files import file_writer, output_path
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.question import Answers, Question
from ladderlab.tui.screens.reader import Reader
from ladderlab.tui.screens.working import Job, work
from ladderlab.tui.station import Station

_JOURNALS_LISTED = 50
_LINES_SHOWN = 200
_SLICE = 0.01


def resume(station: Station, path: Path) -> None:
    """Raises InputError. Cancelled, it leaves the journal and the present session as they were."""
    resuming = Resuming(path)

    def steps() -> Job:
        try:
            while not resuming.run(_SLICE):
                yield resuming.fraction
        except GeneratorExit:
            resuming.cancel()
            station.say("Not resumed. The session is kept, under Resume earlier work in the palette.")
            raise

    def arrive() -> None:
        station.start_over(resuming.session, play=False)
        station.sitting.hinting = False
        if not resuming.session.drift:
            station.say("Resumed where you left off. Press p to play on.", "good")

    work(station, "Resuming", "The session is being played again, to where you left it.", steps(), arrive)


def choose_journal(station: Station) -> None:
    choices = []

    def steps() -> Job:
        found = saved_sessions()[:_JOURNALS_LISTED]
        for saved in found:
            label, aside = f"{saved.when:%Y-%m-%d %H:%M}", "cut short" * (not saved.finished)
            choices.append(Choice(label, partial(resume, station, saved.path), saved.summary, aside))
            yield len(choices) / len(found)

    def offer() -> None:
        if not choices:
            raise InputError("There is no earlier work yet. A session is kept from your first action in it.")
        station.open(Picker(station, "Resume earlier work", choices))

    work(station, "Resume earlier work", "Reading the journals.", steps(), offer)


def offer_resume(station: Station) -> None:
    """Ask about the newest session that was cut short, if there is one."""
    saved, notices = to_offer()
    station.session.remarks += notices
    if saved:
        choices = [
            Choice(
                "Resume it", partial(resume, station, saved.path), "With every order that was acknowledged."
            ),
            Choice(
                "Not now", partial(dismiss, saved.path), "It stays under Resume earlier work, in the palette."
            ),
        ]
        intro = f"A session was cut short on {saved.when:%Y-%m-%d at %H:%M}: {saved.summary}."
        station.open(Picker(station, "Resume your work?", choices, intro=intro, searched=False))


def show_drift(station: Station) -> None:
    drift = station.session.drift
    if drift is None:
        raise InputError("This session differs from no record.")
    station.hold_still()
    buttons = {"e": Button("Export the recorded fills", partial(_ask_export, station, drift))}
    station.open(
        Reader(
            station,
            "This does not play as it was recorded",
            partial(_page, drift, station.session.results()),
            buttons,
        )
    )


def _page(drift: Drift, now: Results, width: int) -> list[Line]:
    where = drift.what + f" of branch {drift.branch}" * (drift.branch is not None)
    lines = wrap(
        f"{drift.file.name} was recorded by ladderlab {drift.release}, and comes out differently here, "
        f"as it may once a rule has been corrected. The first difference is {where}.",
        width,
    )
    lines += [
        [],
        *labelled("Then", drift.then, width, "good bold"),
        *labelled("Now", drift.now, width, "sell bold"),
        [],
    ]
    lines += wrap(
        "The screen shows how it plays now. The file is left as it is, and new work is kept apart.", width
    )
    for title, results in (("As it was recorded", drift.recorded), ("As it plays now, so far", now)):
        table = results_lines(results)
        lines += [[], rule(width, title, "accent bold")]
        lines += wrap("Only the latest fills are listed.", width, "muted") * (len(table) > _LINES_SHOWN)
        lines += [line for text in table[-_LINES_SHOWN:] for line in wrap([Span(text)], width)]
    return lines


def _ask_export(station: Station, drift: Drift) -> None:
    write = file_writer(station)

    def save(answers: Answers) -> None:
        path = output_path(answers["file"], ".csv")
        write(path, lambda: f"Wrote {export_fills(drift.recorded.fills, path, station.session):,} fills to")

    field = Field("file", "File", "An ending of .csv or .jsonl decides the format.", "recorded-fills.csv")
    station.open(Question(station, "Export the recorded fills", [field], save, verb="Export"))
