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


def test_a_legacy_byte_is_passed_over_in_a_comment_only(tmp_path):
    path = tmp_path / "a.lab"
    path.write_bytes(b"# caf\xe9\r\nsay \xc3\xa9 # \x93quoted\x94\rhalt")
    assert read_text(path) == "\nsay \xe9 \nhalt"
    path.write_bytes(b'halt\rsay "# caf\xe9"')
    with pytest.raises(InputError, match=r"a\.lab:2: byte 0xe9"):
        read_text(path)


@pytest.mark.parametrize("link", ["symlink_to", "hardlink_to"])
def test_writing_keeps_a_link_and_the_mode(tmp_path, link):
    real, other = tmp_path / "real.csv", tmp_path / "other.csv"
    real.write_text("old and longer")
    real.chmod(0o640)
    getattr(other, link)(real)
    write_text(other, "new")
    assert (real.read_text(), other.samefile(real), real.stat().st_mode & 0o777) == ("new", True, 0o640)
    assert len(list(tmp_path.iterdir())) == 2


def test_a_private_file_is_its_owner_s_alone(tmp_path):
    write_text(tmp_path / "keys", "secret", private=True)
    assert (tmp_path / "keys").stat().st_mode & 0o777 == 0o600
