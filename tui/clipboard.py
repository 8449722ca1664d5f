"""Copies text by both ways there are, and says no more than is known about the result."""

from collections.abc import Callable
from contextlib import suppress
from threading import Thread

from ladderlab.engine.files.safety import printable
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.commands import NewOrder
from ladderlab.engine.model.events import Event
from ladderlab.engine.model.views import OrderState
from ladderlab.engine.script.writer import command_text
from ladderlab.engine.seat.telling import tell
from ladderlab.tui.station import Station

UNCONFIRMED = (
    "Your terminal was asked to copy this, but does not say whether it did. To be sure, select it here"
)


def event_text(event: Event, trader: str) -> str:
    return printable(
        f"{format_time(event.time)} {tell(event, trader)}" + f" [{event.citation}]" * bool(event.rule)
    )


def order_text(order: OrderState, symbol: str) -> str:
    """The statement that enters the order as it now stands, where ``symbol`` is current."""
    entered = NewOrder(order.side, order.qty, order.limit, order.terms, order.id, order.trader, order.symbol)
    return command_text(entered, symbol)


def copy(station: Station, text: str) -> None:
    """OSC 52 never answers, so the copy is claimed only once pyperclip has read it back."""
    station.app.copy_to_clipboard(text)
    station.say(f"{UNCONFIRMED} (shift+drag): {text}", "warning")
    if station.sandboxed:  # pyperclip would reach this machine's clipboard, not the visitor's
        return

    def confirm() -> None:
        station.attempt(lambda: station.say(f"Copied: {text}", "good"))

    # A clipboard program can block for ever, and must hold up neither the screen nor quitting.
    Thread(
        target=_by_pyperclip, args=(text, lambda: station.app.call_from_thread(confirm)), daemon=True
    ).start()


def _by_pyperclip(text: str, confirm: Callable[[], object]) -> None:
    import pyperclip

    with suppress(RuntimeError, OSError, UnicodeError):  # no clipboard, or the app has closed
        pyperclip.copy(text)
        if pyperclip.paste() == text:
            confirm()
