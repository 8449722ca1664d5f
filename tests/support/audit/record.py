"""A run as the auditor sees it: every event, with the market and the book at that moment, as plain data."""

from typing import NamedTuple

from ladderlab.engine import Exchange
from ladderlab.engine.model.views import NO_QUOTE, Phase
from support.inside import watched

_TRADING = (Phase.EARLY, Phase.PRE_OPENING, Phase.OPENING, Phase.REGULAR, Phase.POST_CLOSING)


class Scene(NamedTuple):
    market: tuple
    top: tuple
    quotes: dict
    """Each lit venue's quote."""
    orders: dict
    """At an event, the open orders and those it names. After a command, all of them."""
    lot: int
    levels: dict
    """After a command, the shares shown and the queue at each side and price."""

    @property
    def trading(self):
        return self.market.phase in _TRADING

    def away(self, sign):
        """The best protected bid (1) or offer (-1) elsewhere."""
        return best(sign, (quote.price(sign) for quote in self.quotes.values()))

    def band(self, sign):
        """The upper band for a buy, the lower for a sell."""
        return self.market.bands and self.market.bands[sign > 0]

    def inside_bands(self, price):
        return not self.market.bands or self.market.bands[0] <= price <= self.market.bands[1]

    def resting(self, sign):
        return [o for o in self.orders.values() if o.ranked is not None and o.live and o.side.sign == sign]

    def restricts(self, order):
        return order.side == "short" and self.market.short_restricted


class Step(NamedTuple):
    command: tuple
    moments: list
    """Each event, with its scene."""
    after: Scene

    @property
    def events(self):
        return [event for event, _ in self.moments]


def best(sign, prices):
    return (max if sign > 0 else min)(filter(None, prices), default=None)


def beats(sign, price, other):
    """Whether ``price`` is the more aggressive for that side. Never, if either is missing."""
    return price is not None and other is not None and sign * (price - other) > 0


def meets(sign, price, other):
    """As `beats`, or equal."""
    return price is not None and other is not None and sign * (price - other) >= 0


def reach(order):
    """The furthest price at which a resting order will trade."""
    return order.discretion or order.ranked


def _shown_at(venue):
    """A venue's quote, with the orders of ours that are posted there."""
    if venue.posted == NO_QUOTE:
        return venue.quote
    bid, ask = (best(sign, (venue.quote.price(sign), venue.posted.price(sign))) for sign in (1, -1))
    return venue.quote._replace(bid=bid, ask=ask)


def record(run):
    exchange = Exchange(run.rulebook, start=run.start)
    view = exchange.view()

    def scene(orders, levels):
        quotes = {venue.name: _shown_at(venue) for venue in view.venues() if not venue.dark}
        lot = exchange.round_lot("XYZ")
        return Scene(view.state(), view.top(), quotes, {order.id: order for order in orders}, lot, levels)

    def witness(event):
        named = [exchange.order(id) for id in event.orders if exchange.knows(id)]
        moments.append((event, scene([*exchange.orders(live=True), *named], {})))

    for command in run.commands:
        moments = []
        watched(exchange, command, witness)
        levels = {
            (sign, level.price): (level.shown, view.queue(sign, level.price))
            for sign in (1, -1)
            for level in view.depth(sign)
        }
        yield Step(command, moments, scene(exchange.orders(), levels))
