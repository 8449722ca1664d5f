"""Sends what a person has asked for at the workstation, after a question if it is far beyond the usual."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NoReturn

from ladderlab.engine.desk.binding import bind
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.commands import ME, NewOrder, Replace
from ladderlab.engine.model.views import Hold, OrderState
from ladderlab.engine.script.quoting import name_text
from ladderlab.engine.script.reader import parse_script
from ladderlab.engine.script.statements import STATEMENTS
from ladderlab.engine.seat.seat import Power, trial_ground
from ladderlab.tui.sitting import Done
from ladderlab.tui.station import Station


def _no_files(_: object) -> NoReturn:
    raise InputError("No file can be opened from this seat.")


_WITHOUT_FILES = dict(STATEMENTS) | {
    word: form._replace(read=_no_files) for word, form in STATEMENTS.items() if "FILE" in form.usage
}


def send(station: Station, command: NewOrder | Replace, done: Done | None = None) -> None:
    """Raises InputError."""
    ask_first(station, command, partial(station.sitting.send, command, done))


def move(station: Station, order: OrderState, price: int) -> None:
    """Change an order's limit, or the stop price of a waiting stop."""
    send(
        station, Replace(order.id, stop=price) if order.hold is Hold.STOP else Replace(order.id, price=price)
    )


def execute(station: Station, line: str, done: Done | None = None) -> None:
    """The same for a typed statement or a hotkey's. Several lines are a script, which is never asked."""
    seat, go = station.seat, partial(station.sitting.execute, line, done)
    statements = parse_script(line, "", STATEMENTS if station.may(Power.FILES) else _WITHOUT_FILES)
    action = (
        bind(statements[0], seat.symbol, trial_ground(seat))
        if len(statements) == 1 and not statements[0].file
        else None
    )
    if isinstance(action, NewOrder) and action.trader == ME:
        action = action._replace(trader=seat.trader)
    if isinstance(action, NewOrder | Replace):
        ask_first(station, action, go)
    else:
        go()


def ask_broker(station: Station, statement: str) -> None:
    """A statement that takes ``by``, for whomever the ticket trades as."""
    named = station.seat.owner and station.trader != ME
    station.sitting.execute(statement + f" by {name_text(station.trader)}" * bool(named))


def ask_first(station: Station, command: NewOrder | Replace, go: Callable[[], object]) -> None:
    """The answer that a second Enter would give is no."""
    teaching = station.coach and station.coach.HUSHES_TICKET
    if not station.preferences.confirm or teaching or not (reason := _doubt(station, command)):
        go()
        return
    from ladderlab.tui.screens.picker import Choice, Picker  # the first paint does not need it

    choices = [
        Choice("Do not send it", lambda: None, "Nothing is sent. Settings can turn these questions off."),
        Choice("Send it anyway", go, "It goes to the market as it is."),
    ]
    station.open(Picker(station, "Is that what you meant?", choices, intro=reason, searched=False))


def _doubt(station: Station, command: NewOrder | Replace) -> str | None:
    from ladderlab.engine.desk.caution import doubt  # the first paint does not need it

    seat = station.seat
    if isinstance(command, Replace):
        if not (old := seat.order(command.id)):
            return None
        terms = replace(old.terms, stop=command.stop or old.terms.stop)
        grown = command.qty if command.qty and command.qty > old.qty else 0
        command = NewOrder(old.side, grown, command.price, terms, old.id, old.trader, old.symbol)
    earlier = [
        each for each in seat.orders() if (each.trader, each.symbol) == (command.trader, command.symbol)
    ]
    return doubt(command, seat.book(command.symbol).state(), earlier)
