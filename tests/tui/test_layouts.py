from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from textual.geometry import Region

from ladderlab.tui.arrangement import arrange
from ladderlab.tui.layouts import COMPARING, LADDERS, LAYOUTS, PANES, plan_for
from ladderlab.tui.opening import Opening
from ladderlab.tui.preferences import Preferences
from support.workstation import QUOTED, workstation

SIZES = {(80, 24): 14, (120, 36): 24, (200, 55): 40}


@settings(derandomize=True, max_examples=400)
@given(st.integers(1, 260), st.integers(1, 80), st.sampled_from([*LAYOUTS.values(), COMPARING]), st.randoms())
def test_the_places_tile_the_screen_and_show_the_active_pane(width, height, layout, chance):
    plan = plan_for(layout, width, height)
    recent = chance.sample(list(plan.names()), 3)
    places = arrange(plan, Region(0, 0, width, height), recent, recent[-1:])
    regions = [place.region for place in places]
    assert sum(region.area for region in regions) == width * height
    assert not any(one.intersection(other).area for one, other in combinations(regions, 2))
    assert any(place.shown == recent[-1] and place.region.area for place in places)


@pytest.mark.parametrize(("size", "prices"), SIZES.items())
async def test_the_ladder_has_the_room_and_a_message_moves_no_price(size, prices):
    async with workstation("wait 5s", opening=Opening(), size=size) as desk:
        assert desk.text("message"), "the hint is showing"
        rows = desk.pane("ladder").lines[2:-1]
        assert sum("." in "".join(span.text for span in row) for row in rows) >= prices
        assert [pane.name for pane in desk.on_screen() if pane.name in LADDERS] == ["ladder"]
        desk.station.say("word " * 60)
        desk.app.repaint()
        assert desk.pane("ladder").lines[2:12] == rows[:10]


@pytest.mark.parametrize("size", SIZES)
async def test_each_layout_is_remembered_and_reaches_every_pane_beside_the_ladder(size):
    async with workstation(QUOTED, "buy 100 @19.99", size=size) as desk:
        for layout in LAYOUTS:
            await desk.keys("Z", *layout[:3], "enter")
            assert Preferences().layout == layout
            for name in PANES.keys() - set(LADDERS):
                desk.station.stage.activate(name)
                desk.app.repaint()
                assert desk.pane(name).area.height >= 5 and "20.00" in desk.text("ladder"), (layout, name)
            await desk.keys("escape")
