"""Keeps a bid and an offer at the best prices, and stops adding to a position that has grown too large.

python market_maker.py              ten minutes in a simulated market, at full speed
python market_maker.py INVITATION   on a host, until Ctrl+C
"""

import sys

from ladderlab.engine import Side, Terms, duration, format_price
from ladderlab.engine.client import Bot, Client, connect, run, simulate

SIZE = 100
LARGEST_POSITION = 300


class MarketMaker(Bot):
    interval = duration("250ms")

    def step(self, client: Client) -> None:
        nbbo, held = client.book().nbbo, client.position().shares
        for side, send, best in ((Side.BUY, client.buy, nbbo.bid), (Side.SELL, client.sell, nbbo.ask)):
            order = next((order for order in client.orders() if order.side is side), None)
            wanted = best if held * side.sign + SIZE <= LARGEST_POSITION else None
            if order and order.limit != wanted:
                client.cancel(order.id)
            elif wanted and not order:
                send(SIZE, wanted, Terms(post_only=True))


if __name__ == "__main__":
    hosted = len(sys.argv) > 1
    with connect(sys.argv[1]) if hosted else simulate(market="calm") as client:
        run(MarketMaker(), client, None if hosted else duration("10m"))
        position = client.position()
        traded = sum(order.traded for order in client.orders(live=False))
        print(
            f"The seat has traded {traded} shares, holds {position.shares}, net {format_price(position.net)}"
        )
