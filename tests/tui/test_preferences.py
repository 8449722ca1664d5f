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
    saved.theme, saved.xray = 'my "own" \\ thème\n', False
    saved.save()
    assert (Preferences().theme, Preferences().xray) == ('my "own" \\ thème', False)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("version = 2", "newer ladderlab"),
        ('xray = "no"', "true or false"),
        ("sizes = [100]", "5 whole numbers"),
        ("theme = 3", "a name in quotes"),
        ('thme = "light"', "did you mean 'theme'"),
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
        read.save()
    assert path.read_text() == content + "\n"
