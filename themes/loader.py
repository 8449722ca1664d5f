"""Finds and reads themes: the bundled ones, and the user's own in the settings folder."""

from pathlib import Path
from typing import NamedTuple

from textual.color import Color, ColorParseError

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.files.folders import config_folder
from ladderlab.themes.tables import check_keys, read_table

VERSION = 1
DEFAULT_THEME = "dark"
BUNDLED = ("dark", "light", "high-contrast")
ROLES = ("background", "panel", "line", "text", "muted", "accent", "buy", "sell", "short", "good", "warning")


class Theme(NamedTuple):
    name: str
    summary: str
    colors: dict[str, Color]
    """A colour for each of `ROLES`."""


def user_folder() -> Path:
    return config_folder() / "themes"


def theme_files(own: bool = True) -> dict[str, Path]:
    """Every theme's file by name. A user's file takes the place of a bundled one of the same name."""
    try:
        paths = sorted(path for path in user_folder().iterdir() if own and path.suffix.lower() == ".toml")
    except OSError:
        paths = []
    return {name: _bundled(name) for name in BUNDLED} | {path.stem.lower(): path for path in paths}


def load_theme(name: str) -> Theme:
    """The theme of that name. Raises InputError."""
    files = theme_files()
    if name.lower() not in files:
        raise InputError(f"there is no theme '{name}'{suggestion(name, files)}; there are {', '.join(files)}")
    return read_theme(files[name.lower()])


def bundled_theme(name: str = DEFAULT_THEME) -> Theme:
    return read_theme(_bundled(name))


def read_theme(path: Path) -> Theme:
    """A theme file. Colours that it leaves out come from its ``base``. Raises InputError."""
    table = read_table(path, VERSION)
    if "colours" in table and "colors" not in table:
        table["colors"] = table.pop("colours")
    check_keys(table, ("summary", "base", "colors"), "part of a theme", path)
    for key in ("summary", "base"):
        if not isinstance(table.get(key, ""), str):
            raise InputError(f"{key} must be text in quotes", str(path))
    base = str(table.get("base", DEFAULT_THEME)).strip().lower()
    if base not in BUNDLED:
        raise InputError(f"base must be one of {', '.join(BUNDLED)}, not '{base}'", str(path))
    given = table.get("colors")
    if not isinstance(given, dict):
        raise InputError("has no [colors] table", str(path))
    check_keys(given, ROLES, "colour that a theme sets", path)
    colors = {role: _color(role, value, path) for role, value in given.items()}
    if len(colors) < len(ROLES):
        colors = bundled_theme(base).colors | colors
    return Theme(path.stem.lower(), str(table.get("summary", "")), colors)


def _bundled(name: str) -> Path:
    return Path(__file__).with_name(f"{name}.toml")


def _color(role: str, value: object, path: Path) -> Color:
    if not isinstance(value, str):
        raise InputError(f'{role} must be a colour in quotes, such as "#6cb2ff"', str(path))
    try:
        color = Color.parse(value.strip().lower())
    except (ColorParseError, ValueError):
        color = None
    if color is None or color.ansi is not None or color.a < 1:
        raise InputError(f"{role} is '{value}', which is not a solid colour such as \"#6cb2ff\"", str(path))
    return color.clamped
