"""Locks between running copies. The system lets go of one when its process ends, however it ends."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import describe

PATIENCE = 2.0
"""Seconds to wait for another copy to finish changing a file."""

_PAUSE = 0.02


def lock(file: BinaryIO, patience: float = 0.0) -> bool:
    """Lock an open file until it is closed. False when another still holds it after ``patience`` seconds."""
    from filelock import lock_descriptor  # slow to import, and the first paint needs no lock

    deadline = time.monotonic() + patience
    try:
        while not lock_descriptor(file.fileno(), blocking=False):
            if time.monotonic() >= deadline:
                return False
            time.sleep(_PAUSE)
    except OSError:
        pass  # a file system without locks must not stop work from being saved
    return True


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other copies out while a file is read, changed and replaced. Raises InputError."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        guard = path.with_name(f".{path.name}.lock").open("ab")
    except OSError as error:
        raise InputError(f"cannot be written: {describe(error)}", str(path)) from error
    with guard:
        if not lock(guard, PATIENCE):
            raise InputError("another running ladderlab is holding it", str(path))
        yield
