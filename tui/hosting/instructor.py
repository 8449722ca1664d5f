"""The instructor's workstation, on the host's own session and event loop."""

from functools import partial

from ladderlab.engine.desk.player import Player
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.files.text import write_text
from ladderlab.engine.host.host import Host
from ladderlab.engine.model.commands import ME, Command
from ladderlab.engine.seat.local import LocalSeat
from ladderlab.engine.seat.seat import Power, Reply, Then
from ladderlab.engine.training.cases.hosting import HostedCase
from ladderlab.themes.loader import Theme
from ladderlab.tui.app import Workstation
from ladderlab.tui.cases.console import Console
from ladderlab.tui.cli.workstation import finish
from ladderlab.tui.drawing import Line, Span, wrap
from ladderlab.tui.hosting.listening import Listening
from ladderlab.tui.screens.reader import Reader
from ladderlab.tui.station import Station

_FASTEST = 1_000.0
_QUITTING = "This closes the market and cuts off every seat. All is kept, and you are told how to resume it."
_DOWNLOADS = " Let learners in a browser download their reviews first."


class HostPlayer(Player):
    """Its play, pause and speed are the host's. The host runs the clock, so `tick` only makes journeys."""

    def __init__(self, host: Host, hosted: HostedCase | None) -> None:
        self._host, self._hosted, running = host, hosted, host.running
        super().__init__(host.session, host.speed)
        host.running = running

    @property
    def playing(self) -> bool:
        return self._host.running and (self._hosted is None or self._hosted.referee.stage == "trading")

    @playing.setter
    def playing(self, playing: bool) -> None:
        self._host.running = playing
        if playing and self._hosted:
            self._hosted.start()

    @property
    def speed(self) -> float:
        return self._host.speed

    @speed.setter
    def speed(self, speed: float) -> None:
        self._host.speed = min(speed, _FASTEST)

    def tick(self, elapsed: float, budget: float = 0.02) -> None:
        if self.travelling:
            super().tick(elapsed, budget)


class InstructorSeat(LocalSeat):
    """It sees everything and runs the market, but cannot go back: the seats have been told what happened."""

    def __init__(self, host: Host, hosted: HostedCase | None = None) -> None:
        super().__init__(host.session, ME, Power.CLOCK | Power.MARKET | Power.XRAY | Power.FILES)
        self.player = HostPlayer(host, hosted)
        self._host, self._hosted = host, hosted
        self.status = "Hosting"

    def tick(self, elapsed: float, budget: float) -> None:
        super().tick(elapsed, budget)
        self.status = f"Hosting: {len(self._host.here())} of {len(self._host.members)} here"
        if (hosted := self._hosted) and hosted.papers:
            done = hosted.papers.reviewing.fraction
            self.status += ", reviews handed out" if hosted.handed_out else f", reviewing {done:.0%}"

    def send(self, command: Command, then: Then) -> None:
        if self._is_keyless(repr(command), then):
            super().send(command, then)

    def execute(self, line: str, then: Then) -> None:
        if self._is_keyless(line, then):
            super().execute(line, then)

    def _is_keyless(self, text: str, then: Then) -> bool:
        try:
            self._host.guard.check(text)
        except InputError as error:
            then(Reply(error=error))
            return False
        return True

    def close(self) -> None:
        """The host closes the session, once its seats have been told."""


def instructor_app(
    listening: Listening, hosted: HostedCase | None, theme: Theme | None = None
) -> Workstation:
    """Someone who hosts only for their own program finds the market running; a class's waits for them."""
    host = listening.opened.host
    host.running = list(host.members) == [ME] and not hosted
    app = Workstation(InstructorSeat(host, hosted), theme=theme, play=False)
    app.station.quit_warning = _QUITTING + _DOWNLOADS * bool(hosted and listening.links())
    invite = partial(_invite, listening, hosted)
    app.station.dock(Console(app.station, host, hosted, invite))
    app.after_first_paint.append(invite)
    app.after_first_paint.append(lambda _: app.set_interval(1, listening.check))
    return app


async def instruct(listening: Listening, hosted: HostedCase | None, theme: Theme | None) -> int:
    app = instructor_app(listening, hosted, theme)
    await app.run_async()
    return finish(app)


def _invite(listening: Listening, hosted: HostedCase | None, station: Station) -> None:
    journal = listening.opened.journal
    kept = journal.with_name(f"{journal.name}.invitations")

    def page(width: int) -> list[Line]:
        waiting = hosted.referee.stage == "ready" if hosted else not listening.opened.host.running
        start = (
            f" Close this, and press {station.key('go_on')} to start the {'round' if hosted else 'market'}."
        )
        lines = wrap(
            "An invitation is its seat's key: give each to one person, and keep them off the projector. "
            f"They are also in {printable(str(kept))}.{start * waiting}",
            width,
        )
        lines += [line for remark in listening.remarks() for line in ([], *wrap(remark, width, "warning"))]
        for seat, ways in listening.invitations().items():
            lines += [[], [Span(seat, "bold")], *(line for way in ways for line in wrap(way, width))]
        return lines

    station.open(Reader(station, "Invitations", page))
    write_text(kept, (f"{line}\n" for line in listening.invitation_lines()), private=True)
