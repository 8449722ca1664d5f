"""The ladder pane: follows the market, keeps a cursor, and turns clicks and drags into orders."""

from typing import TYPE_CHECKING

from textual import events

from ladderlab.engine.desk.session import Session
from ladderlab.engine.model.commands import Cancel
from ladderlab.engine.model.prices import snap
from ladderlab.engine.model.terms import Side
from ladderlab.engine.model.views import MarketState
from ladderlab.tui.drawing import Line, Span, first_that_fits
from ladderlab.tui.ladder.axis import Axis, walk
from ladderlab.tui.ladder.levels import Mark, as_seen, gather, marks_of
from ladderlab.tui.ladder.painter import DRAFT, Cell, Fold, Painter, choose_columns
from ladderlab.tui.ticket.draft import reference_price
from ladderlab.tui.widgets.pane import Click, Pane
from ladderlab.tui.wording import aligned_price, price, state_chips

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

_LEGEND = (("h", "hidden"), ("r", "reserve"), ("s", "slid"), ("p", "peg"), ("┊", "discretion"))
_ROWS_FOR_BANDS = 14
_FAR_ORDERS = 3


class Ladder(Pane):
    """Shows the workstation's session, unless `pin` gives it another."""

    TITLE = "Ladder"
    ABOUT = (
        "One row a price. Bid and Ask are the shares displayed on our book, Away those quoted by other "
        "venues, and Vol those traded (◂ is the last sale). The shaded columns end at the best bid and "
        "offer. Orders shows ▲ buys and ▼ sales with their place in the queue (#1), at both prices when they "
        "rank at one and show at another. The x-ray adds Hid: h hidden, r reserve, s slid, p pegged, + "
        "several kinds, ┊ discretion, and waiting stops. Click the bid side to buy and the ask side to sell; "
        "drag an order to move it, and right-click to cancel it."
    )
    KEYS = (("↑↓", "Price"),)
    HINTS = ("buy", "sell", "cancel", "amend", "xray")
    MARGIN = 0

    def __init__(self, station: "Workstation") -> None:
        super().__init__(station)
        self.axis = Axis()
        self.cursor: int | None = None
        self.pointer_inside = False
        self.pinned: Session | None = None
        self.pinned_label = ""
        self._dragged: Cell | None = None
        self._marks: list[Mark] = []
        self._subject: object = None

    def pin(self, session: Session | None, label: str = "") -> None:
        """Show any session under a label, without trading on it; None goes back to the workstation's."""
        self.pinned, self.pinned_label = session, label

    @property
    def session(self) -> Session:
        return self.pinned or self.station.session

    @property
    def symbol(self) -> str:
        return self.session.symbol

    @property
    def xray(self) -> bool:
        return self.station.preferences.xray

    @property
    def state(self) -> MarketState:
        return self.session.exchange.view(self.symbol).state()

    def recentre(self) -> None:
        self.cursor = None
        self.axis.recentre()

    def caption(self) -> str:
        return f"{self.pinned_label or f'Ladder {self.symbol}'} · {'x-ray' if self.xray else 'market view'}"

    def draw(self, width: int, height: int) -> list[Line]:
        exchange = self.session.exchange
        view = exchange.view(self.symbol)
        if self._subject != (subject := (self.session, self.symbol)):
            self._subject = subject
            self.recentre()
        unseen = view.unseen() if self.xray else []
        self._marks = self._visible_marks()
        ranked = {order.ranked for order in unseen} | {mark.price for mark in self._marks}
        self._follow(view.state(), {price for price in ranked if price is not None}, max(1, height - 1))
        rows = self.axis.rows
        levels = gather(view, rows, self._marks, unseen)
        widest = max((len(aligned_price(snap(price, 1))) for price in levels), default=0)
        painter = Painter(view, levels, choose_columns(width, max(8, widest + 2), self.xray), exchange.time)
        selected = self.station.seat.selected
        lines = [painter.titles()]
        for above, at in zip([None, *rows], rows, strict=False):
            lines.append(
                painter.fold(above or 0) if at is None else painter.row(at, selected, at == self.cursor)
            )
        return lines

    def _visible_marks(self) -> list[Mark]:
        """The newest first. Outside the x-ray, other traders' orders appear only where they are displayed."""
        ticket = self.station.panes.ticket
        orders = self.session.exchange.orders(symbol=self.symbol, live=True)
        if ticket.active and not self.pinned:
            foreseen = ticket.draft.preview
            if not isinstance(foreseen, str) and foreseen.order and foreseen.order.symbol == self.symbol:
                orders = [*orders, foreseen.order._replace(id=DRAFT)]
        if not self.xray:
            orders = [order if order.trader == ticket.trader else as_seen(order) for order in orders]
        return [mark for order in reversed(orders) for mark in marks_of(order)]

    def _follow(self, state: MarketState, ranked: set[int], height: int) -> None:
        tick = state.tick
        near = [reference_price(self.session.exchange, self.symbol, sign) for sign in (1, -1)]
        first = sorted(self._marks, key=lambda mark: mark.order.id not in (DRAFT, self.station.seat.selected))
        wanted = list(dict.fromkeys(mark.order.id for mark in first))[:_FAR_ORDERS]
        far = [snap(mark.price, -1, tick) for mark in first if mark.order.id in wanted]
        if state.bands and height >= _ROWS_FOR_BANDS:
            far += state.bands
        if self.cursor is not None:
            near.insert(0, self.cursor)
        self.axis.held |= bool(self.axis.rows) and not self.station.preferences.follow
        between = sorted(price for price in ranked if price != snap(price, 1, tick))
        self.axis.update(near, far, between, height, tick, self.pointer_inside)

    def heading(self, width: int) -> Line:
        state = self.state
        return first_that_fits(
            width, state_chips(state), state_chips(state, True), state_chips(state, True)[:1]
        )

    def footnote(self, width: int) -> Line:
        state, rows = self.state, self.axis.rows
        notes = []
        if self._dragged and self.cursor not in (None, self._dragged.price):
            notes.append(Span(f"let go to move {self._dragged.order} to {price(self.cursor)}", "accent bold"))
        if self.station.seat.armed and not self.pinned:
            notes.append(Span("ONE-CLICK ARMED", "sell bold", "arm"))
        if any(best is not None and best not in rows for best in (state.nbbo.bid, state.nbbo.ask)):
            notes.append(Span("space recentres", "accent", "recentre"))
        if out := {mark.order.id for mark in self._marks} - {
            m.order.id for m in self._marks if m.price in rows
        }:
            notes.append(Span(f"{len(out)} out of view", "muted"))
        if state.bands and not set(state.bands) <= set(rows):
            notes.append(Span(f"bands {price(state.bands[0])} to {price(state.bands[1])}", "warning"))
        if notes:
            line = [span for note in notes for span in (Span(" · ", "line"), note)][1:]
            return first_that_fits(width, *(line[:end] for end in range(len(line), 0, -2)))
        legend = [s for key, word in _LEGEND for s in (Span(f"  {key}", "accent"), Span(f" {word}", "muted"))]
        legend[0] = legend[0]._replace(text=legend[0].text.strip())
        return first_that_fits(width, legend, legend[:-2]) if self.xray else []

    def press(self, key: str) -> bool:
        page = max(1, len(self.axis.rows) - 2)
        ticks = {"up": 1, "down": -1, "pageup": page, "pagedown": -page}.get(key)
        if ticks is None:
            return False
        if self.cursor is None:
            self.move_cursor(reference_price(self.session.exchange, self.symbol, -1 if ticks > 0 else 1))
        else:
            self.move_cursor(walk(self.cursor, ticks, self.state.tick))
        return True

    def move_cursor(self, to: int) -> None:
        """Put the cursor on a price, and select an order that is there."""
        self.cursor = snap(to, -1, self.state.tick)
        if self.axis.held and self.cursor not in self.axis.rows:
            self.axis.unfold(self.cursor)
        here = [mark.order.id for mark in self._marks if mark.price == to and mark.order.id != DRAFT]
        if here and self.station.seat.selected not in here and not self.pinned:
            self.station.seat.selected = here[0]

    def wheel(self, rows: int) -> None:
        self.axis.scroll(rows)

    def clicked(self, click: Click) -> None:
        target = click.target
        if isinstance(target, Fold):
            self.axis.unfold(target.above)
        if not isinstance(target, Cell) or self.pinned:
            return
        self.move_cursor(target.price)
        if target.order:
            self.station.seat.selected = target.order
            if click.right:
                self.station.seat.send(Cancel(target.order))
            else:
                self._dragged = target
        elif target.sign and not click.right:
            self.trade(Side.BUY if target.sign > 0 else Side.SELL)

    def trade(self, side: Side) -> None:
        """Fill in the ticket at the cursor, and open it; when armed, send it at once."""
        ticket = self.station.panes.ticket
        if not self.pinned:
            self.station.seat.show_symbol(self.symbol)
        ticket.aim(side, self.cursor)
        if self.station.seat.armed and self.active:
            self.station.seat.send(ticket.order())
        else:
            self.station.panes.activate("ticket")

    def on_mouse_up(self, event: events.MouseUp) -> None:
        dragged, self._dragged = self._dragged, None
        target = self.target_at(event.x, event.y)
        if dragged and isinstance(target, Cell) and target.price != dragged.price:
            self.move_cursor(target.price)
            self.station.seat.selected = dragged.order
            self.station.perform("move_to_cursor")

    def on_mouse_move(self, event: events.MouseMove) -> None:
        """The cursor goes with a drag, to show where the order would land."""
        self.pointer_inside = True
        target = self.target_at(event.x, event.y)
        if self._dragged and isinstance(target, Cell) and target.price != self.cursor:
            self.cursor = snap(target.price, -1, self.state.tick)
            self.station.repaint()

    def on_leave(self) -> None:
        self.pointer_inside, self._dragged = False, None
        self.station.repaint()


class SecondLadder(Ladder):
    """Shows another symbol if there is one, and otherwise the same one in the other view."""

    TITLE = "2nd ladder"
    ABOUT = "On a wide screen: another symbol, or with only one, the view that the first ladder is not in."

    @property
    def symbol(self) -> str:
        shown = self.session.symbol
        others = [] if self.pinned else [name for name in self.session.exchange.symbols() if name != shown]
        earlier = self.station.seat.earlier_symbol
        return earlier if earlier in others else others[0] if others else shown

    @property
    def xray(self) -> bool:
        twin = not self.pinned and self.symbol == self.session.symbol
        return self.station.preferences.xray != twin
