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
