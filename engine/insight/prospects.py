"""What must change for an order to trade or to be displayed.

Nothing here knows the rules' answers. It only thinks of changes; each is tried on a copy of the
exchange, and the sentence reports what the exchange did.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.insight.findings import Finding, by_side, counted, dollars, peg_topic
from ladderlab.engine.insight.standing import better_quotes
from ladderlab.engine.insight.trials import Trial, attempt
from ladderlab.engine.market.hours import CONTINGENT_OPEN, OPEN
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.commands import (
    Advance,
    Bands,
    Command,
    NewOrder,
    Print,
    Quote,
    Replace,
    Resume,
    ShortSaleRestriction,
)
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.prices import MAX_SHARES, reaches, snap, step, tighter
from ladderlab.engine.model.terms import Peg, Side, Terms, Tif
from ladderlab.engine.model.views import Hold, Note, OrderState, Phase

PROBE = "~probe"
_HERE = Terms(tif=Tif.IOC, book_only=True)
_ROUTABLE = Terms(tif=Tif.IOC)


class Prospect(NamedTuple):
    finding: Finding
    trial: Trial | None = None
    """The experiment that the sentence reports."""


class Prospects:
    """For one open order, as the market stands."""

    def __init__(self, exchange: Exchange, id: str) -> None:
        self.exchange, self.order = exchange, exchange.order(id)
        self.view = exchange.view(self.order.symbol)
        self.market, self.sign = self.view.state(), self.order.side.sign

    def to_trade(self) -> list[Prospect]:
        if not self.order.live or self.order.hold:
            return []
        if self.order.ranked is None:
            return list(self._orderly_market())
        return [self._taker(), *self._own_move()]

    def to_move(self) -> list[Prospect]:
        """What would have a resting order displayed, or priced nearer its limit."""
        order = self.order
        if order.ranked is None:
            return []
        found = list(self._peg_moves() if order.terms.peg else self._releases())
        if order.displayed is None:
            text = "It is never displayed, whatever the market does. To be seen, cancel it and send another."
            found.append(Prospect(Finding("never-displayed", text, peg_topic(order) or "hidden")))
        return found

    def to_go_on(self) -> list[Prospect]:
        """What would end a wait, and what the order would do then."""
        order, market = self.order, self.market
        price = order.terms.stop if order.hold is Hold.STOP else order.limit or market.nbbo.midpoint
        if order.hold in (Hold.SESSION, Hold.DELAY, Hold.ROUTING) and order.until:
            when = f"nothing else changes by {format_time(order.until).removesuffix('.000')}"
            return list(self._if("time", when, [Advance(order.until)]))
        if order.hold in (Hold.STOP, Hold.POSTED_AWAY) and price:
            qty, where = (order.open, f" on {order.venue}") if order.venue else (market.lot, "")
            sale = Print(qty, price, order.venue, order.symbol)
            return list(self._if("sale", f"{counted(qty)} trade at {dollars(price)}{where} now", [sale]))
        return list(self._opening()) if order.hold else []

    def _if(self, code: str, change: str, commands: Sequence[Command], topic: str = "") -> Iterator[Prospect]:
        trial = attempt(self.exchange, self.order.id, commands)
        if trial and not trial.refused:
            yield Prospect(Finding(code, f"If {change}, {trial.outcome}.", trial.topic or topic), trial)

    # Someone comes to trade

    def _taker(self) -> Prospect:
        order, sign = self.order, self.sign
        for setting, commands in self._settings():
            scene = attempt(self.exchange, order.id, commands)
            if scene and scene.traded:
                text = f"If {setting.removesuffix(' and ')}, {scene.outcome}."
                return Prospect(Finding("scene", text, scene.topic), scene)
            if scene and (found := self._smallest_taker(scene)):
                probe, trial = found
                before = probe.qty - trial.traded
                who = by_side(sign, "a seller/a buyer")
                how = "a routable order for " if probe.terms is _ROUTABLE else ""
                text = f"If {setting}{who} sends {how}{counted(probe.qty)} here at {dollars(probe.price)}, "
                text += f"{order.id} {by_side(sign, 'buys/sells')} {trial.fills}."
                text += f" The other {before:,} go to those ahead of it." if before else ""
                return Prospect(Finding("taker", text, trial.topic), trial)
        who = by_side(sign, "seller/buyer")
        text = f"No ordinary {who} can reach it as the market stands, at {dollars(order.ranked)} or near it."
        return Prospect(Finding("unreachable", text, "execution"))

    def _settings(self) -> Iterator[tuple[str, list[Command]]]:
        """The market as it is, and then with more and more of what may be in the way taken away."""
        order, market, sign = self.order, self.market, self.sign
        ranked = order.ranked or 0
        yield "", []
        changes, commands = [], list[Command]()
        if market.bands and not market.bands[0] <= ranked <= market.bands[1]:
            changes.append(f"the bands move to take in {dollars(ranked)}")
            commands.append(self._bands_around(ranked))
        if market.short_restricted and order.side is Side.SHORT and ranked <= (market.nbbo.bid or 0):
            changes.append("the short-sale restriction ends")
            commands.append(ShortSaleRestriction(False, order.symbol))
        if better_quotes(self.exchange, order):
            to = snap(ranked, -sign, market.tick)
            changes.append(f"the away {by_side(sign, 'bids fall/offers rise')} to {dollars(to)}")
            commands += self._quotes_back(sign, to)
        if changes:
            yield " and ".join(changes) + " and ", commands
        clear = step(ranked, sign, market.tick)
        if uncrossing := self._quotes_back(-sign, clear):
            changes.append(f"the away {by_side(sign, 'offers rise/bids fall')} to {dollars(clear)}")
            yield " and ".join(changes) + " and ", commands + uncrossing

    def _smallest_taker(self, scene: Trial) -> tuple[NewOrder, Trial] | None:
        """The order that trades with ours at the best price for its sender, with the fewest shares."""
        order, sign, tick = scene.after, self.sign, self.market.tick
        place = scene.exchange.view(order.symbol).place(order.id)
        if order.ranked is None or place is None:
            return None
        ranked = snap(order.ranked, -sign, tick)
        prices = [snap(order.discretion or ranked, -sign, tick), ranked, step(ranked, -sign, tick)]
        side = Side.SELL if sign > 0 else Side.BUY
        for price in (price for price in dict.fromkeys(prices) if price > 0):
            probe = NewOrder(side, MAX_SHARES, price, _HERE, PROBE, PROBE, order.symbol)
            if order.terms.peg is Peg.SUPPLEMENTAL:
                probe = probe._replace(qty=place[1] + order.open, terms=_ROUTABLE)
            if (qty := _fewest(scene.exchange, probe, order)) is not None:
                probe = probe._replace(qty=qty)
                trial = attempt(self.exchange, order.id, [*scene.commands, probe])
                if trial and trial.traded:
                    return probe, trial
        return None

    def _own_move(self) -> Iterator[Prospect]:
        order, sign = self.order, self.sign
        price = self.market.nbbo.price(-sign)
        if price and order.limit and not order.terms.peg and not reaches(sign, order.limit, price):
            change = f"you move it to the best {by_side(sign, 'offer/bid')}, {dollars(price)}"
            yield from self._if("replace", change, [Replace(order.id, price=price)])

    # The market moves

    def _releases(self) -> Iterator[Prospect]:
        """Take away what holds the order short of its limit: a tick at first, and then all of it."""
        order, market, sign = self.order, self.market, self.sign
        if order.limit is None or (order.ranked == order.limit and order.displayed in (None, order.limit)):
            return
        if order.note is Note.AT_BAND:
            change = f"the {by_side(sign, 'upper/lower')} band moves to {dollars(order.limit)}"
            yield from self._if("bands", change, [self._bands_around(order.limit)], "band-reprice")
            return
        if order.note is Note.SHORT and market.short_restricted:
            lifted = [ShortSaleRestriction(False, order.symbol)]
            yield from self._if("restriction", "the short-sale restriction ends", lifted, "short-reprice")
        found, shown = list[Prospect](), order.displayed or order.ranked or 0
        near = step(tighter(sign, step(shown, sign, market.tick), order.limit), sign, market.tick)
        for price in dict.fromkeys((near, step(order.limit, sign, market.tick))):
            if price > 0 and (quotes := self._quotes_back(-sign, price)):
                change = f"the away {by_side(sign, 'offers rise/bids fall')} to {dollars(price)}"
                found += self._if("quotes", change, quotes)
        yield from found
        last = found[-1].trial if found else None
        end = last.after if last else order
        if end.live and end.limit not in (end.ranked, end.discretion) and order.note is not Note.AT_MIDPOINT:
            text = f"No away quote holds it back{' then' * bool(found)}, yet it stops short of its limit of "
            text += f"{dollars(order.limit)}. To go further, cancel it and send it again."
            yield Prospect(Finding("stuck", text, "adjust" if order.note is Note.ADJUSTED else "slide"), last)

    def _peg_moves(self) -> Iterator[Prospect]:
        tick, symbol = self.market.tick, self.order.symbol
        for way, word in ((self.sign, "rises/falls"), (-self.sign, "falls/rises")):
            lit = [venue for venue in self.view.venues() if not venue.dark and any(venue.quote)]
            lit.sort(key=lambda venue: -way * (venue.quote.price(-way) or 0))
            moved = [
                Quote(name, bid and step(bid, way, tick), bids, ask and step(ask, way, tick), asks, symbol)
                for name, (bid, bids, ask, asks), *_ in lit
            ]
            if moved:
                change = f"every away quote {by_side(self.sign, word)} a tick"
                yield from self._if("follow", change, moved, peg_topic(self.order))

    def _orderly_market(self) -> Iterator[Prospect]:
        """A quote that is two-sided, neither locked nor crossed, and within the order's limit."""
        market, order, sign = self.market, self.order, self.sign
        own = market.nbbo.price(sign) or market.last or market.nbbo.price(-sign) or order.limit
        if own is None:
            return
        own = snap(
            tighter(sign, own, order.limit and step(order.limit, -sign, market.tick)), -sign, market.tick
        )
        bid, ask = sorted((own, step(own, sign, market.tick)))
        change = f"the other venues quote {dollars(bid)} x {dollars(ask)}"
        yield from self._if("orderly", change, self._all_quote(bid, ask), peg_topic(order))

    def _opening(self) -> Iterator[Prospect]:
        market, order = self.market, self.order
        nbbo, venue = market.nbbo, order.venue or market.listing
        price = nbbo.bid or market.last or market.close or order.limit
        if price is None:
            return
        bid = snap(price, -1, market.tick)
        ask = nbbo.ask if nbbo.ask and nbbo.ask > bid else step(bid, 1, market.tick)
        commands, when = list[Command](), ""
        if market.phase in (Phase.HALTED, Phase.PAUSED):
            commands, when = [Resume(order.symbol)], "trading resumes and "
        if self.exchange.time < OPEN and order.hold is not Hold.HALT:
            commands, when = [*commands, Advance(OPEN)], f"{when}at 09:30 "
        qty = order.open if order.hold is Hold.AUCTION else market.lot
        commands += [
            Quote(venue, bid, market.lot, ask, market.lot, order.symbol),
            Print(qty, bid, venue, order.symbol),
        ]
        change = f"{when}{venue} quotes {dollars(bid)} x {dollars(ask)} and trades {qty:,} at {dollars(bid)}"
        yield from self._if("opening", change, commands)
        if order.hold is Hold.OPENING and self.exchange.time < CONTINGENT_OPEN:
            yield from self._if("time", "nothing else changes by 09:45", [Advance(CONTINGENT_OPEN)])

    def _quotes_back(self, sign: int, to: int) -> list[Command]:
        """Move each protected bid (1) or offer (-1) that beats a price back to it, the worst first."""
        quotes = []
        for venue in self.view.venues():
            at, other = venue.quote.price(sign), venue.quote.price(-sign)
            if not venue.dark and at is not None and not reaches(sign, to, at):
                bid, ask = (to, other)[::sign]
                sizes = venue.quote
                quote = Quote(venue.name, bid, sizes.bid_size, ask, sizes.ask_size, self.order.symbol)
                quotes.append((sign * at, quote))
        return [quote for _, quote in sorted(quotes, key=lambda pair: pair[0])]

    def _all_quote(self, bid: int, ask: int) -> list[Command]:
        quoting = [venue.name for venue in self.view.venues() if not venue.dark and any(venue.quote)]
        venues = quoting or ["NYSE"]
        return [
            Quote(venue, bid, self.market.lot, ask, self.market.lot, self.order.symbol) for venue in venues
        ]

    def _bands_around(self, price: int) -> Bands:
        lower, upper = self.market.bands or (price, price)
        return Bands(min(lower, price), max(upper, price), symbol=self.order.symbol)


def _fewest(exchange: Exchange, probe: NewOrder, order: OrderState) -> int | None:
    """How small the probe can be and still trade a round lot with the order; None if it cannot at all."""

    def before_ours(qty: int) -> int | None:
        shares = 0
        for event in exchange.preview(probe._replace(qty=qty)).events:
            if event.kind is Kind.TRADE and PROBE in event.orders:
                if order.id in event.orders:
                    return shares
                shares += event.figures["qty"]
        return None

    ahead = before_ours(probe.qty)
    if ahead is None:
        return None
    least = min(max(order.terms.minimum or 0, exchange.view(order.symbol).state().lot), order.open)
    # An order too small for the minimums of those ahead passes them by.
    sizes = sorted({least, min(ahead + least, probe.qty), probe.qty})
    return next(qty for qty in sizes if before_ours(qty) is not None)
