"""The two things that the property checks need and the public API does not give."""

from ladderlab.engine.exchange.reacting.settling import settle
from ladderlab.engine.exchange.state.core import Core
from ladderlab.engine.exchange.state.stock import Stock


class _Witnessed(list):
    def append(self, event):
        super().append(event)
        self.witness(event)


class _WatchedCore(Core):
    @property
    def events(self):
        return self.witnessed

    @events.setter
    def events(self, events):
        self.witnessed = _Witnessed(events)
        self.witnessed.witness = self.witness


class _NeverRoutine(Stock):
    """It takes none of the early exits, and settles after every command."""

    routine = property(lambda stock: False, lambda stock, value: None)


def watched(exchange, command, witness):
    """Apply a command with no early exit, calling ``witness(event)`` at the moment of each event."""
    exchange._core.__class__, exchange._core.witness = _WatchedCore, witness
    for stock in exchange._stocks.values():
        stock.__class__, stock.unsettled = _NeverRoutine, True
    return list(exchange.apply(command))


def reviewed_again(exchange):
    """The events that come of looking at every order once more, though nothing has changed."""
    twin = exchange.copy()
    events = twin._core.events = []
    for stock in twin._stocks.values():
        stock.watchers.wake_all()
        settle(stock)
    return events
