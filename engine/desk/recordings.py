"""Opens the recordings that a session names, once each, and notices when they have moved or changed."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import describe
from ladderlab.engine.script.actions import Feed

if TYPE_CHECKING:
    from ladderlab.engine.feeds.recorded import Recording

_BLOCK = 1 << 20
_MAX_BLOCKS = 256


def fingerprint(path: Path) -> str:
    """A digest of the file's size and content; above 256 MB, of 256 MB spread evenly through it."""
    import hashlib  # loads OpenSSL, which a session with no recording can do without

    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            digest = hashlib.sha256(str(size).encode())
            for offset in range(0, size, max(_BLOCK, size // _MAX_BLOCKS)):
                file.seek(offset)
                digest.update(file.read(_BLOCK))
    except OSError as error:
        raise InputError(f"cannot be read: {describe(error)}", str(path)) from error
    return digest.hexdigest()[:12]


class Recordings:
    def __init__(self) -> None:
        self.notices: list[str] = []
        self.watch: Callable[[float], None] | None = None
        """Told how far the files have been read, while it is set."""
        self._opened: dict[Feed, Feed] = {}
        self._unplayed: dict[Feed, Recording] = {}

    def __getitem__(self, feed: Feed) -> "Recording":
        """The recording of a statement that `open` returned, before its first record."""
        return self._unplayed[feed]

    def open(self, feed: Feed, beside: Path | None = None) -> Feed:
        """The statement with full paths and fingerprints. A file that has gone is sought ``beside``."""
        if feed in self._opened:
            return self._opened[feed]
        from ladderlab.engine.feeds.recorded import open_recording  # the readers are slow to import

        paths = tuple(self._find(path, beside) if feed.fingerprints else path for path in feed.paths)
        recording = open_recording(paths, feed.symbols, feed.start, feed.hints, self._report, pulsing=True)
        try:
            fingerprints = _verified(recording, feed.fingerprints)
        except InputError:
            recording.close()
            raise
        recording.told = bool(feed.fingerprints)
        opened = replace(feed, paths=tuple(map(Path, map(os.path.abspath, paths))), fingerprints=fingerprints)
        if self._unplayed.setdefault(opened, recording) is not recording:
            recording.close()
        self._opened[feed] = self._opened[opened] = opened
        return opened

    def close(self) -> None:
        for recording in self._unplayed.values():
            recording.close()

    def _report(self, progress: float) -> None:
        if self.watch:
            self.watch(progress)

    def _find(self, path: Path, beside: Path | None) -> Path:
        if os.path.exists(path):
            return path
        if beside is None or not os.path.exists(beside / path.name):
            where = os.path.normpath(path)
            raise InputError(f"the recording '{where}' has moved or been deleted since this work was saved")
        self.notices.append(f"The recording '{path.name}' has moved; the one beside the script is used.")
        return beside / path.name


def _verified(recording: "Recording", saved: tuple[str, ...]) -> tuple[str, ...]:
    found = tuple(fingerprint(path) for path in recording.paths)
    if not saved or sorted(saved) == sorted(found):
        return found
    changed = [path for path, digest in zip(recording.paths, found, strict=True) if digest not in saved]
    what = f"the recording '{changed[0]}' has changed" if changed else "a file of the recording has moved"
    raise InputError(
        f"{what} since this work was saved, so it would not play the same; "
        "a script plays all the same once 'fingerprints' is taken off its 'feed' line"
    )
