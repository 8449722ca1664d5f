"""Drives the workstation in tests."""

from contextlib import asynccontextmanager

from ladderlab.engine.desk.session import Session
from ladderlab.tui.app import Workstation
from ladderlab.tui.drawing import plain
from ladderlab.tui.panes import PANES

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
        self.app, self.pilot = app, pilot

    def keys(self, *keys):
        """Press keys without waiting for the paint, which is far quicker than the pilot."""
        for key in keys:
            self.app.press(key)

    def type(self, text):
        self.keys(*text)

    def run(self, *lines):
        for line in lines:
            self.app.seat.execute(line)
            self.finish()

    def finish(self):
        """Let the player get to where it is going."""
        while self.app.seat.player.busy or self.app.seat.on_arrival:
            self.app.seat.tick(0, 1)
        self.app.repaint()

    def palette(self, search):
        self.keys("ctrl+p", *search, "enter")
        self.finish()

    def keys_to(self, key):
        """The keys that take the active form to a field."""
        form = self.app.panes.front
        order = [field.key for field in form.fields()]
        distance = order.index(key) - order.index(form.current.key)
        return ["down" if distance > 0 else "up"] * abs(distance)

    def fill(self, **values):
        """Set fields of the active form by keys alone: an option by its label, anything else by typing."""
        form = self.app.panes.front
        for key, value in values.items():
            self.keys(*self.keys_to(key))
            self.keys(*((" ", *value, "enter") if form.current.options else ("end", "ctrl+u", *value)))
            assert self.app.panes.front is form, self.app.panes.front.text

    def pane(self, name):
        return self.app.panes.front if name == "front" else self.app.panes[name]

    def on_screen(self):
        panes = (*map(self.pane, (*PANES, "header", "message", "footer")), self.app.panes.coach)
        return [pane for pane in (*panes, *self.app.panes.dialogs) if pane and pane.area]

    def text(self, name="front"):
        """A pane's words, with its frame and line breaks taken out."""
        pane = self.pane(name)
        assert pane.area.area, f"{name} is not on screen"
        return " ".join(pane.text.replace("│", " ").split())

    def row(self, price, name="ladder"):
        return next(line for line in self.pane(name).text.splitlines() if f" {price} " in line)

    def spot(self, name, words):
        """The screen position of some words in a pane."""
        pane = self.pane(name)
        y, line = next((y, plain(line)) for y, line in enumerate(pane.lines) if words in plain(line))
        return pane.area.x + line.index(words), pane.area.y + y

    async def click(self, name, words, shift=0, **options):
        await self.pilot.pause()
        x, y = self.spot(name, words)
        await self.pilot.click(offset=(x + shift, y), **options)

    def order(self, id="O1"):
        return self.app.session.exchange.order(id)

    @property
    def message(self):
        return self.app.seat.message


@asynccontextmanager
async def workstation(*lines, size=(120, 36), rulebook="edgx-2018", opening=None):
    """A paused workstation, after some statements."""
    session = opening.open() if opening else Session(rulebook)
    for line in lines:
        session.execute(line)
    app = Workstation(session, opening, play=False)
    try:
        async with app.run_test(size=size) as pilot:
            yield Driver(app, pilot)
    finally:
        app.session.close()
