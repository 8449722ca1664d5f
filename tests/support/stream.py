"""A seeded stream of plain adds, cancels and crossing orders, for ladderlab and for its outside oracle."""

from random import Random

from lightmatchingengine.lightmatchingengine import LightMatchingEngine

from ladderlab.engine import Cancel, NewOrder, Side

CENT = 10_000
SYMBOL = "XYZ"


def plain_stream(length, seed=1):
    """Commands in the proportions 55/35/10. Order n has the id "n", as it has in the oracle.

    Adds rest up to 20 ticks behind a slowly wandering price, cancels pick any live order, and crossing
    orders reach up to two ticks past the best price opposite.
    """
    random, oracle = Random(seed), LightMatchingEngine()
    commands, live, middle = [], [], 10_000
    while len(commands) < length:
        draw = random.random()
        if 0.55 <= draw < 0.90:
            while live:
                index = random.randrange(len(live))
                live[index], live[-1] = live[-1], live[index]
                if (order := live.pop()).leaves_qty:
                    oracle.cancel_order(order.order_id, SYMBOL)
                    commands.append(Cancel(str(order.order_id)))
                    break
            continue
        middle += random.choice((-1, 1)) * (random.random() < 0.01)
        sign = random.choice((1, -1))
        book = oracle.order_books.get(SYMBOL)
        opposite = book and (book.asks if sign > 0 else book.bids)
        best = (min if sign > 0 else max)(opposite) if opposite else middle + sign
        if draw < 0.55:
            ticks = sign * min(sign * middle - random.randint(1, 20), sign * best - 1)
        else:
            ticks = best + sign * random.randint(0, 2)
        qty = 100 * random.randint(1, 5)
        order, _ = oracle.add_order(SYMBOL, ticks, qty, 1 if sign > 0 else 2)
        live.append(order)
        commands.append(
            NewOrder(Side.BUY if sign > 0 else Side.SELL, qty, ticks * CENT, id=str(order.order_id))
        )
    return commands


def for_oracle(commands):
    """The same stream as arguments for the oracle: (ticks, qty, side) or (order id,)."""
    return [
        (int(command.id),)
        if isinstance(command, Cancel)
        else (command.price // CENT, command.qty, 1 if command.side is Side.BUY else 2)
        for command in commands
    ]
