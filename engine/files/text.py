"""Reads small text files in the encodings that people save, and writes them all or nothing."""

import codecs
import os
from collections.abc import Iterable
from pathlib import Path

from ladderlab.engine.files.errors import InputError

MAX_TEXT_BYTES = 64 * 1024 * 1024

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
    """The whole file, with every kind of line end as a newline. Raises InputError."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_TEXT_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {describe(error)}", str(path)) from error
    if len(data) > MAX_TEXT_BYTES:
        raise InputError(f"is larger than the limit of {MAX_TEXT_BYTES >> 20} MB", str(path))
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        cause = f"byte 0x{error.object[error.start]:02x} is not valid text here; save the file as UTF-8"
        raise InputError(cause, str(path), line) from error
    return text.replace("\r\n", "\n").replace("\r", "\n")


def write_text(path: Path, text: str | Iterable[str]) -> None:
    """Replace the file in one step, so that a failure leaves the old one whole. Raises InputError."""
    draft = path.parent / f".{path.name}.{os.getpid()}.part"
    try:
        try:
            with draft.open("w", encoding="utf-8", newline="") as file:
                file.writelines([text] if isinstance(text, str) else text)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be written: {describe(error)}", str(path)) from error


def describe(error: Exception) -> str:
    """The system's own words for a failure, without the path."""
    words = getattr(error, "strerror", None) or str(error)
    return words[:1].lower() + words[1:]
