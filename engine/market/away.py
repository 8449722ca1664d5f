"""One symbol at the other venues: their quotes, their midpoint liquidity and the best protected prices."""

from collections.abc import Iterable

from ladderlab.engine.model.prices import NEVER, reaches
from ladderlab.engine.model.venues import DARK_VENUES
from ladderlab.engine.model.views import NO_QUOTE, Top


class AwayMarket:
    def __init__(self) -> None:
        self.quoted: dict[str, Top] = {}
        """What each venue, lit or dark, has been given as its quote."""
        self.posted: dict[str, Top] = {}
        """What our own orders display at the venues where they are posted."""
        self.lit: dict[str, Top] = {}
        """The protected quotes: those two together."""
        self.midpoints: dict[tuple[str, int], int] = {}
        """Shares by venue and side (1 for buyers)."""
        self.best = NO_QUOTE
        self.top = {1: -NEVER, -1: -NEVER}
        """The best bid (1) and offer (-1) as signed prices."""

    def copy(self) -> "AwayMarket":
        twin = AwayMarket()
        twin.quoted, twin.posted, twin.lit = self.quoted.copy(), self.posted, self.lit.copy()
        twin.midpoints, twin.best, twin.top = self.midpoints.copy(), self.best, self.top
        return twin

    def quote(self, venue: str) -> Top:
        return self.quoted.get(venue, NO_QUOTE)

    def venues(self) -> set[str]:
        """Those that have ever had a quote or midpoint liquidity."""
        return {*self.quoted, *self.lit, *[venue for venue, sign in self.midpoints if sign > 0]}

    def set_quote(self, venue: str, quote: Top) -> None:
        self.quoted[venue] = quote
        if venue not in DARK_VENUES:
            self.lit[venue] = _best_of((quote, self.posted[venue])) if venue in self.posted else quote
            self._find_best()

    def set_posted(self, posted: dict[str, Top]) -> None:
        for venue in self.posted | posted:
            self.lit[venue] = _best_of((self.quote(venue), posted.get(venue, NO_QUOTE)))
        self.posted = posted
        self._find_best()

    def _find_best(self) -> None:
        bid, _, ask, _ = self.best = _best_of(self.lit.values())
        self.top = {1: bid or -NEVER, -1: -(ask or NEVER)}

    def use_up(self, venue: str, sign: int, qty: int) -> None:
        """Take shares off the venue's bid (1) or offer (-1), until its next quote."""
        quote = self.quote(venue)
        left = quote.size(sign) - qty
        side = (quote.price(sign) if left else None, left)
        self.set_quote(venue, Top(*side, *quote[2:]) if sign > 0 else Top(*quote[:2], *side))

    def within(self, sign: int, price: int) -> list[tuple[str, int]]:
        """The venues whose protected quote a buy (1) or sell (-1) at a price would lock or cross."""
        quotes = ((venue, quote.price(-sign)) for venue, quote in self.lit.items())
        return [(venue, away) for venue, away in quotes if away is not None and reaches(sign, price, away)]

    def leader(self, sign: int) -> str:
        """The first venue at the best bid (1) or offer (-1)."""
        best = self.best.price(sign)
        return next((venue for venue, quote in self.lit.items() if quote.price(sign) == best), "")


def _best_of(quotes: Iterable[Top]) -> Top:
    best_bid = best_ask = None
    bid_shares = ask_shares = 0
    for bid, bid_size, ask, ask_size in quotes:
        if bid is not None:
            if best_bid is None or bid > best_bid:
                best_bid, bid_shares = bid, bid_size
            elif bid == best_bid:
                bid_shares += bid_size
        if ask is not None:
            if best_ask is None or ask < best_ask:
                best_ask, ask_shares = ask, ask_size
            elif ask == best_ask:
                ask_shares += ask_size
    return Top(best_bid, bid_shares, best_ask, ask_shares)
