import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ladderlab.engine.model.prices import CENT, MAX_PRICE, format_price, price, snap, step


@pytest.mark.parametrize(
    ("text", "millionths", "shown"),
    [
        ("10", 10_000_000, "10.00"),
        ("10.005", 10_005_000, "10.005"),
        (".5", 500_000, "0.50"),
        ("0.501", 501_000, "0.5010"),
        ("0.50005", 500_050, "0.50005"),
        ("-0.0020", -2_000, "-0.0020"),
    ],
)
def test_prices_read_exactly_and_show_as_traders_write_them(text, millionths, shown):
    assert price(text) == millionths
    assert format_price(millionths) == shown


@pytest.mark.parametrize("text", ["", ".", "1e3", "nan", "1,00", "10.0000001", "١٠"])
def test_a_bad_price_is_named(text):
    with pytest.raises(ValueError, match=f"'{text}'"):
        price(text)


@settings(derandomize=True, database=None)
@given(st.integers(-MAX_PRICE, MAX_PRICE))
def test_any_amount_reads_back(amount):
    assert price(format_price(amount)) == amount


def test_the_increment_changes_at_a_dollar():
    assert step(price("1.00"), -1) == price("0.9999")
    assert step(price("0.9999"), 1) == price("1.00")
    assert step(price("1.00"), 1) == price("1.01")
    assert [snap(price("10.02"), way, 5 * CENT) for way in (-1, 1)] == [price("10.00"), price("10.05")]
