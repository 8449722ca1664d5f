"""Random keys, clicks and resizes, from each kind of screen. For a longer run, set MONKEYS to a number."""

import os
import random

import pytest
from textual import events

from ladderlab.tui.actions.registry import actions
from ladderlab.tui.opening import Opening
from support.workstation import BUSY, workstation

BEGINNINGS = (
    (),
    ("L", *"lessons", "enter", *"mdo", "enter"),
    ("L", *"demos", "enter", *"eventful", "enter"),
    ("D",),
    ("L", *"trading exercises", "enter", "enter", "enter"),
    ("|", *"edga-lp2", "enter"),
)


@pytest.mark.parametrize("seed", range(int(os.environ.get("MONKEYS", len(BEGINNINGS)))))
async def test_random_keys_clicks_and_resizes(seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("ladderlab.tui.clipboard._by_pyperclip", lambda *_: None)
    chance = random.Random(seed)
    monkeypatch.setattr("secrets.randbelow", chance.randrange)
    hotkeys = [key for action in actions().values() if action.group != "Files" for key in action.keys]
    keys = [
        *hotkeys,
        *["up", "down", "left", "right", "enter", "escape", "tab", " "] * 12,
        *"0.1[株",
        "backspace",
    ]
    async with workstation(*BUSY, opening=Opening()) as desk:
        app = desk.app
        await desk.keys(*BEGINNINGS[seed % len(BEGINNINGS)])
        assert bool(desk.station.coach) == bool(seed % len(BEGINNINGS))
        for _ in range(30):
            roll = chance.random()
            if roll < 0.02:
                await desk.pilot.resize_terminal(
                    chance.choice([1, 7, 30, 64, 80, 130, 210]), chance.randint(1, 62)
                )
            elif roll < 0.25 and not desk.dialog and (panes := desk.on_screen()):
                pane = chance.choice(panes)
                x, y = chance.randrange(pane.area.width), chance.randrange(pane.area.height)
                kind = chance.choice(
                    [events.MouseDown] * 4 + [events.MouseUp, events.MouseScrollUp, events.MouseScrollDown]
                )
                if handler := getattr(pane, kind.handler_name, None):
                    handler(kind(pane, x, y, 0, 0, chance.choice([1, 1, 3]), False, False, False))
            else:
                await desk.keys(*chance.choices(keys, k=3))
            desk.station.sitting.tick(0.05, 0.001)
        await desk.pilot.resize_terminal(120, 36)
        desk.station.close_dialogs()
        await desk.keys("escape")
        assert app.session.exchange.rulebook.name in desk.text("header")
