"""One order at a glance, under the idle ticket: its state, prices and path, and what can be done to it."""

from collections.abc import Iterable

from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.views import OrderState, Status
from ladderlab.engine.seat.seat import Seat
from ladderlab.tui.actions.registry import actions
from ladderlab.tui.drawing import Line, Span, fit, length, rule, wrap
from ladderlab.tui.station import Station
from ladderlab.tui.wording import SIDE_STYLES, condition, price

_LABEL = 7
_LATEST = 2_000
"""How far back in the log the card looks for the path. The order's details look all the way."""
_OPEN = ("why", "amend", "cancel", "order_details", "hit")
_DONE = ("why", "order_details")


def order_card(station: Station, order: OrderState, width: int, height: int) -> list[Line]:
    """The most telling lines that fit."""
    seat = station.seat

    def fact(label: str, text: Line | str) -> list[Line]:
        return wrap(text, width, lead=fit([Span(label, "muted")], _LABEL))

    side = Span(f"{order.side.capitalize()} {order.qty:,}", f"{SIDE_STYLES[order.side]} bold")
    state = [
        rule(width, f"Order {order.id}"),
        *wrap([side, Span(f", {condition(order, seat.time)}")], width),
    ]
    prices = fact("Limit", "market" if order.limit is None else price(order.limit))
    queue: list[Line] = []
    if order.status is Status.RESTING and order.ranked is not None:
        prices += fact("Ranked", price(order.ranked))
        prices += fact("Shown", "hidden" if order.displayed is None else price(order.displayed))
        if place := seat.book(order.symbol).place(order.id):
            queue = fact("Queue", f"#{place[0]}, {place[1]:,} ahead" if place[1] else "first")
    traded = fact("Traded", f"{order.traded:,}") if order.live and order.traded else []
    events = _routing(seat, order)
    path = fact("Path", path_of(events, seat.rulebook.venue)) if events else []
    buttons = _buttons(station, _OPEN if order.live else _DONE, width)
    parts = [state, prices, traded, queue, path, buttons]
    for spare in (buttons[1:], traded, prices if width > 30 else buttons, queue, buttons, path, prices):
        if sum(map(len, parts)) > height:
            parts = [[line for line in part if not any(line is gone for gone in spare)] for part in parts]
    lines = [line for part in parts for line in part]
    return lines if len(lines) <= height else []


def path_of(events: Iterable[Event], home: str) -> Line:
    """Each place that an order has been, with the shares it traded there."""
    legs = [{home: 0}]  # the venues of one trip away are sent to together, and answer in any order
    for event in events:
        if event.kind in (Kind.ROUTED, Kind.TRADE, Kind.POSTED, Kind.REPRICED):
            venue = home if event.kind is Kind.REPRICED else event.figures.get("venue") or home
            if (venue == home) != (home in legs[-1]):
                legs.append({})
            traded = event.figures["qty"] if event.kind is Kind.TRADE else 0
            legs[-1][venue] = legs[-1].get(venue, 0) + traded
    line = []
    for venue, traded in (stop for leg in legs for stop in leg.items()):
        line += [Span(" → ", "muted"), Span("our book" if venue == home else venue, "bold")]
        line += [Span(f" (traded {traded:,})", "good")] * bool(traded)
    return line[1:]


def _routing(seat: Seat, order: OrderState) -> list[Event]:
    """The order's events if it has been routed, and they are all recent."""
    events = []
    for entry in reversed(seat.log()[-_LATEST:]):
        if order.id in entry.event.orders:
            events.append(entry.event)
            if entry.event.kind is Kind.ACCEPTED:
                return events[::-1] if any(event.kind is Kind.ROUTED for event in events) else []
    return []


def _buttons(station: Station, names: Iterable[str], width: int) -> list[Line]:
    lines: list[Line] = [[]]
    for action in (actions()[name] for name in names if station.may(actions()[name].needs)):
        button = [
            Span(station.key(action.name), "accent bold", action.name),
            Span(f" {action.label}", "muted", action.name),
        ]
        if lines[-1] and length(lines[-1] + button) + 2 > width:
            lines.append([])
        lines[-1] += [Span("  ")] * bool(lines[-1]) + button
    return lines
