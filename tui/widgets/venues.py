"""Each venue's quote: a table where there is room, and otherwise offers above bids, as on the ladder."""

from collections.abc import Hashable, Sequence
from typing import ClassVar

from textual.binding import BindingType

from ladderlab.engine.model.clock import format_duration
from ladderlab.engine.model.views import VenueState
from ladderlab.engine.seat.seat import Power
from ladderlab.tui.actions.registry import later
from ladderlab.tui.drawing import Line, Span
from ladderlab.tui.keys import binding
from ladderlab.tui.widgets.table import Column, Table
from ladderlab.tui.wording import SIGN_STYLES, price, shares

Quoted = tuple[VenueState, int]
"""A venue, and the sign of the side shown; 0 for both."""

_NARROW = (Column("Venue", False), Column("Size", spare=1), Column("Price"))
_WIDE = (
    Column("Venue", False),
    Column("Size"),
    Column("Bid"),
    Column("Ask"),
    Column("Size"),
    Column("Midpoint", spare=1),
    Column("Delay", spare=2),
    Column("Fee", spare=3),
)
_TABLE_WIDTH = 28
"""What the table needs beside its two prices."""


class Venues(Table[Quoted]):
    NAME = "venues"
    HELP = (
        "Every venue's bid and offer; • marks ours, and the best prices are bold. When narrow it lists "
        "offers above bids. Dark venues appear in the x-ray. Enter changes the selected venue's quote."
    )
    BINDINGS: ClassVar[list[BindingType]] = [binding("choose", "choose", "Set this quote")]
    HINTS = ("quotes_up", "quotes_down", "market_menu")
    EMPTY = "No venue is quoting. Press v to set a quote or start a market."

    def columns(self) -> Sequence[Column]:
        ask = self.seat.book(self.seat.symbol).state().nbbo.ask
        return _WIDE if self.area.width >= _TABLE_WIDTH + 2 * len(price(ask)) else _NARROW

    def items(self) -> list[Quoted]:
        view = self.seat.book(self.seat.symbol)
        venues = [venue for venue in view.venues() if self.station.xray or not venue.dark]
        if (top := view.top()).bid or top.ask:
            venues.insert(0, VenueState(self.seat.rulebook.venue, top, False, 0, 0, 0, 0))
        if self.columns() is _WIDE:
            return [(venue, 0) for venue in venues]
        quoted = [(venue, sign) for venue in venues for sign in (-1, 1) if venue.quote.price(sign)]
        return sorted(quoted, key=lambda item: (item[1], -(item[0].quote.price(item[1]) or 0), item[0].name))

    def key_of(self, item: Quoted, number: int) -> Hashable:
        return item[0].name, item[1]

    def resting_row(self, items: Sequence[Quoted], height: int) -> int:
        return max(0, sum(sign < 0 for _, sign in items) - height // 2)

    def cells(self, item: Quoted) -> list[Span]:
        venue, sign = item
        own = venue.name == self.seat.rulebook.venue
        name = Span(
            f"{venue.name} •" if own else venue.name, "muted italic" if venue.dark else "accent" * own
        )
        if sign:
            return [name, *self._side(venue, sign)]
        midpoint = venue.midpoint_buy or venue.midpoint_sell
        return [
            name,
            *self._side(venue, 1),
            *reversed(self._side(venue, -1)),
            Span(f"{shares(venue.midpoint_buy)}×{shares(venue.midpoint_sell)}" if midpoint else "", "muted"),
            Span(format_duration(venue.delay) if venue.delay else "", "muted"),
            Span("" if own else price(venue.fee), "muted"),
        ]

    def _side(self, venue: VenueState, sign: int) -> Line:
        at = venue.quote.price(sign)
        best = not venue.dark and at == self.seat.book(self.seat.symbol).state().nbbo.price(sign)
        style = SIGN_STYLES[sign] + f" bold on {SIGN_STYLES[sign]}-tint" * (best and at is not None)
        return [
            Span(shares(venue.quote.size(sign)) if at else "–", "" if best else "muted"),
            Span(price(at), style),
        ]

    def choose(self, item: Quoted) -> None:
        later("screens.market", "ask_quote", item[0].name)(self.station)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "choose" or self.station.may(Power.MARKET)
