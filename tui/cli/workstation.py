"""``ladderlab [FILE...]``: opens the workstation."""

import argparse
import gc
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.model.clock import time_of_day
from ladderlab.tui.cli import add_theme_option

if TYPE_CHECKING:
    from ladderlab.tui.app import Workstation


def run(app: "Workstation") -> int:
    """Show the workstation until it is left, and give the exit status. Raises InputError."""
    if not all(stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr)):  # it paints on stderr
        app.session.close()
        raise InputError(
            "the workstation needs a terminal; 'ladderlab --help' lists the commands that do not"
        )
    app.run()
    if not app.return_code:  # after a crash the journal stays unfinished, and is offered at the next start
        app.session.close()
    return app.return_code or 0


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
    from ladderlab.themes.loader import load_theme
    from ladderlab.tui.actions.registry import later
    from ladderlab.tui.app import Workstation
    from ladderlab.tui.seat import Opening

    try:
        start = None if arguments.start is None else time_of_day(arguments.start)
    except ValueError as error:
        raise InputError(f"--from: {error}") from error
    symbols = tuple(arguments.symbols.replace(",", " ").split())
    opening = Opening(
        tuple(arguments.files), arguments.rulebook, arguments.seed, arguments.market, start, symbols
    )
    theme = load_theme(arguments.theme) if arguments.theme else None
    lesson = opening.lesson()
    beneath = Opening() if lesson else opening
    app = Workstation(beneath.open(), beneath, theme=theme)
    app.after_first_paint.append(_collect_again)
    if lesson:
        app.after_first_paint.append(lambda app: app.open(opening))
    else:
        app.after_first_paint.append(later("screens.files", "offer_resume"))
    if not opening.files and app.preferences.hints:
        app.after_first_paint.append(later("learn.welcome", "offer_tour"))
    return run(app)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="ladderlab", description="Open the workstation.")
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="scripts, or a recorded market")
    parser.add_argument("--rulebook", metavar="NAME", help="the rules to trade under")
    parser.add_argument("--seed", type=int, metavar="N", help="fixes everything random")
    parser.add_argument("--market", metavar="PRESET", help="the simulated market to start")
    parser.add_argument("--from", dest="start", metavar="TIME", help="where to start, such as 09:30")
    parser.add_argument("--symbols", default="", metavar="A,B", help="the symbols to play")
    add_theme_option(parser)
    return parser
