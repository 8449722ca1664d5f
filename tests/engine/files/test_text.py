import pytest

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import read_text, write_text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_every_usual_encoding_reads_the_same(tmp_path, encoding, end):
    path = tmp_path / "a.lab"
    path.write_bytes(f"say café{end}halt{end}".encode(encoding))
    assert read_text(path) == "say café\nhalt\n"


def test_a_bad_byte_is_placed(tmp_path):
    path = tmp_path / "a.lab"
    path.write_bytes(b"halt\nsay caf\xe9\n")
    with pytest.raises(InputError, match=r"a\.lab:2: byte 0xe9"):
        read_text(path)


def test_a_write_that_fails_leaves_the_old_file_whole(tmp_path):
    def pieces():
        yield "new"
        raise OSError(28, "No space left on device")

    path = tmp_path / "a.lab"
    write_text(path, "old")
    with pytest.raises(InputError, match="cannot be written: no space left"):
        write_text(path, pieces())
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("a.lab", "old")]
