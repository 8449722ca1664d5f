"""Damaged recordings give a clear error or play; they never give a traceback.

FUZZ_ROUNDS sets how many files each test damages.
"""

import gzip
import json
import os
import random
import zipfile
from contextlib import suppress

import pytest
import zstandard

from ladderlab.engine.feeds.cutting import cut
from ladderlab.engine.feeds.recorded import is_recording, open_recording
from ladderlab.engine.feeds.records import Reading
from ladderlab.engine.feeds.survey import survey
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from support import wire
from support.feeds import LEVELS, MBO, MESSAGES, SAMPLES, Stage, write

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 60))
BOOK = "100300,500,100000,100,100400,10,99900,70\n" * 7
PIECES = [
    *(b"", b",", b";", b'"', b"\n", b"\r", b"\0", b"\xff\xfe", b"-", b".", b" ", b"0", b"-1", b"7", b"1e99"),
    *(
        b"9" * 40,
        b"9" * 5000,
        b"NaN",
        b"null",
        b"[]",
        b"{",
        b"1.5",
        "²".encode(),
        "٣".encode(),
        b"\x1b[2J",
        b"K",
        b"M",
        b"T",
        b"F",
        b"R",
    ),
]


def damaged(data, dice):
    for _ in range(dice.randint(1, 4)):
        lines = data.split(b"\n")
        row, at = dice.randrange(len(lines)), dice.randrange(len(data) + 1)
        match dice.randrange(6):
            case 0:
                data = data[:at] + dice.choice(PIECES) + data[at + dice.randrange(4) :]
            case 1:
                data = data[:at] + dice.randbytes(1) + data[at + 1 :]
            case 2:
                data = data[: max(at, len(data) // 2)]
            case 3:
                lines.insert(row, dice.choice(lines))
                data = b"\n".join(lines)
            case _:
                cells = lines[row].split(b",")
                cells[dice.randrange(len(cells))] = dice.choice([*PIECES, *dice.choice(lines).split(b",")])
                lines[row] = b",".join(cells)
                data = b"\n".join(lines)
    return data


def flipped(data, dice):
    """Damage as binary files suffer it: lengths and figures at their extremes, and lost or doubled runs."""
    for _ in range(dice.randint(1, 3)):
        at, run = dice.randrange(len(data) + 1), dice.choice((1, 1, 2, 4, 8))
        new = dice.choice((dice.randbytes(run), bytes(run), b"\xff" * run, b"", data[at : at + run] * 2))
        data = data[:at] + new + data[at + run :] if dice.random() < 0.9 else data[:at]
    return data


def outcome(*paths, symbols=()):
    """What the user is told."""
    is_recording(paths[-1])
    try:
        recording = open_recording(paths, symbols)
    except InputError as error:
        return [str(error)]
    Stage(recording).play()
    recording.close()
    with suppress(InputError):
        list(survey(paths))
    return recording.notices()


def check(messages, folder):
    for message in messages:
        assert message == printable(message)
        assert len(message) < 400 + 2 * len(str(folder))


@pytest.mark.parametrize("sample", SAMPLES)
def test_damaged_text(tmp_path, sample):
    dice = random.Random(sample)
    for _ in range(ROUNDS):
        check(outcome(write(tmp_path, damaged(SAMPLES[sample].encode(), dice))), tmp_path)


def test_a_damaged_book_file(tmp_path):
    dice, messages = random.Random(1), write(tmp_path, MESSAGES)
    for _ in range(ROUNDS):
        check(outcome(messages, write(tmp_path, damaged(BOOK.encode(), dice), "book")), tmp_path)


def test_damaged_archives(tmp_path):
    dice = random.Random(2)
    with zipfile.ZipFile(tmp_path / "whole.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("feed.csv"), SAMPLES["quotes"], zipfile.ZIP_DEFLATED)
    for data in ((tmp_path / "whole.zip").read_bytes(), gzip.compress(SAMPLES["mbo"].encode(), mtime=0)):
        for _ in range(ROUNDS):
            check(outcome(write(tmp_path, damaged(data, dice))), tmp_path)


BINARY = {
    "itch": lambda: wire.ITCH,
    "pcap": lambda: wire.pcap(wire.frames(wire.DEEP, wire.DEEP_MESSAGES)),
    "pcapng": lambda: wire.pcapng(wire.frames(wire.DEEP, wire.DEEP_MESSAGES)),
    "dbn": lambda: wire.dbn(MBO),
    "parquet": lambda: wire.parquet(LEVELS),
    "zstd": lambda: zstandard.compress(wire.ITCH),
}


@pytest.mark.parametrize("sample", BINARY)
def test_damaged_binary_files(tmp_path, sample):
    dice, data = random.Random(sample), BINARY[sample]()
    for round in range(ROUNDS):
        check(outcome(write(tmp_path, flipped(data, dice)), symbols=["ABC"] * (round % 2)), tmp_path)


def test_damaged_json(tmp_path):
    rows = (
        {"ts": 1719842400 + n, "hd": {"symbol": "ABC"}, "bids": [[10, 5]], "asks": [[11, n]]}
        for n in range(5)
    )
    dice, data = random.Random(3), "\n".join(map(json.dumps, rows)).encode()
    for _ in range(ROUNDS):
        check(outcome(write(tmp_path, damaged(data, dice))), tmp_path)


@pytest.mark.parametrize("source", [wire.ITCH, SAMPLES["quotes"], LEVELS], ids=["orders", "quotes", "levels"])
def test_a_damaged_cut(tmp_path, source):
    cut([write(tmp_path, source)], tmp_path / "day.cut", Reading())
    dice, data = random.Random(4), gzip.decompress((tmp_path / "day.cut").read_bytes())
    for _ in range(ROUNDS):
        check(outcome(write(tmp_path, damaged(data, dice))), tmp_path)
