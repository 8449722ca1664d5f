from hypothesis import given, settings
from hypothesis import strategies as st

from ladderlab.engine.desk.accounts import Account, Position
from ladderlab.engine.model.prices import price
from support.desk import typed

fills = st.tuples(st.integers(-999, 999), st.integers(1, 10**8), st.integers(-3000, 3000))


@settings(derandomize=True, deadline=None)
@given(st.lists(fills, max_size=20), st.integers(1, 10**8))
def test_net_is_exactly_cash_plus_what_the_shares_are_worth(trades, mark):
    account = Account()
    for trade in trades:
        account = account.after(*trade)
    shares = sum(qty for qty, _, _ in trades)
    cash = -sum(qty * paid + abs(qty) * fee for qty, paid, fee in trades)
    position = account.valued_at(mark)
    assert (position.shares, position.net) == (shares, cash + shares * mark)
    assert shares or (position.unrealised, position.average) == (0, None)


def test_selling_through_flat_realises_the_long_and_opens_a_short():
    account = Account().after(100, price("10"), 0).after(100, price("11"), 0).after(-300, price("12"), 0)
    assert account.valued_at(price("11.5")) == Position(
        -100, price("12"), price("300"), price("50"), 0, price("350")
    )


def test_both_parties_are_booked_with_their_own_fee():
    session = typed("sell 100 @10.00 by MAKER", "buy 100 @10.00")
    assert session.accounts() == [("me", "XYZ"), ("MAKER", "XYZ")]
    assert session.position() == Position(100, price("10"), 0, 0, price("0.30"), price("-0.30"))
    assert session.position("MAKER") == Position(-100, price("10"), 0, 0, price("-0.20"), price("0.20"))


def test_a_routed_fill_opens_no_account_for_the_venue():
    session = typed("quote NYSE - 100@10.00", "buy 100 @10.00")
    assert session.accounts() == [("me", "XYZ")]
    assert session.position().fees == price("0.29")


def test_marked_at_the_midpoint_or_the_one_side_or_the_last_sale():
    session = typed("sell 100 @10.00 by MAKER", "buy 100 @10.00", "print 100@10.50")
    for quote, unrealised in (
        ("100@10.10 100@10.13", "11.5"),
        ("100@9.90 -", "-10"),
        ("- 100@10.20", "20"),
        ("- -", "50"),
    ):
        session.execute(f"quote NYSE {quote}")
        assert session.position().unrealised == price(unrealised)
