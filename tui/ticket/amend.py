"""The dialog that changes an open order: its size, price, floor, stop and mark."""

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import Replace
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.model.terms import Side
from ladderlab.engine.model.views import OrderState
from ladderlab.engine.seat.seat import trial_ground
from ladderlab.tui.drawing import Line, rule, wrap
from ladderlab.tui.fields import SHARES, Field, price_entry, switch
from ladderlab.tui.screens.question import Answers, Question
from ladderlab.tui.station import Station
from ladderlab.tui.ticket.controls import SIDES
from ladderlab.tui.ticket.preview import told
from ladderlab.tui.ticket.sending import send


def amendment(station: Station, order: OrderState) -> Question:
    fields = _fields(order, station.seat.book(order.symbol).state().tick)

    def change(answers: Answers) -> Replace | None:
        changed = {field.key: field for field in fields if answers[field.key] != field.default}
        market = bool(changed.pop("market", None))
        side = Side(answers["side"]) if changed.pop("side", None) else None
        numbers = {
            key: field.read(answers[key]) for key, field in changed.items() if not market or key != "price"
        }
        wanted = Replace(order.id, market=market, side=side, **numbers)
        return None if wanted == Replace(order.id) else wanted

    def apply(answers: Answers) -> None:
        if not (wanted := change(answers)):
            raise InputError("Nothing is changed yet. Esc leaves the order as it is.")
        send(station, wanted)

    def foretell(answers: Answers, width: int) -> list[Line]:
        if not (wanted := change(answers)):
            return [rule(width, "If sent now"), *wrap("Nothing is changed yet.", width, "muted")]
        return [
            rule(width, "If sent now"),
            *told(trial_ground(station.seat).preview(wanted), station.seat.trader, width)[:12],
        ]

    return Question(station, f"Amend {order.id}", fields, apply, verb="Replace", outcome=foretell)


def _fields(order: OrderState, tick: int) -> list[Field]:
    terms, prices = order.terms, price_entry(tick)
    total = f"The new total, counting the {order.traded:,} already traded. Only fewer shares keep its place."
    fields = [Field("qty", "Shares", total, str(order.qty), entry=SHARES)]
    if order.limit is not None:
        fields.append(Field("price", "Price", "The new limit.", format_price(order.limit), entry=prices))
        fields.append(switch("market", "To market", "Turn it into a market order."))
    if terms.floor is not None:
        fields.append(Field("floor", "Max Floor", "How many shares to show.", str(terms.floor), entry=SHARES))
    if terms.stop is not None:
        fields.append(
            Field("stop", "Stop", "The last sale that sets it off.", format_price(terms.stop), entry=prices)
        )
    if order.side is not Side.BUY:
        fields.append(Field("side", "Marked", "Mark the sale anew.", order.side.value, SIDES[1:]))
    return fields
