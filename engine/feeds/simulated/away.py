"""The crowd's away venues: they quote around the fair value, print trades, and yield to a person's quotes."""

from dataclasses import dataclass, field, replace
from typing import Self

from ladderlab.engine.feeds.simulated.turn import SIGNS, Turn
from ladderlab.engine.feeds.simulated.value import HIGHEST, LOWEST
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.commands import Midpoint, OpenNow, Print, Quote
from ladderlab.engine.model.prices import ROUND_LOT, reaches
from ladderlab.engine.model.venues import DARK_VENUES
from ladderlab.engine.model.views import NO_QUOTE, Top

VENUES = ("NYSE", "NASDAQ", "ARCA", "BZX")
HAND_SET_FOR = 30 * SECOND
"""How long a quote that a person has set is left alone."""

_MIDPOINT_VENUES = (DARK_VENUES[0], "BZX")
_STRAGGLE = 2  # the most ticks that a venue stands behind the crowd's best price
_LOCK_SECONDS = 5


@dataclass
class AwayVenues:
    quotes: dict[str, Top] = field(default_factory=dict)
    """Every lit venue's quote, as the last turn left it."""
    held: dict[str, int] = field(default_factory=dict)
    """The venues that a person has quoted, and until when that stands."""
    locker: tuple[str, int] | None = None
    """The venue that is locking the market, and with which side."""
    next_lock: int = 0

    def copy(self) -> Self:
        return replace(self, quotes=dict(self.quotes), held=dict(self.held))

    def look(self, turn: Turn) -> None:
        """Take in the quotes as they now are."""
        self.quotes = dict.fromkeys((*VENUES, turn.state.listing), NO_QUOTE) | turn.view.lit_quotes()
        self.quotes.pop(turn.exchange.rulebook.venue, None)

    def notice_hands(self, turn: Turn, traded: bool) -> tuple[int, int]:
        """Look for quotes set by a person; returns the bounds that they put on the fair value."""
        before = self.quotes
        self.look(turn)
        for name, quote in self.quotes.items():
            old = before.get(name, NO_QUOTE)
            if quote != old and not (traded and all(_used_up(old, quote, sign) for sign in SIGNS)):
                self.held[name] = turn.now + HAND_SET_FOR
        self.held = {name: until for name, until in self.held.items() if until > turn.now}
        standing = [self.quotes[name] for name in self.held]
        low = max((quote.bid for quote in standing if quote.bid), default=LOWEST)
        high = min((quote.ask for quote in standing if quote.ask), default=HIGHEST)
        margin = min(turn.behind(-1, low, 1) - low, high - low) // 3
        return low + margin, high - margin

    def withdraw(self, turn: Turn) -> None:
        for name in self._free():
            self._send(turn, name, NO_QUOTE)

    def follow(self, turn: Turn) -> None:
        """Requote every venue whose price has been reached, has run out, or has been left behind."""
        self._plan_lock(turn)
        best = {sign: turn.inside(sign) for sign in SIGNS}
        worst = {sign: turn.behind(sign, best[sign], _STRAGGLE) for sign in SIGNS}
        stale = []
        for name in self._free():
            for sign in SIGNS:
                price = self.quotes[name].price(sign)
                if self.locker == (name, sign):
                    fits = price == best[-sign]
                else:
                    fits = price is not None and sign * worst[sign] <= sign * price <= sign * best[sign]
                if not fits and name not in stale:
                    stale.append(name)
        # Those in the way go first, so that the others have room to advance.
        stale.sort(key=lambda name: not any(_beyond(self.quotes[name], sign, best[sign]) for sign in SIGNS))
        for name in stale:
            self._requote(turn, name)
        for sign in SIGNS:
            if self._best(sign) != best[sign] and not self.locker and self._free() and turn.dice.chance(0.7):
                self._requote(turn, turn.dice.pick(self._free()), lead=sign)

    def act(self, turn: Turn) -> None:
        """One venue changes its quote, or its unseen interest at the midpoint."""
        dice = turn.dice
        if dice.chance(0.04):
            turn.send(Midpoint(dice.pick(_MIDPOINT_VENUES), turn.lots(), turn.lots(), turn.symbol))
        elif free := self._free():
            self._requote(turn, dice.pick(free))

    def trade(self, turn: Turn, sign: int, qty: int) -> None:
        """Someone buys (1) or sells (-1) at a venue that has the best price."""
        price = turn.view.nbbo().price(-sign)
        names = [name for name in self._free() if self.quotes[name].price(-sign) == price]
        if price is None or not names or not turn.in_bands(price):
            return
        name = turn.dice.pick(names)
        quote = self.quotes[name]
        qty = min(qty, quote.size(-sign))
        turn.send(Print(qty, price, name, turn.symbol))
        left = (quote.size(-sign) - qty) // ROUND_LOT * ROUND_LOT or turn.lots()
        self._send(turn, name, quote._replace(ask_size=left) if sign > 0 else quote._replace(bid_size=left))

    def auction(self, turn: Turn) -> None:
        """The listing venue quotes and prints its opening trade, which is what our own opening waits for."""
        listing = turn.state.listing
        if listing not in self.quotes:
            turn.send(OpenNow(turn.symbol))
            return
        if listing not in self.held:
            self._requote(turn, listing)
        turn.send(Print(20 * turn.lots(), turn.inside(turn.dice.sign()), listing, turn.symbol))

    def _plan_lock(self, turn: Turn) -> None:
        if turn.preset.locking and self.next_lock <= turn.now:
            locks = self._free() and not self.held and turn.dice.chance(turn.preset.locking)
            self.locker = (turn.dice.pick(self._free()), turn.dice.sign()) if locks else None
            self.next_lock = turn.within(_LOCK_SECONDS / 2, _LOCK_SECONDS * 3 / 2)

    def _requote(self, turn: Turn, name: str, lead: int = 0) -> None:
        """``lead`` is a side on which the venue takes the crowd's best price."""
        old, ours = self.quotes[name], turn.view.top()
        prices, sizes = {}, {}
        for sign in SIGNS:
            leads = sign == lead or (old.price(sign) == turn.inside(sign) and turn.dice.chance(0.7))
            ticks = 0 if leads else turn.dice.mostly_low(_STRAGGLE + 1)
            if self.locker == (name, sign):
                price = turn.inside(-sign)
            elif self.locker == (name, -sign):
                price = turn.behind(sign, turn.inside(sign), 1)
            else:
                price = turn.behind(sign, turn.inside(sign), ticks)
                price = turn.short_of(sign, price, ours.price(-sign))
                price = price if self.locker else turn.short_of(sign, price, self._best(-sign, name))
            prices[sign] = price
            sizes[sign] = (
                old.size(sign) if price == old.price(sign) and turn.dice.chance(0.5) else turn.lots()
            )
        self._send(turn, name, Top(prices[1], sizes[1], prices[-1], sizes[-1]))

    def _send(self, turn: Turn, name: str, quote: Top) -> None:
        if quote != self.quotes[name]:
            self.quotes[name] = quote
            turn.send(Quote(name, *quote, turn.symbol))

    def _free(self) -> list[str]:
        return [name for name in self.quotes if name not in self.held]

    def _best(self, sign: int, but: str = "") -> int | None:
        prices = [quote.price(sign) for name, quote in self.quotes.items() if name != but]
        return (max if sign > 0 else min)(filter(None, prices), default=None)


def _beyond(quote: Top, sign: int, best: int) -> bool:
    price = quote.price(sign)
    return price is not None and not reaches(sign, best, price)


def _used_up(old: Top, new: Top, sign: int) -> bool:
    """Whether routed orders alone could have made this of one side of a quote."""
    return new.price(sign) in (None, old.price(sign)) and new.size(sign) <= old.size(sign)
