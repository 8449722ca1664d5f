"""The two things that the property checks need and the public API does not give."""

from ladderlab.engine.exchange.reacting.settling import settle
from ladderlab.engine.exchange.state.core import Core


def watched(exchange, command, witness):
    """Apply a command by the general path, calling ``witness(event)`` at the moment of each event."""
    core = exchange._core
    core.emit = lambda *event, **named: (Core.emit(core, *event, **named), witness(core.events[-1]))
    for stock in exchange._stocks.values():
        stock.calm = False
    return exchange.apply(command)


def reviewed_again(exchange):
    """The events that come of looking at every order once more, though nothing has changed."""
    events = exchange._core.events = []
    for stock in exchange._stocks.values():
        stock.seen = None
        settle(stock)
    return events
