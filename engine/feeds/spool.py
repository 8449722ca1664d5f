"""Hands out a stream's records in chunks, and keeps them on disk for those who want to go back."""

import pickle
import tempfile
import zlib
from collections.abc import Iterator
from typing import IO, NamedTuple

from ladderlab.engine.feeds.records import Reading, Record
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import describe

CHUNK = 512


class Chunk(NamedTuple):
    records: list[Record]
    """Empty past the end."""
    begins: float
    ends: float
    """How far through the files it begins and ends, from 0 to 1."""


_END = Chunk([], 1.0, 1.0)


class Spool:
    """Nothing is written until `keep` is called, so a single pass needs no disk space."""

    def __init__(self, records: Iterator[Record], reading: Reading) -> None:
        self.error: InputError | None = None
        """What ended the stream early."""
        self._records = records
        self._reading = reading
        self._ended = False
        self._newest = Chunk([], 0.0, 0.0)
        self._count = 0
        self._keeping = False
        self._places: dict[int, tuple[int, int]] = {}
        # It has no name and dies with the process, so only what was pickled here is ever unpickled.
        self._file: IO[bytes] | None = None

    def keep(self) -> None:
        """Make the newest chunk, and all after it, available again later."""
        self._keeping = True

    def chunk(self, number: int) -> Chunk:
        """A chunk that has been kept, or the next one."""
        try:
            if number == self._count and not self._ended:
                self._read()
            if number == self._count - 1:
                return self._newest
            return self._load(number) if number in self._places else _END
        except OSError as error:
            self._ended = True
            self.error = InputError(f"the recording's temporary file failed: {describe(error)}")
            return _END

    def close(self) -> None:
        self._ended = True
        self._places.clear()
        self._reading.close()
        if self._file:
            self._file.close()

    def _read(self) -> None:
        if self._keeping and self._count:
            self._store(self._count - 1, self._newest)
        records: list[Record] = []
        self._ended = True
        try:
            for record in self._records:
                if record.symbol or records or self._count:  # no pulse comes before the first record
                    records.append(record)
                if len(records) == CHUNK or (records and not record.symbol):
                    self._ended = False
                    break
        except InputError as error:
            self.error = error
        begins = self._newest.ends
        self._newest = Chunk(records, begins, 1.0 if self._ended else max(begins, self._reading.progress()))
        self._count += 1
        if self._ended:
            self._reading.close()

    def _store(self, number: int, chunk: Chunk) -> None:
        self._file = self._file or tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (see `close`)
        data = zlib.compress(pickle.dumps(chunk, pickle.HIGHEST_PROTOCOL), 1)
        offset = self._file.seek(0, 2)
        if self._file.write(data) != len(data):
            raise OSError("no space left on device")
        self._places[number] = offset, len(data)

    def _load(self, number: int) -> Chunk:
        assert self._file is not None
        offset, length = self._places[number]
        self._file.seek(offset)
        chunk: Chunk = pickle.loads(zlib.decompress(self._file.read(length)))
        return chunk
