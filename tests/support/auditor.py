"""What must hold after every command, judged from events and public views and not by the engine's logic."""

from collections import Counter
from math import inf

from ladderlab.engine import Exchange, Kind, Peg, Side, Status
from ladderlab.engine.exchange.core import Core
from ladderlab.engine.model.prices import CENT, ROUND_LOT
from ladderlab.engine.model.views import Phase, Tier
from ladderlab.engine.rulebooks.catalogue import CATALOGUE

_TRADING = (Phase.EARLY, Phase.PRE_OPENING, Phase.OPENING, Phase.REGULAR, Phase.POST_CLOSING)
_IN_AUCTION = ("trade-opening", "filled-in-auction")


class Violation(AssertionError):
    """Its first argument names the property."""


def require(holds, name, *details):
    if not holds:
        raise Violation(name, *details)


class Auditor:
    """An exchange under watch. It never takes the short cut for plain orders, so every event is seen."""

    def __init__(self, rulebook, start):
        self.exchange = Exchange(rulebook, start=start)
        self.view = self.exchange.view()
        self.traded, self.cancelled = Counter(), Counter()
        self.states = {}
        self.shown_above_bid = {}
        self.sweep = (None, None)
        core = self.exchange._core
        core.emit = lambda *event: (Core.emit(core, *event), self._witness(core.events[-1]))

    def apply(self, command):
        for listing in self.exchange._listings.values():
            listing.calm = False
        events = self.exchange.apply(command)
        states = {order.id: order for order in self.exchange.orders()}
        self._every_change_has_an_event(states, events)
        self.states = states
        self._shares_are_conserved()
        self._book_is_at_rest()
        return events

    # At the moment of each event

    def _witness(self, event):
        rule = CATALOGUE.get(event.reason.topic)
        require(rule and self.exchange.rulebook.name in rule.rulebooks and event.rule, "rule", event.reason)
        require("{" not in event.text and event.text.endswith("."), "sentence", event.text)
        if event.kind is Kind.TRADE:
            self._trade_is_lawful(event)
        elif event.kind is Kind.CANCELLED:
            self.cancelled[event.order] += event.figures["qty"]
        elif event.kind in (Kind.POSTED, Kind.REPRICED) and event.figures.get("displayed"):
            self._display_is_lawful(event)
        if event.kind is not Kind.TRADE and event.reason.code[:10] != "self-trade":
            self.sweep = (None, None) if event.kind is not Kind.RELEASED else self.sweep

    def _away(self, sign):
        prices = [venue.quote.price(sign) for venue in self.view.venues() if not venue.dark]
        return (max if sign > 0 else min)(filter(None, prices), default=None)

    def _trade_is_lawful(self, event):
        figures, market, code = event.figures, self.view.state(), event.reason.code
        price, here = figures["price"], figures["venue"] == self.exchange.rulebook.venue
        if self.sweep[0] != event.order or not here:
            self.sweep = (event.order, market.nbbo)
        nbbo = self.sweep[1]
        orders = [self.exchange.order(id) for id in event.orders if self.exchange.knows(id)]
        for order in orders:
            self.traded[order.id] += figures["qty"]
            limit = order.terms.discretion or order.limit or price
            require(order.side.sign * (limit - price) >= 0, "limit", event.text)
            if order.side is Side.SHORT and market.short_restricted and price <= (nbbo.bid or 0):
                excused = order.displayed is not None and order.displayed <= price
                require(excused and self.shown_above_bid.get(order.id), "short sale", event.text)
        if code == "filled-in-auction":
            return
        require(market.phase in _TRADING, "hours", event.text)
        require(not market.bands or market.bands[0] <= price <= market.bands[1], "bands", event.text)
        terms = self.exchange.order(event.order).terms
        iso = terms.iso or event.order[0] == "~" or terms.route == "DISO"
        swept = not here and (terms.route_style == "rtf" or (terms.route or "").startswith("SWP"))
        if iso or swept or code in (*_IN_AUCTION, "filled-away"):
            return
        for sign in (1, -1) if here else (orders[0].side.sign,):
            if nbbo.crossed:
                allowed = nbbo.price(-sign) + sign * max(5 * CENT, nbbo.price(-sign) // 200)
            else:
                allowed = self._away(-sign) if here else nbbo.price(-sign)
            require(allowed is None or sign * (allowed - price) >= 0, "trade-through", event.text, nbbo)

    def _display_is_lawful(self, event):
        order, price = self.exchange.order(event.order), event.figures["displayed"]
        before, sign, bid = self.states.get(order.id), order.side.sign, self.view.nbbo().bid
        if before and before.displayed == price:
            return
        self.shown_above_bid[order.id] = bid is None or price > bid
        if order.side is Side.SHORT and self.view.state().short_restricted:
            require(self.shown_above_bid[order.id], "short sale", event.text)
        away = self._away(-sign)
        if away is not None and sign * (price - away) >= 0 and event.reason.code != "reranked":
            isos = (o for o in self.exchange.orders(live=True) if o.terms.iso and o.side.sign == sign)
            require(any(sign * (iso.limit - price) >= 0 for iso in isos), "locks away", event.text)

    # After each command

    def _every_change_has_an_event(self, states, events):
        named = {id for event in events for id in event.orders}
        for id, state in states.items():
            before = self.states.get(id)
            same = before is not None and before._replace(note=state.note, until=state.until) == state
            require(same or id in named, "silent change", before, state)

    def _shares_are_conserved(self):
        shown, queued = Counter(), Counter()
        for sign in (1, -1):
            for level in self.view.depth(sign):
                shown[sign, level.price] = level.shown
                for entry in self.view.queue(sign, level.price):
                    require(entry.qty > 0, "shares", entry)
                    queued[entry.id, level.price] += entry.qty
                    if entry.id[0] == "~":
                        shown[sign, level.price] -= entry.qty
                        del queued[entry.id, level.price]
        for order in self.states.values():
            if order.status is not Status.REJECTED:
                require(order.traded == self.traded[order.id], "shares", order)
                require(order.qty == order.traded + order.open + self.cancelled[order.id], "shares", order)
            require(
                order.live == (order.status in (Status.RESTING, Status.WAITING, Status.AWAY)), "shares", order
            )
            if order.ranked is not None:
                queued[order.id, order.ranked] -= order.open
                shown[order.side.sign, order.displayed] -= order.shown
                require(not order.displayed or order.shown >= min(ROUND_LOT, order.open), "refill", order)
            elif order.status is Status.RESTING:
                require(order.terms.peg, "shares", order)
        require(not any(shown.values()) and not any(queued.values()), "shares", shown, queued)

    def _book_is_at_rest(self):
        top, market = self.view.top(), self.view.state()
        # A recorded order stands as recorded, even beyond a band, where it may not trade.
        lower, upper = market.bands or (0, inf)
        excused = (top.bid or 0) > upper or (top.ask or inf) < lower
        require(excused or not (top.locked or top.crossed), "locks our own book", top)
        resting = [order for order in self.states.values() if order.ranked is not None]
        for order in resting:
            sign = order.side.sign
            require(sign * ((order.limit or order.ranked) - order.ranked) >= 0, "limit", order)
            require(not market.bands or sign * (market.bands[sign > 0] - order.ranked) >= 0, "bands", order)
        for buy in (order for order in resting if order.side is Side.BUY):
            for sell in (order for order in resting if order.side is not Side.BUY):
                require(not self._may_trade(buy, sell, market, top), "left untraded", buy, sell)

    def _may_trade(self, buy, sell, market, top):
        """Whether no rule at all keeps two resting orders apart."""
        rules = self.exchange.rulebook
        low, high = sell.discretion or sell.ranked, buy.discretion or buy.ranked
        low, high = max(low, self._away(1) or low), min(high, self._away(-1) or high)
        if market.bands:
            low, high = max(low, market.bands[0]), min(high, market.bands[1])
        if sell.side is Side.SHORT and market.short_restricted and market.nbbo.bid:
            low = max(low, market.nbbo.bid + (CENT if low < high else 1))
        if low > high or market.nbbo.crossed:
            return False
        for order, other in ((buy, sell), (sell, buy)):
            terms, sign = order.terms, order.side.sign
            passive = terms.post_only or terms.peg is Peg.SUPPLEMENTAL
            passive |= (terms.peg is Peg.MDO and not rules.mdo_takes) or (
                terms.peg is Peg.MARKET_MAKER and rules.maker_post_only
            )
            match_only = terms.peg is Peg.MID and rules.midpoint_match and not low <= order.ranked <= high
            if passive or terms.minimum or match_only:
                return False
            # Someone else displayed on this side, at a price the other order reaches, may not be jumped.
            best = top.price(sign)
            if best is not None and sign * (best - (other.discretion or other.ranked)) >= 0:
                queue = self.view.queue(sign, best)
                if not queue or queue[0].id != order.id or queue[0].tier is not Tier.DISPLAYED:
                    return False
        return True
