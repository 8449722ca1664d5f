"""Shows and exports a learner's progress, and chooses who is learning."""

from functools import partial
from typing import TYPE_CHECKING

from ladderlab.engine.training import report
from ladderlab.engine.training.progress import Progress, Record, all_records, current_learner
from ladderlab.tui.drawing import Line, Span, fit, rule, wrap
from ladderlab.tui.screens.files import file_writer, output_path
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.question import Answers, Question
from ladderlab.tui.screens.reader import Button, Reader
from ladderlab.tui.widgets.fields import Field, Option

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

_STYLES = {report.PASSED: "good", report.HELPED: "warning", report.WEAK: "warning", report.UNTRIED: "muted"}


def show_progress(app: "Workstation") -> None:
    record = Progress().read()
    buttons = {"e": Button("Export", partial(ask_export, app))}
    app.panes.open(Reader(app, f"Progress of {record.learner}", partial(_page, record), buttons))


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


def ask_export(app: "Workstation") -> None:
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
    write = file_writer(app)

    def export(answers: Answers) -> None:
        path = output_path(answers["file"], ".txt")
        records, problems = all_records() if answers["whose"] == "all" else ([], [])

        def work() -> str:
            report.export_report(records or [Progress().read()], path)
            return "".join(f"Left out: {problem}. " for problem in problems) + "Wrote the report to"

        write(path, work)
        app.panes.close_all()

    app.panes.open(Question(app, "Export the progress report", fields, export, verb="Export"))


def choose_learner(app: "Workstation") -> None:
    current = Progress()
    names = dict.fromkeys((current.learner, *(record.learner for record in all_records()[0])))
    choices = [
        Choice(name, partial(_become, app, name), aside="✓ learning now" * (name == current.learner))
        for name in names
    ]
    field = Field("name", "Name", "Results are kept under it, on this computer.", blank="type a name")
    question = partial(
        Question, app, "New learner", [field], lambda answers: _become(app, answers["name"]), verb="Add"
    )
    choices.append(Choice("Someone new", lambda: app.panes.open(question())))
    app.panes.open(Picker(app, "Who is learning?", choices))


def _become(app: "Workstation", name: str) -> None:
    progress = Progress(name)
    progress.make_current()
    app.seat.say(f"Results are now kept for {progress.learner}.", "good")
