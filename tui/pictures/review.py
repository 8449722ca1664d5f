"""The review of the session so far, with a key to go back to each of its costliest moments."""

from functools import partial
from weakref import WeakKeyDictionary

from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import write_text
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.review.moments import Moment, costliest
from ladderlab.engine.review.page import review_html
from ladderlab.engine.review.review import Review, dollars
from ladderlab.engine.review.reviewing import Memory, Reviewing
from ladderlab.engine.review.tables import MOMENTS, NO_MOMENTS, NOTHING, summary, tables
from ladderlab.engine.seat.seat import Power
from ladderlab.tui.drawing import Line, Span, aimed, fit, rule, wrap
from ladderlab.tui.fields import Field
from ladderlab.tui.pictures.curve import Mark, curve
from ladderlab.tui.screens.dialog import Button
from ladderlab.tui.screens.files import file_writer, output_path
from ladderlab.tui.screens.question import Answers, Question
from ladderlab.tui.screens.reader import Reader
from ladderlab.tui.screens.working import Job, work
from ladderlab.tui.station import Station

_ROWS_SHOWN = 200
_SLICE = 0.01
_MEMORIES = WeakKeyDictionary[Session, Memory]()


def show_review(station: Station, trader: str | None = None) -> None:
    trader = trader or station.trader
    if not any(owner == trader for owner, _ in station.seat.accounts()):
        raise InputError(NOTHING)
    station.hold_still()
    reviewing = Reviewing(station.session, [trader], _MEMORIES.setdefault(station.session, Memory()))

    def job() -> Job:
        while not reviewing.run(_SLICE):
            yield reviewing.fraction

    about = "Playing the session again, to see how your P&L and the price went."
    work(station, "Review", about, job(), lambda: _open(station, reviewing.review(trader)))


def _open(station: Station, review: Review) -> None:
    moments = costliest(review)
    buttons = {
        str(number): Button(f"Back to {number}", partial(_go_back, station, moment))
        for number, moment in enumerate(moments, 1)
        if station.may(Power.REWIND)
    }
    if station.may(Power.FILES):
        buttons["s"] = Button("Save as a web page", partial(_ask_to_save, station, review))
    title = "Review" if review.trader == station.seat.trader else f"Review of {review.trader}"
    station.open(Reader(station, title, partial(_page, review, moments, buttons), buttons))


def _page(review: Review, moments: list[Moment], buttons: dict[str, Button], width: int) -> list[Line]:
    lines: list[Line] = []
    for label, text in summary(review).items():
        lines += wrap(text, width, "bold" * (not lines), fit([Span(label, "muted")], 19))
    lines += [rule(width, MOMENTS, "accent bold"), *wrap(NO_MOMENTS, width) * (not moments)]
    marks = []
    for number, moment in enumerate(moments, 1):
        time, mark = moment.place.time, Span(str(number), "sell bold reverse", buttons.get(str(number)))
        marks.append(Mark(time, review.net_at(moment.place), mark))
        lead = [mark, Span(f" {format_time(time, 0)} ", "accent")]
        lines += (aimed(line, mark.target) for line in wrap(moment.text, width, lead=lead))
    nets = [net for _, net in review.curve]
    labels = {net: dollars(net, signed=True) for net in (0, min(nets), max(nets))}
    lines += [rule(width, "P&L, after fees", "accent bold")]
    lines += curve(review.curve, marks[::-1], labels, width)
    for table in (table for table in tables(review) if table.rows):
        headings, *rows = table._replace(rows=table.rows[-_ROWS_SHOWN:]).lines()
        note = table.note + f" These are the last {_ROWS_SHOWN}." * (len(table.rows) > _ROWS_SHOWN)
        lines += [rule(width, table.title, "accent bold"), *wrap(note, width, "muted")]
        lines += [*wrap(headings, width, "muted"), *(line for row in rows for line in wrap(row, width))]
    return lines


def _go_back(station: Station, moment: Moment) -> None:
    station.close_dialogs()
    station.seat.symbol = moment.symbol
    station.player.go_to(moment.place)
    station.say(
        f"This is {format_time(moment.place.time, 0)}. Try it another way: what you do begins a new branch, "
        f"and the old one is kept. {station.key('go_to_latest')} returns."
    )


def _ask_to_save(station: Station, review: Review) -> None:
    write, journal = file_writer(station), station.session.journal

    def save(answers: Answers) -> None:
        path = output_path(answers["file"], ".html")
        if path.suffix.lower() not in (".html", ".htm"):
            raise InputError("A web page's name ends in .html.")

        def written() -> str:
            write_text(path, review_html([review], journal.path.name if journal and journal.path else ""))
            return "Wrote the review to"

        write(path, written)

    field = Field("file", "File", "One page that any browser opens, with no internet.", "review.html")
    station.open(Question(station, "Save the review", [field], save, verb="Save"))
