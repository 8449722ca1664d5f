"""Finds the files inside a path, plain, gzip, zip or zstd, and streams their bytes."""

import struct
import zipfile
import zlib
from collections.abc import Generator, Iterator
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import describe

MAX_MEMBERS = 100
BLOCK = 16 * 1024

_GZIP = b"\x1f\x8b"
_ZIP = b"PK\x03\x04"
_ZSTD = (b"\x28\xb5\x2f\xfd", b"\x50\x2a\x4d\x18")  # a frame, and the note that may come before one
_ZSTD_SLICE = 256  # four bytes can stand for 128 kB, so this much unpacks to 8 MB at most
_ZIP_HEADER = struct.Struct("<8xH16xHH")  # the method, and the lengths of the name and the extra field
_UNREAD = {
    b"\xfd7zXZ": "is compressed with xz; unpack it first, or use gzip, zip or zstd",
    b"BZh9": "is compressed with bzip2; unpack it first, or use gzip, zip or zstd",
    b"7z\xbc\xaf": "is a 7-Zip archive; unpack it first, or use gzip, zip or zstd",
    b"ARROW1": "is an Arrow (Feather) file; save it as Parquet or CSV",
    b"\x89HDF": "is an HDF5 file; save it as Parquet or CSV",
    b"SQLite f": "is an SQLite database; export its table as CSV",
    b"\xd0\xcf\x11\xe0": "is a spreadsheet; save it as CSV",
}
# What zipfile raises for a damaged, encrypted or strangely compressed archive.
_ZIP_FAULTS = (zipfile.BadZipFile, NotImplementedError, RuntimeError, ValueError, OverflowError)


class Packed(NamedTuple):
    """A file on disk, or one member of a zip archive."""

    path: Path
    member: str = ""

    @property
    def name(self) -> str:
        """For messages."""
        return f"{self.path}/{self.member}" if self.member else str(self.path)

    @property
    def basename(self) -> str:
        return PurePosixPath(self.member).name or self.path.name


def is_packed(path: Path) -> bool:
    """Whether the file is compressed, or in a binary format that data comes in."""
    return _magic(path).startswith((_GZIP, _ZIP, *_ZSTD, *_UNREAD))


def contents(path: Path) -> list[Packed]:
    """The file itself, or the members of an archive. Raises InputError."""
    if not _magic(path).startswith(_ZIP):
        return [Packed(path)]
    try:
        with zipfile.ZipFile(path) as archive:
            names = archive.namelist()
    except (OSError, *_ZIP_FAULTS):
        return [Packed(path)]  # its index, which comes last, is lost; the first member can still be read
    if "xl/workbook.xml" in names or "mimetype" in names:
        raise InputError("is a spreadsheet; save it as CSV", str(path))
    files = [Packed(path, name) for name in names if not name.endswith("/")]
    files = [file for file in files if not file.basename.startswith(".")]
    if not 0 < len(files) <= MAX_MEMBERS:
        raise InputError(f"holds {len(files):,} files; an archive may hold 1 to {MAX_MEMBERS}", str(path))
    return files


class Unpacker:
    """One pass over a file's unpacked bytes."""

    def __init__(self, file: Packed) -> None:
        self.file = file
        self.progress = 0.0

    def blocks(self) -> Generator[bytes, None, None]:
        """Each but the last is `BLOCK` long.

        Raises EOFError after the last byte of a cut-off archive, and InputError for other faults.
        """
        try:
            if self.file.member:
                with zipfile.ZipFile(self.file.path) as archive, archive.open(self.file.member) as member:
                    size = archive.getinfo(self.file.member).file_size
                    yield from even(_unpack(self._read(member, size)))
            else:
                with self.file.path.open("rb") as plain:
                    yield from even(_unpack(self._read(plain, self.file.path.stat().st_size)))
        except zlib.error as error:
            raise InputError("is damaged: its compressed data cannot be unpacked", self.file.name) from error
        except (OSError, KeyError, *_ZIP_FAULTS) as error:
            cause = "it is encrypted" if "encrypted" in str(error) else describe(error)
            raise InputError(f"cannot be read: {cause}", self.file.name) from error

    def _read(self, stream: IO[bytes], size: int) -> Iterator[bytes]:
        done = 0
        while block := stream.read(BLOCK):
            done += len(block)
            self.progress = done / max(size, done)
            yield block


def even(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """The same bytes in blocks of one size. Those before a fault come out before it is raised."""
    held = b""
    try:
        for piece in pieces:
            held += piece
            whole = len(held) - len(held) % BLOCK
            yield from (held[start : start + BLOCK] for start in range(0, whole, BLOCK))
            held = held[whole:]
    except Exception:
        if held:
            yield held
        raise
    if held:
        yield held


def _magic(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            kind = "a folder; name the files in it" if path.is_dir() else "a pipe or device; name a file"
            raise OSError(f"it is {kind}")
        with path.open("rb") as file:
            return file.read(8)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {describe(error)}", str(path)) from error


def _unpack(blocks: Iterator[bytes]) -> Iterator[bytes]:
    first = next(blocks, b"")
    for magic, cause in _UNREAD.items():
        if first.startswith(magic):
            raise ValueError(f"it {cause}")
    if first.startswith(_GZIP):
        return _inflate(chain([first], blocks), zlib.MAX_WBITS | 16)
    if first.startswith(_ZSTD):
        return _unzstd(chain([first], blocks))
    if first.startswith(_ZIP):
        return _first_member(first, blocks)
    return chain([first], blocks)


def _first_member(first: bytes, blocks: Iterator[bytes]) -> Iterator[bytes]:
    """What is left of a zip archive without its index."""
    if len(first) >= _ZIP_HEADER.size:
        method, name, extra = _ZIP_HEADER.unpack_from(first)
        data = chain([first[_ZIP_HEADER.size + name + extra :]], blocks)
        if method == zipfile.ZIP_DEFLATED:
            yield from _inflate(data, -zlib.MAX_WBITS)
        elif method == zipfile.ZIP_STORED:
            yield from data
    raise EOFError


def _inflate(blocks: Iterator[bytes], window: int) -> Iterator[bytes]:
    """Unpack in small pieces, however well the data was compressed."""
    inflater = zlib.decompressobj(window)
    for block in blocks:
        while block:
            if inflater.eof:
                if window < 0 or not block.startswith(_GZIP[: len(block)]):
                    return
                inflater = zlib.decompressobj(window)  # gzip files may be joined end to end
            yield inflater.decompress(block, BLOCK)
            block = inflater.unused_data if inflater.eof else inflater.unconsumed_tail
    yield inflater.flush()
    if not inflater.eof:
        raise EOFError


def _unzstd(blocks: Iterator[bytes]) -> Iterator[bytes]:
    import zstandard

    decompressor = zstandard.ZstdDecompressor()
    frame = decompressor.decompressobj()
    try:
        for block in blocks:
            for start in range(0, len(block), _ZSTD_SLICE):
                data = block[start : start + _ZSTD_SLICE]
                while data:
                    if frame.eof:
                        frame = decompressor.decompressobj()
                    yield frame.decompress(data)
                    data = frame.unused_data if frame.eof else b""
    except zstandard.ZstdError as error:
        raise zlib.error from error
    if not frame.eof:
        raise EOFError
