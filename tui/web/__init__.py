"""The workstation in a browser. All but this module and `demo` need the optional extra ``web``."""

from importlib.util import find_spec

from ladderlab.engine.files.errors import InputError


def check_installed() -> None:
    """Raises InputError."""
    if find_spec("textual_serve") is None:
        raise InputError(
            '--web-port needs the optional extra "web". In your checkout of ladderlab, run: '
            'pip install ".[web]"'
        )
