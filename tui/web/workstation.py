"""The process behind one tab. It reads its task from standard input, and then speaks textual-serve's pipe."""

import gc
import json
import os
import sys
import traceback
from contextlib import suppress
from typing import Any

from textual.drivers.web_driver import WebDriver

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host.invitation import read_invitation
from ladderlab.themes.loader import load_theme
from ladderlab.tui.app import Workstation
from ladderlab.tui.cli.join import seated_app, take_seat
from ladderlab.tui.web.walls import wall_in

FRAME_RATE = 4
"""Repaints a second of a moving market. A key or a click repaints at once."""
_NICENESS = 5


class _Driver(WebDriver):
    def run_input_thread(self) -> None:
        """The pipe closes when the host ends, however it ends."""
        super().run_input_thread()
        if not self.exit_event.is_set():
            os._exit(0)

    def stop_application_mode(self) -> None:
        if error := self._app._exception:
            self.write_meta(_failure(error))
        super().stop_application_mode()


def main() -> None:
    with open(os.devnull, "w") as nowhere:  # Textual's report of a crash shows variables, and one is the key
        os.dup2(nowhere.fileno(), 2)
    if sys.platform != "win32":
        os.nice(_NICENESS)  # on a full machine, screens slow down before the market does
    try:
        task = json.loads(_first_line())
        app = _seated(task["invitation"]) if "invitation" in task else _presenting(task)
    except InputError as error:
        _instead({"type": "refused", "why": str(error)})
    except Exception as error:
        _instead(_failure(error))
    else:
        app.driver_class = _Driver
        app.after_first_paint.append(lambda _: gc.freeze())
        app.run()


def _first_line() -> bytes:
    """Unbuffered, since what follows it is the driver's."""
    line = b""
    while (byte := os.read(0, 1)) not in (b"", b"\n"):
        line += byte
    return line


def _seated(text: str) -> Workstation:
    seat = take_seat(read_invitation(text), "browser")
    wall_in()
    app = seated_app(seat, sandboxed=True, frame_rate=FRAME_RATE)
    app.station.say(f"You are {seat.trader}.")
    return app


def _presenting(task: dict[str, Any]) -> Workstation:
    from ladderlab.tui.web.presenting import Presentation  # a seat does without the lessons

    presentation = Presentation(task["demo"], task["auto"], task["place"])
    theme = load_theme(task["theme"]) if task["theme"] else None
    wall_in(presentation.files())
    return presentation.app(theme, FRAME_RATE)


def _failure(error: BaseException) -> dict[str, object]:
    return {"type": "failed", "trace": "".join(traceback.format_exception(error))}


def _instead(meta: dict[str, object]) -> None:
    """What the driver would write, for a workstation that never starts."""
    body = json.dumps(meta).encode()
    with suppress(OSError):
        os.write(1, b"__GANGLION__\nM" + len(body).to_bytes(4) + body)


if __name__ == "__main__":
    main()
