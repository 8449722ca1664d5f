"""The public API: what it refuses, and what it leaves alone."""

import pytest

from ladderlab.engine import (
    Advance,
    Bands,
    Cancel,
    CancelAll,
    CommandError,
    Configure,
    Declare,
    Exchange,
    Kind,
    NewOrder,
    Print,
    Quote,
    Replace,
    ShortSaleRestriction,
    Side,
    Status,
    Terms,
    price,
    time_of_day,
)
from ladderlab.engine.model.commands import RecordedTrade

TEN = price("10.00")
CENT = price("0.01")


@pytest.fixture
def exchange():
    exchange = Exchange()
    exchange.apply(NewOrder(Side.BUY, 100, TEN, id="A"))
    return exchange


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (
            NewOrder(Side.BUY, 100, 10.01),
            r"NewOrder.price must be int or None, not 10.01; .*price\('10.01'\)",
        ),
        (NewOrder(Side.BUY, 100, float(TEN)), "NewOrder.price must be int"),
        (NewOrder(Side.BUY, 100.5, TEN), "NewOrder.qty must be int"),
        (NewOrder("buy", 100, TEN), "NewOrder.side must be Side, not 'buy'"),
        (NewOrder(Side.BUY, 100, TEN, id=7), "NewOrder.id must be str"),
        (NewOrder(Side.BUY, 100, TEN, "post-only"), "NewOrder.terms must be Terms"),
        (NewOrder(Side.BUY, 100, TEN, Terms(tif="ioc")), "Terms.tif must be Tif"),
        (Replace("A", price="10.01"), "Replace.price must be int or None"),
        (CancelAll(side="buy"), "CancelAll.side must be Side or None"),
        (Quote("NYSE", 9.99, 100, None, 0), "Quote.bid must be int or None"),
        (Quote("NSYE", TEN, 100, None, 0), "no venue 'NSYE' .did you mean 'NYSE'"),
        (Quote("NYSE", TEN, -1, None, 0), "sizes of zero or more"),
        (Print(0, TEN), "size must be above zero"),
        (Bands(TEN, TEN), "lower band must be below the upper"),
        (Declare("XYZ", tier=3), "tier must be 1 or 2"),
        (Configure("ad-fee", 0), "did you mean 'add-fee'"),
        (Advance(time_of_day("09:00")), "cannot go back from 10:00:00.000 to 09:00:00.000"),
        (Advance(1e14), "whole nanoseconds"),
        ("buy 100 @10.00", "is not a command"),
    ],
)
def test_a_command_that_makes_no_sense_names_the_cause_and_changes_nothing(exchange, command, cause):
    before = exchange.orders(), exchange.view().state(), exchange.time
    with pytest.raises(CommandError, match=cause):
        exchange.apply(command)
    assert (exchange.orders(), exchange.view().state(), exchange.time) == before


def test_an_unknown_rulebook_names_the_nearest():
    with pytest.raises(CommandError, match="did you mean 'edgx-2018'"):
        Exchange("edgx2018")


@pytest.mark.parametrize(
    "command",
    [
        NewOrder(Side.BUY, 0, TEN),
        NewOrder(Side.BUY, 100, TEN + 1),
        NewOrder(Side.BUY, 100, -TEN),
        NewOrder(Side.SELL, 100, TEN, id="A"),
        Cancel("nobody"),
    ],
)
def test_what_the_rules_refuse_is_an_event_and_leaves_the_book_alone(exchange, command):
    assert [event.kind for event in exchange.apply(command)] == [Kind.REJECTED]
    assert exchange.view().displayed(1) == [(TEN, 100)]
    assert exchange.order("A").status is Status.RESTING


def test_symbols_have_books_of_their_own(exchange):
    exchange.apply(NewOrder(Side.SELL, 100, TEN, symbol="ABC"))
    assert [(order.symbol, order.open) for order in exchange.orders()] == [("XYZ", 100), ("ABC", 100)]


def test_a_preview_and_a_copy_leave_the_original_alone(exchange):
    sale = NewOrder(Side.SELL, 100, TEN)
    twin = exchange.copy()
    twin.apply(sale)

    assert exchange.preview(sale).order.status is Status.FILLED
    assert twin.order("A").status is Status.FILLED
    assert [order.open for order in exchange.orders()] == [100]


def test_the_sweep_that_trips_rule_201_finishes_before_the_restriction_starts():
    exchange = Exchange()
    exchange.apply(Declare("XYZ", close=price("11.12")))
    for _ in range(2):
        exchange.apply(NewOrder(Side.BUY, 100, TEN))
    events = exchange.apply(NewOrder(Side.SHORT, 300, TEN))

    assert [event.kind for event in events[:4]] == [Kind.ACCEPTED, Kind.TRADE, Kind.TRADE, Kind.STATE]
    assert exchange.view().state().short_restricted


@pytest.mark.parametrize(
    "recorded",
    [Quote("EDGX", None, 0, TEN, 100), RecordedTrade(100, TEN, side=Side.BUY)],
    ids=["quote", "trade"],
)
@pytest.mark.parametrize(("lower", "traded"), [(TEN, 100), (TEN + CENT, 0)])
def test_a_recording_fills_an_order_only_within_the_bands(exchange, recorded, lower, traded):
    exchange.apply(Bands(lower, price("11.00")))
    exchange.apply(recorded)
    assert exchange.order("A").traded == traded


def test_a_recorded_order_that_the_bands_held_back_trades_once_they_allow_it(exchange):
    exchange.apply(Bands(TEN + CENT, price("11.00")))
    exchange.apply(Quote("EDGX", None, 0, TEN, 100))
    exchange.apply(Bands())
    assert exchange.order("A").status is Status.FILLED


def test_the_restriction_belongs_to_one_symbol(exchange):
    exchange.apply(ShortSaleRestriction(True, "ABC"))
    exchange.apply(NewOrder(Side.SHORT, 100, TEN))
    assert exchange.order("A").status is Status.FILLED


def test_a_plain_order_that_is_done_is_still_known_and_keeps_its_id_and_turn():
    exchange = Exchange()
    for id, side, qty in (
        ("A", Side.BUY, 100),
        ("B", Side.BUY, 300),
        ("C", Side.BUY, 100),
        ("D", Side.SELL, 200),
    ):
        exchange.apply(NewOrder(side, qty, price("10"), id=id))
    exchange.preview(Cancel("C"))
    before = exchange.copy()
    exchange.apply(Cancel("B"))
    states = [(order.id, order.status, order.traded) for order in exchange.orders()]
    assert states == [
        ("A", "filled", 100),
        ("B", "cancelled", 100),
        ("C", "resting", 0),
        ("D", "filled", 200),
    ]
    assert before.order("B").live and exchange.knows("A")
    assert exchange.apply(NewOrder(Side.BUY, 100, price("9"), id="A"))[0].reason.code == "duplicate-id"
    assert "already filled" in exchange.apply(Cancel("D"))[0].text


def test_the_nbbo_can_leave_out_one_traders_shares():
    exchange = Exchange()
    exchange.apply(Quote("NYSE", price("10.00"), 500, price("10.05"), 500))
    exchange.apply(NewOrder(Side.BUY, 200, price("10.05"), Terms(book_only=True)))
    exchange.apply(NewOrder(Side.BUY, 50, price("10.04"), trader="you"))
    exchange.apply(NewOrder(Side.BUY, 300, price("10.02"), trader="you"))

    assert exchange.view().nbbo(without="me") == (price("10.02"), 300, price("10.05"), 500)
    assert exchange.view().nbbo(without="you") == (price("10.04"), 200, price("10.05"), 500)
