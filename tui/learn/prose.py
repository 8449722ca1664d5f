"""Draws a lesson's words: what is in backticks stands out, and terms link to the glossary."""

import re

from ladderlab.engine.training.glossary import Term, mentions
from ladderlab.tui.drawing import Line, Span

_TICKED = re.compile("(`[^`]+`)")


def prose(text: str, style: str = "") -> Line:
    line, linked = [], set()
    for number, part in enumerate(_TICKED.split(text)):
        if number % 2:
            line.append(Span(part[1:-1], "accent bold"))
            continue
        for words, term in mentions(part):
            line.append(
                Span(words, f"{style} underline", term) if term and term not in linked else Span(words, style)
            )
            linked.add(term)
    return line


def terms_in(lines: list[Line]) -> list[Term]:
    return list(
        dict.fromkeys(span.target for line in lines for span in line if isinstance(span.target, Term))
    )
