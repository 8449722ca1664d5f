"""Chooses the one thing to change, and starts or ends a comparison."""

from functools import partial

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.insight.change import Change, read_change
from ladderlab.engine.insight.choices import choices as changes_to
from ladderlab.engine.insight.choices import in_words
from ladderlab.engine.insight.comparison import Comparison
from ladderlab.engine.model.views import OrderState
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.script.broker import for_exchange
from ladderlab.tui.fields import Field
from ladderlab.tui.insight.scoreboard import Scoreboard
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.question import Question
from ladderlab.tui.station import Station


def choose_change(station: Station) -> None:
    coach = station.coach
    if coach and not isinstance(coach, Scoreboard):
        raise InputError("A comparison needs the foot of the screen. Leave this first, with q.")
    station.player.pause()
    exchange = station.session.exchange
    order = station.sitting.order_to_explain
    choices = []
    if order:
        choices += [
            Choice(
                title,
                partial(start, station, change),
                help,
                "makes a difference" * matters,
                keywords=str(change),
            )
            for change, title, help, matters in changes_to(station.session, order.id)
        ]
        typed = "Any instructions of the script language, such as min 200 or route ROUX."
        choices.append(Choice("Something else", partial(_ask, station, order), typed))
    choices += [
        Choice(f"The rules of {book.title}", partial(start, station, Change(name)), book.summary, name)
        for name, book in RULEBOOKS.items()
        if name != exchange.rulebook.name
    ]
    intro = "The same market and the same orders play on a second ladder, with one thing changed. "
    if order:
        intro += f"{order.id} was sent as {in_words(for_exchange(order.terms))}."
    else:
        intro += "Once you have sent an order, its instructions can be changed too."
    station.open(Picker(station, "Compare with", choices, intro=intro))


def start(station: Station, change: Change) -> None:
    station.close_dialogs()
    Scoreboard(station, Comparison(station.session, change)).begin()


def _ask(station: Station, order: OrderState) -> None:
    help = "They replace the order's own where they clash. 'no' before one leaves it off: no post-only."

    def begin(text: str) -> None:
        start(station, read_change(f"-: {text}")._replace(order=order.id))

    field = Field("text", "Instructions", help)
    station.open(Question(station, f"Change {order.id}", [field], lambda a: begin(a["text"]), verb="Compare"))
