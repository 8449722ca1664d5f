"""The ladder pane: keeps a cursor, and turns keys, clicks and drags into orders."""

from functools import partial
from typing import ClassVar

from textual import events
from textual.binding import BindingType

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import Cancel, Replace
from ladderlab.engine.model.prices import snap
from ladderlab.engine.model.terms import Side
from ladderlab.tui.drawing import Span
from ladderlab.tui.ladder.axis import walk
from ladderlab.tui.ladder.display import Display
from ladderlab.tui.ladder.painter import DRAFT, Cell, Fold
from ladderlab.tui.layouts import LADDERS
from ladderlab.tui.station import Station
from ladderlab.tui.ticket.draft import reference_price
from ladderlab.tui.ticket.sending import ask_broker, move
from ladderlab.tui.ticket.ticket import Ticket
from ladderlab.tui.widgets.pane import Click, moving
from ladderlab.tui.wording import price


class Ladder(Display):
    NAME = LADDERS[0]
    HELP = (
        "One row a price. Bid and Ask are the shares displayed on our book, Away those quoted by other "
        "venues, Σ those of all venues together, and Vol those traded (◂ is the last sale). The shaded "
        "columns end at the best bid and offer. Orders shows ▲ buys and ▼ sales with their place in the "
        "queue (#1), at both prices when they rank at one and show at another. The x-ray adds Hid: h hidden, "
        "r reserve, s slid, p pegged, + several kinds, ┊ discretion, and waiting stops. ◆ marks your average "
        "price, and the cursor and the best price show the profit on closing there. Click the bid side "
        "to buy and the ask side to sell; drag an order to move it, and right-click to cancel it. "
        "A right-click elsewhere puts a target or a stop-loss on your position."
    )
    BINDINGS: ClassVar[list[BindingType]] = [*moving("")]
    HINTS = ("buy", "sell", "cancel", "flatten", "xray")

    def __init__(self, station: Station, name: str = "") -> None:
        super().__init__(station, name)
        self._dragged: Cell | None = None

    @classmethod
    def current(cls, station: Station) -> "Ladder":
        """The one that last had the keys."""
        return cls.of(station, station.stage.ladder)

    def notes(self) -> list[Span]:
        key, notes = self.station.key, []
        if self._dragged and self.cursor not in (None, self._dragged.price):
            notes.append(Span(f"let go to move {self._dragged.order} to {price(self.cursor)}", "accent bold"))
        if self.station.sitting.armed and not self.pinned:
            notes.append(Span("ARMED", "sell bold reverse", "arm"))
            for name, sign in (("buy", 1), ("sell", -1)) * (self.station.stage.ladder == self.name):
                at = self.cursor or reference_price(self.seat, self.symbol, sign)
                notes.append(Span(f"{key(name)} {name}s at {price(at)}", f"{name} bold"))
        if self.cursor and self.position.shares and not self._dragged:
            notes.append(Span(f"{key('exit_here')} {self.exit_at(self.cursor)} here", "accent", "exit_here"))
        return notes + super().notes()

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
        here = [mark.order.id for mark in self.marks if mark.price == to and mark.order.id != DRAFT]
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
            if not click.right:
                self._dragged = target
            elif not target.exit:
                self.station.sitting.send(Cancel(target.order))
        elif click.right:
            self.protect(snap(target.price, -1, self.state.tick))
        elif not target.sign:
            self.move_cursor(target.price)
        else:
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

    def exit_at(self, at: int) -> str:
        """What an exit there would be: a stop-loss from the price that closing would get now, outwards."""
        sign = 1 if self.position.shares > 0 else -1
        return "target" if sign * at > sign * reference_price(self.seat, self.symbol, sign) else "stop-loss"

    def protect(self, at: int) -> None:
        """Raises InputError."""
        if not self.position.shares:
            raise InputError(
                f"You have no position in {self.symbol} to protect. For a bracket, see the ticket."
            )
        ask_broker(self.station, f"protect {self.exit_at(at)} {price(at)}")

    def _drop(self, dragged: Cell, at: int) -> None:
        if dragged.exit == "target":
            self.station.sitting.send(Replace(f"{dragged.order}-target", price=at))
        elif dragged.exit:
            self.station.sitting.send(Replace(f"{dragged.order}-stop", stop=at))
        elif (order := self.seat.order(dragged.order)) and order.live:
            move(self.station, order, at)
        else:
            raise InputError(f"{dragged.order} was done before you let go.")

    def on_mouse_up(self, event: events.MouseUp) -> None:
        dragged, self._dragged = self._dragged, None
        target = self.target_at(event.x, event.y)
        if dragged and isinstance(target, Cell) and target.price != dragged.price:
            self.station.attempt(partial(self._drop, dragged, snap(target.price, -1, self.state.tick)))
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
