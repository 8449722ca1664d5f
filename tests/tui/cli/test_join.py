"""The workstation on a seat at a real host, on loopback."""

import asyncio
import os
import random
from contextlib import asynccontextmanager

import pytest

from ladderlab.engine.host.invitation import Invitation
from ladderlab.tui.actions.registry import actions
from ladderlab.tui.cli.join import take_seat
from support.fix import until
from support.hosts import host_on, served
from support.workstation import workstation


@asynccontextmanager
async def joined(script="", **options):
    host = host_on(script)
    async with served(host) as port:
        invitation = Invitation(host.keys["ann"], "127.0.0.1", port, "")
        seat = await asyncio.to_thread(take_seat, invitation, "terminal")
        async with workstation(seat=seat, **options) as desk:

            async def seen(condition):
                await until(lambda: seat.poll() or condition())
                desk.app.repaint()
                await desk.settle()

            desk.seen, desk.host = seen, host
            yield desk


async def test_a_bracket_is_previewed_sent_explained_and_flattened():
    async with joined() as desk:
        await desk.keys("b", "t", *"0.30", "k", *"0.20")
        assert "Rests at 9.90; target 10.20; stop-loss 9.70" in desk.text("ticket")
        await desk.keys("enter")
        await desk.seen(desk.order)
        await desk.keys("escape", "w")
        assert "O1 bids for 200 shares at 9.90" in desk.text()
        await desk.keys("escape")
        desk.host.request("bob", "sell 200 @9.90")
        await desk.seen(lambda: desk.order("O1-stop"))
        desk.station.sitting.selected = "O1-stop"
        await desk.keys("w")
        assert "The broker holds O1-stop" in desk.text()
        await desk.keys("escape", "F")
        await desk.seen(lambda: not desk.station.seat.position("ann", "XYZ").shares)
        assert desk.host.session.orders("ann", live=True) == []


@pytest.mark.parametrize("seed", range(int(os.environ.get("MONKEYS", 2))))
async def test_random_keys(seed, monkeypatch):
    monkeypatch.setattr("ladderlab.tui.clipboard._by_pyperclip", lambda *_: None)
    chance = random.Random(seed)
    hotkeys = {key for action in actions().values() for key in action.keys} - {"q", "ctrl+q", "ctrl+z"}
    keys = [*sorted(hotkeys), *["up", "down", "right", "enter", "escape", "tab", "n", "w", "a"] * 8, *"0.1"]
    async with joined("market volatile") as desk:
        for line in ("buy 200 @ask target ask+0.5 stop-loss bid-0.5", "sell 100 market trail 0.5"):
            desk.host.request("ann", line)
        for _ in range(30):
            await desk.keys(*chance.choices(keys, k=3))
            await desk.seen(lambda: True)
        desk.station.close_dialogs()
        await desk.keys("escape")
        assert "Live" in desk.text("header")
