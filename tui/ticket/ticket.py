"""The order ticket: a form with every instruction, and what the order would do if sent now."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar, NamedTuple

from textual.binding import BindingType

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import format_duration
from ladderlab.engine.model.commands import NewOrder
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.script.instructions import terms_text
from ladderlab.tui.drawing import Line, Span, first_that_fits, rule, wrap
from ladderlab.tui.fields import Field
from ladderlab.tui.keys import binding
from ladderlab.tui.station import Station
from ladderlab.tui.ticket.card import order_card
from ladderlab.tui.ticket.controls import MORE
from ladderlab.tui.ticket.editing import Editing
from ladderlab.tui.ticket.preview import outcome, told
from ladderlab.tui.ticket.sending import ask_first
from ladderlab.tui.widgets.pane import Click
from ladderlab.tui.wording import SIDE_STYLES

FORM_WIDTH = 30
"""Any narrower, and the ticket shows a summary until it is entered."""
_FULL_FORM_ROWS = 18
"""The same if it is any shorter."""
_PREVIEW_ROWS = 8
_HELP_ROWS = 4
_FIELD_ROWS = 7
"""On a short screen the fields get this many before the preview gets more than its first line."""


class Send(NamedTuple):
    """A click target: the button."""

    pressed: bool = True


class Ticket(Editing):
    NAME = "ticket"
    HELP = (
        "Builds an order. ↑↓ choose a field, ←→ change it, and space lists its options; or press a letter "
        "below. Only the fields that apply are shown, and a choice that the rulebook would refuse is passed "
        "over, with the reason. Its choices stay for the next order, but its prices do not. While it is "
        "idle, the selected order is summed up beneath it."
    )
    BINDINGS: ClassVar[list[BindingType]] = [binding("choose", "submit", "Send")]

    def __init__(self, station: Station, name: str = "") -> None:
        super().__init__(station, name)
        self._kept_for_preview = 0

    def action_submit(self) -> None:
        if self.current.key == MORE.key:
            self.action_turn(1)
        else:
            self.send()

    def clicked(self, click: Click) -> None:
        if isinstance(click.target, Send):
            self.send()
        super().clicked(click)

    # Sending

    def order(self) -> NewOrder:
        """Raises InputError."""
        try:
            return self.draft.order()
        except ValueError as error:
            raise InputError(str(error)) from error

    def send(self) -> None:
        """Raises InputError."""
        order = self.order()
        ask_first(self.station, order, partial(self._send, order))

    def _send(self, order: NewOrder) -> None:
        """It leaves without waiting for a reply, so that a second Enter sends nothing. A rejected order
        brings it back, to be mended.
        """
        stage, was_active = self.station.stage, self.active

        def sent(events: Sequence[Event]) -> None:
            if any(event.kind is Kind.REJECTED and event.order == events[0].order for event in events):
                if was_active:
                    stage.activate(self.NAME)
            elif not self.active:
                self._forget("id", "symbol")
                if self._prices():
                    self.aim(order.side, None)
                if order.symbol != self.seat.symbol:
                    self.seat.symbol = order.symbol

        self.typing = False
        if was_active:
            stage.leave()
        try:
            self.station.sitting.send(order, sent)
        except InputError:
            stage.activate(self.NAME if was_active else stage.active)
            raise

    # Drawing

    def value_style(self, field: Field) -> str:
        if field.key == "side":
            return f"{SIDE_STYLES[self.draft.side]} bold"
        plain = {"qty": "bold", "price": "bold", "type": "", "more": "muted italic"}
        return plain.get(field.key, "accent bold" * (self.value(field) != field.default))

    def draw(self, width: int, height: int) -> list[Line]:
        foreseen, title = self.draft.preview, rule(width, "If sent now")
        brief = wrap(foreseen, width, "warning") if isinstance(foreseen, str) else outcome(foreseen, width)
        if not self.active:
            self._kept_for_preview = 0
            return self._idle(width, height, title, brief)
        # The room for the preview only grows, so that the fields do not jump about as the market moves.
        wanted = (
            brief if isinstance(foreseen, str) else told(foreseen, self.station.trader, width, _PREVIEW_ROWS)
        )
        help_rows = max(_HELP_ROWS, len(self.draw_help(width, [])))
        affordable = max(len(brief), height - help_rows - 1 - _FIELD_ROWS)
        self._kept_for_preview = max(self._kept_for_preview, min(len(wanted), affordable))
        lines, hidden = self.draw_fields(width, max(3, height - help_rows - 1 - self._kept_for_preview))
        lines += [*self.draw_help(width, hidden), title]
        return lines + (
            brief
            if isinstance(foreseen, str)
            else told(foreseen, self.station.trader, width, height - len(lines))
        )

    def _idle(self, width: int, height: int, title: Line, brief: list[Line]) -> list[Line]:
        """The order as it stands and its outcome, and beneath them the order that the keys act on."""
        foreseen, narrow = self.draft.preview, width < FORM_WIDTH or height < _FULL_FORM_ROWS
        top = self._summary(width) if narrow else self.draw_fields(width, max(1, height - len(brief) - 1))[0]
        order, coach = self.station.sitting.order_in_view, self.station.coach
        if coach and coach.HUSHES_TICKET and self.station.stage.pointed != "ticket":
            card = order_card(self.station, order, width, height - len(top) * (not narrow)) if order else []
            if narrow:
                return card or wrap(
                    "This is where you write an order. b opens it to buy, and s to sell.", width, "muted"
                )
            return top + [[]] * (height - len(top) - len(card)) + card
        room = height - len(top) - 1 - len(brief)
        card = order_card(self.station, order, width, room) if order else []
        spare = room - len(card) - bool(card)
        if not isinstance(foreseen, str) and spare > 0:
            reasons = told(foreseen, self.station.trader, width)
            brief = reasons if len(reasons) - len(brief) <= spare and not (narrow and card) else brief
        lines = [*top, title, *brief]
        return lines + [[]] * (height - len(lines) - len(card)) + card

    def _summary(self, width: int) -> list[Line]:
        try:
            order = self.draft.order()
        except ValueError:
            return []
        side = Span(order.side.capitalize(), f"{SIDE_STYLES[order.side]} bold")
        limit = "market" if order.price is None else format_price(order.price)
        return wrap(
            [side, Span(f" {order.qty:,} at {limit} ", "bold"), Span(terms_text(order.terms), "accent")],
            width,
        )

    def heading(self, width: int) -> Line:
        """Whatever stands between the ticket and the exchange."""
        station, owner = self.station, self.seat.owner
        notes = [Span(f" as {station.trader}", "warning bold", "switch_trader")] * (
            station.trader != self.seat.trader
        )
        if owner and (latency := owner.session.latency):
            notes.append(Span(f" {format_duration(latency)} late", "warning", "set_latency"))
        if owner and any(
            getattr(owner.session.limits(station.trader), each) for each in ("size", "position", "loss")
        ):
            notes.append(Span(" limits on", "warning", "set_limits"))
        return first_that_fits(width, notes, notes[:2], notes[:1])

    def footnote(self, width: int) -> Line:
        side, key = self.draft.side, self.station.key
        if self.active:
            button = [
                Span(
                    f" {key('choose')}  Send {side} {self.draft.values['qty']} ",
                    f"{SIDE_STYLES[side]} bold reverse",
                    Send(),
                )
            ]
            return first_that_fits(width, [Span("↑↓ ←→ ", "muted"), *button], button)
        return [
            Span(f"{key('buy')} Buy", "buy", "buy"),
            Span("  "),
            Span(f"{key('sell')} Sell", "sell", "sell"),
        ]
