"""Reads small text files in the encodings that people save, and writes them all or nothing."""

import codecs
import os
import re
import stat
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from ladderlab.engine.files.errors import InputError

MAX_TEXT_BYTES = 64 * 1024 * 1024
MAX_TEXT_LINES = 4_000_000

_BAD_BYTE = re.compile("[\udc80-\udcff]")
_BEFORE_COMMENT = re.compile(r'(?:"(?:[^"\\\n]|\\.)*+"|[^#\n])*+')

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # begins as UTF-16's mark does, so it comes first
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def encoding_of(head: bytes) -> str:
    """The codec for a file that begins with these bytes. It drops any byte-order mark."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    sample = head[:200]
    for encoding, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[0::2])):
        if len(sample) >= 4 and high_bytes.count(0) > len(high_bytes) * 0.7:
            return encoding
    return "utf-8-sig"


def read_text(path: Path) -> str:
    """The whole file, with every kind of line end as a newline. Raises InputError.

    A ``#`` comment may hold bytes of a legacy code page, since nothing reads it.
    """
    try:
        with path.open("rb") as file:
            data = file.read(MAX_TEXT_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {describe(error)}", str(path)) from error
    if len(data) > MAX_TEXT_BYTES:
        raise InputError(f"is larger than the limit of {MAX_TEXT_BYTES >> 20} MB", str(path))
    if max(data.count(b"\n"), data.count(b"\r")) > MAX_TEXT_LINES:
        raise InputError(f"has more lines than the limit of {MAX_TEXT_LINES:,}", str(path))
    encoding = encoding_of(data)
    try:
        return _with_newlines(data.decode(encoding))
    except UnicodeDecodeError as error:
        if encoding == "utf-8-sig":
            return _without_bad_comments(_with_newlines(data.decode(encoding, "surrogateescape")), path)
        line = error.object[: error.start].count(b"\n") + 1
        raise _bad_byte(error.object[error.start], path, line) from error


def _with_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _without_bad_comments(text: str, path: Path) -> str:
    lines = text.split("\n")
    for index, line in enumerate(lines):
        if (bad := _BAD_BYTE.search(line)) and (code := _BEFORE_COMMENT.match(line)):
            if bad.start() < code.end():
                raise _bad_byte(ord(bad[0]) & 0xFF, path, index + 1)
            lines[index] = code[0]
    return "\n".join(lines)


def _bad_byte(byte: int, path: Path, line: int) -> InputError:
    return InputError(f"byte 0x{byte:02x} is not valid text here; save the file as UTF-8", str(path), line)


def write_text(path: Path, text: str | Iterable[str], private: bool = False) -> None:
    """Replace the file's content in one step, so that a failure leaves the old whole. Raises InputError.

    A link stays a link, and a file keeps its mode. With ``private``, only its owner can read a new file.
    """
    write_bytes(path, map(str.encode, [text] if isinstance(text, str) else text), private)


def write_bytes(path: Path, pieces: Iterable[bytes], private: bool = False) -> None:
    """As `write_text`."""
    try:
        old = path.stat() if path.exists() else None
        if old and not stat.S_ISREG(old.st_mode):  # a pipe or a device is written to, never replaced
            with path.open("wb") as file:
                file.writelines(pieces)
        else:
            _replace(Path(os.path.realpath(path)), pieces, old, private)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be written: {describe(error)}", str(path)) from error


def _replace(path: Path, pieces: Iterable[bytes], old: os.stat_result | None, private: bool) -> None:
    if old and not os.access(path, os.W_OK):
        raise PermissionError("it is read-only")
    if path.is_symlink():
        raise OSError("its links go round in a circle")
    draft = path.with_name(f".{os.urandom(6).hex()}.part")
    try:
        with open(draft, "xb", opener=opener(private or bool(old))) as file:
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        if old and old.st_nlink > 1:
            _copy_over(draft, path)
            return
        if old:
            with suppress(OSError, AttributeError):  # only some users, on some systems, may choose an owner
                os.chown(draft, old.st_uid, old.st_gid)
            with suppress(OSError):  # some file systems have no modes
                draft.chmod(stat.S_IMODE(old.st_mode))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _copy_over(draft: Path, path: Path) -> None:
    """A file with several names cannot be replaced under all of them, so the finished draft is copied in."""
    from shutil import copyfileobj

    with draft.open("rb") as source, path.open("r+b") as file:
        copyfileobj(source, file)
        file.truncate()


def opener(private: bool) -> Callable[[str, int], int]:
    """For `open`: only its owner can read a file that is made ``private``."""
    return lambda name, flags: os.open(name, flags, 0o600 if private else 0o666)


def describe(error: Exception) -> str:
    """The system's own words for a failure, without the path."""
    words = getattr(error, "strerror", None) or str(error)
    return words[:1].lower() + words[1:]
