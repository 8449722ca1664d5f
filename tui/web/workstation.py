"""The process behind each tab. It reads its task from standard input, then speaks textual-serve's pipe."""

import gc
import json
import os
import traceback
from base64 import b64encode
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import Any, BinaryIO, TextIO

from textual.drivers.web_driver import WebDriver

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host.invitation import read_invitation
from ladderlab.themes.loader import bundled_theme, load_theme
from ladderlab.tui.app import Workstation
from ladderlab.tui.cli.join import seated_app, take_seat
from ladderlab.tui.web.nursery import fork_on_request
from ladderlab.tui.web.presenting import Presentation
from ladderlab.tui.web.walls import wall_in

FRAME_RATE = 4
"""Repaints a second of a moving market. A key or a click repaints at once."""
HIDDEN_FRAME_RATE = 0.2
_SHARED = ("screens", "actions", "widgets", "pictures")
"""Packages that a terminal loads bit by bit, as they are wanted. Here all tabs share one copy."""


class _Driver(WebDriver):
    def run_input_thread(self) -> None:
        """The pipe closes when the host ends, however it ends."""
        super().run_input_thread()
        if not self.exit_event.is_set():
            os._exit(0)

    def on_meta(self, packet_type: str, payload: dict[str, object]) -> None:
        if packet_type == "hidden" and isinstance(self._app, Workstation):
            self._app._frame = 1 / (HIDDEN_FRAME_RATE if payload["hidden"] else FRAME_RATE)
        super().on_meta(packet_type, payload)

    def deliver_binary(self, binary: BinaryIO | TextIO, *, save_path: Path, **_: Any) -> None:
        """Whole, on the tab's own socket. Textual's way needs an address, and cuts a slow file short."""
        content = binary.read()
        encoded = b64encode(content.encode() if isinstance(content, str) else content)
        self.write_meta({"type": "file", "name": save_path.name, "base64": encoded.decode()})

    def stop_application_mode(self) -> None:
        if error := self._app._exception:
            self.write_meta(_failure(error))
        super().stop_application_mode()


def main() -> None:
    for package in (import_module(f"ladderlab.tui.{name}") for name in _SHARED):
        for module in iter_modules(package.__path__):
            import_module(f"{package.__name__}.{module.name}")
    import_module("ladderlab.tui.cases.desk")
    fork_on_request(_run_tab)


def _run_tab() -> None:
    try:
        task = json.loads(_first_line())
        os.environ["COLUMNS"], os.environ["ROWS"] = map(str, task["size"])
        app = app_for(task)
    except InputError as error:
        _instead({"type": "refused", "why": str(error)})
    except Exception as error:
        _instead(_failure(error))
    else:
        app.driver_class = _Driver
        app.after_first_paint.append(lambda _: gc.freeze())
        app.run()


def app_for(task: dict[str, Any]) -> Workstation:
    """A seat's or a demo's. This walls the process in. Raises InputError."""
    return _seated(task["invitation"]) if "invitation" in task else _presenting(task)


def _first_line() -> bytes:
    """Unbuffered, since what follows it is the driver's."""
    line = b""
    while (byte := os.read(0, 1)) not in (b"", b"\n"):
        line += byte
    return line


def _seated(text: str) -> Workstation:
    seat = take_seat(read_invitation(text), "browser")
    wall_in()
    app = seated_app(seat, theme=bundled_theme(), sandboxed=True, frame_rate=FRAME_RATE)
    app.station.say(f"You are {seat.trader}.")
    return app


def _presenting(task: dict[str, Any]) -> Workstation:
    presentation = Presentation(task["demo"], task["auto"], task["place"])
    theme = load_theme(task["theme"]) if task["theme"] else bundled_theme()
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
