"""Fills in the ticket: its values, the choices that the rulebook bars, and a letter for each common order."""

from contextlib import suppress
from typing import ClassVar

from textual.binding import BindingType

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.prices import format_price, price
from ladderlab.engine.model.terms import Side
from ladderlab.engine.seat.seat import Power
from ladderlab.engine.seat.telling import tell
from ladderlab.tui.actions.registry import perform
from ladderlab.tui.fields import Field
from ladderlab.tui.hints import set_the_stage
from ladderlab.tui.keys import KEYS, binding
from ladderlab.tui.station import Station
from ladderlab.tui.ticket.controls import EXITS, MORE, SHORTCUTS
from ladderlab.tui.ticket.draft import Draft
from ladderlab.tui.ticket.form import Form
from ladderlab.tui.wording import rule_name

_ESSENTIALS = ("side", "qty", "type", "price", "trader", "more")
_FOR_ONE_ORDER = ("stop", "trail", "discretion")
"""Prices, which must not outlast the order that they were meant for."""


def _letter(id: str, action: str) -> BindingType:
    return binding(id, action, KEYS[id].title)


class Editing(Form):
    BINDINGS: ClassVar[list[BindingType]] = [
        _letter("ticket_market", "market"),
        _letter("ticket_stop", "stop"),
        *(_letter(id, f"switch{choice!r}") for id, choice in SHORTCUTS.items()),
        _letter("ticket_target", "distance('target')"),
        _letter("ticket_stop_loss", "distance('stop_loss')"),
        _letter("ticket_trail", "distance('trail')"),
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
        self._forget(*self._prices())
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

    def _prices(self) -> list[str]:
        """The fields that hold a price which was meant for one order."""
        keys = [key for key in (*_FOR_ONE_ORDER, *EXITS) if self.values.get(key)]
        for key in EXITS:
            with suppress(ValueError):
                if self.draft.is_distance(price(self.values.get(key, ""))):
                    keys.remove(key)
        return keys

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
        if self._taken_off("stop"):
            return
        aimed = values["type"] == "limit" and not self._limit_typed
        stop = values["stop"] or (values["price"] if aimed else field.entry.write(self.starting_value(field)))
        self.values.update(stop=stop, type=values["type"] if self._limit_typed else "market")
        self.go_to("stop")

    def action_distance(self, key: str) -> None:
        """Go to a field of the broker's, with a first value in it."""
        field = self.fields_by_key()[key]
        if self._taken_off(key):
            return
        self.values[key] = self.value(field) or format_price(self.starting_value(field))
        if key == "trail" and not self._limit_typed:
            self.values["type"] = "market"
        self.go_to(key)

    def _taken_off(self, key: str) -> bool:
        """A field's letter, pressed in that field, empties it. A stop must not become a market order so."""
        if self.current.key != key or not self.values.get(key):
            return False
        self._forget(key)
        if key not in EXITS and self.values.get("type") == "market":
            self.values["type"] = "bid" if self.draft.side.sign > 0 else "ask"
        self.go_to("qty")
        return True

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
