"""A lock on an open file that the system itself lets go of when the process ends, however it ends."""

import sys
from typing import BinaryIO

if sys.platform == "win32":
    import msvcrt

    _FAR = 1 << 30  # a Windows lock also stops reads, so it goes on a byte beyond any journal's end

    def _lock(file: BinaryIO, shared: bool) -> None:
        file.seek(_FAR)
        try:
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        except PermissionError as error:
            raise BlockingIOError from error
        finally:
            file.seek(0)

else:
    import fcntl

    def _lock(file: BinaryIO, shared: bool) -> None:
        fcntl.flock(file, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)


def try_lock(file: BinaryIO, shared: bool = False) -> bool:
    """False when another holds the file. The lock lasts until the file is closed."""
    try:
        _lock(file, shared)
    except BlockingIOError:
        return False
    except OSError:
        pass  # a file system without locks must not stop work from being saved
    return True
