"""The exchange's speed, as ratios. Each side is timed in turn, several times, and its best time counts."""

import gc
from time import process_time

from lightmatchingengine.lightmatchingengine import LightMatchingEngine

from ladderlab.engine import Cancel, Exchange, NewOrder, Peg, Quote, Side, Terms
from support.stream import CENT, SYMBOL, for_oracle, plain_stream

TARGETS = {
    "engine_vs_peer": ("at least", 1.2),
    "quote_cost_10x": ("at most", 1.3),
    "preview_cost_10x": ("at most", 2),
}

MIDDLE = 10_000 * CENT
LEVELS = 500


def best_times(*works, rounds=5):
    times = [[] for _ in works]
    for _ in range(rounds):
        for work, taken in zip(works, times, strict=True):
            gc.collect()
            start = process_time()
            work()
            taken.append(process_time() - start)
    return [min(taken) for taken in times]


def engine_vs_peer():
    """Both engines get ready-made arguments; making ladderlab's command of them is timed too."""
    commands = plain_stream(200_000)
    theirs = for_oracle(commands)
    ours = [(c.id,) if isinstance(c, Cancel) else (c.side, c.qty, c.price, c.terms, c.id) for c in commands]

    def ladderlab():
        apply = Exchange().apply
        for message in ours:
            apply(Cancel(*message) if len(message) == 1 else NewOrder(*message))

    def peer():
        engine = LightMatchingEngine()
        add, cancel = engine.add_order, engine.cancel_order
        for message in theirs:
            if len(message) == 1:
                cancel(message[0], SYMBOL)
            else:
                add(SYMBOL, *message)

    own, other = best_times(ladderlab, peer)
    print(f"  {len(commands) / own:,.0f} messages a second, against {len(commands) / other:,.0f}")
    return other / own


def quote_cost_10x():
    quotes = [
        Quote("NYSE", MIDDLE - (1 + turn % 2) * CENT, 500, MIDDLE + (1 + turn % 3) * CENT, 500)
        for turn in range(3_000)
    ]
    return _growth("quote", quotes, lambda exchange: exchange.apply)


def preview_cost_10x():
    """An order that rests, one that slides, and one that trades and routes."""
    orders = [
        NewOrder(Side.BUY, 200, MIDDLE - 5 * CENT),
        NewOrder(Side.BUY, 200, MIDDLE + CENT, Terms(post_only=True)),
        NewOrder(Side.SELL, 1_000, MIDDLE - 5 * CENT),
    ]
    return _growth("preview", orders * 200, lambda exchange: exchange.preview)


def _growth(name, commands, method):
    def work(exchange):
        act = method(exchange)
        return lambda: [len(act(command)) for command in commands]

    small, large = best_times(work(_filled(10_000)), work(_filled(100_000)))
    print(f"  {large / len(commands) * 1e6:.0f} µs a {name}, against {small / len(commands) * 1e6:.0f} µs")
    return large / small


def _filled(orders):
    """Plain orders over the same prices whatever their number, and one peg for each quote to move."""
    exchange = Exchange()
    exchange.apply(Quote("NYSE", MIDDLE - CENT, 500, MIDDLE + CENT, 500))
    for number in range(orders):
        side = (Side.BUY, Side.SELL)[number % 2]
        exchange.apply(NewOrder(side, 100, MIDDLE - side.sign * (4 + number // 2 % LEVELS) * CENT))
    exchange.apply(NewOrder(Side.BUY, 100, MIDDLE + 5 * CENT, Terms(peg=Peg.MID)))
    return exchange
