"""The order ticket: a form with every instruction, and what the order would do if sent now."""

from typing import TYPE_CHECKING

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import ME, NewOrder
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.model.terms import Side
from ladderlab.engine.script.instructions import terms_text
from ladderlab.tui.drawing import Line, Span, first_that_fits, rule, wrap
from ladderlab.tui.hints import set_the_stage
from ladderlab.tui.ticket.card import order_card
from ladderlab.tui.ticket.controls import MORE
from ladderlab.tui.ticket.draft import Draft
from ladderlab.tui.ticket.preview import outcome, told
from ladderlab.tui.widgets.fields import Field
from ladderlab.tui.widgets.form import Form
from ladderlab.tui.widgets.pane import Keys
from ladderlab.tui.wording import SIDE_STYLES, rule_name

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

FORM_WIDTH = 30
"""Any narrower, and the ticket shows a summary until it is entered."""
_PREVIEW_ROWS = 8
_HELP_ROWS = 4
_FIELD_ROWS = 7
"""On a short screen the fields get this many before the preview gets more than its first line."""
_ESSENTIALS = ("side", "qty", "type", "price", "trader", "more")


class Ticket(Form):
    TITLE = "Ticket"
    ABOUT = (
        "Builds an order. Only the fields that apply are shown, and a choice that the rulebook would refuse "
        "is passed over, with the reason. Its choices stay for the next order. While it is idle, the "
        "selected order is summed up beneath it."
    )
    KEYS = (
        ("↑↓", "Field"),
        ("←→", "Change"),
        ("space", "List the options"),
        ("enter", "Send"),
        ("esc", "Leave"),
    )
    SUBMIT = "Send"

    def __init__(self, station: "Workstation") -> None:
        super().__init__(station)
        self.values["qty"] = str(station.preferences.sizes[1])
        self.at = "price"
        self._draft: Draft | None = None
        self._moment: object = None
        self._kept_for_preview = 0
        self._barred: dict[str, str] = {}
        self._barred_when: object = None

    @property
    def draft(self) -> Draft:
        session = self.station.session
        if self._draft is None or self._moment != (session, session.version, self.values):
            self._moment = (session, session.version, dict(self.values))
            self._draft = Draft(session.exchange, session.symbol, self.values)
        return self._draft

    @property
    def trader(self) -> str:
        return self.values.get("trader", "").strip() or ME

    def fields(self) -> list[Field]:
        return self.draft.fields

    def value(self, field: Field) -> str:
        return self.draft.values["price"] if field.key == "price" else super().value(field)

    def put(self, key: str, value: str) -> None:
        if key in ("price", "type"):
            self.values |= {"price": self.draft.values["price"], "type": "limit"}
        super().put(key, value)

    def aim(self, side: Side, limit: int | None) -> None:
        """Set the side and the limit; with no price, join the best on that side."""
        self.values["side"] = side.value
        if limit is None:
            self.values["type"] = "bid" if side.sign > 0 else "ask"
        else:
            self.put("price", format_price(limit))
        self.go_to("price")

    def clear(self) -> None:
        """Back to a plain Day order."""
        self.values = {key: value for key, value in self.values.items() if key in _ESSENTIALS}

    def reset(self) -> None:
        self.values.pop("symbol", None)
        self.aim(self.draft.side, None)

    def refusal(self, field: Field, value: str) -> str:
        event = self.draft.refusal(field, value)
        return f"{event.text} {rule_name(event.rule)}" if event else ""

    def barred(self, field: Field) -> str:
        session = self.station.session
        when = (
            dict(self.values),
            session.exchange.rulebook.name,
            session.exchange.view(session.symbol).state().phase,
        )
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

    def keys(self) -> Keys:
        return (*super().keys(), (">", "Wait for a change"))

    def press(self, key: str) -> bool:
        if key in ("tab", "shift+tab") and self.station.panes.touring:
            return False
        self.station.panes.touring = False
        if key == ">" and (self.current.options or self.current.entry) and not self.editor:
            self.station.perform("await_change")
            return True
        if self.current.key == MORE.key and key in (" ", "enter"):
            key = "right"
        before, taken = dict(self.values), super().press(key)
        if self.active and self.values != before:
            set_the_stage(self.station)
        return taken

    def offer(self, field: Field) -> None:
        if field.key == MORE.key:
            self.turn(field, 1)
        else:
            super().offer(field)

    def order(self) -> NewOrder:
        """Raises InputError."""
        try:
            return self.draft.order()
        except ValueError as error:
            raise InputError(str(error)) from error

    def submit(self) -> None:
        """Send it. A rejected order leaves the ticket open, to be mended."""
        order = self.order()
        events = self.station.seat.send(order)
        if not any(event.kind is Kind.REJECTED for event in events):
            self.values.pop("id", None)
            self.values.pop("symbol", None)
            self.station.seat.show_symbol(order.symbol)
            self.go_to(self.at)
            self.station.panes.leave()

    def value_style(self, field: Field) -> str:
        if field.key == "side":
            return f"{SIDE_STYLES[self.draft.side]} bold"
        plain = {"qty": "bold", "price": "bold", "type": "", "more": "muted italic"}
        return plain.get(field.key, super().value_style(field))

    def draw(self, width: int, height: int) -> list[Line]:
        foreseen, title = self.draft.preview, rule(width, "If sent now")
        brief = wrap(foreseen, width, "warning") if isinstance(foreseen, str) else outcome(foreseen, width)
        if not self.active:
            self._kept_for_preview = 0
            return self._idle(width, height, title, brief)
        # The room for the preview only grows, so that the fields do not jump about as the market moves.
        wanted = brief if isinstance(foreseen, str) else told(foreseen, width, _PREVIEW_ROWS)
        help_rows = max(_HELP_ROWS, len(self.draw_help(width, [])))
        affordable = max(len(brief), height - help_rows - 1 - _FIELD_ROWS)
        self._kept_for_preview = max(self._kept_for_preview, min(len(wanted), affordable))
        lines, hidden = self.draw_fields(width, max(3, height - help_rows - 1 - self._kept_for_preview))
        lines += [*self.draw_help(width, hidden), title]
        return lines + (brief if isinstance(foreseen, str) else told(foreseen, width, height - len(lines)))

    def _idle(self, width: int, height: int, title: Line, brief: list[Line]) -> list[Line]:
        """The order as it stands and its outcome, and beneath them the order that the keys act on."""
        foreseen, narrow = self.draft.preview, width < FORM_WIDTH
        top = self._summary(width) if narrow else self.draw_fields(width, max(1, height - len(brief) - 1))[0]
        order, panes = self.station.seat.order_in_view, self.station.panes
        if panes.coach and panes.coach.HUSHES_TICKET and panes.pointed != "ticket":
            card = (
                order_card(self.station.session, order, width, height - len(top) * (not narrow))
                if order
                else []
            )
            if narrow:
                return card or wrap(
                    "This is where you write an order. b opens it to buy, and s to sell.", width, "muted"
                )
            return top + [[]] * (height - len(top) - len(card)) + card
        room = height - len(top) - 1 - len(brief)
        card = order_card(self.station.session, order, width, room) if order else []
        spare = room - len(card) - bool(card)
        if not isinstance(foreseen, str) and spare > 0:
            reasons = told(foreseen, width)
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
        playing = [Span(f"as {self.trader}", "warning bold", "switch_trader")]
        return [] if self.trader == ME else first_that_fits(width, playing)

    def footnote(self, width: int) -> Line:
        side = self.draft.side
        if self.active:
            return self.button(f"Send {side}", SIDE_STYLES[side])
        return [Span("b Buy", "buy", "buy"), Span("  "), Span("s Sell", "sell", "sell")]
