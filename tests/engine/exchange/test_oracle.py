from lightmatchingengine.lightmatchingengine import LightMatchingEngine

from ladderlab.engine import Cancel, Exchange, Kind
from support.stream import CENT, SYMBOL, for_oracle, plain_stream


def test_200_000_plain_messages_give_the_same_trades_as_an_outside_engine():
    commands = plain_stream(200_000)
    oracle, expected = LightMatchingEngine(), []
    for message in for_oracle(commands):
        if len(message) == 1:
            oracle.cancel_order(message[0], SYMBOL)
            continue
        order, trades = oracle.add_order(SYMBOL, *message)
        expected += [
            (str(order.order_id), str(trade.order_id), trade.trade_qty, trade.trade_price * CENT)
            for trade in trades
            if trade.order_id != order.order_id
        ]

    exchange = Exchange()
    trades = [
        tuple(event.figures[name] for name in ("incoming", "resting", "qty", "price"))
        for command in commands
        for event in exchange.apply(command)
        if event.kind is Kind.TRADE
    ]

    assert 0.34 < sum(isinstance(command, Cancel) for command in commands) / len(commands) < 0.36
    assert len(expected) > 20_000
    assert trades == expected
