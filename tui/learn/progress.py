"""Shows and exports a learner's progress, and chooses who is learning."""

from functools import partial
from pathlib import Path

from ladderlab.engine.training import report
from ladderlab.engine.training.hand_in import write_hand_in
from ladderlab.engine.training.progress import Progress, all_records, current_learner
from ladderlab.engine.training.results import Record
from ladderlab.tui.drawing import Line, Span, fit, rule, wrap
from ladderlab.tui.fields import Field, Option
from ladderlab.tui.screens.dialog import Button
from ladderlab.tui.screens.files import file_writer, output_path
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.question import Answers, Question
from ladderlab.tui.screens.reader import Reader
from ladderlab.tui.station import Station

_STYLES = {report.PASSED: "good", report.HELPED: "warning", report.WEAK: "warning", report.UNTRIED: "muted"}


def show_progress(station: Station) -> None:
    record = Progress().read()
    buttons = {"e": Button("Export", partial(ask_export, station))}
    station.open(Reader(station, f"Progress of {record.learner}", partial(_page, record), buttons))


def _page(record: Record, width: int) -> list[Line]:
    lines, section, rows = wrap(report.summary(record), width), "", report.rows(record)
    column = min(max(len(row.title) for row in rows) + 2, width // 2)
    for row in rows:
        lines += [[], rule(width, row.section, "accent bold")] * (row.section != section)
        section = row.section
        title = wrap(row.title, column - 1)
        lead = [*fit(title[0], column), Span(f"{row.state:13}", _STYLES.get(row.state, ""))]
        lines += [*wrap(row.figures, width, "muted", lead), *title[1:]]
        lines += wrap(row.note, width, "muted", [Span("  ")]) * bool(row.note)
    return lines


def ask_export(station: Station) -> None:
    whose = (Option("one", current_learner()), Option("all", "Every learner"))
    fields = [
        Field(
            "file",
            "File",
            "End the name in .txt for a page to read, or .csv for a spreadsheet.",
            "progress.txt",
        ),
        Field("whose", "Learner", "Every learner is all who have results on this computer.", "one", whose),
    ]
    write = file_writer(station)

    def export(answers: Answers) -> None:
        path = output_path(answers["file"], ".txt")
        records, problems = all_records() if answers["whose"] == "all" else ([], [])

        def work() -> str:
            report.export_report(records or [Progress().read()], path)
            return "".join(f"Left out: {problem}. " for problem in problems) + "Wrote the report to"

        write(path, work)
        station.close_dialogs()

    station.open(Question(station, "Export the progress report", fields, export, verb="Export"))


def hand_in(station: Station) -> None:
    record = Progress().read()

    def write(answers: Answers) -> None:
        path = write_hand_in(record, Path(), answers["name"])
        station.close_dialogs()
        station.say(f"Give your instructor this file: {path.absolute()}", "good")

    field = Field("name", "Name", "The name that your instructor knows you by.", record.learner)
    station.open(Question(station, "Hand in my results", [field], write, verb="Write the file"))


def choose_learner(station: Station) -> None:
    current = Progress()
    names = dict.fromkeys((current.learner, *(record.learner for record in all_records()[0])))
    choices = [
        Choice(name, partial(_become, station, name), aside="✓ learning now" * (name == current.learner))
        for name in names
    ]
    field = Field("name", "Name", "Results are kept under it, on this computer.", blank="type a name")
    question = partial(
        Question,
        station,
        "New learner",
        [field],
        lambda answers: _become(station, answers["name"]),
        verb="Add",
    )
    choices.append(Choice("Someone new", lambda: station.open(question())))
    station.open(Picker(station, "Who is learning?", choices))


def _become(station: Station, name: str) -> None:
    progress = Progress(name)
    progress.make_current()
    station.say(f"Results are now kept for {progress.learner}.", "good")
