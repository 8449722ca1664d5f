"""The base of a coach pane that borrows the workstation for a session of its own, and gives it back."""

from ladderlab.engine.desk.session import Session
from ladderlab.engine.training.glossary import Term
from ladderlab.tui.drawing import Line
from ladderlab.tui.learn.glossary import choose_term, read_term
from ladderlab.tui.learn.prose import terms_in
from ladderlab.tui.screens.picker import Choice, Picker
from ladderlab.tui.sitting import Sitting
from ladderlab.tui.station import Station
from ladderlab.tui.widgets.coach import Coach
from ladderlab.tui.widgets.pane import Click

LONGEST_LINE = 116


class Guest(Coach):
    USUAL_ROWS = 4
    """It keeps this many from page to page, so that the ladder stays put."""
    ROWS_FOR_THE_REST = 17
    """What the header, the panes and the footer need, so that a long page never takes the ladder away."""

    def __init__(self, station: Station) -> None:
        super().__init__(station)
        self.sitting: Sitting | None = None
        """Its own, while it has the workstation."""
        self.first, self.left_over, self.room = 0, 0, 1
        """For a page taller than the pane: the first line on show, how many come after, and how many fit."""
        self._home = station.sitting
        self._own_xray, self._own_ticket = True, dict[str, str]()

    def page(self, width: int) -> list[Line]:
        raise NotImplementedError

    def use(self, session: Session) -> None:
        """Dock, and show a session. The last one that it showed is closed, and another guest sent away."""
        station = self.station
        if (
            isinstance(other := station.coach, Guest)
            and other is not self
            and other.sitting is station.sitting
        ):
            self._home = other._home
            other._depart()
        elif self.sitting is None:
            self._home = station.sitting
        if self.sitting is None:
            self._own_xray, self._own_ticket = station.preferences.xray, station.ticket_values
            station.ticket_values = {}
        elif station.session is not session:
            self.sitting.seat.close()
        station.use_session(session, play=False)
        self.sitting = station.sitting
        station.dock(self)

    def leave(self) -> None:
        """Give the workstation back as it was, paused."""
        self._depart()
        self.station.sit(self._home)
        self.station.say("This is the market that you had before, paused. p plays it, and L has more.")

    def ask_to_leave(self, kind: str, cost: str = "") -> None:
        choices = [
            Choice(f"Leave the {kind}", self.leave, f"Go back to the market that you had before. {cost}"),
            Choice("Stay", lambda: None, f"Go on with the {kind}."),
            Choice("Quit ladderlab", self.station.app.exit, "Close the workstation."),
        ]
        self.station.open(Picker(self.station, f"Leave the {kind}?", choices))

    def notice(self) -> None:
        """Called before each repaint. Once another session has been opened there is no way back."""
        if self.sitting and self.station.sitting is not self.sitting:
            self._depart()
            self._home.seat.close()

    def undocked(self) -> None:
        self.station.preferences.xray = self._own_xray
        self.station.ticket_values = self._own_ticket

    def on_unmount(self) -> None:
        quitting = self.sitting and self.station.coach is self
        if quitting and not self.station.app.return_code:
            self.station.last_words += filter(None, [self._home.seat.close()])

    def explain_terms(self) -> None:
        choose_term(self.station, terms_in(self.page(LONGEST_LINE)))

    def read_on(self) -> None:
        self.first += min(self.left_over, self.room)

    def clicked(self, click: Click) -> None:
        if isinstance(click.target, Term):
            read_term(self.station, click.target)
        super().clicked(click)

    def wheel(self, rows: int) -> None:
        self.first = max(0, self.first + min(rows, self.left_over))

    def rows_wanted(self, width: int) -> int:
        """On a narrow screen the ticket gets every spare row."""
        least = 1 if self.station.stage.active == "ticket" and width < 115 else self.USUAL_ROWS
        most = max(self.USUAL_ROWS, self.station.app.size.height - self.ROWS_FOR_THE_REST)
        return max(least, min(len(self.page(min(width - 4, LONGEST_LINE))), most)) + 2

    def draw(self, width: int, height: int) -> list[Line]:
        lines = self.page(min(width, LONGEST_LINE))
        self.room = max(1, height)
        self.first = max(0, min(self.first, len(lines) - self.room))
        self.left_over = max(0, len(lines) - self.first - self.room)
        return lines[self.first :]

    def _depart(self) -> None:
        sitting, self.sitting = self.sitting, None
        self.station.dock(None)
        self.station.stage.point_at("")
        if sitting:
            sitting.seat.close()
