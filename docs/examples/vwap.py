"""Buys a block in step with the market's volume, so that its average price stays near the VWAP.

python vwap.py              in a simulated market, at full speed
python vwap.py INVITATION   on a host
"""

import sys

from ladderlab.engine import Kind, Terms, Tif, duration, format_price
from ladderlab.engine.client import Bot, Client, Report, connect, run, simulate


class Vwap(Bot):
    interval = duration("2s")

    def __init__(self, shares: int, share_of_volume: float = 0.1) -> None:
        self.shares, self.share_of_volume = shares, share_of_volume
        self.bought = self.paid = 0
        self.sent: list[str] = []  # the seat may have other orders, and a position already

    def start(self, client: Client) -> None:
        self.before = client.volumes()

    def market(self, client: Client) -> tuple[int, int]:
        """The shares traded since the start, and what they cost."""
        since = {price: shares - self.before.get(price, 0) for price, shares in client.volumes().items()}
        return sum(since.values()), sum(price * shares for price, shares in since.items())

    def on_report(self, client: Client, report: Report) -> None:
        if report.kind is Kind.TRADE and report.order in self.sent and report.qty and report.price:
            self.bought += report.qty
            self.paid += report.qty * report.price
            self.done = self.bought >= self.shares

    def step(self, client: Client) -> None:
        volume, _ = self.market(client)
        due = min(int(volume * self.share_of_volume) // 100 * 100, self.shares)
        behind = due - sum(order.traded + order.open for order in map(client.order, self.sent))
        if behind > 0 and (offer := client.book().nbbo.ask):
            reply = client.buy(behind, offer, Terms(tif=Tif.IOC))
            self.sent += [reply.order] if reply.ok else []


if __name__ == "__main__":
    with connect(sys.argv[1]) if len(sys.argv) > 1 else simulate(market="calm") as client:
        run(bot := Vwap(2_000), client, duration("30m"))
        volume, value = bot.market(client)
        if bot.bought and volume:
            average, vwap = format_price(bot.paid // bot.bought), format_price(value // volume)
            print(f"Bought {bot.bought} shares at {average}; the VWAP was {vwap}")
        print(f"The seat holds {client.position().shares} shares")
