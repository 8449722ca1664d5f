"""The ladder pane: follows the market, keeps a cursor, and turns clicks and drags into orders."""

from typing import ClassVar

from textual import events
from textual.binding import BindingType

from ladderlab.engine.model.commands import Cancel
from ladderlab.engine.model.prices import snap
from ladderlab.engine.model.terms import Side
from ladderlab.engine.model.views import MarketState, OrderState
from ladderlab.engine.seat.seat import Power, Seat
from ladderlab.tui.actions.registry import perform
from ladderlab.tui.drawing import Line, Span, first_that_fits
from ladderlab.tui.ladder.axis import Axis, walk
from ladderlab.tui.ladder.levels import Mark, as_seen, gather, marks_of
from ladderlab.tui.ladder.painter import DRAFT, Cell, Fold, Painter, choose_columns
from ladderlab.tui.layouts import LADDERS, LAYOUTS
from ladderlab.tui.station import Station
from ladderlab.tui.ticket.draft import reference_price
from ladderlab.tui.ticket.ticket import Ticket
from ladderlab.tui.widgets.pane import Click, Pane, moving
from ladderlab.tui.wording import aligned_price, price, state_chips

_LEGEND = (("h", "hidden"), ("r", "reserve"), ("s", "slid"), ("p", "peg"), ("┊", "discretion"))
_ROWS_FOR_BANDS = 14
_FAR_ORDERS = 3


class Ladder(Pane):
    """Shows a symbol from the workstation's seat, unless `pin` gives it another seat."""

    NAME = LADDERS[0]
    HELP = (
        "One row a price. Bid and Ask are the shares displayed on our book, Away those quoted by other "
        "venues, Σ those of all venues together, and Vol those traded (◂ is the last sale). The shaded "
        "columns end at the best bid and offer. Orders shows ▲ buys and ▼ sales with their place in the "
        "queue (#1), at both prices when they rank at one and show at another. The x-ray adds Hid: h hidden, "
        "r reserve, s slid, p pegged, + several kinds, ┊ discretion, and waiting stops. Click the bid side "
        "to buy and the ask side to sell; drag an order to move it, and right-click to cancel it."
    )
    BINDINGS: ClassVar[list[BindingType]] = [*moving("")]
    HINTS = ("buy", "sell", "cancel", "amend", "xray")
    MARGIN = 0

    def __init__(self, station: Station, name: str = "") -> None:
        super().__init__(station, name)
        self.axis = Axis()
        self.cursor: int | None = None
        self.cropped = 0
        """The rows that a message has taken from it. Its prices stay where they were."""
        self.pinned: Seat | None = None
        self.pinned_label = ""
        self._dragged: Cell | None = None
        self._marks: list[Mark] = []
        self._out_of_view = 0
        self._subject: object = None

    @classmethod
    def current(cls, station: Station) -> "Ladder":
        """The one that last had the keys."""
        return cls.of(station, station.stage.ladder)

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

    def entered(self) -> None:
        if self.symbol != self.seat.symbol:
            self.seat.symbol = self.symbol

    def recentre(self) -> None:
        self.cursor = None
        self.axis.recentre()

    # Drawing

    def caption(self) -> str:
        view = f" · {'x-ray' if self.xray else 'market view'}" * self.station.may(Power.XRAY)
        return (self.pinned_label or f"Ladder {self.symbol}") + view

    def draw(self, width: int, height: int) -> list[Line]:
        book, station = self.seat.book(self.symbol), self.station
        if self._subject != (subject := (self.seat, self.symbol)):
            self._subject = subject
            self.recentre()
        unseen, orders = book.unseen() if self.xray else [], self._orders()
        self._follow(book.state(), orders, unseen, max(1, height - 1 + self.cropped))
        rows = self.axis.rows
        prices = set(filter(None, rows))
        near = [
            order
            for order in orders
            if order.ranked != order.displayed or order.ranked in prices or order.discretion or order.hold
        ]
        self._marks = [mark for order in near for mark in marks_of(order) if mark.price in prices]
        self._out_of_view = len(orders) - len({mark.order.id for mark in self._marks})
        levels = gather(book, rows, self._marks, unseen)
        widest = max((len(aligned_price(snap(price, 1))) for price in levels), default=0)
        summed = self.plain or (station.preferences.consolidated and not station.coach)
        hid = self.xray and (
            not self.plain or any(side.unseen for at in levels.values() for side in at.sides.values())
        )
        painter = Painter(
            book, levels, choose_columns(width, max(8, widest + 2), hid, summed), self.seat.time
        )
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
        self.axis.update(near, far, between, height, tick, self.pointer_inside)

    def heading(self, width: int) -> Line:
        state = self.state
        return first_that_fits(
            width, state_chips(state), state_chips(state, True), state_chips(state, True)[:1]
        )

    def footnote(self, width: int) -> Line:
        if notes := self._notes():
            line = [span for note in notes for span in (Span(" · ", "line"), note)][1:]
            return first_that_fits(width, *(line[:end] for end in range(len(line), 0, -2)))
        legend = [s for key, word in _LEGEND for s in (Span(f"  {key}", "accent"), Span(f" {word}", "muted"))]
        legend[0] = legend[0]._replace(text=legend[0].text.strip())
        return first_that_fits(width, legend, legend[:-2]) if self.xray and not self.plain else []

    def _notes(self) -> list[Span]:
        state, rows, key = self.state, self.axis.rows, self.station.key
        notes = []
        if self._dragged and self.cursor not in (None, self._dragged.price):
            notes.append(Span(f"let go to move {self._dragged.order} to {price(self.cursor)}", "accent bold"))
        if self.station.sitting.armed and not self.pinned:
            notes.append(Span("ARMED", "sell bold reverse", "arm"))
            for name, sign in (("buy", 1), ("sell", -1)) * (self.station.stage.ladder == self.name):
                at = self.cursor or reference_price(self.seat, self.symbol, sign)
                notes.append(Span(f"{key(name)} {name}s at {price(at)}", f"{name} bold"))
        if any(best is not None and best not in rows for best in (state.nbbo.bid, state.nbbo.ask)):
            notes.append(Span(f"{key('recentre')} recentres", "accent", "recentre"))
        if self._out_of_view:
            notes.append(Span(f"{self._out_of_view:,} out of view", "muted"))
        if state.bands and not set(state.bands) <= set(rows):
            notes.append(Span(f"bands {price(state.bands[0])} to {price(state.bands[1])}", "warning"))
        return notes

    # Acting

    def action_move(self, rows: int) -> None:
        if self.cursor is None:
            self.move_cursor(reference_price(self.seat, self.symbol, 1 if rows > 0 else -1))
        else:
            self.move_cursor(walk(self.cursor, -rows, self.state.tick))

    def move_cursor(self, to: int) -> None:
        """Put the cursor on a price, and select an order that is there."""
        self.cursor = snap(to, -1, self.state.tick)
        if self.axis.held and self.cursor not in self.axis.rows:
            self.axis.unfold(self.cursor)
        here = [mark.order.id for mark in self._marks if mark.price == to and mark.order.id != DRAFT]
        if here and self.station.sitting.selected not in here and not self.pinned:
            self.station.sitting.selected = here[0]

    def wheel(self, rows: int) -> None:
        self.axis.scroll(rows)

    def clicked(self, click: Click) -> None:
        """Only a click on a price leaves the cursor there, so that no click changes what a key then does."""
        target = click.target
        if isinstance(target, Fold):
            self.axis.unfold(target.above)
        if not isinstance(target, Cell) or self.pinned:
            return
        self.cursor = None
        if target.order:
            self.station.sitting.selected = target.order
            if click.right:
                self.station.sitting.send(Cancel(target.order))
            else:
                self._dragged = target
        elif not target.sign:
            self.move_cursor(target.price)
        elif not click.right:
            self.trade(
                Side.BUY if target.sign > 0 else Side.SELL, snap(target.price, -target.sign, self.state.tick)
            )

    def trade(self, side: Side, limit: int | None = None) -> None:
        """Fill in the ticket at a price or the cursor, and open it; when armed, send it at once."""
        ticket = Ticket.of(self.station)
        ticket.aim(side, limit or self.cursor)
        if self.station.sitting.armed and self.active:
            ticket.send()
        else:
            self.station.stage.activate("ticket")

    def on_mouse_up(self, event: events.MouseUp) -> None:
        dragged, self._dragged = self._dragged, None
        target = self.target_at(event.x, event.y)
        if dragged and isinstance(target, Cell) and target.price != dragged.price:
            self.cursor, self.station.sitting.selected = (
                snap(target.price, -1, self.state.tick),
                dragged.order,
            )
            self.station.attempt(lambda: perform(self.station, "move_to_cursor"))
        if dragged:
            self.cursor = None
            self.station.repaint()

    def on_mouse_move(self, event: events.MouseMove) -> None:
        """The cursor goes with a drag, to show where the order would land."""
        self.pointer_inside = True
        target = self.target_at(event.x, event.y)
        if self._dragged and isinstance(target, Cell) and target.price != self.cursor:
            self.cursor = snap(target.price, -1, self.state.tick)
            self.station.repaint()

    def on_leave(self) -> None:
        self.cursor = None if self._dragged else self.cursor
        self.pointer_inside, self._dragged = False, None
        self.station.repaint()
