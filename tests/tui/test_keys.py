"""Keys as bindings: the user's changes, hotkeys, and seats that may do less."""

import asyncio

import pytest

from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.folders import config_folder
from ladderlab.engine.model.prices import price
from ladderlab.engine.seat.local import LocalSeat
from ladderlab.engine.seat.seat import Power
from ladderlab.tui.actions.registry import offered, perform
from ladderlab.tui.keys import read_key
from support.workstation import QUOTED, workstation


def settings(text):
    config_folder().mkdir(parents=True, exist_ok=True)
    (config_folder() / "settings.toml").write_text(text)


class Distant(LocalSeat):
    """A seat as a host gives it: no owner, and replies that come later."""

    owner = None

    def __init__(self, *lines):
        super().__init__(Session(), "ann", Power.NONE)
        for line in lines:
            self.session.execute(line)

    def send(self, command, then):
        asyncio.get_running_loop().call_later(0.01, super().send, command, then)


@pytest.mark.parametrize(
    ("written", "key"), [("F5", "f5"), ("Shift+b", "B"), ("space", " "), ("comma", ","), ("Esc", "escape")]
)
def test_a_key_is_read_as_people_write_it(written, key):
    assert read_key(written) == key


async def test_keys_of_actions_panes_and_the_ticket_can_be_changed():
    settings('[keys]\nbuy = "s"\nsell = "b"\ndown = ["down", "ctrl+d"]\nticket_hidden = "y"\nhalt = "f9"\n')
    async with workstation(QUOTED) as desk:
        assert not desk.message
        await desk.keys("ctrl+d", "ctrl+d", "s", "y", "enter", "f9")
        assert (desk.order().side, desk.order().limit, desk.order().terms.hidden) == (
            "buy",
            price("19.99"),
            True,
        )
        assert "HALTED" in desk.text("header") and "s Buy" in desk.text("ticket")


async def test_a_clash_and_a_slip_are_reported_and_the_choice_stands():
    settings('[keys]\nbuy = "c"\nbye = "k"\n')
    async with workstation(QUOTED, "buy 100 @19.99") as desk:
        assert "c is the key for buy, so it no longer works for cancel" in desk.message
        assert "did you mean 'buy'" in desk.message
        await desk.keys("c")
        assert desk.ticket.active and desk.order().live


async def test_a_hotkey_sends_its_line_and_a_bad_one_says_why():
    settings('[hotkeys]\nf5 = "buy 300 @bid post-only"\nK = "sell [/] lots"\n')
    async with workstation(QUOTED) as desk:
        await desk.keys("f5", "K")
        assert (desk.order().qty, desk.order().limit, desk.order().terms.post_only) == (
            300,
            price("20.00"),
            True,
        )
        assert "[/]" in desk.message and len(desk.orders()) == 1
        await desk.palette("lots")
        assert "[/]" in desk.message


async def test_a_distant_seat_trades_as_itself_and_has_no_key_of_an_owners():
    async with workstation(seat=Distant(QUOTED, "H: buy 400 @19.99 hidden by bob")) as desk:
        await desk.keys("b", "enter", "enter")
        while not desk.station.sitting.selected:
            await asyncio.sleep(0.01)
        assert [order.trader for order in desk.orders()] == ["ann"]
        await desk.keys(*"xp,vo|uhLM")
        assert not desk.dialog and not desk.message and "400" not in desk.text("ladder")
        for action in offered(desk.station):
            if not action.name.startswith(("quit_now", "suspend", "copy", "cancel")):
                await desk.call(perform, action.name)
                assert "Only the host" not in desk.message, action.name
                desk.station.close_dialogs()


async def test_a_visitor_reads_and_writes_no_file(tmp_path):
    settings('theme = "light"\n')
    before = set(tmp_path.rglob("*")) | set(config_folder().parent.rglob("*"))
    async with workstation(QUOTED, sandboxed=True) as desk:
        await desk.keys("x", "o", "ctrl+s", "b", "enter", "D", "1", "2")
        assert desk.station.ink.theme.name == "dark" and not desk.dialog
        for statement in ("include", "FEED"):
            await desk.keys(":", *f"{statement} nowhere", "enter")
            assert "No file can be opened" in desk.text()
            await desk.keys("escape")
    assert set(tmp_path.rglob("*")) | set(config_folder().parent.rglob("*")) == before
