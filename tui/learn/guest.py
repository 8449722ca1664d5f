"""The base of a coach pane that borrows the workstation for a session of its own, and gives it back."""

from typing import TYPE_CHECKING

from ladderlab.engine.desk.session import Session
from ladderlab.tui.seat import Seat
from ladderlab.tui.widgets.pane import Pane

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation


class Guest(Pane):
    def __init__(self, station: "Workstation") -> None:
        super().__init__(station)
        self.seat: Seat | None = None
        """Its own, while it has the workstation."""
        self._home = station.seat

    def use(self, session: Session, *, play: bool = False) -> None:
        """Dock, and show a session. The last one that it showed is closed, and another guest sent away."""
        panes = self.station.panes
        if isinstance(other := panes.coach, Guest) and other is not self and other.seat is self.station.seat:
            self._home = other._home
            other._depart()
        elif self.seat is None:
            self._home = self.station.seat
        if self.seat and self.seat.session is not session:
            self.seat.session.close()
        self.station.use_session(session, play=play)
        self.seat = self.station.seat
        panes.dock(self)

    def leave(self) -> None:
        """Give the workstation back as it was, paused."""
        self._depart()
        self.station.use_seat(self._home)

    def notice(self) -> None:
        """Called before each repaint. Once another session has been opened there is no way back."""
        if self.seat and self.station.seat is not self.seat:
            self._depart()
            self._home.session.close()

    def tidy(self) -> None:
        """Undo whatever it changed in the workstation. Called once, however it comes to go."""

    def on_unmount(self) -> None:
        quitting = self.seat and self.station.panes.coach is self
        if quitting and not self.station.return_code:
            self._home.session.close()

    def _depart(self) -> None:
        seat, self.seat = self.seat, None
        self.station.panes.dock(None)
        self.station.panes.point_at("")
        self.tidy()
        if seat:
            seat.session.close()
