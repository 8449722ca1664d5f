"""The workstation's settings, kept between runs in one small TOML file."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.files.folders import config_folder
from ladderlab.engine.files.text import describe, read_text, write_text
from ladderlab.engine.model.prices import MAX_SHARES
from ladderlab.themes.loader import DEFAULT_THEME
from ladderlab.themes.tables import Table, check_keys, read_table
from ladderlab.tui.keys import NO_KEY, read_key
from ladderlab.tui.layouts import DEFAULT_LAYOUT, LAYOUTS

VERSION = 2
SIZE_PRESETS = 5
_IN_VERSION_1 = ("version", "theme", "sizes", "xray", "follow", "hints")
"""A file that holds no more than these stays at version 1."""


class Preferences:
    """The defaults, overlaid with the file. A file that cannot be read is reported and never overwritten."""

    def __init__(self, path: Path | None = None, kept: bool = True) -> None:
        """Unless they are ``kept``, no file is read or written."""
        self.path, self.kept = path or config_folder() / "settings.toml", kept
        self.theme = DEFAULT_THEME
        self.layout = DEFAULT_LAYOUT
        self.xray = True
        self.follow = True
        """Whether the ladder recentres when the market leaves it."""
        self.consolidated = False
        """Whether the ladder adds the other venues' size to our own."""
        self.hints = True
        self.confirm = True
        """Whether to ask before an order far beyond the usual size or price."""
        self.sizes = [100, 200, 500, 1000, 5000]
        self.keys: dict[str, tuple[str, ...]] = {}
        """The keys that the user has changed, by id."""
        self.hotkeys: dict[str, str] = {}
        """Lines of script, by key."""
        self.problem: InputError | None = None
        try:
            vars(self).update(self._read() if kept else {})
        except InputError as error:
            self.problem = error

    def change(self, **settings: object) -> None:
        """Use these, and write them alone, so that another copy's changes stay. Raises InputError."""
        changed = {name: value for name, value in settings.items() if value != getattr(self, name)}
        vars(self).update(changed)
        if not self.kept:
            return
        import tomlkit  # only a change needs these

        from ladderlab.engine.files.locking import locked

        try:
            with locked(self.path):
                self._read()
                text = read_text(self.path).replace("\N{NO-BREAK SPACE}", " ") if self.path.exists() else ""
                document = tomlkit.parse(text or "version = 1\n")
                spelling = {name.strip().lower(): name for name in document}
                if not {*spelling, *changed} <= set(_IN_VERSION_1):
                    changed["version"] = VERSION
                document.update({spelling.get(name, name): value for name, value in changed.items()})
                write_text(self.path, tomlkit.dumps(document))
        except ValueError as error:
            raise InputError(f"This holds until you quit, and is not saved, because {error}") from error

    def _read(self) -> Table:
        try:
            table = read_table(self.path, VERSION, as_written=("hotkeys",)) if self.path.exists() else {}
        except OSError as error:
            raise InputError(f"cannot be read: {describe(error)}", str(self.path)) from error
        check_keys(table, _READERS, "setting", self.path)
        for name, value in table.items():
            try:
                table[name] = _READERS[name](value)
            except ValueError as error:
                raise InputError(f"{name} {error}", str(self.path)) from error
        return table


def _name(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError("must be a name in quotes")
    return value.strip().lower()


def _layout(value: object) -> str:
    if (name := _name(value)) not in LAYOUTS:
        raise ValueError(f"must be one of {', '.join(LAYOUTS)}{suggestion(name, LAYOUTS)}")
    return name


def _switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise ValueError("must be true or false, without quotes")
    return value


def _sizes(value: object) -> list[int]:
    sizes = value if isinstance(value, list) else []
    if len(sizes) != SIZE_PRESETS or not all(type(size) is int and 0 < size <= MAX_SHARES for size in sizes):
        raise ValueError(f"must list {SIZE_PRESETS} whole numbers from 1 to {MAX_SHARES}")
    return sizes


def _key(text: object) -> str:
    try:
        return read_key(text if isinstance(text, str) else "")
    except ValueError as error:
        raise ValueError(f"has a slip: {error}, in quotes") from error


def _keys(value: object) -> dict[str, tuple[str, ...]]:
    if not isinstance(value, dict):
        raise ValueError('must be a table: [keys], and then lines such as buy = "f5"')
    listed = {id: keys if isinstance(keys, list) else [keys] for id, keys in value.items()}
    return {id: tuple(_key(key) for key in keys if key not in ("", NO_KEY)) for id, keys in listed.items()}


def _hotkeys(value: object) -> dict[str, str]:
    if not isinstance(value, dict) or not all(
        isinstance(line, str) and line.strip() for line in value.values()
    ):
        raise ValueError('must be a table: [hotkeys], and then lines such as f5 = "buy 200 @bid post-only"')
    return {_key(key): line.strip() for key, line in value.items()}


_READERS: dict[str, Callable[[object], Any]] = {
    "theme": _name,
    "layout": _layout,
    "sizes": _sizes,
    **dict.fromkeys(("xray", "follow", "consolidated", "hints", "confirm"), _switch),
    "keys": _keys,
    "hotkeys": _hotkeys,
}
