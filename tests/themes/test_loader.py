import pytest
from textual.color import Color

from ladderlab.engine.files.errors import InputError
from ladderlab.themes.loader import BUNDLED, ROLES, load_theme, read_theme, theme_files, user_folder

VERSION_1 = (
    'version = 1\nsummary = "Green buys"\nbase = "light"\n\n[colors]\nbuy = "#008800"\nsell = "maroon"\n'
)


def write(name, content):
    user_folder().mkdir(parents=True, exist_ok=True)
    path = user_folder() / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def contrast(one, other):
    def luminance(color):
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in color.normalized]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    darker, lighter = sorted(map(luminance, (one, other)))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("name", BUNDLED)
def test_every_text_colour_is_readable(name):
    colors = load_theme(name).colors
    for role in set(ROLES) - {"background", "panel", "line"}:
        for ground in ("background", "panel"):
            assert contrast(colors[role], colors[ground]) >= (7 if name == "high-contrast" else 4.5), role


def test_high_contrast_tells_buy_from_sell_by_blue_and_not_by_red_against_green():
    colors = load_theme("high-contrast").colors
    assert colors["buy"].b - colors["sell"].b > 150
    assert colors["good"].b - colors["sell"].b > 150


def test_a_version_1_file_opens_and_takes_the_rest_from_its_base():
    write("Forest.toml", VERSION_1)
    theme = load_theme("forest")
    assert (theme.colors["buy"], theme.colors["sell"]) == (Color(0, 136, 0), Color(128, 0, 0))
    assert theme.colors["background"] == load_theme("light").colors["background"]
    assert list(theme_files()) == [*BUNDLED, "forest"]


@pytest.mark.parametrize(
    "content",
    [
        VERSION_1.encode("utf-8-sig"),
        VERSION_1.encode("utf-16"),
        VERSION_1.replace("\n", "\r\n"),
        VERSION_1.replace("[colors]\nbuy", "[Colours]\nBUY"),
        VERSION_1.replace("version = 1\n", "\n\n"),
    ],
)
def test_a_file_saved_another_way_is_the_same_theme(content):
    assert read_theme(write("a.toml", content)).colors == read_theme(write("b.toml", VERSION_1)).colors


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("version = 2\n[colors]\n", "needs a newer ladderlab"),
        ('[colors]\nbuy = "blurple"', "buy is 'blurple'"),
        ('[colors]\nbuy = "transparent"', "not a solid colour"),
        ('[colors]\nbyu = "red"', "did you mean 'buy'"),
        ("[colors]\nbuy = #008800", "bad.toml:2: invalid value"),
        ('base = "sepia"\n[colors]', "base must be one of"),
        ("", r"no \[colors\] table"),
    ],
)
def test_a_bad_file_names_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read_theme(write("bad.toml", content))


def test_an_unknown_name_suggests_the_nearest():
    with pytest.raises(InputError, match="did you mean 'light'"):
        load_theme("lihgt")
