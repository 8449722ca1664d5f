"""Quoted text, which lets a name or a note hold spaces, a # or anything else."""

import re
from collections.abc import Container

from ladderlab.engine.files.safety import printable

QUOTED = r'"(?:[^"\\]|\\.)*"'
SPACE = r"\s\u200b\u2060\ufeff"
"""For a character class: white space, and the invisible marks that pasted text brings along."""

_ESCAPE = re.compile(r'\\(["\\])|\\u\{([0-9a-fA-F]{1,5})\}')
_PLAIN = re.compile(r"[\w./~+*-]+")


def quote(text: str) -> str:
    """The text in quotes, on one line, with nothing that a terminal would obey."""
    text = text.replace("\\", "\\\\").replace('"', '\\"')
    if printable(text) != text:
        text = "".join(char if printable(char) == char else f"\\u{{{ord(char):x}}}" for char in text)
    return f'"{text}"'


def unquote(quoted: str) -> str:
    """What `quote` was given. Any other backslash stays, so that a Windows path can be typed as it is."""
    return _ESCAPE.sub(lambda match: match[1] or chr(int(match[2], 16)), quoted[1:-1])


def name_text(name: str, reserved: Container[str] = ()) -> str:
    """The name, in quotes only where it could be misread."""
    return name if _PLAIN.fullmatch(name) and name.lower() not in reserved else quote(name)
