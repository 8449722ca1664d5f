"""The exchange's speed, as ratios. Each side is timed in turn, several times, and its best time counts."""

import gc
from time import process_time

from benchmarks import streams
from benchmarks.streams import MIDDLE
from lightmatchingengine.lightmatchingengine import LightMatchingEngine

from ladderlab.engine import Cancel, Exchange, NewOrder, Peg, Quote, Side, Terms
from support.stream import CENT, SYMBOL, for_oracle, plain_stream

TARGETS = {
    "engine_vs_peer": ("at least", 1.2),
    "plain": ("at least", 0.6),
    "real": ("at least", 0.6),
    "live": ("at least", 0.35),
    "mixed": ("at least", 0.08),
    "quote_cost_10x": ("at most", 1.3),
    "unmoved_cost_10x": ("at most", 1.5),
    "preview_cost_10x": ("at most", 2),
}

LEVELS = 500
_QUOTES = [
    Quote("NYSE", MIDDLE - (1 + turn % 2) * CENT, 500, MIDDLE + (1 + turn % 3) * CENT, 500)
    for turn in range(3_000)
]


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
    return _over_peer(plain_stream(200_000))


def plain():
    return _over_peer(streams.plain(100_000))


def real():
    return _over_peer(streams.real()) if streams.LOBSTER.exists() else None


def live():
    return _over_peer(streams.live(100_000), streams.plain(100_000))


def mixed():
    return _over_peer(streams.mixed(100_000), streams.plain(100_000))


def _over_peer(commands, peers_commands=None):
    """Both engines get ready-made arguments; making ladderlab's orders and cancels of them is timed too."""
    theirs = for_oracle(peers_commands or commands)
    ours = [
        c[:5] if isinstance(c, NewOrder) else (c.id,) if isinstance(c, Cancel) else (c, None)
        for c in commands
    ]

    def ladderlab():
        apply = Exchange().apply
        for message in ours:
            size = len(message)
            apply(NewOrder(*message) if size == 5 else Cancel(*message) if size == 1 else message[0])

    def peer():
        engine = LightMatchingEngine()
        add, cancel = engine.add_order, engine.cancel_order
        for message in theirs:
            if len(message) == 3:
                add(SYMBOL, *message)
            else:
                try:  # noqa: SIM105 - suppress() would be timed against the peer
                    cancel(message[0], SYMBOL)
                except AssertionError:  # its answer to a cancel that comes after the whole level has traded
                    pass

    own, other = best_times(ladderlab, peer)
    print(f"  {len(ours) / own:,.0f} messages a second, against the peer's {len(theirs) / other:,.0f}")
    return len(ours) / own / (len(theirs) / other)


def quote_cost_10x():
    return _growth("quote", _QUOTES, _filled(10_000).apply, _filled(100_000).apply)


def unmoved_cost_10x():
    return _growth("quote", _QUOTES, _unmoved(1_000).apply, _unmoved(10_000).apply)


def preview_cost_10x():
    """An order that rests, one that slides, and one that trades and routes."""
    orders = [
        NewOrder(Side.BUY, 200, MIDDLE - 5 * CENT),
        NewOrder(Side.BUY, 200, MIDDLE + CENT, Terms(post_only=True)),
        NewOrder(Side.SELL, 1_000, MIDDLE - 5 * CENT),
    ]
    return _growth("preview", orders * 200, _filled(10_000).preview, _filled(100_000).preview)


def _growth(name, commands, *acts):
    small, large = best_times(*(lambda act=act: [len(act(command)) for command in commands] for act in acts))
    print(f"  {large / len(commands) * 1e6:.0f} µs a {name}, against {small / len(commands) * 1e6:.0f} µs")
    return large / small


def _unmoved(orders):
    """Hidden orders, stops and limited pegs in equal numbers, none of which the quotes move."""
    exchange = Exchange()
    exchange.apply(_QUOTES[0])
    for number in range(orders):
        side = (Side.BUY, Side.SELL)[number % 2]
        behind = side.sign * (4 + number // 6 % LEVELS) * CENT
        peg = Terms(peg=(Peg.PRIMARY, Peg.MID, Peg.MARKET, Peg.MDO)[number // 6 % 4])
        terms = (Terms(hidden=True), Terms(stop=MIDDLE + behind), peg)[number // 2 % 3]
        exchange.apply(NewOrder(side, 100, MIDDLE - behind, terms))
    assert len(exchange.orders(live=True)) == orders
    return exchange


def _filled(orders):
    """Plain orders over the same prices whatever their number, and one peg for each quote to move."""
    exchange = Exchange()
    exchange.apply(Quote("NYSE", MIDDLE - CENT, 500, MIDDLE + CENT, 500))
    for number in range(orders):
        side = (Side.BUY, Side.SELL)[number % 2]
        exchange.apply(NewOrder(side, 100, MIDDLE - side.sign * (4 + number // 2 % LEVELS) * CENT))
    exchange.apply(NewOrder(Side.BUY, 100, MIDDLE + 5 * CENT, Terms(peg=Peg.MID)))
    return exchange
