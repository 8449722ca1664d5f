"""One order in full: its prices, its terms, and the path that it has taken from venue to venue."""

from functools import partial

from ladderlab.engine.model.views import OrderState
from ladderlab.engine.seat.seat import Seat
from ladderlab.tui.actions.registry import perform
from ladderlab.tui.clipboard import order_text
from ladderlab.tui.drawing import Line, labelled, rule, wrap
from ladderlab.tui.screens.dialog import Button
from ladderlab.tui.screens.reader import Reader
from ladderlab.tui.station import Station
from ladderlab.tui.ticket.card import path_of
from ladderlab.tui.widgets.log import event_lines
from ladderlab.tui.wording import condition, price

_STEPS_SHOWN = 300


def show_order(station: Station, order: OrderState) -> None:
    def copy() -> None:
        station.close_dialogs()
        perform(station, "copy_order")

    page = partial(order_page, station.seat, order)
    station.open(Reader(station, f"Order {order.id}", page, {"y": Button("Copy as script", copy)}))


def order_page(seat: Seat, order: OrderState, width: int) -> list[Line]:
    events = [entry.event for entry in seat.log() if order.id in entry.event.orders]
    place = seat.book(order.symbol).place(order.id) if order.ranked and order.live else None
    prices = {"limit": order.limit, "ranked": order.ranked, "displayed": order.displayed}
    prices["discretion to"] = order.discretion
    facts = {
        "Order": order_text(order, seat.symbol),
        "State": f"{condition(order, seat.time)}; {order.traded:,} traded, {order.open:,} open",
        "Prices": ", ".join(f"{name} {price(amount)}" for name, amount in prices.items() if amount),
        "Queue": f"number {place[0]}, with {place[1]:,} shares ahead" if place else "",
        "Marked": order.mark,
    }
    lines = [line for label, text in facts.items() if text for line in labelled(label, text, width)]
    lines += labelled("Path", path_of(events, seat.rulebook.venue), width)
    lines += [[], rule(width, "Step by step")]
    if len(events) > _STEPS_SHOWN:
        lines += wrap(f"The latest {_STEPS_SHOWN} of {len(events):,} steps.", width, "muted")
    return lines + [
        line for event in events[-_STEPS_SHOWN:] for line in event_lines(event, seat.trader, width)
    ]
