from ladderlab.engine.desk.session import Session
from ladderlab.engine.model.prices import price
from ladderlab.engine.seat.local import LocalSeat
from support.workstation import QUOTED, workstation

WIDE = "quote NYSE 500@20.00 500@20.05"


async def test_a_click_fills_in_the_ticket_and_sends_only_when_armed():
    async with workstation(QUOTED) as desk:
        await desk.click("ladder", "19.98", -3)
        assert desk.station.stage.active == "ticket"
        assert desk.ticket.order()[:3] == ("buy", 200, price("19.98"))
        assert desk.orders() == []
        await desk.keys("escape", "!")
        await desk.click("ladder", "20.03", 8)
        assert (desk.order().side, desk.order().limit) == ("sell", price("20.03"))


async def test_an_order_is_dragged_and_cancelled_with_the_mouse():
    async with workstation(QUOTED, "buy 100 @19.99") as desk:
        await desk.pilot.pause()
        await desk.pilot.mouse_down(offset=desk.spot("ladder", "O1"))
        await desk.pilot.mouse_up(offset=desk.spot("ladder", "19.97"))
        assert desk.order().limit == price("19.97")
        await desk.click("ladder", "O1", button=3)
        assert desk.order().status == "cancelled"


async def test_every_click_has_a_key():
    async with workstation(QUOTED) as desk:
        await desk.keys("!", "down", "down", "b", "-", "-", "+")
        assert desk.order().limit == price("19.98")
        await desk.keys("up", "m")
        assert desk.order().limit == price("20.00")
        await desk.keys("c")
        assert desk.order().status == "cancelled"


async def test_the_xray_shows_every_kind_of_unseen_interest():
    orders = ("buy 300 @20.05 peg mid", "buy 400 @19.99 hidden", "sell 100 @20.06 discretion 20.04")
    async with workstation(WIDE, *orders, "sell 100 market stop 19.98") as desk:
        assert "▲O1 peg" in desk.row("20.025") and "300p" in desk.row("20.025")
        assert "▲O2 hidden" in desk.row("19.99") and "400h" in desk.row("19.99")
        assert "┊" in desk.row("20.05") and "▼O3 " in desk.row("20.04")
        assert "▼O4 stop 100" in desk.row("19.98")


async def test_the_market_view_keeps_another_traders_hidden_order_unseen():
    async with workstation(QUOTED, "buy 400 @20.00 hidden by other") as desk:
        await desk.keys("x")
        assert "O1" not in desk.text("ladder") and "400" not in desk.text("ladder")
        assert "O1" not in desk.text("queue")


async def test_rows_do_not_move_under_the_pointer():
    async with workstation(QUOTED) as desk:
        await desk.pilot.pause()
        spot = desk.spot("ladder", "20.00")
        await desk.pilot.hover(offset=spot)
        desk.run("quote NYSE 500@25.00 500@25.01")
        assert desk.spot("ladder", "20.00") == spot
        assert "space recentres" in desk.text("ladder")
        await desk.keys(" ")
        assert "500" in desk.row("25.00")


async def test_the_second_ladder_shows_another_symbol_or_any_session():
    async with workstation(QUOTED, "buy 100 @5.00 in ABC", size=(200, 60)) as desk:
        assert "▲O1 100 #1" in desk.row("5.00", "second ladder")
        other = Session()
        other.execute("K: sell 300 @7.00 in ABC")
        desk.pane("second ladder").pin(LocalSeat(other), "What if")
        desk.app.repaint()
        assert "What if" in desk.text("second ladder")
        assert "▼K 300 #1" in desk.row("7.00", "second ladder")
