"""``ladderlab join``: the workstation, on a seat at a host."""

import os
import sys
from contextlib import suppress
from time import monotonic

from ladderlab.engine.client.line import HostError, Line
from ladderlab.engine.client.seat import RemoteSeat
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host.door import is_loopback
from ladderlab.engine.host.invitation import Invitation, read_invitation
from ladderlab.engine.training.hand_in import hand_in_text
from ladderlab.themes.loader import Theme, load_theme
from ladderlab.tui.app import Workstation
from ladderlab.tui.cli import add_theme_option, command_parser
from ladderlab.tui.cli.workstation import run

INVITATION = "LADDERLAB_INVITATION"

_POLL_SECONDS = 0.02
_HAND_IN_SECONDS = 2.0


def main(argv: list[str]) -> int:
    parser = command_parser("join")
    parser.add_argument(
        "invitation",
        nargs="?",
        metavar="INVITATION",
        help=f"from the host; without it, ${INVITATION} or else a prompt, which other users cannot see",
    )
    parser.add_argument("--no-results", action="store_true", help="keep your lesson results from the host")
    add_theme_option(parser)
    options = parser.parse_args(argv)
    theme = load_theme(options.theme) if options.theme else None
    invitation = read_invitation(options.invitation or os.environ.get(INVITATION) or _asked())
    seat = take_seat(invitation, "terminal")
    app = seated_app(seat, theme=theme)
    words = [f"You are {seat.trader}, at {invitation.place}."]
    if not invitation.pin and not is_loopback(invitation.address):
        words.append("TLS is off: others on the network can read your key and orders.")
    if not options.no_results and _hand_in(seat):
        words.append("Your lesson results are shared with the host (--no-results keeps them).")
    app.station.say(" ".join(words))
    return run(app)


def take_seat(invitation: Invitation, client: str) -> RemoteSeat:
    """``client`` is "terminal" or "browser". Raises InputError."""
    try:
        return RemoteSeat(Line(invitation, client))
    except HostError as error:
        raise InputError(str(error)) from error


def seated_app(
    seat: RemoteSeat, *, theme: Theme | None = None, sandboxed: bool = False, frame_rate: float = 12
) -> Workstation:
    app = Workstation(seat, theme=theme, sandboxed=sandboxed, frame_rate=frame_rate)
    app.after_first_paint.append(lambda _: app.set_interval(_POLL_SECONDS, seat.poll))
    if seat.case:
        from ladderlab.tui.cases.desk import CasePane  # most markets are no case

        app.station.dock(CasePane(app.station, seat))
    return app


def _asked() -> str:
    if not sys.stdin.isatty():
        raise InputError("give the invitation that the host showed: ladderlab join ladderlab://...")
    with suppress(EOFError):
        return input("Paste your invitation: ").removeprefix("ladderlab join")
    return ""


def _hand_in(seat: RemoteSeat) -> bool:
    """For the class's gradebook. A host that takes none, or results that cannot be read, stop nothing."""
    taken: list[bool] = []
    with suppress(InputError):
        seat.line.ask({"hand-in": hand_in_text()}, lambda reply: taken.append(reply.ok))
        deadline = monotonic() + _HAND_IN_SECONDS
        while not taken and monotonic() < deadline:
            seat.line.poll(_POLL_SECONDS)
        return taken != [False]
    return False
