"""Streams a recording as numbered lines of text, and tells a cut-off end from a bad line."""

import codecs
from collections.abc import Iterator
from itertools import chain

from ladderlab.engine.feeds.unpacking import Packed, Unpacker
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import encoding_of

MAX_LINE = 65_536
SAMPLE_LINES = 200

Line = tuple[int, str]
"""A line's number and its text."""


class Lines:
    """One pass over the lines of a file that are not blank."""

    def __init__(self, file: Packed, remarks: list[str]) -> None:
        self.file = file
        self.number = 0
        """The last line that has been unpacked."""
        self.unfinished = 0
        """The last line's number, once it is known to have no line end."""
        self.cut = False
        self._remarks = remarks
        self._unpacker = Unpacker(file)
        self._blocks = self._unpacker.blocks()

    def __iter__(self) -> Iterator[Line]:
        rest = ""
        try:
            for text in self._text():
                *whole, rest = (rest + text).split("\n")
                first = self.number + 1
                self.number += len(whole)
                # Only a line that spans blocks can be too long.
                if len(whole[0] if whole else rest) > MAX_LINE:
                    cause = f"the line is longer than the limit of {MAX_LINE:,} characters"
                    raise InputError(cause, self.file.name, first)
                yield from [line for line in enumerate(whole, first) if line[1].strip()]
        except EOFError:
            self._cut_at(self.number + 1, "the archive ends early")
            return
        if rest.strip(" \t\0\x1a"):
            self.number = self.unfinished = self.number + 1
            yield self.number, rest

    @property
    def progress(self) -> float:
        return self._unpacker.progress

    def remark(self, number: int, text: str) -> None:
        """Tell the user something about a line, once."""
        remark = str(InputError(text, self.file.name, number))
        if remark not in self._remarks:
            self._remarks.append(remark)

    def refuse(self, number: int, error: ValueError) -> None:
        """Raise InputError for a bad line, unless it is what a cut has left of the last one."""
        if number != self.unfinished:
            raise InputError(str(error), self.file.name, number) from error
        self._cut_at(number, str(error))

    def close(self) -> None:
        self._blocks.close()

    def _cut_at(self, number: int, sign: str) -> None:
        self.cut = True
        self.remark(number, f"the file is cut off here ({sign}); it plays up to the cut")

    def _text(self) -> Iterator[str]:
        """The decoded blocks, with every kind of line end as a newline."""
        first = next(self._blocks, b"")
        # A stray byte in a column that is never read does no harm; in one that is, it fails there.
        decoder = codecs.getincrementaldecoder(encoding_of(first))("replace")
        after_return = False
        for block in chain([first], self._blocks):
            if text := decoder.decode(block):
                unsplit = text.removeprefix("\n") if after_return else text
                after_return = text.endswith("\r")
                yield unsplit.replace("\r\n", "\n").replace("\r", "\n")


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
