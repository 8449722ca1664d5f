"""What ``learn`` and ``demo`` have in common: list the shelf, or open one of it on the workstation."""

import argparse
import shutil
import textwrap
from collections.abc import Callable

from ladderlab.engine.files.safety import printable
from ladderlab.engine.training.lesson import Lesson
from ladderlab.engine.training.library import own_folder, shelf
from ladderlab.engine.training.statements import Kind
from ladderlab.tui.cli import FINE, add_theme_option, command_parser, warn


def guided_parser(command: str) -> argparse.ArgumentParser:
    parser = command_parser(command)
    parser.add_argument("name", metavar="NAME", nargs="?", help="its name or number in the list, or its file")
    add_theme_option(parser)
    return parser


def list_shelf(kind: Kind, command: str, describe: Callable[[Lesson], str]) -> int:
    found = shelf(kind)
    column = max(len(lesson.name) for lesson in found.lessons)
    width = max(shutil.get_terminal_size().columns - 1, column + 40)
    for number, lesson in enumerate(found.lessons, 1):
        lead = f"{number:2}  {printable(lesson.name):{column}}  "
        print(
            textwrap.fill(
                printable(describe(lesson)), width, initial_indent=lead, subsequent_indent=" " * len(lead)
            )
        )
    print(f"\nStart one with: ladderlab {command} NAME (or its number)")
    print(f"Your own go in {printable(str(own_folder()))}")
    for problem in found.problems:
        warn(problem)
    return FINE


def open_on(theme: str | None, module: str, *arguments: object) -> int:
    """Open the workstation, and call a module's ``start``. The simulated market is there to go back to."""
    from ladderlab.themes.loader import load_theme
    from ladderlab.tui.actions.registry import later
    from ladderlab.tui.app import Workstation
    from ladderlab.tui.cli.workstation import run
    from ladderlab.tui.opening import Opening

    colors = load_theme(theme) if theme else None
    app = Workstation(Opening().open(), Opening(), theme=colors, play=False)
    app.after_first_paint.append(later(module, "start", *arguments))
    return run(app)
