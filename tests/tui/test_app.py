"""The workstation as a whole: its actions, its sizes, its safety, and its seams."""

import re
import subprocess
import sys

import pytest

from ladderlab.engine.desk.session import Session
from ladderlab.engine.rulebooks.catalogue import CATALOGUE
from ladderlab.themes.loader import BUNDLED, user_folder
from ladderlab.tui.actions.registry import Group, actions, perform
from ladderlab.tui.drawing import Span, length, plain
from ladderlab.tui.keys import key_name
from ladderlab.tui.opening import Opening
from ladderlab.tui.preferences import Preferences
from ladderlab.tui.screens.help import help_page
from ladderlab.tui.widgets.coach import Coach
from support.hosts import until
from support.shared import ROOT
from support.workstation import BUSY, QUOTED, workstation


async def test_every_action_is_in_the_help_and_the_palette():
    async with workstation() as desk:
        await desk.keys("ctrl+p")
        await desk.keys("home")
        listed = [option.hit.text for option in desk.dialog.query_one("CommandList").options]
        assert listed == [action.title for action in actions().values()]
        page = "\n".join(map(plain, help_page(desk.station, 400)))
        assert all(action.help and f"{action.title}  {action.help}" in page for action in actions().values())


def test_every_key_is_in_the_manual():
    manual = (ROOT / "docs" / "workstation.md").read_text(encoding="utf-8").replace("\\|", "|")
    assert [a.name for a in actions().values() if a.keys and f"`{key_name(a.keys[0])}`" not in manual] == []


def test_a_key_cannot_be_taken_twice():
    actions()
    with pytest.raises(ValueError, match="key of buy"):
        Group("Mine").add("mine", "Mine", "", print, "b")


@pytest.mark.parametrize(("size", "theme"), [*zip([(80, 24), (120, 36), (200, 55)], BUNDLED, strict=True)])
async def test_every_action_runs_and_nothing_is_cut_off(size, theme, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with workstation(*BUSY, size=size, opening=Opening()) as desk:
        await desk.keys("T", *theme, "enter")
        for name in actions():
            if not name.startswith(
                ("quit_now", "suspend", "copy", "cancel", "flatten", "next_mine", "trading_pause")
            ):
                await desk.call(perform, name)
                desk.station.player.pause()
                assert not desk.dialog or "…" not in desk.text(), f"after {name}:\n{desk.text()}"
                for pane in desk.on_screen():
                    assert "…" not in pane.text, f"after {name}:\n{pane.text}"
                    assert {length(line) for line in pane.lines} == {pane.area.width}
                    assert all(pane.render_line(y).cell_length for y in range(pane.area.height))
                desk.station.close_dialogs()
                desk.station.stage.leave()
                if desk.station.coach:
                    desk.station.coach.leave()


async def test_markup_and_escape_codes_show_as_text(tmp_path):
    script = tmp_path / "[bold]\x1b[31m.lab"
    script.write_text('say "[/x] \\u{1b}[2J"\n"[/x]": buy 100 @10 by "[red]"\nexpect nbbo 1 2\n')
    async with workstation(opening=Opening((script,)), size=(200, 60)) as desk:
        await desk.keys(*"...")
        assert "[/x] \\x1b[2J" in desk.text("log") and "[bold]\\x1b[31m.lab" in desk.text("log")
        assert (
            "[/x]" in desk.text("orders") and "[red]" in desk.text("orders") and "[/x]" in desk.text("ladder")
        )
        await desk.keys("o")
        assert "[bold]\\x1b[31m.lab" in desk.text()
        await desk.pilot.pause()
        assert "[/x]" in desk.app.export_screenshot() and "\x1b" not in desk.app.export_screenshot()


async def test_settings_are_kept_and_a_broken_theme_is_reported_and_passed_over():
    user_folder().mkdir(parents=True)
    (user_folder() / "broken.toml").write_text('[colors]\nbuy = "nope"')
    async with workstation() as desk:
        await desk.keys("x", "T", *"broken", "enter")
        assert "buy is 'nope'" in desk.text()
        await desk.keys("ctrl+u", *"light", "enter")
        await desk.pilot.pause()
        assert "#fbfaf7" in desk.app.export_screenshot()
    assert (Preferences().theme, Preferences().xray) == ("light", False)


async def test_the_rule_reference_is_searched_and_runs_a_scenario():
    entry = next(entry for entry in CATALOGUE.values() if entry.basis == "assumed")
    async with workstation() as desk:
        await desk.keys("r", *entry.title, "enter")
        assert "Assumed" in desk.text() and entry.rulebooks[0] in desk.text()
        await desk.keys("s")
        desk.app.session.play_on()
        assert desk.app.session.script_progress[0] and not desk.app.session.problems


async def test_a_coach_fits_at_80x24_takes_keys_and_points_at_a_pane():
    class Guide(Coach):
        said = "Look at the queue."

        def rows_wanted(self, width):
            return 7

        def draw(self, width, height):
            return [[Span(self.said)]]

        def caption(self):
            return "Guide"

        def offers(self):
            return {"hint": "Hint"}

        def act(self, id):
            self.said = f"You asked for a {id}."

    async with workstation(QUOTED, size=(80, 24)) as desk:
        coach = Guide(desk.station)
        desk.station.dock(coach)
        desk.station.stage.point_at("queue")
        await desk.keys("h")
        assert "You asked for a hint." in coach.text and "h Hint" in coach.text and not desk.message
        assert "┏" in desk.text("queue") and "500" in desk.row("20.00")
        seat = desk.station.use_session(Session("edgx-2015"), play=False)
        desk.app.repaint()
        assert "edgx-2015" in desk.text("header")
        desk.station.sit(seat)
        desk.app.repaint()
        assert "20.00 × 20.01" in desk.text("header")


def test_the_first_screen_imports_no_dialog_and_no_feed_reader():
    code = "import sys, ladderlab.tui.app; ladderlab.tui.actions.registry.actions(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not re.findall(r"ladderlab\S+(?:picker|question|readers\S*|resuming)", loaded)


async def test_a_tick_that_comes_as_the_app_closes_does_nothing():
    async with workstation(QUOTED) as desk:
        desk.station.player.play()
    before = desk.app.session.time
    desk.app._painting, desk.app._painted = False, 0
    desk.app._tick()
    assert desk.app.session.time == before


async def test_a_paint_that_is_never_confirmed_does_not_freeze_the_screen(monkeypatch):
    async with workstation(QUOTED) as desk:
        await until(lambda: not desk.app._painting)
        # As when the dialog that holds the callback closes first.
        monkeypatch.setattr(desk.app, "call_after_refresh", lambda _: True)
        desk.app.repaint()
        desk.station.session.execute("LATE: buy 100 @19.00")
        await until(lambda: "LATE" in desk.text("orders"))
