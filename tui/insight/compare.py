"""Chooses the one thing to change, and starts or ends a comparison."""

from functools import partial
from typing import TYPE_CHECKING

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.insight.change import Change, alternatives, read_change
from ladderlab.engine.insight.comparison import Comparison
from ladderlab.engine.model.views import OrderState
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.script.instructions import terms_text
from ladderlab.tui.insight.scoreboard import Scoreboard
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.question import Question
from ladderlab.tui.widgets.fields import Field

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation


def choose_change(app: "Workstation") -> None:
    coach = app.panes.coach
    if coach and not isinstance(coach, Scoreboard):
        raise InputError("A comparison needs the foot of the screen. Leave this first, with q.")
    app.seat.player.pause()
    exchange = app.session.exchange
    order = app.seat.order_to_explain
    choices = []
    if order:
        choices += [
            Choice(str(change), partial(start, app, change), help, "instruction")
            for change, help in alternatives(exchange, order)
        ]
        typed = "Any instructions of the script language, such as min 200 or route ROUX."
        choices.append(Choice(f"{order.id}: something else", partial(_ask, app, order), typed, "instruction"))
    choices += [
        Choice(name, partial(start, app, Change(name)), f"{book.title}. {book.summary}", "rulebook")
        for name, book in RULEBOOKS.items()
        if name != exchange.rulebook.name
    ]
    intro = "The same market and the same orders play on a second ladder, with one thing changed. "
    if order:
        intro += f"{order.id} was sent as: {terms_text(order.terms) or 'a plain Day order'}."
    else:
        intro += "Once you have sent an order, its instructions can be changed too."
    app.panes.open(Picker(app, "Compare with", choices, intro=intro))


def start(app: "Workstation", change: Change) -> None:
    app.panes.close_all()
    Scoreboard(app, Comparison(app.session, change)).begin()


def _ask(app: "Workstation", order: OrderState) -> None:
    help = "They replace the order's own where they clash. 'no' before one leaves it off: no post-only."

    def begin(text: str) -> None:
        start(app, read_change(f"-: {text}")._replace(order=order.id))

    field = Field("text", "Instructions", help)
    app.panes.open(Question(app, f"Change {order.id}", [field], lambda a: begin(a["text"]), verb="Compare"))
