"""Damaged recordings give a clear error or play; they never give a traceback."""

import gzip
import random
import zipfile

import pytest

from ladderlab.engine.feeds.recorded import is_recording, open_recording
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from support.feeds import MESSAGES, SAMPLES, Stage, write

BOOK = "100300,500,100000,100,100400,10,99900,70\n" * 7
PIECES = [
    *(b"", b",", b";", b'"', b"\n", b"\r", b"\0", b"\xff\xfe", b"-", b".", b" ", b"0", b"-1", b"7", b"1e99"),
    *(b"9" * 40, b"9" * 5000, b"NaN", "²".encode(), "٣".encode(), b"\x1b[2J", b"K", b"M", b"T", b"F", b"R"),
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


def outcome(*paths):
    """What the user is told."""
    is_recording(paths[-1])
    try:
        recording = open_recording(paths)
    except InputError as error:
        return [str(error)]
    Stage(recording).play()
    recording.close()
    return recording.notices()


def check(messages, folder):
    for message in messages:
        assert message == printable(message)
        assert len(message) < 400 + 2 * len(str(folder))


@pytest.mark.parametrize("sample", SAMPLES)
def test_damaged_text(tmp_path, sample):
    dice = random.Random(sample)
    for _ in range(150):
        check(outcome(write(tmp_path, damaged(SAMPLES[sample].encode(), dice))), tmp_path)


def test_a_damaged_book_file(tmp_path):
    dice, messages = random.Random(1), write(tmp_path, MESSAGES)
    for _ in range(150):
        check(outcome(messages, write(tmp_path, damaged(BOOK.encode(), dice), "book")), tmp_path)


def test_damaged_archives(tmp_path):
    dice = random.Random(2)
    with zipfile.ZipFile(tmp_path / "whole.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("feed.csv"), SAMPLES["quotes"], zipfile.ZIP_DEFLATED)
    for data in ((tmp_path / "whole.zip").read_bytes(), gzip.compress(SAMPLES["mbo"].encode(), mtime=0)):
        for _ in range(150):
            check(outcome(write(tmp_path, damaged(data, dice))), tmp_path)
