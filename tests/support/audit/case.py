"""What the auditor remembers of a run so far, and how it objects."""

from collections import Counter

from ladderlab.engine import Kind
from ladderlab.engine.model.prices import CENT
from ladderlab.engine.model.views import IN_FLIGHT, Hold
from ladderlab.engine.rulebooks.books import RULEBOOKS
from support.audit.record import best, meets

_SUB_PENNY_SLACK = 1
"""Five percent of a price need not be a whole number of millionths."""


class Violation(AssertionError):
    """Its first argument names the property."""


def require(holds, name, *details):
    if not holds:
        raise Violation(name, *details)


class Case:
    def __init__(self, rulebook):
        self.rules = RULEBOOKS[rulebook]
        self.year = 2019 if rulebook == "edga-lp2" else int(rulebook[-4:])
        self.lp2 = rulebook == "edga-lp2"
        self.step = self.before = None
        """The command in hand, and the scene before it."""
        self.so_far = []
        """The command's events before the one in hand."""
        self.traded, self.cancelled = Counter(), Counter()
        self.collars, self.triggered = {}, set()
        self.swept = {}
        """For each ISO, the price at each venue that its sender vouched for and that still stands."""
        self.waited = set()
        """Orders that have been queued, which ends an ISO."""
        self.queued = set()
        """Orders with a request waiting behind them in the LP2 delay."""
        self.kept_here = set()
        """Short sales that have rested under the restriction, which makes them Book Only (11.11(a))."""
        self.held_by_band = set()
        self.turned_back = set()
        """Each order, venue and price at which a venue that was quoting sent shares back."""
        self.detoured = set()
        """Orders that have left the book for a quote, by an instruction and not by their strategy."""
        self.shown_above_bid = {}
        self.doomed = set()
        """Orders with a cancel accepted."""
        self.sweep = (None, None)
        """The order that is trading, and the NBBO when it began."""

    def was(self, id):
        """An order as it stood before the command; None for a new one."""
        return self.before.orders.get(id) if self.before else None

    def happened(self, id, *kinds):
        """Whether the command has already brought that order an event of such a kind."""
        return any(event.kind in kinds and id in event.orders for event in self.so_far)

    def vouched_for(self, iso, venue, price):
        return iso.terms.iso and self.swept.get(iso.id, {}).get(venue) == price

    def note(self, event, scene):
        """Called before the event is judged."""
        order = scene.orders.get(event.order)
        if event.kind is Kind.TRADE:
            if self.sweep[0] != event.order or event.figures["venue"] != self.rules.venue:
                self.sweep = (event.order, scene.market.nbbo)
            self.traded.update(dict.fromkeys(event.orders, event.figures["qty"]))
        elif event.kind is not Kind.RELEASED and event.reason.topic != "stp":
            self.sweep = (None, None)
        if event.kind is Kind.CANCELLED:
            self.cancelled[event.order] += event.figures["qty"]
        if event.kind is Kind.QUOTE:
            self._forget_quotes_that_moved(scene)
        if order is None:
            return
        if order.hold in (Hold.HALT, Hold.OPENING, Hold.SESSION, Hold.STOP):
            self.waited.add(order.id)
            self.swept.pop(order.id, None)
        if event.kind is Kind.ACCEPTED and order.terms.iso:
            prices = {venue: quote.price(-order.side.sign) for venue, quote in scene.quotes.items()}
            self.swept[order.id] = {v: p for v, p in prices.items() if meets(order.side.sign, order.limit, p)}
        if event.reason.code == "returned" and (quote := scene.quotes.get(event.figures["venue"])):
            self.turned_back.add((order.id, event.figures["venue"], quote.price(-order.side.sign)))
        if event.reason.code.startswith("rerouted"):
            self.detoured.add(order.id)
        self._fix_collar(event, order, scene)

    def _forget_quotes_that_moved(self, scene):
        for id, swept in self.swept.items():
            # An ISO still in the delay has yet to meet the book.
            if (iso := scene.orders.get(id)) and iso.hold not in IN_FLIGHT:
                sign = -iso.side.sign
                for venue in [v for v, price in swept.items() if price != scene.quotes[v].price(sign)]:
                    del swept[venue]

    def _fix_collar(self, event, order, scene):
        """11.8(a)(7), and 11.5(a)(2) of 2013: once, when the order is first a market order here.

        A stop that another order's sweep triggers may count from the trigger, or from its own turn after it.
        """
        if order.limit is not None or order.terms.peg or order.terms.route in ("OPEN", "RMPT", "RMPL"):
            return
        sign, collar = order.side.sign, self._collar(order.side.sign, scene.market)
        if event.reason.code == "stop-triggered":
            self.collars[order.id] = collar
            self.triggered.add(order.id)
        elif order.id in self.triggered:
            self.triggered.remove(order.id)
            first = self.collars[order.id]
            self.collars[order.id] = first and collar and best(sign, (first, collar))
        elif order.terms.stop is None:
            self.collars.setdefault(order.id, collar)

    def _collar(self, sign, market):
        reference = market.last if self.year < 2015 else market.nbbo.price(-sign)
        return reference and reference + sign * max(50 * CENT, reference // 20 + _SUB_PENNY_SLACK)
