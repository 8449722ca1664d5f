"""Drives the workstation in tests, by real key and mouse events."""

import asyncio
from contextlib import asynccontextmanager

from textual import events
from textual.keys import _character_to_key

from ladderlab.engine.desk.session import Session
from ladderlab.engine.seat.telling import tell
from ladderlab.tui.app import Workstation
from ladderlab.tui.drawing import plain
from ladderlab.tui.floor import pane_named
from ladderlab.tui.layouts import PANES
from ladderlab.tui.screens.question import Question

QUOTED = "quote NYSE 500@20.00 500@20.01"
BUSY = (
    "wait 20s",
    "buy 200 @ask post-only",
    "sell 900 @ask+0.03 floor 200",
    "buy 300 @bid-0.02 hidden",
    "ssr on",
)


class Driver:
    def __init__(self, app, pilot):
        self.app, self.pilot, self.station = app, pilot, app.station

    async def keys(self, *keys):
        """Press keys all at once, as a fast typist does, and wait until they have had their effect."""
        for key in keys:
            self.app.post_message(
                events.Key(_character_to_key(key), key) if len(key) == 1 else events.Key(key, None)
            )
        await self.settle()

    async def settle(self):
        await self.app.settle()
        while self.app.typed:
            await asyncio.sleep(0.001)
        await self.app.settle()
        if self.station.in_dialog:  # what it shows is read from the screen
            await self.pilot.pause(0)
            await self.pilot.pause(0)

    def run(self, *lines):
        for line in lines:
            self.station.sitting.execute(line)
            self.finish()

    def finish(self):
        """Let the player get to where it is going."""
        while self.station.player.busy or self.station.sitting.on_arrival:
            self.app.repaint()
            self.station.sitting.tick(0, 1)
        self.app.repaint()

    async def call(self, function, *arguments, **options):
        """Call what an action would."""
        self.station.attempt(lambda: function(self.station, *arguments, **options))
        await self.settle()

    async def palette(self, search):
        await self.keys("ctrl+p")
        self.app.screen.query_one("Input").value = search
        await self.settle()
        await self.keys("enter")
        self.finish()

    @property
    def ticket(self):
        return self.pane("ticket")

    @property
    def dialog(self):
        return self.app.screen if self.station.in_dialog else None

    def keys_to(self, key):
        """The keys that take the ticket, or the form that is open, to a field."""
        asking = isinstance(self.dialog, Question)
        order = [field.key for field in (self.dialog.fields if asking else self.ticket.fields())]
        distance = order.index(key) - (self.dialog.at if asking else order.index(self.ticket.current.key))
        return ["down" if distance > 0 else "up"] * abs(distance)

    async def fill(self, **values):
        """Set fields of that form by keys alone: an option by its label, anything else by typing."""
        dialog = self.dialog
        for key, value in values.items():
            await self.keys(*self.keys_to(key))
            field = dialog.fields[dialog.at] if dialog else self.ticket.current
            await self.keys(*((" ", *value, "enter") if field.options else ("end", "ctrl+u", *value)))
            assert self.dialog is dialog, self.text()

    def pane(self, name):
        if name == "coach":
            return self.station.coach
        return pane_named(self.station, name) if name in PANES else self.station.panes[name]

    def on_screen(self):
        return list(self.app.floor.shown)

    def lines(self):
        """The whole screen, as it is painted."""
        return [strip.text for strip in self.app.screen._compositor.render_strips()]

    def text(self, name=None):
        """The words of a pane, or else of the dialog or the active pane, without frame or line breaks."""
        if name is None and self.dialog:
            parts = self.dialog.query("#frame, #message, Footer, CommandList")
            regions, lines = [part.region for part in parts], self.lines()
            words = " ".join(
                line[each.x : each.right] for each in regions for line in lines[each.y : each.bottom]
            )
        else:
            pane = self.pane(name or self.station.stage.active)
            assert pane.area.area, f"{name} is not on screen"
            words = pane.text
        return " ".join(words.replace("│", " ").replace("┃", " ").split())

    def newest_event(self):
        return tell(self.pane("log").entry.event)

    def row(self, price, name="ladder"):
        return next(
            line for line in self.pane(name).text.splitlines()[1:-1] if f" {price} " in line.replace("◆", " ")
        )

    def spot(self, name, words):
        """The screen position of some words in a pane."""
        pane = self.pane(name)
        y, line = next((y, plain(line)) for y, line in enumerate(pane.lines) if words in plain(line))
        return pane.area.x + line.index(words), pane.area.y + y

    async def click(self, name, words, shift=0, **options):
        await self.pilot.pause()
        x, y = self.spot(name, words)
        await self.pilot.click(offset=(x + shift, y), **options)
        await self.settle()

    def order(self, id="O1"):
        return self.station.seat.order(id)

    def orders(self):
        return list(self.station.seat.orders())

    @property
    def message(self):
        return self.station.sitting.message


@asynccontextmanager
async def workstation(*lines, size=(120, 36), rulebook="edgx-2018", opening=None, seat=None, **options):
    """A paused workstation, on a seat or after some statements."""
    session = opening.open() if opening else Session(rulebook)
    for line in lines:
        session.execute(line)
    app = Workstation(seat or session, opening, play=False, **options)
    try:
        async with app.run_test(size=size) as pilot:
            yield Driver(app, pilot)
    finally:
        app.station.seat.close()
