"""Answers "why?" for an order, and "why not me?" for the trades that passed it by."""

from collections.abc import Iterator
from functools import partial

from ladderlab.engine.desk.log import Entry
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.insight.life import concerns, life
from ladderlab.engine.insight.missed import remedies, why_not
from ladderlab.engine.insight.sales import Sale, exchange_before, sales_missed
from ladderlab.engine.insight.story import story
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.events import Event
from ladderlab.engine.model.prices import reaches
from ladderlab.engine.model.views import OrderState, Top
from ladderlab.engine.seat.seat import Power, Seat
from ladderlab.tui.actions.registry import perform
from ladderlab.tui.drawing import Line, Span
from ladderlab.tui.insight.outline import Outline, Point, finding_line
from ladderlab.tui.screens.dialog import Button
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.log import KIND_STYLES
from ladderlab.tui.wording import cited, price

_STEPS_SHOWN = 200
_UNSEEN = "This is worked out from what your seat may know. Other people's hidden orders are not counted."


def show_why(station: Station) -> None:
    order = _asked_about(station)
    buttons = {
        "W": Button("Why not me?", partial(show_why_not, station)),
        "|": Button("Compare", partial(perform, station, "compare")),
    }
    station.open(
        Outline(
            station,
            f"Why: order {order.id}",
            list(_story(station.seat, order)),
            buttons if station.may(Power.REWIND) else {},
        )
    )


def show_why_not(station: Station, trade: Event | None = None) -> None:
    """For one trade, or else for each that the order's limit would have allowed."""
    session, order = station.session, _asked_about(station)
    found = sales_missed(session, order.id)
    since = "" if found.since is None else f" since {format_time(found.since, 0)}"
    if trade:
        sales, section = [sale for sale in found.newest_first if sale.matches(trade)][:1], "That trade"
        if not sales:
            own = order.id in trade.orders
            raise InputError(
                f"That trade is {order.id}'s own. Press w for its story."
                if own
                else f"That is not one of the trades that went by while {order.id} was open{since}."
            )
    else:
        sales, section = list(filter(_within_limit, found.newest_first)), "Trades at prices that it allowed"
        if not sales:
            sales, section = found.newest_first, "Every trade was beyond its limit"
        if not sales:
            raise InputError(f"No trade has passed {order.id} by{since}.")
        section += f"{since}, newest first"
    history = [entry.event for entry in life(session, order.id)]
    points = [_missed(session, sale, history, section) for sale in sales]
    station.open(Outline(station, f"Why not {order.id}?", points, {}))


def _asked_about(station: Station) -> OrderState:
    """The answers are about this moment, so a market of one's own stops."""
    order = station.sitting.order_to_explain
    if order is None:
        raise InputError("There is no order to ask about yet. Press b to buy or s to sell.")
    station.hold_still()
    station.sitting.selected = order.id
    return order


def _story(seat: Seat, order: OrderState) -> Iterator[Point]:
    exchange, steps = seat.model(), [entry for entry in seat.log() if concerns(entry.event, order.id)]
    broker = seat.owner.session.explain(order.id) if seat.owner else []
    sections = story(exchange, order, [entry.event for entry in steps], broker)
    for section, findings in sections.items():
        for finding in findings:
            yield Point(section, finding_line(finding, exchange.rulebook.name), finding.topic)
    if not seat.owner:
        yield Point("What this leaves out", [Span(_UNSEEN, "muted")])
    shown = steps[-_STEPS_SHOWN:]
    section = "Its life" + f": the latest {len(shown)} of {len(steps):,} steps" * (len(shown) < len(steps))
    yield from (_step(entry, section, seat.trader) for entry in shown)


def _step(entry: Entry, section: str, trader: str) -> Point:
    event = entry.event
    kind = Span(event.kind.value, KIND_STYLES.get(event.kind, "bold"))
    return Point(
        section,
        cited(event, trader=trader),
        event.reason.topic,
        entry.place,
        _moment(event, kind, entry.nbbo),
    )


def _within_limit(sale: Sale) -> bool:
    order = sale.scene.order
    furthest = order.terms.discretion or order.limit
    return furthest is None or reaches(order.side.sign, furthest, sale.event.figures["price"])


def _missed(session: Session, sale: Sale, history: list[Event], section: str) -> Point:
    figures, rulebook = sale.event.figures, session.exchange.rulebook.name
    where = "here" if figures["venue"] == sale.home else f"on {figures['venue'] or 'another venue'}"
    what = Span(f"{figures['qty']:,} at {price(figures['price'])} {where}", "bold")

    def further() -> list[Line]:
        before = exchange_before(session, sale)
        return [finding_line(each, rulebook, "good") for each in (remedies(before, sale) if before else ())]

    finding = why_not(sale, history)
    lead = _moment(sale.event, what, sale.scene.nbbo)
    return Point(section, finding_line(finding, rulebook), finding.topic, sale.place, lead, further)


def _moment(event: Event, what: Span, nbbo: Top | None) -> Line:
    quote = [Span(f"  NBBO {price(nbbo.bid)} × {price(nbbo.ask)}", "muted")] if nbbo else []
    return [Span(f"{format_time(event.time, 3)}  ", "accent"), what, *quote]
