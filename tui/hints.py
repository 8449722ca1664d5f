"""Leads a newcomer through a first order, one step at a time. Backticks mark what to press or look for."""

from typing import TYPE_CHECKING

from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.views import IN_FLIGHT, Note, OrderState

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation
    from ladderlab.tui.ticket.ticket import Ticket

_REPRICED = (Note.SLID, Note.ADJUSTED, Note.HIDE_NOT_SLIDE)
_LONGEST_WAIT = 60
"""Seconds of market time."""


def hint_for(app: "Workstation") -> str:
    """It follows the session's first order, so that it is right after a rewind too."""
    if not app.seat.hinting or app.panes.coach or app.panes.dialogs:
        return ""
    orders = app.session.exchange.orders()
    if app.panes.active == "ticket":
        return "" if orders else _in_ticket(app.panes.ticket)
    if not orders:
        return "Try a Post Only order that would lock the market: press `b`.  `?` is help."
    return _after(orders[0]) if len(orders) == 1 else ""


def set_the_stage(app: "Workstation") -> None:
    """Once the ticket holds the suggested first order, stop a simulated market where it would slide."""
    session, ticket = app.session, app.panes.ticket
    values = ticket.draft.values
    suggested = (values["side"], values["type"], values["routing"]) == ("buy", "ask", "post-only")
    if not (suggested and app.seat.hinting and session.market and app.seat.player.playing):
        return
    if app.panes.coach or session.exchange.orders():
        return
    app.seat.player.pause()
    for _ in range(_LONGEST_WAIT):
        if _would_slide(ticket):
            return
        session.advance(session.time + SECOND)


def _would_slide(ticket: "Ticket") -> bool:
    preview = ticket.draft.preview
    return not isinstance(preview, str) and preview.order is not None and preview.order.note in _REPRICED


def _in_ticket(ticket: "Ticket") -> str:
    values, preview = ticket.draft.values, ticket.draft.preview
    if values["side"] != "buy" or isinstance(preview, str) or preview.order is None:
        return ""
    if values["type"] != "ask":
        return "Go `↑` to Type, and press `→` for Limit at the offer."
    if values["routing"] != "post-only":
        return "Go `↓` to Routing, and press `→` for Post Only."
    if _would_slide(ticket):
        return "Here, showing it would lock another venue's offer. Press `enter` to send."
    return "It slides only if our book is not at the offer too. `>` waits for that."


def _after(order: OrderState) -> str:
    if order.traded:
        more = "`>` runs on for the rest" if order.live else "`<` goes back to try it another way"
        return f"{'Part of it' if order.live else 'It'} traded. {more}, and `p` plays on."
    if not order.live:
        return "Events says why it ended, and `E` opens the rule. `,` takes it back."
    if order.hold in IN_FLIGHT:
        return "It is on its way. `;` moves the clock 1 ms, and `>` to its next event."
    if order.ranked is None:
        return "Events says what it waits for. `>` runs on to what happens to it next."
    if order.note in _REPRICED:
        return "Events says why it was re-priced. `>` runs on to what happens to it next."
    return "It is in the queue. `>` runs on to its next event, and `h` has someone hit it."
