"""Tries every action as a tab's process would, behind its walls, and prints what struck them as JSON.

``python -m support.walled [INVITATION]``: a seat, or without one a demo. The walls cannot be taken down.
"""

import asyncio
import json
import sys
import traceback

from ladderlab.tui.actions.registry import offered, perform
from ladderlab.tui.web import walls
from ladderlab.tui.web.workstation import app_for
from support.hosts import until
from support.workstation import Driver

_STATEMENTS = ("include secret.lab", "feed secret.csv")
_REFUSALS = ("A seat", "No file")


async def main(invitation=None):
    struck, tried, said = [], [], []

    def note(*arguments):
        struck.append(
            (tried[-1:], [f"{frame.f_code.co_qualname}" for frame, _ in traceback.walk_stack(None)])
        )
        return PermissionError(*arguments)

    walls.PermissionError = note
    demo = {"demo": None, "auto": False, "theme": None, "place": ""}
    app = app_for({"invitation": invitation} if invitation else demo)
    async with app.run_test(size=(100, 30)) as pilot:
        desk = Driver(app, pilot)
        await until(lambda: app.station.in_dialog or invitation)
        app.station.close_dialogs()
        for statement in _STATEMENTS:
            await desk.keys(":", *statement, "enter")
            await until(lambda: any(refusal in " ".join(desk.lines()) for refusal in _REFUSALS))
            said.append(" ".join(desk.lines()))
            app.station.close_dialogs()
        await desk.keys(":", *"buy 100 @bid", "enter")
        await until(app.station.seat.orders)
        for action in offered(app.station):
            if not action.name.startswith("quit"):
                tried.append(action.name)
                await desk.call(perform, action.name)
                if app.station.in_dialog and action.name != "palette":
                    await desk.keys("down", "enter")
                app.station.close_dialogs()
                app.station.dock(None)
                await desk.keys("escape")
    print(json.dumps({"struck": struck, "tried": tried, "said": said}))


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
