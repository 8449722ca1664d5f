"""The dialogs for what the broker works: OCO, limits and latency."""

from functools import partial

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import format_duration
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.script.quoting import name_text
from ladderlab.tui.clipboard import order_text
from ladderlab.tui.fields import AMOUNT, DURATION, SHARES, Field
from ladderlab.tui.screens.market import ask_statements
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.question import Answers
from ladderlab.tui.station import Station


def choose_partner(station: Station) -> None:
    order, seat = station.sitting.open_order(), station.seat
    choices = [
        Choice(
            order_text(other, seat.symbol),
            partial(station.sitting.execute, f"oco {name_text(order.id)} {name_text(other.id)}"),
        )
        for other in reversed(seat.orders(live=True))
        if other.trader == order.trader and other.id != order.id
    ]
    if not choices:
        raise InputError(f"OCO links two open orders, and {order.id} is the only one.")
    intro = f"What {order.id} trades is taken off the one that you choose, and the other way round."
    station.open(Picker(station, f"Link {order.id} to", choices, intro=intro))


def ask_limits(station: Station) -> None:
    now, by = station.session.limits(station.trader), f" by {name_text(station.trader)}"
    loss = format_price(now.loss) if now.loss else ""
    fields = [
        Field(
            "size", "Order", "The most shares in one order.", str(now.size or ""), entry=SHARES, blank="none"
        ),
        Field(
            "position",
            "Position",
            "The most shares long or short, counting open orders.",
            str(now.position or ""),
            entry=SHARES,
            blank="none",
        ),
        Field(
            "loss", "Loss", "Dollars. From there on you may only reduce.", loss, entry=AMOUNT, blank="none"
        ),
    ]

    def write(answers: Answers) -> list[str]:
        lifted = any(field.default and not answers[field.key] for field in fields)
        named = "".join(f" {key} {value}" for key, value in answers.items() if value)
        return [f"limits off{by}"] * lifted + [f"limits{named}{by}"] * bool(named)

    ask_statements(station, "Risk limits", fields, write)


def ask_latency(station: Station) -> None:
    now = format_duration(station.session.latency)
    field = Field(
        "latency", "Latency", "Such as 5ms. The market's own orders have none.", now, entry=DURATION
    )
    ask_statements(station, "Latency", [field], lambda answers: [f"set latency {answers['latency']}"])
