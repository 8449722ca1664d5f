"""Streams a recording as blocks of bytes or as numbered lines, and tells a cut-off end from a bad line."""

import codecs
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from ladderlab.engine.feeds import tabulating
from ladderlab.engine.feeds.unpacking import Packed, Unpacker
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import encoding_of

MAX_LINE = 65_536
MAX_BLANK = 4 * 1024 * 1024
"""The most characters of blank lines in a row: a spreadsheet's million empty rows, and no more."""
SAMPLE_LINES = 200

Line = tuple[int, str]
"""A line's number and its text."""


class Pass:
    """One pass over a file."""

    def __init__(self, file: Packed, remarks: list[str], tick: Callable[[], None] | None = None) -> None:
        self.file = file
        self.number = 0
        """The last line, or byte, that has been unpacked."""
        self.cut = False
        self._remarks = remarks
        self._tick = tick
        self._unpacker = Unpacker(file)
        self._blocks = self._unpacker.blocks()

    @property
    def progress(self) -> float:
        return self._unpacker.progress

    def remark(self, number: int, text: str) -> None:
        """Tell the user something about a line, or with 0 about the file, once."""
        remark = str(InputError(text, self.file.name, number))
        if remark not in self._remarks:
            self._remarks.append(remark)

    def close(self) -> None:
        self._blocks.close()


class Blocks(Pass):
    """One pass over a binary file."""

    def __iter__(self) -> Iterator[bytes]:
        try:
            for block in self._blocks:
                self.number += len(block)
                if self._tick:
                    self._tick()
                yield block
        except EOFError:
            self.cut_off()

    def cut_off(self) -> None:
        self.cut = True
        self.remark(0, "the file is cut off; it plays up to the cut")

    def damaged(self, cause: object, unread: int) -> InputError:
        """For a fault that lies ``unread`` bytes before the end of the last block."""
        return InputError(f"is damaged at byte {self.number - unread:,}: {cause}", self.file.name)


class Lines(Pass):
    """One pass over the lines of a file that are not blank. DBN, Parquet and JSON come as lines of CSV."""

    def __init__(
        self,
        file: Packed,
        remarks: list[str],
        tick: Callable[[], None] | None = None,
        holding: Sequence[str] = (),
    ) -> None:
        """A stretch that has none of the words of ``holding``, in capitals, may come as one empty line."""
        super().__init__(file, remarks, tick)
        self.unfinished = 0
        """The last line's number, once it is known to have no line end."""
        self._holding = holding

    def __iter__(self) -> Iterator[Line]:
        rest, blank = "", 0
        try:
            for text in tabulating.from_json(self._text(), self.file):
                if self._tick:
                    self._tick()
                first = self.number + 1
                blank = blank + len(text) if text.isspace() else 0
                if blank > MAX_BLANK:
                    raise InputError("has millions of blank lines in a row", self.file.name)
                text, end, rest = (rest + text).rpartition("\n")
                # Only a line that spans blocks can be too long.
                if len(rest) > MAX_LINE or len(text.partition("\n")[0]) > MAX_LINE:
                    cause = f"the line is longer than the limit of {MAX_LINE:,} characters"
                    raise InputError(cause, self.file.name, first)
                self.number += text.count("\n") + len(end)
                if self._matters(text):
                    yield from [line for line in enumerate(text.split("\n"), first) if line[1].strip()]
                elif self._holding:
                    yield self.number, ""
        except EOFError:
            self._cut_at(self.number + 1, "the archive ends early")
            return
        if rest.strip(" \t\0\x1a"):
            self.number = self.unfinished = self.number + 1
            yield self.number, rest

    def refuse(self, number: int, error: ValueError) -> None:
        """Raise InputError for a bad line, unless it is what a cut has left of the last one."""
        if number != self.unfinished:
            raise InputError(str(error), self.file.name, number) from error
        self._cut_at(number, str(error))

    def _cut_at(self, number: int, sign: str) -> None:
        self.cut = True
        self.remark(number, f"the file is cut off here ({sign}); it plays up to the cut")

    def _matters(self, text: str) -> bool:
        if not self._holding:
            return not text.isspace()
        capitals = text.upper()
        return any(word in capitals for word in self._holding)

    def _text(self) -> Iterator[str]:
        """The decoded blocks, with every kind of line end as a newline."""
        blocks = tabulating.from_binary(self._blocks, self._unpacker)
        first = next(blocks, b"")
        # A stray byte in a column that is never read does no harm; in one that is, it fails there.
        decoder = codecs.getincrementaldecoder(encoding_of(first))("replace")
        after_return = False
        for block in chain([first], blocks):
            if text := decoder.decode(block):
                unsplit = text.removeprefix("\n") if after_return else text
                after_return = text.endswith("\r")
                yield unsplit.replace("\r\n", "\n").replace("\r", "\n")


def first_block(file: Packed) -> bytes:
    """To tell a binary format by. Raises InputError."""
    blocks = Blocks(file, [])
    try:
        return next(iter(blocks), b"")
    finally:
        blocks.close()


def sample(file: Packed) -> list[Line]:
    """The first lines, to tell the format by. Raises InputError when there are none."""
    lines = Lines(file, [])
    head: list[Line] = []
    try:
        for line in lines:
            head.append(line)
            if len(head) == SAMPLE_LINES:
                break
    except InputError:
        if not head:  # a later fault is reported when play reaches it
            raise
    finally:
        lines.close()
    if not head:
        raise InputError("is cut off before its first record" if lines.cut else "is empty", file.name)
    return head
