"""Keeps a tab's process from this machine's files and programs.

A sandboxed workstation offers no way to them. This stands behind that, so that one added by mistake fails.
"""

import errno
import os
import sys
import sysconfig
import zoneinfo
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import Any

_WRITING = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC | os.O_APPEND
_LOOKING = ("open", "os.listdir", "os.scandir")
_BARRED = frozenset(
    {
        *("os.chmod", "os.chown", "os.link", "os.mkdir", "os.remove", "os.rename", "os.rmdir", "os.symlink"),
        *("os.exec", "os.fork", "os.posix_spawn", "os.spawn", "os.startfile", "os.system", "os.truncate"),
        *("subprocess.Popen", "webbrowser.open"),
    }
)


def wall_in(readable: Iterable[Path] = ()) -> None:
    """For good: the process may read Python's code, ladderlab's and these, and write and start nothing."""
    packages = (import_module(f"ladderlab.{name}").__path__[0] for name in ("engine", "themes", "tui"))
    libraries = (folder for folder in sys.path if folder.endswith(("-packages", "lib-dynload", "DLLs")))
    places: tuple[str | Path, ...] = (
        *packages,
        *libraries,
        sysconfig.get_path("stdlib"),
        *zoneinfo.TZPATH,
        *readable,
    )
    allowed = tuple(_inside(place) for place in places)
    importable = {_inside(folder) for folder in sys.path}

    def check(event: str, arguments: tuple[Any, ...]) -> None:
        if event in _LOOKING and not isinstance(arguments[0], int):
            path = _inside(arguments[0] or os.curdir)
            if event == "open":
                barred = arguments[2] & _WRITING or not path.startswith(allowed)
            else:
                barred = not path.startswith(allowed) and path not in importable
        else:
            barred = event in _BARRED
        if barred:
            raise PermissionError(errno.EACCES, "A browser has no files")

    sys.addaudithook(check)


def _inside(path: str | bytes | Path) -> str:
    return os.path.join(os.path.realpath(os.fsdecode(path)), "")
