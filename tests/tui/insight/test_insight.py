"""Why, why not me and compare on the workstation, by keys alone."""

from ladderlab.engine import price
from ladderlab.tui.opening import Opening
from support.workstation import BUSY, QUOTED, workstation

SLID = (QUOTED, "B: buy 300 @20.00 by Bob", "A: buy 200 @20.01 post-only")


def board(desk):
    return " ".join(desk.station.coach.text.split())


async def test_why_tells_the_story_and_goes_to_a_step():
    async with workstation(*SLID, "wait 1s", "quote NYSE 500@20.00 500@20.03", size=(80, 24)) as desk:
        await desk.keys("w")
        assert "If a seller sends 100 shares here at 20.01" in desk.text()
        await desk.keys("end", "up")
        assert "repriced NBBO 20.00 × 20.01 Your bid A at 20.01 would lock" in desk.text()
        await desk.keys("r")
        assert "Display-Price Sliding" in desk.text()
        await desk.keys("escape", "enter")
        assert desk.order("A").displayed == price("20.00") and "REWOUND" in desk.text("header")


async def test_why_not_me_from_the_key_and_from_a_trade():
    async with workstation(QUOTED, "B: buy 300 @20.00 by Bob", "A: buy 100 @20.00") as desk:
        await desk.keys("W")
        assert "No trade has passed A by" in desk.message
        desk.app.session.execute("sell 100 @20.00 by Cy")
        await desk.keys("W")
        assert "B was at 20.00 with an earlier time stamp" in desk.text()
        await desk.keys("escape")
        desk.station.stage.activate("trades")
        await desk.keys("down", "enter")
        assert "That trade" in desk.text() and "earlier time stamp" in desk.text()


async def test_a_comparison_from_start_to_end():
    async with workstation(*SLID) as desk:
        await desk.keys("|", *"price adjust", "enter")
        assert "▲A ranked #1" in desk.row("20.01") and "▲A" not in desk.row("20.01", "second ladder")
        assert "First difference: A at 10:00:00.000, now" in board(desk) and "Queue #2, 300 ahead" in board(
            desk
        )
        await desk.keys(":", *"sell 200 @20.00 by Cy", "enter")
        desk.station.sitting.selected = "A"
        await desk.keys("x")
        assert "Filled 200 of 200 at 20.01 Fees $0.40 rebate │ Filled 0 of 200" in board(desk)
        await desk.keys("enter")
        assert (
            desk.order("A").traded == 0
            and desk.pane("second ladder").seat.session.exchange.order("B").traded == 0
        )
        await desk.keys("escape")
        assert desk.station.coach is None and not desk.pane("second ladder").area.area


async def test_a_rulebook_is_compared_in_lockstep_and_play_stops_at_the_first_difference():
    async with workstation(size=(80, 24), opening=Opening()) as desk:
        await desk.keys("|", *"edga-lp2", "enter")
        desk.run("wait 5s")
        assert "No difference so far" in board(desk)
        assert desk.pane("second ladder").seat.session.time == desk.app.session.time
        await desk.keys("p")
        desk.run("buy 100 market")
        assert "would take liquidity" in board(desk) and not desk.station.player.playing


async def test_typed_instructions_are_checked():
    async with workstation(*SLID) as desk:
        await desk.keys("|", *"something", "enter", *"hiden", "enter")
        assert "did you mean 'hidden'" in desk.text()
        await desk.keys("ctrl+u", *"hidden min 200", "enter")
        assert "A as sent against A: hidden min 200" in board(desk)


async def test_a_long_difference_is_given_whole_where_there_is_room():
    for size, whole in (((80, 24), False), ((120, 36), True), ((200, 60), True)):
        async with workstation(*BUSY, size=size, opening=Opening()) as desk:
            await desk.keys("|", *"edga-lp2", "enter")
            desk.finish()
            assert ("Rule 11.6(n)(4)" in board(desk)) == whole
            assert ("d shows the rest" in board(desk)) != whole
