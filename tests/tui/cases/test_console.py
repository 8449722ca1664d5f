"""The instructor's console, on a host with a case and without."""

from contextlib import asynccontextmanager, closing
from types import SimpleNamespace

import pytest

from ladderlab.engine.client.local import sit
from ladderlab.engine.host.host import Host
from ladderlab.engine.host.opening import Opened
from ladderlab.engine.model.views import Phase
from ladderlab.engine.training.cases.bots import seated
from ladderlab.engine.training.cases.case import parse_case
from ladderlab.engine.training.cases.hosting import referee_on
from ladderlab.engine.training.cases.referee import open_case
from ladderlab.tui.cli import main
from ladderlab.tui.hosting.instructor import instructor_app
from support.cases import CASE, driving, play, play_out, seen
from support.hosts import host_on, texts


def class_of(folder, seats=("ann", "bob", "cy")):
    case = parse_case(CASE, folder / "short.lab")
    host = Host(open_case(case, seated(seats, 1), 0), seats)
    return host, referee_on(host, case, 1)


@asynccontextmanager
async def console(folder, host, case=None, size=(120, 36)):
    """With the invitations, which open first, closed again. Nothing listens."""
    listening = SimpleNamespace(
        opened=Opened(host, folder / "class.journal", False, {}),
        check=lambda: None,
        remarks=list,
        links=dict,
        invitations=lambda: {seat: [key] for seat, key in host.keys.items()},
        invitation_lines=lambda: list(host.keys.values()),
    )
    with closing(host):
        async with driving(instructor_app(listening, case), size) as desk:
            await seen(desk, host.keys["ann"])
            await desk.keys("escape")
            yield desk


@pytest.mark.parametrize("size", [(120, 36), (80, 24)])
async def test_it_shows_who_is_here_with_scores_positions_and_breaches(size, tmp_path):
    host, case = class_of(tmp_path)
    async with console(tmp_path, host, case, size) as desk:
        assert "Waiting for you 0 of 3 here" in desk.text("coach")
        ann, bob = sit(host, "ann"), sit(host, "bob")
        await desk.keys("enter")
        play(host, 5)
        assert ann.do("accept").ok
        assert not ann.do("buy 2000 @9.00").ok
        assert bob.do("buy 100 @9.00").ok
        await seen(desk, "1 ● ann bot +20 +2,000 0 1 2 ● bob bot 0 flat 1 0", "coach")
        assert "– ○ cy away" in desk.text("coach")
        assert "Round 1 of 2 0:15 left" in desk.text("coach")


@pytest.mark.parametrize("with_case", [True, False])
async def test_its_keys_run_the_market(with_case, tmp_path):
    host, case = class_of(tmp_path) if with_case else (host_on(), None)
    async with console(tmp_path, host, case) as desk:
        assert not host.running
        await desk.keys("p", "]")
        assert (host.running, host.speed) == (True, 2)
        assert host.request("ann", "A: buy 100 @9.00").ok
        await desk.keys("p", *"]" * 12)
        assert (host.running, host.speed) == (False, 1000)

        await desk.keys("N")
        await desk.fill(text='Up # "a lot"', to="bob")
        await desk.keys("enter")
        host.commit()
        assert ['Up # "a lot"' in " ".join(texts(host, seat)) for seat in ("ann", "bob")] == [False, True]

        await desk.keys("U", *"ann", "enter")
        assert "frozen" in host.request("ann", "buy 100 @9.00").error
        assert host.request("ann", "cancel A").ok
        await seen(desk, "✱ ann frozen", "coach")
        await desk.keys("U", *"ann", "enter")
        assert host.request("ann", "buy 100 @9.00").error == "the host has paused the round" * with_case

        await desk.keys("X")
        assert host.session.exchange.view("XYZ").state().phase is Phase.HALTED
        assert "X Resume" in desk.text("coach")
        await desk.keys("X")
        assert host.session.exchange.view("XYZ").state().phase is not Phase.HALTED


async def test_a_class_too_large_for_the_pane_is_whole_on_its_own_page(tmp_path):
    seats = ["ann", *(f"learner-{number}" for number in range(29))]
    async with console(tmp_path, *class_of(tmp_path, seats), size=(80, 24)) as desk:
        assert "22 more" in desk.text("coach")
        await desk.keys("d", "end")
        await seen(desk, "learner-28")


async def test_the_debrief_winds_back_a_copy_and_the_scores_reach_the_gradebook(tmp_path, capsys):
    host, case = class_of(tmp_path)
    async with console(tmp_path, host, case) as desk:
        ann = sit(host, "ann")
        await desk.keys("enter")
        play(host, 5)
        assert ann.do("accept").ok
        play_out(case)
        await seen(desk, "reviews handed out", "header")
        assert "everyone's review" in desk.message
        await desk.keys("enter")
        await seen(desk, "1 ann +10")
        end, orders = host.session.time, len(host.session.orders())

        await desk.keys("w")
        desk.finish()
        await desk.keys("enter")
        desk.finish()
        assert "10:00:05 To ann: A tip for ann. To bob:" in desk.text("coach")
        await desk.keys("b", "enter")
        assert "began branch 2" in desk.message
        assert (host.session.time, len(host.session.orders())) == (end, orders)
        await desk.keys("q")
        assert "Over 1 of 3 here" in desk.text("coach")

    assert main(["gradebook"]) == 0
    table = " ".join(capsys.readouterr().out.split())
    assert ("1 learner" in table, "A short case 10 10" in table.replace("+", "")) == (True, True)
