"""Positions, fees and profit, in whole millionths of a dollar.

Shares are carried at their average cost. Whatever a division leaves over stays in the cost of the
shares still held, so realised and unrealised profit always add up to the exact total.
"""

from typing import NamedTuple

from ladderlab.engine.model.views import MarketState


class Position(NamedTuple):
    shares: int
    """Negative when short."""
    average: int | None
    """The price paid for the shares held; None when there are none."""
    realised: int
    unrealised: int
    fees: int
    """Negative when rebates outweigh them."""
    net: int
    """Realised and unrealised, less fees."""


class Account(NamedTuple):
    """One trader in one symbol."""

    shares: int = 0
    cost: int = 0
    """What the shares held cost; negative for the proceeds of a short position."""
    realised: int = 0
    fees: int = 0

    def after(self, qty: int, price: int, fee: int) -> "Account":
        """The account after buying ``qty`` shares, or selling when that is negative, at ``fee`` a share."""
        closed = min(abs(qty), abs(self.shares)) if qty * self.shares < 0 else 0
        released = self.cost * closed // abs(self.shares) if closed else 0
        closing = closed if qty > 0 else -closed
        return Account(
            self.shares + qty,
            self.cost - released + (qty - closing) * price,
            self.realised - released - closing * price,
            self.fees + abs(qty) * fee,
        )

    def valued_at(self, mark: int | None) -> Position:
        """With no price to go by, the shares are worth what they cost."""
        unrealised = 0 if mark is None else self.shares * mark - self.cost
        average = (2 * self.cost + self.shares) // (2 * self.shares) if self.shares else None
        net = self.realised + unrealised - self.fees
        return Position(self.shares, average, self.realised, unrealised, self.fees, net)


def mark_price(market: MarketState) -> int | None:
    """The NBBO midpoint, or else its one side, or else the last sale."""
    return market.nbbo.midpoint or market.nbbo.bid or market.nbbo.ask or market.last
