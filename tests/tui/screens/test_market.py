"""Each market state is brought about from the palette, and shows in the header and on the ladder."""

import pytest

from ladderlab.engine.model.clock import MILLISECOND
from ladderlab.engine.model.prices import price
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.tui.opening import Opening
from support.workstation import QUOTED, workstation


@pytest.mark.parametrize("opening", [None, Opening()], ids=["empty", "simulated"])
@pytest.mark.parametrize(
    ("action", "shown", "undo"),
    [
        ("lock the market", "LOCKED", "unlock the market"),
        ("cross the market", "CROSSED", "unlock the market"),
        ("halt trading", "HALTED", "resume trading"),
        ("limit state up", "LIMIT STATE UP", "turn the price bands off"),
        ("limit state down", "LIMIT STATE DOWN", "turn the price bands off"),
        ("short-sale restriction on", "SHORT-SALE RESTRICTION", "short-sale restriction off"),
        ("bring about a trading pause", "TRADING PAUSE", "resume trading"),
    ],
)
async def test_a_state_is_brought_about_and_ended(action, shown, undo, opening):
    async with workstation(opening=opening) as desk:
        await desk.palette(action)
        assert shown in desk.text("header") and shown in desk.text("ladder")
        await desk.palette(undo)
        assert shown not in desk.text("header")


async def test_bands_are_lines_on_the_ladder():
    async with workstation(QUOTED) as desk:
        await desk.palette("set the price bands")
        assert "bands 19.00 21.02" in desk.text()
        await desk.keys("enter")
        assert "upper band" in desk.row("21.02") and "lower band" in desk.row("19.00")


async def test_trading_hours():
    async with workstation(opening=Opening()) as desk:
        await desk.palette("trading hours")
        await desk.keys(*"pre-opening", "enter")
        assert "PRE-OPENING" in desk.text("header") and "PRE-OPENING" in desk.text("ladder")


async def test_a_quote_is_moved_without_typing():
    async with workstation(QUOTED) as desk:
        await desk.keys("V", "down", "enter", "down", "left", "down", "down", "right", "enter")
        assert "19.99 × 20.02" in desk.text("header")


async def test_the_rulebook_is_chosen_with_its_summary():
    async with workstation(opening=Opening(market="thin")) as desk:
        await desk.keys("R", *"lp2")
        assert RULEBOOKS["edga-lp2"].summary in desk.text()
        await desk.keys("enter")
        assert "Simulated: thin edga-lp2" in desk.text("header")


async def test_fees_are_settings():
    async with workstation() as desk:
        await desk.palette("fees")
        await desk.fill(**{"remove-fee": "0.01"})
        await desk.keys("enter")
        assert desk.app.session.exchange.setting("remove-fee") == price("0.01")
        desk.run("sell 100 @10 by other", "buy 100 @10")
        await desk.keys("A")
        assert "you +100 10.00 0.00 0.00 1.00 -1.00" in desk.text("account")


async def test_a_delayed_order_shows_its_time_left_and_a_maker_pulls_in_time():
    async with workstation("M: sell 100 @10 by other", "buy 100 @10", rulebook="edga-lp2") as desk:
        assert "delay 4.0ms" in desk.text("orders")
        start = desk.app.session.time
        await desk.keys(";", ";", ";")
        assert desk.app.session.time == start + 3 * MILLISECOND
        assert "delay 1.0ms" in desk.text("orders") and "1.0ms" in desk.text("ladder")
        desk.run("cancel M")
        await desk.keys(";")
        assert (desk.order().status, desk.order().traded) == ("resting", 0)


async def test_a_routed_orders_path():
    quotes = ("quote NYSE 100@19.99 100@20.01", "quote ARCA 100@19.99 100@20.02")
    async with workstation(*quotes, "buy 300 @20.02 route ROUX") as desk:
        await desk.keys("i")
        assert "our book → NYSE (traded 100) → ARCA (traded 100) → our book" in desk.text()


async def test_a_preset_is_started_and_steered():
    async with workstation(opening=Opening()) as desk:
        await desk.keys("M", *"penny", "enter", "p")
        assert desk.app.session.market == "penny"
        await desk.palette("steer")
        await desk.fill(price="0.30")
        await desk.keys("enter")
        desk.run("wait 20s")
        assert abs(desk.app.session.exchange.view("XYZ").nbbo().midpoint - price("0.30")) < price("0.02")
