"""Where settings and saved work live: the platform's folders, or those under ``LADDERLAB_HOME``."""

import os
import sys
from collections.abc import Callable
from pathlib import Path

import platformdirs

_NAME = "ladderlab"


def config_folder() -> Path:
    """For settings and themes. It may not exist yet."""
    return _folder("config", platformdirs.user_config_path)


def data_folder() -> Path:
    """For journals, lessons and progress. It may not exist yet."""
    return _folder("data", platformdirs.user_data_path)


def _folder(kind: str, usual: Callable[..., Path]) -> Path:
    if home := os.environ.get("LADDERLAB_HOME"):
        return Path(home, kind)
    return _on_macos(kind) if sys.platform == "darwin" else usual(_NAME, appauthor=False)


def _on_macos(kind: str) -> Path:
    """Some releases of platformdirs obey the XDG variables here and some do not.

    Updating it must not hide anybody's work, so an XDG folder is used exactly when it exists.
    """
    chosen = Path(os.environ.get(f"XDG_{kind.upper()}_HOME", "").strip(), _NAME)
    in_use = chosen.is_absolute() and os.path.isdir(chosen)
    return chosen if in_use else Path.home() / "Library" / "Application Support" / _NAME
