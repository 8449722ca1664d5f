"""The glossary, to search or to read a term at a time."""

from collections.abc import Sequence
from functools import partial

from ladderlab.engine.training.glossary import Term, glossary
from ladderlab.tui.drawing import Line, wrap
from ladderlab.tui.screens.dialog import Button
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.reader import Reader
from ladderlab.tui.screens.rules import read_rule
from ladderlab.tui.station import Station


def choose_term(station: Station, first: Sequence[Term] = ()) -> None:
    """``first`` are the terms of the page being read."""
    choices = [
        Choice(
            term.name,
            partial(read_term, station, term),
            term.meaning,
            "on this page" * (term in first),
            keywords=" ".join(term.also),
        )
        for term in dict.fromkeys((*first, *glossary()))
    ]
    station.open(Picker(station, "Glossary", choices, stay=True))


def read_term(station: Station, term: Term) -> None:
    def page(width: int) -> list[Line]:
        return wrap(term.meaning, width)

    buttons = {"r": Button("Read the rule", partial(read_rule, station, term.rule))} if term.rule else {}
    station.open(Reader(station, term.name, page, buttons))
