"""Leads a newcomer through a first order, one step at a time. Backticks mark what to press or look for."""

import re
from collections.abc import Callable

from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.views import IN_FLIGHT, Note, OrderState
from ladderlab.tui.station import Station
from ladderlab.tui.ticket.draft import Draft

_REPRICED = (Note.SLID, Note.ADJUSTED, Note.HIDE_NOT_SLIDE)
_LONGEST_WAIT = 60
"""Seconds of market time."""


def hint_for(station: Station, draft: Draft) -> str:
    """It follows the session's first order, so that it is right after a rewind too."""
    if not station.sitting.hinting or station.coach:
        return ""
    orders = station.seat.orders()
    if station.stage.active == "ticket":
        hint = "" if orders else _in_ticket(draft)
    elif not orders:
        hint = "Try a Post Only order that would lock the market: press `{buy}`.  `{help}` is help."
    else:
        hint = _after(orders[0]) if len(orders) == 1 else ""
        stopped = hint and not station.sitting.playing and station.session.next_record() is not None
        hint = f"Paused, and `{{play}}` plays on. {hint}" if stopped else hint
    return re.sub(r"\{(\w+)\}", lambda id: station.key(id[1]), hint)


def set_the_stage(station: Station, draft: Callable[[], Draft]) -> None:
    """Once the ticket holds the suggested first order, stop a simulated market where it would slide."""
    values, sitting = draft().values, station.sitting
    suggested = (values["side"], values["type"], values["routing"]) == ("buy", "ask", "post-only")
    if not (suggested and sitting.hinting and sitting.playing and station.session.market):
        return
    if station.coach or station.seat.orders():
        return
    station.player.pause()
    for _ in range(_LONGEST_WAIT):
        if _would_slide(draft()):
            return
        station.session.advance(station.seat.time + SECOND)


def _would_slide(draft: Draft) -> bool:
    preview = draft.preview
    return not isinstance(preview, str) and preview.order is not None and preview.order.note in _REPRICED


def _in_ticket(draft: Draft) -> str:
    values, preview = draft.values, draft.preview
    if values["side"] != "buy" or isinstance(preview, str) or preview.order is None:
        return ""
    if values["type"] not in ("bid", "ask") or set(draft.order().terms.words) - {"day", "post-only"}:
        return ""  # they have an order of their own in mind
    if values["type"] != "ask":
        return "Press `{ticket_other_side}` to price it at the offer."
    if values["routing"] != "post-only":
        return "Press `{ticket_post_only}` for Post Only."
    if _would_slide(draft):
        return "Here, showing it would lock another venue's offer. Press `{choose}` to send."
    return "It slides only if our book is not at the offer too. `{ticket_wait}` waits for that."


def _after(order: OrderState) -> str:
    if order.traded and order.live:
        return "Part of it traded. `{next_mine}` runs on for the rest."
    if order.traded:
        return "It traded. `{previous_mine}` goes back to try it another way."
    if not order.live:
        return "Events says why it ended. `{back}` takes it back."
    if order.hold in IN_FLIGHT:
        return "It is on its way. `{step_millisecond}` moves the clock 1 ms."
    if order.ranked is None:
        return "It waits. `{why}` says why; `{next_mine}` runs to its next event."
    if order.note in _REPRICED:
        return "It was re-priced: `{why}` says why, `{next_mine}` what is next."
    return "It is queued. `{next_mine}` runs on, and `{hit}` has it hit."
