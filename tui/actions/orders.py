"""Actions that place, move and cancel orders."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import ME, Cancel, CancelAll, NewOrder, Replace
from ladderlab.engine.model.prices import MAX_SHARES, snap
from ladderlab.engine.model.terms import Side, Terms, Tif
from ladderlab.engine.model.views import Hold, OrderState
from ladderlab.tui.actions.registry import Group
from ladderlab.tui.ladder.axis import walk
from ladderlab.tui.preferences import SIZE_PRESETS

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation

OTHER = "other"
"""The trader who plays the other side."""

group = Group("Orders")


@group.action("Buy", "b")
def buy(app: Workstation) -> None:
    """Open the ticket to buy, at the ladder's cursor or else the best bid."""
    app.panes.active_ladder.trade(Side.BUY)


@group.action("Sell", "s")
def sell(app: Workstation) -> None:
    """Open the ticket to sell, at the ladder's cursor or else the best offer."""
    app.panes.active_ladder.trade(Side.SELL)


@group.action("Sell short", "S")
def short(app: Workstation) -> None:
    """Open the ticket for a short sale."""
    app.panes.active_ladder.trade(Side.SHORT)


@group.action("Read the whole preview", "f2")
def read_preview(app: Workstation) -> None:
    """Every step that the ticket's order would take if sent now, with its rule."""
    from ladderlab.tui.screens.reader import Reader
    from ladderlab.tui.ticket.preview import told

    foreseen = app.panes.ticket.draft.preview
    if isinstance(foreseen, str):
        raise InputError(foreseen)
    app.panes.open(Reader(app, "If sent now", partial(told, foreseen)))


@group.action("Clear the ticket", "0")
def clear_ticket(app: Workstation) -> None:
    """Take every instruction off the ticket, leaving a plain Day order."""
    app.panes.ticket.clear()


def _use_size(number: int, app: Workstation) -> None:
    app.panes.ticket.put("qty", str(app.preferences.sizes[number]))
    app.panes.show("ticket")


for _number in range(SIZE_PRESETS):
    _key = str(_number + 1)
    group.add(
        f"size_{_key}", f"Size preset {_key}", "Set the ticket's shares.", partial(_use_size, _number), _key
    )


@group.action("Arm or disarm one-click trading", "!")
def arm(app: Workstation) -> None:
    """While armed, a click or b or s on the ladder sends at once, with the ticket's size and terms."""
    app.seat.armed = not app.seat.armed
    armed = "One-click trading is armed: a click on the ladder, or b or s, sends at once. ! disarms."
    app.seat.say(
        armed if app.seat.armed else "One-click trading is off.", "warning" if app.seat.armed else "accent"
    )


@group.action("Select the next order", "n")
def next_order(app: Workstation) -> None:
    """Go through the open orders. The keys below act on the selected one."""
    ids = [order.id for order in app.session.exchange.orders(live=True)] or [app.seat.open_order().id]
    app.seat.selected = (
        ids[(ids.index(app.seat.selected) + 1) % len(ids)] if app.seat.selected in ids else ids[0]
    )


@group.action("Order details and route", "i", label="Details")
def order_details(app: Workstation) -> None:
    """The selected order in full, and its path: book, venue by venue, and back."""
    from ladderlab.tui.screens.order import show_order

    show_order(app, app.seat.order or app.seat.open_order())


@group.action("Amend the order", "a", label="Amend")
def amend(app: Workstation) -> None:
    """Change its size, price, floor, stop or mark, and see first what that does to its place."""
    from ladderlab.tui.ticket.amend import amendment

    app.panes.open(amendment(app, app.seat.open_order()))


@group.action("Move the order up a tick", "+", "=", "shift+up", label="Up")
def tick_up(app: Workstation) -> None:
    """Raise its limit, or the stop price of a waiting stop."""
    _nudge(app, 1)


@group.action("Move the order down a tick", "-", "shift+down", label="Down")
def tick_down(app: Workstation) -> None:
    """Lower its limit, or the stop price of a waiting stop."""
    _nudge(app, -1)


@group.action("Move the order to the cursor", "m")
def move_to_cursor(app: Workstation) -> None:
    """The same as dragging it to that row of the ladder."""
    order, ladder = app.seat.open_order(), app.panes.active_ladder
    if ladder.cursor is None or ladder.symbol != order.symbol:
        raise InputError(f"Put the cursor on a price of {order.symbol} first, with the up and down arrows.")
    _move(app, order, ladder.cursor)


def _nudge(app: Workstation, direction: int) -> None:
    order = app.seat.open_order()
    price = order.terms.stop if order.hold is Hold.STOP else order.limit
    if price is None:
        raise InputError(f"{order.id} is a market order, and has no price to move.")
    _move(app, order, walk(price, direction, app.session.exchange.view(order.symbol).state().tick))


def _move(app: Workstation, order: OrderState, price: int) -> None:
    app.seat.send(
        Replace(order.id, stop=price) if order.hold is Hold.STOP else Replace(order.id, price=price)
    )


@group.action("Cancel the order", "c", "delete", label="Cancel")
def cancel(app: Workstation) -> None:
    """Cancel the selected order; once that is done, the newest open one."""
    app.seat.send(Cancel(app.seat.open_order().id))


def _cancel_all(side: Side | None, app: Workstation) -> None:
    trader = app.panes.ticket.trader
    orders = app.session.exchange.orders(trader, live=True)
    if not any(side is None or order.side.sign == side.sign for order in orders):
        raise InputError(f"There is no open {f'{side} ' if side else ''}order by {trader}.")
    app.seat.send(CancelAll(trader, side=side))


group.add(
    "cancel_all", "Cancel all", "Cancel all of the ticket's trader's orders.", partial(_cancel_all, None), "C"
)
group.add(
    "cancel_buys", "Cancel all buys", "Cancel that trader's buy orders.", partial(_cancel_all, Side.BUY)
)
group.add("cancel_sells", "Cancel all sells", "Cancel that trader's sales.", partial(_cancel_all, Side.SELL))


@group.action("Flatten", "F")
def flatten(app: Workstation) -> None:
    """Cancel the trader's orders in this symbol, and close the position with a market order."""
    session, trader = app.session, app.panes.ticket.trader
    if session.exchange.orders(trader, session.symbol, live=True):
        app.seat.send(CancelAll(trader, session.symbol))
    shares = session.position(trader).shares
    if not shares:
        raise InputError(f"There is no position in {session.symbol} to close.")
    side = Side.SELL if shares > 0 else Side.BUY
    app.seat.send(NewOrder(side, min(abs(shares), MAX_SHARES), None, trader=trader, symbol=session.symbol))


@group.action("Have someone trade with the order", "h", label="Hit it")
def hit(app: Workstation) -> None:
    """Another trader sends an IOC for it and the shares ahead of it. The rules decide the rest."""
    order = app.seat.open_order()
    view, sign = app.session.exchange.view(order.symbol), order.side.sign
    if order.ranked is None:
        raise InputError(f"{order.id} is not on the book now, so nobody can trade with it here.")
    better = [depth.price for depth in view.depth(sign) if sign * depth.price > sign * order.ranked]
    ahead = sum(entry.qty for price in better for entry in view.queue(sign, price))
    ahead += (view.place(order.id) or (0, 0))[1]
    qty = min(ahead + (order.shown or order.open), MAX_SHARES)
    price = snap(order.ranked, -sign, view.state().tick)
    trader = ME if order.trader == OTHER else OTHER
    side = Side.SELL if sign > 0 else Side.BUY
    app.seat.send(NewOrder(side, qty, price, Terms(tif=Tif.IOC), trader=trader, symbol=order.symbol))
    app.seat.selected = order.id


@group.action("Play the other side", "u")
def switch_trader(app: Workstation) -> None:
    """Switch the ticket between you and a second trader, who has an account of their own."""
    ticket = app.panes.ticket
    ticket.put("trader", OTHER if ticket.trader == ME else "")
    app.seat.say(f"The ticket now trades as '{ticket.trader}'. Press u to switch back.")
