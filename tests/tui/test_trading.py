"""The trading desk on the screen: brackets, exits, flatten, limits, questions and several symbols."""

import pytest

from ladderlab.engine.model.prices import price
from support.workstation import workstation

QUOTED = "quote NYSE 5000@20.00 5000@20.01"
LONG = (QUOTED, "A: buy 200 market")


def shares(desk):
    return desk.app.session.position().shares


async def drag(desk, words, to):
    await desk.pilot.pause()
    await desk.pilot.mouse_down(offset=desk.spot("ladder", words))
    await desk.pilot.mouse_up(offset=desk.spot("ladder", to))


async def test_a_brackets_distances_stay_for_the_next_order_and_its_prices_do_not():
    async with workstation(QUOTED) as desk:
        await desk.keys(*"bt0.08k19.96")
        assert "target" in desk.row("20.08") and "stop-loss" in desk.row("19.96")
        await desk.keys("enter", *"s20.05", "enter")
        first, second = (order.terms for order in desk.orders())
        assert (first.target, first.stop_loss) == (price("20.08"), price("19.96"))
        assert (second.target, second.stop_loss) == (price("19.97"), None)


async def test_every_symbol_is_flattened_at_once():
    other = ("quote NYSE 500@5.00 500@5.01 in ABC", "sell 100 market in ABC", "B: buy 100 @1.00 in DEF")
    async with workstation(*LONG, *other) as desk:
        await desk.keys("ctrl+p", *"flatten every", "enter")
        session = desk.app.session
        assert [session.position(*key).shares for key in session.accounts()] == [0, 0]
        assert session.orders(live=True) == []


async def test_exits_are_dragged_before_and_after_the_fill():
    async with workstation(QUOTED, "A: buy 200 @20.00 target 20.08 stop-loss 19.95") as desk:
        await drag(desk, "▽A stop", "19.93")
        desk.run("sell 200 @20.00 by Bo")
        await drag(desk, "A-target", "20.05")
        assert (desk.order("A-stop").terms.stop, desk.order("A-target").limit) == (
            price("19.93"),
            price("20.05"),
        )
        desk.station.sitting.selected = "A-stop"
        await desk.keys("+", "w")
        assert "broker" in desk.text() and "19.94" in desk.text()


async def test_a_position_is_protected_from_the_ladder_by_key_and_by_click():
    async with workstation(*LONG) as desk:
        assert "+200 at 20.01 -1.00" in desk.text("ladder") and "◆ avg 20.01" in desk.row("20.01")
        await desk.keys("down", "down", "down")
        assert "l stop-loss here" in desk.text("ladder") and "-6.00" in desk.row("19.98")
        await desk.keys("l")
        await desk.click("ladder", "20.06", button=3)
        working = [(order.open, order.terms.stop, order.limit) for order in desk.orders() if order.live]
        assert working == [(200, price("19.98"), None), (200, None, price("20.06"))]


async def test_a_trailing_stop_and_an_oco():
    async with workstation(*LONG, "B: sell 200 @20.09") as desk:
        await desk.keys("escape")
        await desk.keys(*"sg0.03", "enter", "_", "enter")
        desk.run("print 100@20.05")
        assert "trail 200" in desk.row("20.02")
        desk.run("print 100@20.02")
        assert not desk.order("B").live and desk.message == "You sold 200 XYZ at 20.00."


async def test_flatten_twice_is_flat_and_reverse_turns_round():
    async with workstation(*LONG) as desk:
        await desk.keys("~")
        assert shares(desk) == -200
        desk.run("set route-delay 5ms")
        await desk.keys("F", "F")
        desk.run("wait 1s")
        assert shares(desk) == 0


async def test_shares_that_a_late_flatten_leaves_are_in_plain_sight():
    async with workstation(*LONG, "quote NYSE 50@20.00 500@20.01", "set latency 5ms") as desk:
        await desk.keys("F")
        assert not desk.message and "5ms late" in desk.text("ticket")
        desk.run("wait 1s")
        assert shares(desk) == 150 and "150" in desk.text("message")


async def test_a_limit_shows_in_the_preview():
    async with workstation(QUOTED) as desk:
        await desk.palette("risk limits")
        await desk.keys(*"100", "enter", "b")
        assert "Rejected" in desk.text("ticket") and "limits on" in desk.text("ticket")


@pytest.mark.parametrize("keys", ["bq999999m", ":buy 999999 market"])
async def test_an_outsize_order_is_asked_about_and_what_filled_is_shown(keys):
    async with workstation(QUOTED) as desk:
        await desk.keys(*keys, "enter")
        assert "999,999 shares" in desk.text()
        await desk.keys("enter")
        assert not desk.orders()
        await desk.keys("enter", "down", "enter")
        assert (
            not desk.dialog
            and "5,000 at 20.01" in desk.text("orders")
            and "part filled" in desk.text("orders")
        )


async def test_an_armed_click_does_not_change_what_a_key_does():
    async with workstation(QUOTED) as desk:
        await desk.keys("!")
        await desk.click("ladder", "19.98", -3)
        assert "s sells at 20.01" in desk.text("ladder")
        await desk.keys("s")
        assert [order.limit for order in desk.orders()] == [price("19.98"), price("20.01")]


async def test_two_orders_at_a_price_show_their_total():
    async with workstation(QUOTED, "buy 100 @19.99", "buy 300 @19.99") as desk:
        assert "=400" in desk.row("19.99")


async def test_each_symbol_keeps_its_ladder_and_the_total_covers_them_all():
    other = ("quote NYSE 500@5.00 500@5.01 in ABC", "buy 100 market in ABC")
    async with workstation(*LONG, *other, size=(200, 55)) as desk:
        await desk.keys("Z", *"symbols", "enter", ")", "b", "enter")
        assert desk.orders()[-1].symbol == "ABC" and desk.station.stage.active == "second ladder"
        assert "20.00" in desk.text("ladder") and "▲" in desk.row("5.00", "second ladder")
        assert "XYZ 20.00 20.01 20.01 +200 -1.58" in desk.text("watchlist") and "total -2.37" in desk.text(
            "watchlist"
        )
        await desk.keys("@")
        assert "ABC bought 100 5.01" in desk.text("fills")


async def test_whole_prices_show_beside_the_time_and_the_venue():
    async with workstation(
        "quote NYSE 100@699999.99 100@700000.01", "print 100@0.1234 in P", size=(115, 30)
    ) as desk:
        await desk.keys("V")
        assert "699999.99" in desk.text("venues") and "700000.01" in desk.text("venues")
        desk.station.seat.symbol = "P"
        desk.station.stage.activate("trades")
        desk.app.repaint()
        assert "00:00 100 0.1234" in desk.text("trades")


async def test_why_explains_the_order_that_was_just_rejected():
    async with workstation(QUOTED) as desk:
        desk.run("A: buy 100 @19.90", "B: buy 100 @19.905")
        await desk.keys("w")
        assert "B is rejected" in desk.text()


async def test_the_tape_is_on_show_at_a_middling_size():
    async with workstation(*LONG) as desk:
        assert "20.01" in desk.text("trades")


async def test_a_stop_that_expires_is_in_plain_sight():
    async with workstation(*LONG, "P: protect stop-loss 19.00") as desk:
        desk.station.sitting.execute("at 16:00")
        desk.finish()
        await desk.keys()
        assert "P-stop has expired and protects nothing" in desk.station.sitting.message


async def test_a_waiting_order_says_what_it_waits_for():
    async with workstation(
        *LONG, "sell 100 trail 0.05", "set latency 200ms", "buy 100 @19.00", size=(120, 36)
    ) as desk:
        assert "trail 19.9" in desk.text("orders") and "due in 200.0ms" in desk.text("orders")
