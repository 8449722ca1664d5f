"""Tells a lesson, a demo or a case from a plain script, without loading the rest of the training code."""

import os
import re
from pathlib import Path

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import read_text
from ladderlab.engine.script.quoting import SPACE

_GAP = f"(?:(?!\n)[{SPACE}])"


def is_guided(path: Path) -> bool:
    """Whether it is a script with a ``lesson`` or a ``demo`` statement."""
    return _is_headed(path, "lesson|demo")


def is_case(path: Path) -> bool:
    return _is_headed(path, "case")


def _is_headed(path: Path, keywords: str) -> bool:
    heading = f"^{_GAP}*(?:{keywords})(?:{_GAP}+(?!{_GAP}|:)|$)"
    if path.suffix.lower() != ".lab" or not os.path.isfile(path):
        return False
    try:
        return re.search(heading, read_text(path), re.IGNORECASE | re.MULTILINE) is not None
    except InputError:
        return False  # whoever reads it as a script says what is wrong
