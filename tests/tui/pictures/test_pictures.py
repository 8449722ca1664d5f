"""The pictures show the session's own past, and lead back into it."""

import pytest

from ladderlab.engine import price, time_of_day
from ladderlab.engine.model.prices import CENT
from ladderlab.tui.pictures.scale import scale_for
from support.workstation import workstation

DAY = (
    "quote EDGX 1000@20.00 1000@20.02",
    "sell 3000 @20.04 hidden by Ann",
    "wait 21s",
    "A: buy 200 @20.02",
    "wait 9s",
    "quote EDGX 1000@19.97 1000@19.99",
    "wait 9s",
    "B: sell 200 @19.97",
    "C: buy 100 @19.96",
    "wait 9s",
)


def row(desk, name, at):
    return next(line for line in desk.pane(name).text.splitlines()[1:-1] if at in line)


@pytest.mark.parametrize(
    ("low", "high", "rows"), [("20.00", "20.00", 1), ("19.97", "21.40", 7), ("0.01", "9", 2)]
)
def test_a_scale_holds_both_prices_and_none_below_zero(low, high, rows):
    scale = scale_for(price(low), price(high), rows, CENT)
    assert scale.holds(price(low), price(high)) and scale.price(rows - 1) >= 0
    assert scale_for(price(low), price(high), rows, CENT, scale) is scale


def test_a_scale_stands_still_until_the_prices_use_little_of_it():
    scale = scale_for(price("20.00"), price("20.11"), 11, CENT)
    assert scale_for(price("20.00"), price("20.09"), 11, CENT, scale) is scale
    assert scale_for(price("20.00"), price("20.04"), 11, CENT, scale).step < scale.step


@pytest.mark.parametrize("size", [(80, 24), (120, 36)])
async def test_the_chart_has_my_fills_and_orders_and_a_click_goes_back(size):
    async with workstation(*DAY, size=size) as desk:
        await desk.keys("%", "z")
        assert "▲" in row(desk, "chart", "20.02") and "▼" in row(desk, "chart", "19.97")
        assert "╌◂19.96" in row(desk, "chart", "19.96")
        assert "▸19.97" in desk.text("chart") and "last 19.97 ▲▼ fills █ rose ▒ fell" in desk.text("chart")
        await desk.click("chart", "▲")
        desk.finish()
        assert desk.station.seat.time == time_of_day("10:00:21")
        picture = "".join(desk.pane("chart").text.splitlines()[:-1])
        assert "▲" in picture and "▼" not in picture


async def test_keys_point_at_a_moment_and_go_there():
    async with workstation(*DAY) as desk:
        await desk.keys("%", "left", "left", "left")
        assert "10:00:39 19.97 to 19.97" in desk.text("chart")
        await desk.keys("enter")
        desk.finish()
        assert desk.station.seat.time == time_of_day("10:00:39")


async def test_the_heat_map_shows_hidden_size_only_in_the_xray():
    async with workstation(*DAY) as desk:
        await desk.keys("^", "z")
        assert "▙▙▙" in row(desk, "heat", "20.04") and "███" in row(desk, "heat", "20.00")
        await desk.keys("x")
        assert row(desk, "heat", "20.04").split() == ["│", "20.04", "│"]


async def test_volume_is_split_by_who_crossed_the_spread():
    async with workstation(*DAY, "print 500@19.97 NYSE") as desk:
        await desk.keys("&", "z")
        sold, bought = (
            row(desk, "profile", at).index(qty) for at, qty in (("19.97", "700"), ("20.02", "200"))
        )
        assert sold < bought


async def test_the_review_goes_back_to_before_the_costliest_order(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with workstation(*DAY) as desk:
        await desk.keys("ctrl+r")
        assert "-$11.20 after fees" in desk.text() and "You bought 200 XYZ at 20.02 (A)" in desk.text()
        await desk.keys("s", "enter")
        assert "-$11.20 after fees" in (tmp_path / "review.html").read_text()
        await desk.keys("1")
        desk.finish()
        assert desk.station.seat.time == time_of_day("10:00:21") and desk.order("A") is None
