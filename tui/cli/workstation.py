"""``ladderlab [FILE...]``: opens the workstation."""

import argparse
import gc
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import time_of_day
from ladderlab.tui.cli import UNUSABLE, add_theme_option, warn
from ladderlab.tui.cli.recordings import Bar, add_hint_options, chosen_symbols, hints_of

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation


def run(app: "Workstation") -> int:
    """Show the workstation until it is left, and give the exit status. Raises InputError."""
    if not all(stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr)):  # it paints on stderr
        app.station.seat.close()
        raise InputError(
            "the workstation needs a terminal; 'ladderlab --help' lists the commands that do not"
        )
    app.run()
    return finish(app)


def finish(app: "Workstation") -> int:
    """Close a stopped workstation's seat, say what could not be kept, and give the exit status."""
    station = app.station
    if not app.return_code:
        station.last_words += filter(None, [station.seat.close()])
    elif (
        station.seat.owner
    ):  # after a crash or a signal the journal stays unfinished, and is offered next time
        station.session.bookmark()
        station.last_words += filter(
            None, [station.session.journal.trouble] if station.session.journal else []
        )
    with suppress(OSError):  # after a hang-up there is no terminal to tell
        for words in station.last_words:
            warn(words)
    return app.return_code or UNUSABLE * bool(station.last_words)


def main(argv: list[str]) -> int:
    arguments = _parser().parse_intermixed_args(argv)
    # Starting up makes objects that last and next to no garbage, so collecting then only delays the paint.
    gc.disable()
    try:
        return _open(arguments)
    finally:
        gc.enable()


def _collect_again(_: object) -> None:
    gc.freeze()
    gc.enable()


def _open(arguments: argparse.Namespace) -> int:
    from ladderlab.engine.desk.journal_format import is_journal
    from ladderlab.themes.loader import load_theme
    from ladderlab.tui.actions.registry import later
    from ladderlab.tui.app import Workstation
    from ladderlab.tui.opening import Opening

    try:
        start = None if arguments.start is None else time_of_day(arguments.start)
    except ValueError as error:
        raise InputError(f"--from: {error}") from error
    symbols = tuple(arguments.symbols.replace(",", " ").split())
    theme = load_theme(arguments.theme) if arguments.theme else None
    journal = next(filter(is_journal, arguments.files), None)
    if journal and len(arguments.files) > 1:
        raise InputError("is a journal, which holds a whole session: open it by itself", str(journal))
    files = () if journal else tuple(arguments.files)
    symbols = chosen_symbols(files, symbols)
    opening = Opening(
        files, arguments.rulebook, arguments.seed, arguments.market, start, symbols, hints_of(arguments)
    )
    lesson = opening.lesson()
    beneath = Opening() if lesson else opening
    with Bar("Looking for the first record") as bar:
        session = beneath.open(bar)
    app = Workstation(session, beneath, theme=theme)
    app.after_first_paint.append(_collect_again)
    if lesson:
        app.after_first_paint.append(later("screens.files", "start", opening))
    elif journal:
        app.after_first_paint.append(later("screens.resuming", "resume", journal))
    else:
        app.after_first_paint.append(later("screens.resuming", "offer_resume"))
    if not arguments.files and app.station.preferences.hints:
        app.after_first_paint.append(later("learn.welcome", "offer_tour"))
    return run(app)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="ladderlab", description="Open the workstation.")
    parser.add_argument(
        "files", nargs="*", type=Path, metavar="FILE", help="scripts, a recorded market or a journal"
    )
    parser.add_argument("--rulebook", metavar="NAME", help="the rules to trade under")
    parser.add_argument("--seed", type=int, metavar="N", help="fixes everything random")
    parser.add_argument("--market", metavar="PRESET", help="the simulated market to start")
    parser.add_argument("--from", dest="start", metavar="TIME", help="where to start, such as 09:30")
    parser.add_argument("--symbols", default="", metavar="A,B", help="the symbols to play")
    add_hint_options(parser)
    add_theme_option(parser)
    return parser
