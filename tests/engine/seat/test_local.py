from random import Random

from ladderlab.engine.desk.session import Session
from ladderlab.engine.seat.local import LocalSeat
from ladderlab.engine.seat.seat import Power


def played(*lines, **options):
    seat, replies = LocalSeat(Session(), **options), []
    for line in lines:
        seat.execute(line, replies.append)
    return seat, replies


def test_a_request_gets_one_reply_with_its_events_or_its_error():
    seat, (sent, bad) = played("A: buy 100 @10.00", "buy lots")
    assert [event.kind for event in sent.events] == ["accepted", "posted"]
    assert not sent.error and "lots" in str(bad.error)
    assert [order.id for order in seat.orders()] == ["A"]


def test_without_the_xray_it_lists_nobody_elses_orders():
    lines = ("A: buy 100 @10.00", "H: sell 100 @10.05 hidden by X", "S: sell 40 @10.00 by X")
    seat, _ = played(*lines, powers=Power.CLOCK)
    assert [order.id for order in seat.orders()] == ["A"]
    assert seat.order("H") is None
    assert seat.accounts() == [("me", "XYZ")]
    assert len(seat.fills()) == 1
    assert not any("H" in entry.event.orders for entry in seat.log())
    assert [order.id for order in played(*lines)[0].orders(live=True)] == ["A", "H"]


def test_its_orders_are_the_sessions_through_a_busy_market_and_a_rewind():
    seat, _ = played("market volatile", "wait 1s")
    chance, session = Random(1), seat.session
    terms = ("", "post-only", "hidden", "floor 100", "peg mid", "adjust-multiple book-only", "route ROUX")
    for _ in range(150):
        side, offset = chance.choice(("buy", "sell")), chance.randrange(-3, 4) / 100
        seat.execute(f"{side} 300 @mid{offset:+.2f} {chance.choice(terms)}", lambda _: None)
        session.seek(session.time + chance.choice((1, 1, 1, 200, 200, -300)) * 10**6)
        assert seat.orders() == session.orders() and seat.orders(live=True) == session.orders(live=True)
    assert len(session.branches()) > 1 and session.fills()
