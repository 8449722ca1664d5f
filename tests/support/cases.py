"""A short case on a host whose clock the test moves, and workstations on it."""

import time
from contextlib import asynccontextmanager

from ladderlab.engine.model.clock import SECOND
from support.workstation import Driver

CASE = """case A short case
brief Trade [bold]well.
debrief So it went.
set route-fee 0
quote NYSE 90000@10.00 90000@10.02
each limits position 3000 size 2500 by {seat}
settle charge 0.10
round 20s
  answer buy 100 market
  wait 2s
  each news to {seat} A tip for {seat}.
  wait 2s
  block buy 2000 @mid-0.11 for 5s
round 20s The client
  client buy 1000 @10.10
"""


def play(host, seconds):
    for _ in range(seconds):
        host.advance(host.session.time + SECOND)
    host.score()
    host.publish()


def play_out(case):
    while not case.handed_out:
        case.start()
        play(case.host, 1)


@asynccontextmanager
async def driving(app, size=(120, 36)):
    async with app.run_test(size=size) as pilot:
        driver = Driver(app, pilot)
        await driver.settle()
        yield driver


async def seen(driver, words, pane=None):
    """Wait for words in a pane, or else in the dialog."""
    deadline = time.monotonic() + 60
    while not ((pane or driver.dialog) and words in driver.text(pane)):
        assert time.monotonic() < deadline, "\n".join(driver.lines())
        await driver.pilot.pause(0.02)
