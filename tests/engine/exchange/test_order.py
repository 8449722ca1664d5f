from ladderlab.engine import Advance, Cancel, Exchange, NewOrder, Quote, Side, Terms, price
from ladderlab.engine.exchange.state.order import Order, new_order

FIELDS = [name for name in Order.__slots__ if name != "__dict__"]


def test_an_order_made_of_a_spare_one_keeps_none_of_its_fields():
    used = Order()
    for name in FIELDS:
        setattr(used, name, "stale")
    asked = ("A", "XYZ", "me", Side.BUY, 100, price("10.00"), Terms(), 1)
    reused, fresh = new_order(*asked, spare=[used]), new_order(*asked)
    assert reused is used
    assert [getattr(reused, name) for name in FIELDS] == [getattr(fresh, name) for name in FIELDS]


def test_the_next_order_inherits_nothing_from_one_that_was_routed():
    exchange = Exchange()
    exchange.apply(Quote("NYSE", price("10.00"), 500, price("10.04"), 100))
    exchange.apply(NewOrder(Side.BUY, 200, price("10.04"), id="ROUTED"))
    exchange.apply(Cancel("ROUTED"))
    exchange.apply(Advance(exchange.time + 10**9))
    exchange.apply(Quote("NYSE", price("10.00"), 500, price("10.04"), 100))
    assert exchange.order("ROUTED").open == 0
    exchange.apply(NewOrder(Side.BUY, 100, price("10.01"), id="NEXT"))
    assert vars(exchange._core.orders["NEXT"]) == {}
