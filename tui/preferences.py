"""The workstation's settings, kept between runs in one small TOML file."""

from pathlib import Path

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.folders import config_folder
from ladderlab.engine.files.text import describe, write_text
from ladderlab.engine.model.prices import MAX_SHARES
from ladderlab.themes.loader import DEFAULT_THEME
from ladderlab.themes.tables import Table, check_keys, read_table

VERSION = 1
SIZE_PRESETS = 5
SWITCHES = ("xray", "follow", "hints")


class Preferences:
    """The defaults, overlaid with the file. A file that cannot be read is reported and never overwritten."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or config_folder() / "settings.toml"
        self.theme = DEFAULT_THEME
        self.xray = True
        self.follow = True
        """Whether the ladder recentres when the market leaves it."""
        self.hints = True
        self.sizes = [100, 200, 500, 1000, 5000]
        self.problem: InputError | None = None
        try:
            if self.path.exists():
                self._take(read_table(self.path, VERSION))
        except InputError as error:
            self.problem = error
        except OSError as error:
            self.problem = InputError(f"cannot be read: {describe(error)}", str(self.path))

    def save(self) -> None:
        """Raises InputError."""
        if self.problem:
            raise InputError(f"This holds until you quit, and is not saved, because {self.problem}")
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot be written: {describe(error)}", str(self.path)) from error
        theme = "".join(c if c.isprintable() and c not in '"\\' else f"\\U{ord(c):08x}" for c in self.theme)
        lines = [f"version = {VERSION}", f'theme = "{theme}"', f"sizes = {self.sizes}"]
        lines += [f"{name} = {str(getattr(self, name)).lower()}" for name in SWITCHES]
        write_text(self.path, "\n".join(lines) + "\n")

    def _take(self, table: Table) -> None:
        check_keys(table, ("theme", "sizes", *SWITCHES), "setting", self.path)
        for name, value in table.items():
            if name == "theme" and not isinstance(value, str):
                raise InputError('theme must be a name in quotes, such as "light"', str(self.path))
            if name == "sizes" and not _are_sizes(value):
                cause = f"sizes must list {SIZE_PRESETS} whole numbers from 1 to {MAX_SHARES}"
                raise InputError(cause, str(self.path))
            if name in SWITCHES and not isinstance(value, bool):
                raise InputError(f"{name} must be true or false, without quotes", str(self.path))
        for name, value in table.items():
            setattr(self, name, value.strip().lower() if name == "theme" else value)


def _are_sizes(value: object) -> bool:
    return (
        isinstance(value, list)
        and len(value) == SIZE_PRESETS
        and all(type(size) is int and 0 < size <= MAX_SHARES for size in value)
    )
