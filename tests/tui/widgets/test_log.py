import asyncio

import pyperclip
import pytest

from ladderlab.engine.script.statements import parse_command
from support.workstation import QUOTED, workstation


@pytest.mark.parametrize("size", [(80, 24), (120, 36)])
async def test_a_sentence_is_wrapped_whole(size):
    async with workstation(QUOTED, "buy 200 @20.01 post-only", size=size) as desk:
        assert desk.newest_event() in desk.text("log")


async def test_it_stays_put_while_scrolled_up():
    async with workstation(*(f"say note {number}" for number in range(30))) as desk:
        await desk.keys("e", *["up"] * 12)
        held = desk.pane("log").lines[1:-1]
        desk.run("say the latest")
        assert desk.pane("log").lines[1:-1] == held
        assert "note 18" in desk.text("log") and "newer" in desk.text("log")
        await desk.keys("end")
        assert "the latest" in desk.text("log")


async def test_it_filters_by_order_and_by_kind():
    async with workstation(QUOTED, "A: buy 100 @19.90", "B: buy 100 @19.80", "cancel A") as desk:
        await desk.keys("f", *"order b", "enter")
        assert "19.80" in desk.text("log") and "19.90" not in desk.text("log")
        await desk.keys("f", *"cancelled", "enter")
        assert [entry.event.order for entry in desk.pane("log").entries()] == ["A"]


async def test_a_line_leads_to_its_rule_and_its_moment():
    async with workstation(QUOTED, "buy 200 @20.01 post-only", "wait 5s", "cancel O1") as desk:
        await desk.keys("e", "up", "up", "enter")
        assert "Display-Price Sliding" in desk.text() and "edgx-2018" in desk.text()
        await desk.keys("escape", "j")
        assert desk.order().live and "REWOUND" in desk.text("header")


@pytest.mark.parametrize("works", [True, False])
async def test_a_copy_is_claimed_only_when_it_is_known_to_have_worked(monkeypatch, works):
    held = []

    def copy(text):
        held.append(text)
        if not works:
            raise pyperclip.PyperclipException

    monkeypatch.setattr(pyperclip, "copy", copy)
    monkeypatch.setattr(pyperclip, "paste", lambda: held[-1])
    line = "A: buy 500 @19.99 post-only floor 100"
    async with workstation(line) as desk:
        await desk.keys("y")
        while not held or (works and not desk.message.startswith("Copied")):
            await asyncio.sleep(0.01)
        assert parse_command(held[0]) == parse_command(line) == parse_command(desk.app.clipboard)
        assert ("does not say whether" in desk.message) != works
        assert line in desk.text("message")
