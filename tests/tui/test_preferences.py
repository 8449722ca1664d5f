import pytest

from ladderlab.engine.files.errors import InputError
from ladderlab.tui.preferences import Preferences

VERSION_1 = (
    'version = 1\ntheme = "light"\nsizes = [1, 2, 3, 4, 5]\nxray = false\nfollow = false\nhints = false\n'
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_version_1_file_opens_whole(tmp_path, encoding):
    path = tmp_path / "settings.toml"
    path.write_bytes(VERSION_1.replace("\n", "\r\n").encode(encoding))
    read = Preferences(path)
    assert (read.theme, read.sizes, read.problem) == ("light", [1, 2, 3, 4, 5], None)
    assert not (read.xray or read.follow or read.hints)


def test_what_is_saved_is_read_back():
    saved = Preferences()
    saved.change(theme='my "own" \\ thème\n', xray=False)
    assert (Preferences().theme, Preferences().xray) == ('my "own" \\ thème', False)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("version = 3", "newer ladderlab"),
        ('xray = "no"', "true or false"),
        ("sizes = [100]", "5 whole numbers"),
        ("theme = 3", "a name in quotes"),
        ('thme = "light"', "did you mean 'theme'"),
        pytest.param("version = " + "9" * 5000, "far too long", id="a huge integer"),
        pytest.param("version = 0x" + "f" * 5000, "whole number", id="a huge hexadecimal"),
        ('layout = "tradign"', "did you mean 'trading'"),
        ('[keys]\nbuy = "ctl+b"', "is not a key"),
        ("[hotkeys]\nf5 = 3", "must be a table"),
        ("theme: light", "settings.toml:1"),
    ],
)
def test_an_unusable_file_is_reported_and_never_overwritten(tmp_path, content, cause):
    path = tmp_path / "settings.toml"
    path.write_text(content + "\n")
    read = Preferences(path)
    assert cause in str(read.problem)
    assert read.theme == "dark"
    with pytest.raises(InputError, match="not saved"):
        read.change(xray=False)
    assert path.read_text() == content + "\n"


def test_two_copies_keep_each_others_changes_and_the_users_comments(tmp_path):
    path = tmp_path / "settings.toml"
    path.write_text("# mine\nversion = 1\nXray = true\n[hotkeys]\nK = 'flatten'\n")
    one, other = Preferences(path), Preferences(path)
    one.change(theme="light")
    other.change(xray=False, layout="rules")
    read = Preferences(path)
    assert (read.theme, read.xray, read.layout, read.hotkeys) == ("light", False, "rules", {"K": "flatten"})
    assert path.read_text().startswith("# mine\nversion = 2\n")
