"""Where settings and saved work live: the platform's folders, or those under ``LADDERLAB_HOME``."""

import os
from pathlib import Path

import platformdirs


def config_folder() -> Path:
    """For settings and themes. It may not exist yet."""
    home = os.environ.get("LADDERLAB_HOME")
    return Path(home, "config") if home else platformdirs.user_config_path("ladderlab", appauthor=False)


def data_folder() -> Path:
    """For journals, lessons and progress. It may not exist yet."""
    home = os.environ.get("LADDERLAB_HOME")
    return Path(home, "data") if home else platformdirs.user_data_path("ladderlab", appauthor=False)
