from hypothesis import given, settings
from hypothesis import strategies as st

from ladderlab.engine.model.prices import CENT, format_price, price, snap
from ladderlab.tui.ladder.axis import Axis


def rows(axis, near, far=(), between=(), height=8, still=False):
    axis.update(*([price(text) for text in texts] for texts in (near, far, between)), height, CENT, still)
    return " ".join("-" if row is None else format_price(row) for row in axis.rows)


def test_prices_stand_still_until_the_market_leaves_them():
    axis = Axis()
    first = rows(axis, ["10.00", "10.01"])
    assert first == "10.04 10.03 10.02 10.01 10.00 9.99 9.98 9.97"
    assert rows(axis, ["10.03", "10.04"]) == first
    assert rows(axis, ["10.05", "10.06"], still=True) == first
    assert rows(axis, ["10.05", "10.06"]).startswith("10.09")


def test_a_wide_spread_folds():
    assert rows(Axis(), ["10.00", "10.50"], height=7) == "10.51 10.50 10.49 - 10.01 10.00 9.99"


def test_a_far_price_gets_a_row_beyond_a_fold():
    assert rows(Axis(), ["10.00", "10.01"], ["9.00"]) == "10.03 10.02 10.01 10.00 9.99 9.98 - 9.00"


def test_a_midpoint_gets_a_row():
    assert "10.01 10.005 10.00" in rows(Axis(), ["10.00", "10.01"], between=["10.005"])


def test_the_increment_changes_at_a_dollar():
    assert rows(Axis(), ["0.9999", "1.00"], height=6) == "1.02 1.01 1.00 0.9999 0.9998 0.9997"


def test_scrolling_holds_the_ladder_until_it_is_recentred():
    axis = Axis()
    first = rows(axis, ["10.00", "10.01"])
    for _ in range(20):
        axis.scroll(-1)
    assert "10.01" not in rows(axis, ["10.00", "10.01"])
    axis.recentre()
    assert rows(axis, ["10.00", "10.01"]) == first


@settings(derandomize=True, max_examples=200)
@given(
    st.lists(st.integers(100, 3_000_000).map(lambda n: snap(n, 1)), min_size=4, max_size=4),
    st.integers(3, 40),
)
def test_the_rows_fill_the_height_in_order_and_hold_the_market(prices, height):
    axis = Axis()
    axis.update(prices[:2], prices[2:], [], height, CENT, False)
    shown = [row for row in axis.rows if row is not None]
    assert len(axis.rows) == height
    assert shown == sorted(set(shown), reverse=True)
    assert set(prices[:2]) <= set(shown)
