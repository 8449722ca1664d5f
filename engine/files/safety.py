"""Keeps users' text as text, on a terminal and in a spreadsheet."""

import re

# Control characters, line separators, direction overrides and unpaired surrogates.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_NUMBER = re.compile(r"[+-]?[0-9]+(\.[0-9]+)?")


def printable(text: str) -> str:
    """The text with anything a terminal would obey spelled out, as in ``\\x1b``."""
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text)


def cell(text: str) -> str:
    """The text for a CSV field, with an apostrophe before anything a spreadsheet would calculate."""
    text = printable(text)
    calculated = text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text)
    return f"'{text}" if calculated else text
