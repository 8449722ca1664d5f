"""The base of a pane docked across the foot of the screen: a lesson, a drill, a case or a comparison."""

from typing import NamedTuple

from ladderlab.tui.drawing import Line, Span, first_that_fits
from ladderlab.tui.widgets.pane import Click, Pane

ANSWER = "answer_"
"""Begins the ids of the digits."""


class Press(NamedTuple):
    """A click target: the id of one of the coach's keys."""

    id: str


class Coach(Pane, can_focus=False):
    """`Station.dock` shows it. Its keys are those of the coach in `keys.KEYS`. It is offered them after the
    active pane, and before the actions.
    """

    HUSHES_TICKET = False
    """Whether the idle ticket has no preview, as an order that nobody sent would muddle a lesson."""

    def offers(self) -> dict[str, str]:
        """The keys that it takes now, by id, each with a label for its border or with none."""
        return {}

    def act(self, id: str) -> None:
        """Do what one of those keys asks. May raise InputError."""

    def rows_wanted(self, width: int) -> int:
        """Its height, with the frame."""
        raise NotImplementedError

    def notice(self) -> None:
        """Look at what has happened, before the panes are laid out and painted."""

    def undocked(self) -> None:
        """Undo whatever it changed in the workstation."""

    def takes(self, id: str) -> bool:
        return id in self.offers()

    def clicked(self, click: Click) -> None:
        if isinstance(click.target, Press) and self.takes(click.target.id):
            self.act(click.target.id)

    def footnote(self, width: int) -> Line:
        """Its keys, as many as fit. The first is lit if it is the way on."""
        if self.station.stage.active == "ticket":
            return []
        line: Line = []
        for id, label in self.offers().items():
            key, target = self.station.key(id), Press(id)
            style = "accent reverse" * (not line and id.startswith(("go_on", ANSWER)))
            if id.startswith(ANSWER):
                key, target = f"{self.station.key(f'{ANSWER}1')}-{key}", Press("")
            hint = [Span(f" {key}", f"accent bold {style}", target), Span(f" {label} ", style, target)]
            line = first_that_fits(width, line + hint * bool(label)) or line
        return line


def digits(answers: int = 0) -> dict[str, str]:
    """Offers every digit, so that none falls through to a size preset. ``answers`` of them are shown."""
    return {f"{ANSWER}{number}": "Answer" * (number == answers) for number in range(1, 10)}
