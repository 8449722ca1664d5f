"""Actions that place, move and cancel orders."""

from functools import partial

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import Cancel, CancelAll, NewOrder
from ladderlab.engine.model.prices import MAX_SHARES, snap
from ladderlab.engine.model.terms import Side, Terms, Tif
from ladderlab.engine.model.views import Hold
from ladderlab.engine.seat.seat import Power
from ladderlab.tui.actions.registry import Group
from ladderlab.tui.ladder.axis import walk
from ladderlab.tui.ladder.ladder import Ladder
from ladderlab.tui.preferences import SIZE_PRESETS
from ladderlab.tui.station import Station
from ladderlab.tui.ticket.sending import move
from ladderlab.tui.ticket.ticket import Ticket

OTHER = "other"
"""The trader who plays the other side."""

group = Group("Orders")


@group.action("Buy", "b")
def buy(station: Station) -> None:
    """Open the ticket to buy, at the ladder's cursor or else the best bid."""
    Ladder.current(station).trade(Side.BUY)


@group.action("Sell", "s")
def sell(station: Station) -> None:
    """Open the ticket to sell, at the ladder's cursor or else the best offer."""
    Ladder.current(station).trade(Side.SELL)


@group.action("Sell short", "S")
def short(station: Station) -> None:
    """Open the ticket for a short sale."""
    Ladder.current(station).trade(Side.SHORT)


@group.action("Read the whole preview", "f2")
def read_preview(station: Station) -> None:
    """Every step that the ticket's order would take if sent now, with its rule."""
    from ladderlab.tui.screens.reader import Reader
    from ladderlab.tui.ticket.preview import told

    foreseen = Ticket.of(station).draft.preview
    if isinstance(foreseen, str):
        raise InputError(foreseen)
    station.open(Reader(station, "If sent now", partial(told, foreseen, station.trader)))


@group.action("Clear the ticket", "0")
def clear_ticket(station: Station) -> None:
    """Take every instruction off the ticket, leaving a plain Day order."""
    Ticket.of(station).clear()


def _use_size(number: int, station: Station) -> None:
    Ticket.of(station).put("qty", str(station.preferences.sizes[number]))
    station.stage.show("ticket")
    if not Ticket.of(station).area.area:
        station.say(f"The ticket is for {station.preferences.sizes[number]:,} shares.")


for _number in range(SIZE_PRESETS):
    _key = str(_number + 1)
    group.add(
        f"size_{_key}", f"Size preset {_key}", "Set the ticket's shares.", partial(_use_size, _number), _key
    )


@group.action("Arm or disarm one-click trading", "!")
def arm(station: Station) -> None:
    """While armed, a click or b or s on the ladder sends at once, with the ticket's size and terms."""
    station.sitting.armed = not station.sitting.armed
    armed = "One-click trading is armed: a click on the ladder, or b or s, sends at once. ! disarms."
    station.say(
        armed if station.sitting.armed else "One-click trading is off.",
        "warning" if station.sitting.armed else "accent",
    )


@group.action("Select the next order", "n")
def next_order(station: Station) -> None:
    """Go through the open orders. The keys below act on the selected one."""
    ids = [order.id for order in station.seat.orders(live=True)] or [station.sitting.open_order().id]
    station.sitting.selected = (
        ids[(ids.index(station.sitting.selected) + 1) % len(ids)]
        if station.sitting.selected in ids
        else ids[0]
    )


@group.action("Order details and route", "i", label="Details")
def order_details(station: Station) -> None:
    """The selected order in full, and its path: book, venue by venue, and back."""
    from ladderlab.tui.screens.order import show_order

    show_order(station, station.sitting.order or station.sitting.open_order())


@group.action("Amend the order", "a", label="Amend")
def amend(station: Station) -> None:
    """Change its size, price, floor, stop or mark, and see first what that does to its place."""
    from ladderlab.tui.ticket.amend import amendment

    station.open(amendment(station, station.sitting.open_order()))


@group.action("Move the order up a tick", "+", "=", "shift+up", label="Up")
def tick_up(station: Station) -> None:
    """Raise its limit, or the stop price of a waiting stop."""
    _nudge(station, 1)


@group.action("Move the order down a tick", "-", "shift+down", label="Down")
def tick_down(station: Station) -> None:
    """Lower its limit, or the stop price of a waiting stop."""
    _nudge(station, -1)


@group.action("Move the order to the cursor", "m")
def move_to_cursor(station: Station) -> None:
    """The same as dragging it to that row of the ladder."""
    order, ladder = station.sitting.open_order(), Ladder.current(station)
    if ladder.cursor is None or ladder.symbol != order.symbol:
        raise InputError(f"Put the cursor on a price of {order.symbol} first, with the up and down arrows.")
    move(station, order, ladder.cursor)


def _nudge(station: Station, direction: int) -> None:
    order = station.sitting.open_order()
    price = order.terms.stop if order.hold is Hold.STOP else order.limit
    if price is None:
        raise InputError(f"{order.id} is a market order, and has no price to move.")
    move(station, order, walk(price, direction, station.seat.book(order.symbol).state().tick))


@group.action("Cancel the order", "c", "delete", label="Cancel")
def cancel(station: Station) -> None:
    """Cancel the selected order; once that is done, the newest open one."""
    station.sitting.send(Cancel(station.sitting.open_order().id))


def _cancel_all(side: Side | None, station: Station) -> None:
    trader = station.trader
    orders = [order for order in station.seat.orders(live=True) if order.trader == trader]
    if not any(side is None or order.side.sign == side.sign for order in orders):
        raise InputError(f"There is no open {f'{side} ' if side else ''}order to cancel.")
    station.sitting.send(CancelAll(trader, side=side))


group.add(
    "cancel_all", "Cancel all", "Cancel all of the ticket's trader's orders.", partial(_cancel_all, None), "C"
)
group.add(
    "cancel_buys", "Cancel all buys", "Cancel that trader's buy orders.", partial(_cancel_all, Side.BUY)
)
group.add("cancel_sells", "Cancel all sells", "Cancel that trader's sales.", partial(_cancel_all, Side.SELL))


@group.action("Have someone trade with the order", "h", label="Hit it", needs=Power.MARKET)
def hit(station: Station) -> None:
    """Another trader sends an IOC for it and the shares ahead of it. The rules decide the rest."""
    order = station.sitting.open_order()
    view, sign = station.session.exchange.view(order.symbol), order.side.sign
    if order.ranked is None:
        raise InputError(f"{order.id} is not on the book now, so nobody can trade with it here.")
    better = [depth.price for depth in view.depth(sign) if sign * depth.price > sign * order.ranked]
    ahead = sum(entry.qty for price in better for entry in view.queue(sign, price))
    ahead += (view.place(order.id) or (0, 0))[1]
    qty = min(ahead + (order.shown or order.open), MAX_SHARES)
    price = snap(order.ranked, -sign, view.state().tick)
    trader = station.seat.trader if order.trader == OTHER else OTHER
    side = Side.SELL if sign > 0 else Side.BUY
    station.sitting.send(NewOrder(side, qty, price, Terms(tif=Tif.IOC), trader=trader, symbol=order.symbol))
    station.sitting.selected = order.id


@group.action("Play the other side", "u", needs=Power.MARKET)
def switch_trader(station: Station) -> None:
    """Switch the ticket between you and a second trader, who has an account of their own."""
    ticket = Ticket.of(station)
    ticket.put("trader", OTHER if station.trader == station.seat.trader else "")
    station.say(f"The ticket now trades as '{station.trader}'. Press u to switch back.")
