"""Positions, fees and profit, in whole millionths of a dollar.

Shares are carried at their average cost. Whatever a division leaves over stays in the cost of the
shares still held, so realised and unrealised profit always add up to the exact total.
"""

from typing import NamedTuple

from ladderlab.engine.model.views import Top

WIDEST_PERCENT = 10
"""A quote wider than this share of its midpoint says little of what shares are worth."""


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


def mark_price(others: Top, last: int | None) -> int | None:
    """What open shares are worth, given the best quotes but for the trader's own, and the last sale.

    A quote with one side is as wide as the gap between that side and the last sale.
    """
    quoted = others.midpoint or others.bid or others.ask
    if quoted is None or last is None:
        return quoted or last
    width = abs((others.ask or last) - (others.bid or last))
    return quoted if 100 * width <= WIDEST_PERCENT * quoted else last
