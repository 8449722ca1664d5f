"""The glossary, to search or to read a term at a time."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from ladderlab.engine.training.glossary import Term, glossary
from ladderlab.tui.drawing import Line, wrap
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.screens.reader import Button, Reader
from ladderlab.tui.screens.rules import read_rule

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation


def choose_term(app: "Workstation", first: Sequence[Term] = ()) -> None:
    """``first`` are the terms of the page being read."""
    choices = [
        Choice(
            term.name,
            partial(read_term, app, term),
            term.meaning,
            "on this page" * (term in first),
            keywords=" ".join(term.also),
        )
        for term in dict.fromkeys((*first, *glossary()))
    ]
    app.panes.open(Picker(app, "Glossary", choices, stay=True))


def read_term(app: "Workstation", term: Term) -> None:
    def page(width: int) -> list[Line]:
        return wrap(term.meaning, width)

    buttons = {"r": Button("Read the rule", partial(read_rule, app, term.rule))} if term.rule else {}
    app.panes.open(Reader(app, term.name, page, buttons))
