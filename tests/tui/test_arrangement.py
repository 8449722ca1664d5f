from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from ladderlab.tui.arrangement import Needs, arrange

MAIN = ["ladder", "ticket", "orders", "log", "venues", "queue", "trades", "account"]
NEEDS = st.builds(
    Needs, st.sampled_from(MAIN), st.booleans(), st.integers(0, 9), st.integers(0, 12), st.booleans()
)


@settings(derandomize=True, max_examples=400)
@given(st.integers(0, 260), st.integers(0, 80), NEEDS)
def test_the_places_tile_the_screen_and_hold_every_pane(width, height, needs):
    places = arrange(width, height, needs)
    regions = [place.region for place in places if place.region.area]
    assert sum(region.area for region in regions) == width * height
    assert not any(one.intersection(other).area for one, other in combinations(regions, 2))
    placed = {name for place in places for name in place.panes}
    assert placed >= ({needs.active} if needs.zoomed else set(MAIN))


def test_a_message_does_not_move_the_ladder():
    for size in ((80, 24), (120, 36), (200, 60)):
        assert arrange(*size, Needs())[0] == arrange(*size, Needs(message_rows=3))[0]


def test_two_ladders_stand_side_by_side_when_wide():
    first, second = arrange(200, 60, Needs())[:2]
    assert (first.panes, second.panes) == (("ladder",), ("second ladder",))
    assert first.region.right == second.region.x
