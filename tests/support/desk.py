"""Ways to set up a session and to compare two."""

import random

from ladderlab.engine.desk.session import Session
from ladderlab.engine.model.clock import HOUR, MILLISECOND, format_time
from ladderlab.engine.script.reader import parse_script


def queued(script, name="test.lab", **options):
    session = Session(**options)
    session.load(parse_script(script, name))
    return session


def played(script, name="test.lab", **options):
    session = queued(script, name, **options)
    while session.play_act():
        pass
    return session


def typed(*lines, **options):
    session = Session(**options)
    for line in lines:
        session.execute(line)
    return session


def order_ids(session):
    return [order.id for order in session.orders()]


def picture(session):
    """Everything that a screen could show."""
    return {
        "place": session.place,
        "markets": {symbol: _market(session, symbol) for symbol in session.exchange.symbols()},
        "orders": session.orders(),
        "accounts": {key: session.position(*key) for key in session.accounts()},
        "log": list(session.log),
        "script": (session.script_progress, session.problems),
    }


def _market(session, symbol):
    view = session.exchange.view(symbol)
    books = [[(depth, view.queue(sign, depth.price)) for depth in view.depth(sign)] for sign in (1, -1)]
    return view.state(), view.venues(), dict(view.volumes()), session.trades(symbol), books


def write_quotes(path, rows=300, seed=0):
    """A small TAQ quote file that begins at 10:00, three rows to a time stamp."""
    chance = random.Random(seed)
    lines = ["DATE,TIME_M,EX,BID,BIDSIZ,ASK,ASKSIZ,SYM_ROOT"]
    for row in range(rows):
        time = format_time(10 * HOUR + row // 3 * 100 * MILLISECOND)
        bid, ask = 1000 - chance.randint(0, 3), 1001 + chance.randint(0, 3)
        lines.append(f"20180102,{time},{chance.choice('NPQK')},{bid / 100},2,{ask / 100},3,ABC")
    path.write_text("\n".join(lines) + "\n")
    return path
