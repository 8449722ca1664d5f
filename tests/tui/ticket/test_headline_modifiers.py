"""Each headline modifier, by real key events, from the ticket to the ladder and the log."""

from support.workstation import QUOTED, workstation

AT_THE_OFFER = ("b", "up", "right")
POST_ONLY = ("down", "down", "right")


async def test_post_only_slides_comes_back_and_trades():
    async with workstation(QUOTED) as desk:
        await desk.keys(*AT_THE_OFFER, *POST_ONLY)
        assert "Post Only" in desk.text("ticket")
        assert "Ranks 20.01, shows 20.00" in desk.text("ticket")
        assert "▲new ranked" in desk.row("20.01")
        assert desk.orders() == []

        await desk.keys("enter")
        assert desk.order().terms.post_only
        assert "▲O1 ranked #1" in desk.row("20.01")
        assert "▲O1 shown 200" in desk.row("20.00")
        assert "O1 buy 200 20.01 20.01 20.00 1 slid" in desk.text("orders")
        slid = desk.newest_event()
        assert "lock" in slid and "NYSE" in slid
        assert f"{slid} Rule 11.6(l)" in desk.text("log")

        await desk.keys("}")
        assert "▲O1 200 #1" in desk.row("20.01")
        await desk.keys("h")
        assert "Pos +200" in desk.text("header")
        assert "trade" in desk.text("log")


async def test_post_only_does_not_take_a_resting_offer():
    async with workstation("sell 200 @20.01 by other") as desk:
        await desk.keys(*AT_THE_OFFER, *POST_ONLY)
        assert "Cancelled" in desk.text("ticket")
        await desk.keys("enter")
        assert desk.order("O2").status == "cancelled"
        assert "▼O1 200 #1" in desk.row("20.01")
        assert "Post Only" in desk.text("log")


async def test_price_adjust_ranks_and_shows_a_tick_away():
    async with workstation(QUOTED) as desk:
        await desk.keys(*AT_THE_OFFER, *POST_ONLY, "down", "space", *"price", "enter", "enter")
        assert desk.order().terms.reprice == "adjust"
        assert "▲O1 200 #1" in desk.row("20.00")
        assert "O1" not in desk.row("20.01")
        assert desk.newest_event() in desk.text("log")
        assert "11.6(l)(1)(A)" in desk.text("log")


async def test_display_price_sliding_is_unseen_outside_the_xray():
    async with workstation(QUOTED) as desk:
        await desk.keys(*AT_THE_OFFER, "down", "down", "left", "down", "right", "enter")
        assert (desk.order().terms.book_only, desk.order().terms.reprice) == (True, "slide")
        assert "200s" in desk.row("20.01")
        assert "11.6(l)(1)(B)" in desk.text("log")
        await desk.keys("x")
        assert "200s" not in desk.row("20.01")
        assert "market view" in desk.text("ladder")


async def test_reserve_shows_its_floor_and_refills():
    async with workstation(QUOTED) as desk:
        await desk.keys("3", "b", "down", "down", "down", "right", "enter")
        assert (desk.order().qty, desk.order().terms.floor) == (500, 100)
        assert desk.row("20.00").split()[4:6] == ["400r", "100"]
        assert "1 ▲O1 100 shown" in desk.text("queue")
        assert "2 ▲O1 400 reserve" in desk.text("queue")
        await desk.keys("h")
        assert "300r" in desk.row("20.00")
        assert "refilled" in desk.text("log")
