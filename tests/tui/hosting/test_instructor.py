"""The instructor's workstation."""

from contextlib import AsyncExitStack, closing

import pytest

from ladderlab.engine import NewOrder, Side, price
from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.host.opening import open_host
from ladderlab.tui.hosting.addresses import Addresses
from ladderlab.tui.hosting.instructor import InstructorSeat, instructor_app
from ladderlab.tui.hosting.listening import listen
from support.cases import driving
from support.hosts import host_on, until


@pytest.mark.parametrize("size", [(120, 36), (80, 24)])
async def test_quitting_says_that_the_seats_are_cut_off(tmp_path, size):
    opened = open_host(tmp_path / "class.journal", ["ann"], open_session)
    with closing(opened.host):
        async with AsyncExitStack() as stack:
            listening = await listen(opened, Addresses("127.0.0.1", 0, None, None, None, ""), stack)
            async with driving(instructor_app(listening, None), size) as desk:
                await until(lambda: desk.station.in_dialog)
                await desk.keys("escape", "q")
                assert "cuts off every seat" in desk.text()


def test_the_instructor_cannot_paste_a_key_into_the_session():
    host, replies = host_on(), []
    seat, key, before = InstructorSeat(host), host.keys["ann"], list(host.session.history.changes)
    seat.execute(f'news "Join with {host.keys["bob"]}"', replies.append)
    seat.send(NewOrder(Side.BUY, 100, price("10"), id=key), replies.append)
    assert ["a seat's key" in str(reply.error) for reply in replies] == [True, True]
    assert host.session.history.changes == before
