"""How to go on with a market, and how to leave no trace of one that never opened."""

import argparse
import os
import shlex
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ladderlab.engine.files.safety import printable
from ladderlab.engine.fix.store import store_path
from ladderlab.engine.host.door import LOOPBACK
from ladderlab.engine.host.keys import keys_path

_NOT_IN_THE_JOURNAL = {
    "port": None,
    "fix_port": None,
    "web_port": None,
    "listen": LOOPBACK,
    "tls_cert": None,
    "tls_key": None,
    "speed": 1,
    "theme": None,
}
"""Options of ``host``, with their defaults."""


def resume_command(journal: Path, options: argparse.Namespace) -> str:
    words = ["ladderlab", "host", "--journal", str(journal), *["--headless"] * options.headless]
    for name, default in _NOT_IN_THE_JOURNAL.items():
        if (value := getattr(options, name)) != default:
            words += [f"--{name.replace('_', '-')}", f"{value:g}" if name == "speed" else str(value)]
    return printable(subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words))


def way_to_undo(journal: Path) -> Callable[[], None]:
    """Call this before opening a host. What it returns removes the files that have been made since."""
    new = [path for path in (journal, keys_path(journal), store_path(journal)) if not os.path.lexists(path)]
    was_empty = journal.is_file() and not journal.stat().st_size

    def undo() -> None:
        if was_empty:
            with suppress(OSError):
                os.truncate(journal, 0)
        for path in new:
            with suppress(OSError):
                path.unlink()

    return undo
