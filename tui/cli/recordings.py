"""What the commands that open a recording share: their options, a progress bar, and asking for symbols."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from ladderlab.engine.feeds.hints import HINTS, Hints
from ladderlab.engine.files.errors import InputError


def add_hint_options(parser: argparse.ArgumentParser) -> None:
    for name, hint in HINTS.items():
        parser.add_argument(f"--{name}", metavar=hint.value, type=option_type(hint.read), help=hint.help)


def hints_of(options: argparse.Namespace) -> Hints:
    return Hints(**{name: getattr(options, name) for name in HINTS})


def option_type(read: Callable[[str], Any]) -> Callable[[str], Any]:
    """Has argparse show the reader's own words for a bad value."""

    def checked(text: str) -> Any:
        try:
            return read(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(InputError(str(error)))) from error

    return checked


def chosen_symbols(files: Sequence[Path], symbols: Sequence[str]) -> tuple[str, ...]:
    return tuple(symbols)
