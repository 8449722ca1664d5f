"""The order ticket: a form with every instruction, and what the order would do if sent now."""

from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from textual.binding import BindingType

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import NewOrder
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.model.terms import Side
from ladderlab.engine.script.instructions import terms_text
from ladderlab.engine.seat.seat import Power
from ladderlab.engine.seat.telling import tell
from ladderlab.tui.actions.registry import perform
from ladderlab.tui.drawing import Line, Span, first_that_fits, rule, wrap
from ladderlab.tui.fields import Field
from ladderlab.tui.hints import set_the_stage
from ladderlab.tui.keys import KEYS, binding
from ladderlab.tui.station import Station
from ladderlab.tui.ticket.card import order_card
from ladderlab.tui.ticket.controls import MORE, SHORTCUTS
from ladderlab.tui.ticket.draft import Draft
from ladderlab.tui.ticket.form import Form
from ladderlab.tui.ticket.preview import outcome, told
from ladderlab.tui.ticket.sending import send
from ladderlab.tui.widgets.pane import Click
from ladderlab.tui.wording import SIDE_STYLES, rule_name

FORM_WIDTH = 30
"""Any narrower, and the ticket shows a summary until it is entered."""
_FULL_FORM_ROWS = 18
"""The same if it is any shorter."""
_PREVIEW_ROWS = 8
_HELP_ROWS = 4
_FIELD_ROWS = 7
"""On a short screen the fields get this many before the preview gets more than its first line."""
_ESSENTIALS = ("side", "qty", "type", "price", "trader", "more")
_FOR_ONE_ORDER = ("stop", "discretion")
"""Prices, which must not outlast the order that they were meant for."""


class Send(NamedTuple):
    """A click target: the button."""

    pressed: bool = True


def _letter(id: str, action: str) -> BindingType:
    return binding(id, action, KEYS[id].title)


class Ticket(Form):
    NAME = "ticket"
    HELP = (
        "Builds an order. ↑↓ choose a field, ←→ change it, and space lists its options; or press a letter "
        "below. Only the fields that apply are shown, and a choice that the rulebook would refuse is passed "
        "over, with the reason. Its choices stay for the next order, but its prices do not. While it is "
        "idle, the selected order is summed up beneath it."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        binding("choose", "submit", "Send"),
        _letter("ticket_market", "market"),
        _letter("ticket_stop", "stop"),
        *(_letter(id, f"switch{choice!r}") for id, choice in SHORTCUTS.items()),
        _letter("ticket_shares", "field('qty')"),
        _letter("ticket_limit", "limit"),
        _letter("ticket_other_side", "other_side"),
        _letter("ticket_buy", "side('buy')"),
        _letter("ticket_sell", "side('sell')"),
        _letter("ticket_wait", "wait"),
    ]
    TAKES_LETTERS = True

    def __init__(self, station: Station, name: str = "") -> None:
        super().__init__(station, name)
        self.at = "price"
        self._draft: Draft | None = None
        self._moment: object = None
        self._kept_for_preview = 0
        self._barred: dict[str, str] = {}
        self._barred_when: object = None
        self._limit_typed = False

    @property
    def values(self) -> dict[str, str]:
        return self.station.ticket_values

    @property
    def draft(self) -> Draft:
        seat = self.seat
        if self._draft is None or self._moment != (seat, seat.version, seat.symbol, self.values):
            self._moment = (seat, seat.version, seat.symbol, dict(self.values))
            self._draft = Draft(seat, self.values)
        return self._draft

    def fields(self) -> list[Field]:
        return self.draft.fields

    def value(self, field: Field) -> str:
        return self.draft.values[field.key]

    def put(self, key: str, value: str) -> None:
        if key in ("price", "type"):
            self.values.update(price=self.draft.values["price"], type="limit")
            self._limit_typed = True
        self.values[key] = value
        if self.active:
            set_the_stage(self.station, lambda: self.draft)

    def aim(self, side: Side, limit: int | None) -> None:
        """Begin an order at a limit; with none, join the best on that side."""
        self._forget(*_FOR_ONE_ORDER)
        self.values["side"] = side.value
        if limit is None:
            self.values["type"] = "bid" if side.sign > 0 else "ask"
        else:
            self.put("price", format_price(limit))
        self._limit_typed = False
        self.go_to("price")

    def clear(self) -> None:
        """Back to a plain Day order."""
        self._forget(*(key for key in self.values if key not in _ESSENTIALS))

    def _forget(self, *keys: str) -> None:
        for key in keys:
            self.values.pop(key, None)

    def reset(self) -> None:
        self._forget("symbol")
        self.aim(self.draft.side, None)

    def refusal(self, field: Field, value: str) -> str:
        event = self.draft.refusal(field, value)
        return f"{tell(event, self.station.trader)} {rule_name(event.citation)}" if event else ""

    def barred(self, field: Field) -> str:
        seat = self.seat
        when = (dict(self.values), seat.rulebook.name, seat.book(seat.symbol).state().phase)
        if when != self._barred_when:
            self._barred, self._barred_when = {}, when
        if field.key not in self._barred:
            self._barred[field.key] = self._why_barred(field)
        return self._barred[field.key]

    def _why_barred(self, field: Field) -> str:
        if self.value(field):
            return ""
        values = [field.entry.write(self.starting_value(field))] if field.entry else []
        first = ""
        for value in values or [option.value for option in field.options if option.value]:
            if not (refusal := self.refusal(field, value)):
                return ""
            first = first or refusal
        return first

    def starting_value(self, field: Field) -> int:
        return self.draft.sample(field)

    def fields_by_key(self) -> dict[str, Field]:
        return {field.key: field for field in self.draft.offered}

    # Keys

    def action_field(self, key: str) -> None:
        self.go_to(key)

    def action_side(self, side: str) -> None:
        if self.values.get("type", "bid") in ("bid", "ask"):
            self.values["type"] = "bid" if side == Side.BUY else "ask"
        self.put("side", side)

    def action_market(self) -> None:
        self.put("type", "market")
        self.go_to("qty")

    def action_limit(self) -> None:
        self.put("type", "limit")
        self.go_to("price")

    def action_other_side(self) -> None:
        """From joining the best price on its own side to the other side's, and back."""
        own, other = ("bid", "ask")[:: self.draft.side.sign]
        self.put("type", own if self.values.get("type") == other else other)
        self.go_to("price")

    def action_stop(self) -> None:
        """A stop at the price that the ticket was aimed at. It is a stop limit if a limit has been typed."""
        field, values = self.fields_by_key().get("stop"), self.draft.values
        if field is None or field.entry is None:
            raise InputError(f"{self.seat.rulebook.name} has no stop orders.")
        aimed = values["type"] == "limit" and not self._limit_typed
        stop = values["stop"] or (values["price"] if aimed else field.entry.write(self.starting_value(field)))
        self.values.update(stop=stop, type=values["type"] if self._limit_typed else "market")
        self.go_to("stop")

    def action_switch(self, key: str, value: str) -> None:
        """Put an option on, or take it off."""
        field = self.fields_by_key().get(key)
        if field and self.value(field) == value:
            self.put(key, field.default)
        elif not field or (refusal := self.refusal(field, value)):
            self.remark = refusal if field else f"{self.seat.rulebook.name} does not offer that."
        else:
            self.put(key, value)
            if value == "floor":
                self.go_to("floor")
        self.typing = False

    def action_wait(self) -> None:
        perform(self.station, "await_change")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "wait" or self.station.may(Power.CLOCK | Power.REWIND)

    def action_offer(self) -> None:
        if self.current.key == MORE.key:
            self.action_turn(1)
        else:
            super().action_offer()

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
        """It leaves without waiting for a reply, so that a second Enter sends nothing. A rejected order
        brings it back, to be mended.
        """
        order, stage, was_active = self.order(), self.station.stage, self.active

        def sent(events: Sequence[Event]) -> None:
            if any(event.kind is Kind.REJECTED and event.order == events[0].order for event in events):
                if was_active:
                    stage.activate(self.NAME)
            elif not self.active:
                self._forget("id", "symbol")
                if order.terms.stop or order.terms.discretion:
                    self.aim(order.side, None)
                if order.symbol != self.seat.symbol:
                    self.seat.symbol = order.symbol

        self.typing = False
        if was_active:
            stage.leave()
        try:
            send(self.station, order, sent)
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
        playing = [Span(f"as {self.station.trader}", "warning bold", "switch_trader")]
        return [] if self.station.trader == self.seat.trader else first_that_fits(width, playing)

    def footnote(self, width: int) -> Line:
        side, key = self.draft.side, self.station.key
        if self.active:
            button = [Span(f" {key('choose')}  Send {side} ", f"{SIDE_STYLES[side]} bold reverse", Send())]
            return first_that_fits(width, [Span("↑↓ ←→ ", "muted"), *button], button)
        return [
            Span(f"{key('buy')} Buy", "buy", "buy"),
            Span("  "),
            Span(f"{key('sell')} Sell", "sell", "sell"),
        ]
