"""Actions that protect, close and limit a position. The broker works them."""

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.script.quoting import quote
from ladderlab.engine.seat.seat import Power
from ladderlab.tui.actions.registry import Group, later
from ladderlab.tui.ladder.ladder import Ladder
from ladderlab.tui.station import Station
from ladderlab.tui.ticket.sending import ask_broker

group = Group("Position")


@group.action("Flatten", "F")
def flatten(station: Station) -> None:
    """Close the position in this symbol, and cancel your other orders there. If it cannot, they stay."""
    ask_broker(station, "flatten")


@group.action("Flatten every symbol")
def flatten_all(station: Station) -> None:
    """Close every position, and cancel your other orders. Each symbol is flattened in turn."""
    seat, trader = station.seat, station.trader
    held = [key[1] for key in seat.accounts() if key[0] == trader and seat.position(*key).shares]
    working = [order.symbol for order in seat.orders(live=True) if order.trader == trader]
    if not held + working:
        raise InputError("There is no position to close, and no order to cancel.")
    for symbol in dict.fromkeys(held + working):
        ask_broker(station, f"flatten in {quote(symbol)}")


@group.action("Reverse", "~")
def reverse(station: Station) -> None:
    """Turn the position in this symbol round, to the same size on the other side."""
    ask_broker(station, "reverse")


@group.action("Exit at the cursor", "l", label="Exit here")
def exit_here(station: Station) -> None:
    """Put a target or a stop-loss on the position, by which side of the market the cursor is."""
    ladder = Ladder.current(station)
    if ladder.cursor is None:
        raise InputError("Put the cursor on a price first, with the up and down arrows.")
    ladder.protect(ladder.cursor)


group.add(
    "link_orders",
    "One cancels the other (OCO)",
    "Link the selected order to another: what one trades is taken off the other.",
    later("screens.broker", "choose_partner"),
    "_",
)
group.add(
    "set_limits",
    "Set risk limits",
    "The largest order, position and loss that the broker allows.",
    later("screens.broker", "ask_limits"),
    needs=Power.MARKET,
)
group.add(
    "set_latency",
    "Set the latency",
    "How long your orders, cancels and replaces take to reach the exchange.",
    later("screens.broker", "ask_latency"),
    needs=Power.MARKET,
)
