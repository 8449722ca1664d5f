"""Tells a lesson or a demo from a plain script, without loading the rest of the training code."""

import os
import re
from pathlib import Path

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import read_text
from ladderlab.engine.script.quoting import SPACE

_GAP = f"(?:(?!\n)[{SPACE}])"
_HEADING = re.compile(f"^{_GAP}*(?:lesson|demo)(?:{_GAP}+(?!{_GAP}|:)|$)", re.IGNORECASE | re.MULTILINE)


def is_guided(path: Path) -> bool:
    """Whether it is a script with a ``lesson`` or a ``demo`` statement."""
    if path.suffix.lower() != ".lab" or not os.path.isfile(path):
        return False
    try:
        return _HEADING.search(read_text(path)) is not None
    except InputError:
        return False  # whoever reads it as a script says what is wrong
