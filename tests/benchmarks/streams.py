"""The streams of commands that the exchange is timed on. Order n has the id "n", as it has in the peer."""

import csv
from random import Random

from lightmatchingengine.lightmatchingengine import LightMatchingEngine

from ladderlab.engine import Bands, Cancel, NewOrder, Peg, Quote, Reprice, Side, Terms, Tif
from support.shared import SHARED
from support.stream import CENT, SYMBOL

MIDDLE = 10_000 * CENT
LOBSTER = SHARED / "data/lobster/AAPL_2012-06-21_34200000_37800000_message_50.csv"

_BANDS = Bands(MIDDLE * 95 // 100, MIDDLE * 105 // 100)
_INSTRUCTED = (
    Terms(post_only=True),
    Terms(book_only=True, reprice=Reprice.ADJUST),
    Terms(hidden=True),
    Terms(book_only=True),
    Terms(floor=100),
    Terms(tif=Tif.IOC),
    Terms(peg=Peg.MID),
)


def plain(length):
    """44% adds, 42% cancels and 14% crossing orders, within 15 ticks of the middle. Queues stay short.

    A cancel names any order that has rested, so one for an order that has since traded comes too late.
    """
    random, peer, commands, rested = Random(1), LightMatchingEngine(), [], []
    while len(commands) < length:
        draw = random.random()
        if draw < 0.42:
            if rested:
                order = rested.pop(int(random.random() * len(rested)))
                commands.append(Cancel(str(order.order_id)))
                if order.leaves_qty:
                    peer.cancel_order(order.order_id, SYMBOL)
            continue
        side = Side.BUY if random.random() < 0.5 else Side.SELL
        ticks = -1 - int(random.random() * 15) if draw < 0.86 else 1 + int(random.random() * 15)
        qty, price = 100 * (1 + int(random.random() * 5)), MIDDLE + side.sign * ticks * CENT
        order, _ = peer.add_order(SYMBOL, price // CENT, qty, 1 if side is Side.BUY else 2)
        commands.append(NewOrder(side, qty, price, id=str(order.order_id)))
        if order.leaves_qty:
            rested.append(order)
    return commands


def live(length):
    """`plain`, with an away quote, bands, and one peg, one stop and one hidden order resting far from it."""
    far = 200 * CENT
    return [
        Quote("NYSE", MIDDLE - 20 * CENT, 500, MIDDLE + 20 * CENT, 500),
        _BANDS,
        NewOrder(Side.BUY, 100, MIDDLE - far, Terms(peg=Peg.PRIMARY), "PEG"),
        NewOrder(Side.SELL, 100, None, Terms(stop=MIDDLE - far), "STOP"),
        NewOrder(Side.SELL, 100, MIDDLE + far, Terms(hidden=True), "HIDDEN"),
        *plain(length),
    ]


def mixed(length):
    """`plain` with bands, an instruction on one order in three, and an away quote after one message in ten.

    The quote is one to four ticks either side of the middle, so orders slide, route and re-peg.
    """
    random, commands = Random(2), [_BANDS]
    for command in plain(length):
        if isinstance(command, NewOrder) and random.random() < 1 / 3:
            command = command._replace(terms=_INSTRUCTED[int(random.random() * len(_INSTRUCTED))])
        commands.append(command)
        if random.random() < 0.1:
            bid, ask = (MIDDLE + sign * (1 + int(random.random() * 4)) * CENT for sign in (-1, 1))
            commands.append(Quote("NYSE", bid, 500, ask, 500))
    return commands


def real():
    """An hour of AAPL: its adds, its deletions, and for each displayed execution an order that crosses."""
    commands, ids, entered = [], {}, 0
    with LOBSTER.open(newline="") as rows:
        for _, kind, id, qty, price, direction in csv.reader(rows):
            if kind == "3" and id in ids:
                commands.append(Cancel(ids.pop(id)))
            elif kind in ("1", "4"):
                entered += 1
                side = Side.BUY if (direction == "1") == (kind == "1") else Side.SELL
                commands.append(NewOrder(side, int(qty), int(price) * 100, id=str(entered)))
                if kind == "1":
                    ids[id] = str(entered)
    return commands


def made_streams(length):
    return {stream.__name__: stream(length) for stream in (plain, live, mixed)}
