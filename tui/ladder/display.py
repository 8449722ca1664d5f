"""What a ladder shows: it follows the market, and draws the book, the orders and the position."""

from ladderlab.engine.desk.accounts import Position
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.prices import snap
from ladderlab.engine.model.terms import PLAIN
from ladderlab.engine.model.views import MarketState, OrderState
from ladderlab.engine.seat.seat import Power, Seat
from ladderlab.tui.drawing import Line, Span, first_that_fits
from ladderlab.tui.ladder.axis import Axis
from ladderlab.tui.ladder.levels import Mark, as_seen, gather, marks_of
from ladderlab.tui.ladder.painter import DRAFT, Painter, choose_columns
from ladderlab.tui.layouts import LADDERS, LAYOUTS
from ladderlab.tui.station import Station
from ladderlab.tui.ticket.draft import reference_price
from ladderlab.tui.ticket.ticket import Ticket
from ladderlab.tui.widgets.pane import Pane
from ladderlab.tui.wording import aligned_price, average, gain, holding, price, state_chips

_LEGEND = (("h", "hidden"), ("r", "reserve"), ("s", "slid"), ("p", "peg"), ("┊", "discretion"))
_ROWS_FOR_BANDS = 14
_FAR_ORDERS = 3
_ROOMY = 56
"""Any narrower, and the caption gives way to the position."""


class Display(Pane):
    """Shows a symbol from the workstation's seat, unless `pin` gives it another seat."""

    MARGIN = 0

    def __init__(self, station: Station, name: str = "") -> None:
        super().__init__(station, name)
        self.axis = Axis()
        self.cursor: int | None = None
        self.cropped = 0
        """The rows that a message has taken from it. Its prices stay where they were."""
        self.pinned: Seat | None = None
        self.pinned_label = ""
        self.marks: list[Mark] = []
        self._out_of_view = 0
        self._shortened = self._shows_hidden = False
        self._subject: object = None

    def pin(self, seat: Seat | None, label: str = "") -> None:
        """Show any seat under a label, without trading on it; None goes back to the workstation's."""
        self.pinned, self.pinned_label = seat, label

    @property
    def seat(self) -> Seat:
        return self.pinned or self.station.seat

    @property
    def symbol(self) -> str:
        symbols, number = self.station.sitting.ladders, LADDERS.index(self.name or "")
        return self.seat.symbol if self.station.stage.comparing or number >= len(symbols) else symbols[number]

    @property
    def plain(self) -> bool:
        """A lesson or a comparison speaks of every column, whatever the layout."""
        return LAYOUTS[self.station.preferences.layout].plain and not self.station.coach

    @property
    def xray(self) -> bool:
        return self.station.xray

    @property
    def state(self) -> MarketState:
        return self.seat.book(self.symbol).state()

    @property
    def position(self) -> Position:
        return self.seat.position(self.station.trader, self.symbol)

    def entered(self) -> None:
        if self.symbol != self.seat.symbol:
            self.seat.symbol = self.symbol

    def recentre(self) -> None:
        self.cursor = None
        self.axis.recentre()

    # Drawing

    def caption(self) -> str:
        view = f" · {'x-ray' if self.xray else 'market view'}" * self.station.may(Power.XRAY)
        if self.area.width < _ROOMY and not self.pinned_label and self.position.shares:
            return self.symbol
        return (self.pinned_label or f"Ladder {self.symbol}") + view

    def draw(self, width: int, height: int) -> list[Line]:
        book, station = self.seat.book(self.symbol), self.station
        if self._subject != (subject := (self.seat, self.symbol)):
            self._subject = subject
            self.recentre()
        unseen, orders = book.unseen() if self.xray else [], self._orders()
        self._follow(book.state(), orders, unseen, max(1, height - 1))
        rows = self.axis.rows
        prices = set(filter(None, rows))
        near = [
            order
            for order in orders
            if order.ranked in prices
            or order.ranked != order.displayed
            or order.terms is not PLAIN
            or order.hold
        ]
        self.marks = [mark for order in near for mark in marks_of(order) if mark.price in prices]
        self._out_of_view = len(orders) - len({mark.order.id for mark in self.marks})
        levels = gather(book, rows, self.marks, unseen)
        widest = max((len(aligned_price(snap(price, 1))) for price in levels), default=0)
        summed = self.plain or (station.preferences.consolidated and not station.coach)
        self._shows_hidden = self.xray and (
            not self.plain or any(side.unseen for at in levels.values() for side in at.sides.values())
        )
        columns = choose_columns(width, max(8, widest + 2), self._shows_hidden, summed)
        painter = Painter(book, levels, columns, self.seat.time, self.position)
        selected = station.sitting.selected
        lines = [painter.titles()]
        for above, at in zip([None, *rows], rows, strict=False):
            lines.append(
                painter.fold(above or 0) if at is None else painter.row(at, selected, at == self.cursor)
            )
        return lines

    def _orders(self) -> list[OrderState]:
        """The newest first. Outside the x-ray, other traders' orders appear only where they are displayed."""
        ticket, symbol, trader = Ticket.of(self.station), self.symbol, self.station.trader
        orders = [order for order in self.seat.orders(live=True) if order.symbol == symbol]
        if ticket.active and not self.pinned:
            foreseen = ticket.draft.preview
            if not isinstance(foreseen, str) and foreseen.order and foreseen.order.symbol == symbol:
                orders += [foreseen.order._replace(id=DRAFT)] * foreseen.order.live
        if not self.xray:
            orders = [order if order.trader == trader else as_seen(order) for order in orders]
            orders = [order for order in orders if order.open]
        return orders[::-1]

    def _follow(
        self, state: MarketState, orders: list[OrderState], unseen: list[OrderState], height: int
    ) -> None:
        tick, selected = state.tick, self.station.sitting.selected
        near = [reference_price(self.seat, self.symbol, sign) for sign in (1, -1)]
        first = dict.fromkeys([*(order for order in orders if order.id == selected), *orders[:_FAR_ORDERS]])
        # A price that is half typed is no reason to fold the ladder.
        sent = [order for order in first if order.id != DRAFT or not Ticket.of(self.station).typing]
        far = [snap(mark.price, -1, tick) for order in sent for mark in marks_of(order)]
        if state.bands and height >= _ROWS_FOR_BANDS:
            far += state.bands
        if self.cursor is not None:
            near.insert(0, self.cursor)
        self.axis.held |= bool(self.axis.rows) and not self.station.preferences.follow
        ranked = {order.ranked for order in (*unseen, *orders) if order.ranked != order.displayed}
        between = sorted(price for price in ranked if price and price != snap(price, 1, tick))
        # A message leaves the prices where they are, unless it would cover one that matters.
        self._shortened &= bool(self.cropped)
        rows = height + self.cropped * (not self._shortened)
        self.axis.update(near, far, between, rows, tick, self.pointer_inside)
        if not self.pointer_inside and set(self.axis.rows[height:]) & {*near, *far}:
            self._shortened = True
            self.axis.update(near, far, between, height, tick, self.pointer_inside)

    def heading(self, width: int) -> Line:
        """The position, and whatever is out of the ordinary; the header has the latter too."""
        state, position = self.state, self.position
        chips = (state_chips(state), state_chips(state, True), state_chips(state, True)[:1])
        if not position.shares:
            return first_that_fits(width, *chips)
        held, profit = holding(position.shares), [Span("  "), gain(position.unrealised)]
        whole = [held, Span(f" at {average(position.average)}"), *profit]
        both = ([*each, Span(" "), *whole] for each in chips if each)
        return first_that_fits(width, *both, whole, [held, *profit], [held])

    def footnote(self, width: int) -> Line:
        if notes := self.notes():
            line = [span for note in notes for span in (Span(" · ", "line"), note)][1:]
            return first_that_fits(width, *(line[:end] for end in range(len(line), 0, -2)))
        legend = [s for key, word in _LEGEND for s in (Span(f"  {key}", "accent"), Span(f" {word}", "muted"))]
        legend[0] = legend[0]._replace(text=legend[0].text.strip())
        return first_that_fits(width, legend, legend[:-2]) if self._shows_hidden else []

    def notes(self) -> list[Span]:
        """For the bottom border, the most pressing first."""
        state, rows, key = self.state, self.axis.rows, self.station.key
        notes = []
        if not (state.nbbo.bid or state.nbbo.ask or state.last or state.close or self.marks):
            due = self.seat.owner and self.seat.owner.session.next_record()
            when = f": the next record is at {format_time(due, 0)}" if due else ""
            notes.append(Span(f"no price yet{when}", "warning"))
        if any(best is not None and best not in rows for best in (state.nbbo.bid, state.nbbo.ask)):
            notes.append(Span(f"{key('recentre')} recentres", "accent", "recentre"))
        if self._out_of_view:
            notes.append(Span(f"{self._out_of_view:,} out of view", "muted"))
        if state.bands and not set(state.bands) <= set(rows):
            notes.append(Span(f"bands {price(state.bands[0])} to {price(state.bands[1])}", "warning"))
        return notes
