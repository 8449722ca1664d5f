"""One symbol at the other venues: their quotes, their midpoint liquidity and the best protected prices."""

from ladderlab.engine.model.venues import DARK_VENUES
from ladderlab.engine.model.views import NO_QUOTE, Top


class AwayMarket:
    def __init__(self) -> None:
        self.lit: dict[str, Top] = {}
        self.dark: dict[str, Top] = {}
        self.midpoints: dict[tuple[str, int], int] = {}
        """Shares by venue and side (1 for buyers)."""
        self.best = NO_QUOTE

    def copy(self) -> "AwayMarket":
        twin = AwayMarket()
        twin.lit, twin.dark, twin.midpoints = self.lit.copy(), self.dark.copy(), self.midpoints.copy()
        twin.best = self.best
        return twin

    def quote(self, venue: str) -> Top:
        return self.lit.get(venue) or self.dark.get(venue, NO_QUOTE)

    def has(self, venue: str) -> bool:
        """Whether the venue has ever been given a quote or midpoint liquidity."""
        return venue in self.lit or venue in self.dark or (venue, 1) in self.midpoints

    def set_quote(self, venue: str, quote: Top) -> None:
        if venue in DARK_VENUES:
            self.dark[venue] = quote
            return
        self.lit[venue] = quote
        best_bid = best_ask = None
        bid_shares = ask_shares = 0
        for bid, bid_size, ask, ask_size in self.lit.values():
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
        self.best = Top(best_bid, bid_shares, best_ask, ask_shares)

    def use_up(self, venue: str, sign: int, qty: int) -> None:
        """Take shares off the venue's bid (1) or offer (-1), until its next quote."""
        quote = self.quote(venue)
        left = quote.size(sign) - qty
        side = (quote.price(sign) if left else None, left)
        self.set_quote(venue, Top(*side, *quote[2:]) if sign > 0 else Top(*quote[:2], *side))

    def leader(self, sign: int) -> str:
        """The first venue at the best bid (1) or offer (-1)."""
        best = self.best.price(sign)
        return next((venue for venue, quote in self.lit.items() if quote.price(sign) == best), "")
