"""One order in full: its prices, its terms, and the path that it has taken from venue to venue."""

from functools import partial
from typing import TYPE_CHECKING

from ladderlab.engine.desk.session import Session
from ladderlab.engine.model.views import OrderState
from ladderlab.tui.clipboard import order_text
from ladderlab.tui.drawing import Line, labelled, rule, wrap
from ladderlab.tui.screens.reader import Button, Reader
from ladderlab.tui.ticket.card import path_of
from ladderlab.tui.widgets.log import event_lines
from ladderlab.tui.wording import condition, price

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

_STEPS_SHOWN = 300


def show_order(app: "Workstation", order: OrderState) -> None:
    def copy() -> None:
        app.panes.close_all()
        app.perform("copy_order")

    page = partial(order_page, app.session, order)
    app.panes.open(Reader(app, f"Order {order.id}", page, {"y": Button("Copy as script", copy)}))


def order_page(session: Session, order: OrderState, width: int) -> list[Line]:
    events = [entry.event for entry in session.log.kept.played() if order.id in entry.event.orders]
    place = session.exchange.view(order.symbol).place(order.id) if order.ranked and order.live else None
    prices = {"limit": order.limit, "ranked": order.ranked, "displayed": order.displayed}
    prices["discretion to"] = order.discretion
    facts = {
        "Order": order_text(order, session.symbol),
        "State": f"{condition(order, session.time)}; {order.traded:,} traded, {order.open:,} open",
        "Prices": ", ".join(f"{name} {price(amount)}" for name, amount in prices.items() if amount),
        "Queue": f"number {place[0]}, with {place[1]:,} shares ahead" if place else "",
        "Marked": order.mark,
    }
    lines = [line for label, text in facts.items() if text for line in labelled(label, text, width)]
    lines += labelled("Path", path_of(events, session.exchange.rulebook.venue), width)
    lines += [[], rule(width, "Step by step")]
    if len(events) > _STEPS_SHOWN:
        lines += wrap(f"The latest {_STEPS_SHOWN} of {len(events):,} steps.", width, "muted")
    return lines + [line for event in events[-_STEPS_SHOWN:] for line in event_lines(event, width)]
