"""The ``ladderlab`` command: finds the subcommand, and turns every failure into a line and an exit status.

A subcommand is a module with ``main(argv) -> int``, imported only when it is chosen.
"""

import argparse
import io
import os
import sys
from collections.abc import Iterable
from contextlib import redirect_stdout, suppress
from importlib import import_module
from typing import Any, TextIO, cast

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.files.text import describe

FINE, FAILED, UNUSABLE, INTERRUPTED = 0, 1, 2, 130

COMMANDS = {
    "learn": ("[NAME]", "list the lessons, or take one"),
    "demo": ("[NAME]", "list the narrated demos, or present one"),
    "practice": ("[NAME]", "list the drills and scored exercises, or start one"),
    "progress": ("", "report on a learner's lessons, drills and exercises"),
    "case": ("[NAME]", "list the trading cases, or play one alone against bots"),
    "gradebook": ("PATH...", "one table of a class's lessons, drills and cases"),
    "host": ("[FILE]", "run one market or case that people and programs join"),
    "join": ("INVITATION", "take a seat in a hosted market"),
    "rules": ("[KEY]", "list the rules, or explain one"),
    "compare": ("FILE", "play a script twice with one thing changed, and show the difference"),
    "check": ("PATH...", "test scripts, lessons and demos, or folders of them"),
    "run": ("FILE", "print a script's event log; export it, or save it with its results"),
    "report": ("FILE", "the fills, accounts and review of a saved script or a journal"),
    "cut": ("FILE", "take some symbols or hours out of a large recording"),
    "replay": ("FILE...", "play a recorded market through the engine, with no screen"),
}
"""The arguments and purpose of each. Its module has the same name."""

_STREAMING = ("replay", "workstation")
"""These stop when nobody reads their output. Any other goes on, to write its files and find its status."""

_HELP = """\
ladderlab: a trading workstation on a matching engine that explains itself

usage:
{usage}

workstation options:
  --rulebook NAME   the rules to trade under
  --seed N          fixes everything random
  --market PRESET   the simulated market to start
  --from TIME       where to start, such as 09:30
  --symbols A,B     the symbols to play
  --sizes lots|shares, --zone ZONE, --date DATE, --lot N
                    what a recording leaves open
  --theme NAME      the colours

FILE is a script, a lesson or a demo (.lab), or a recorded market.
'ladderlab COMMAND --help' says more about a command.
Exit status: 0 fine, 1 an expectation failed or saved results differ, 2 unusable input."""


def main(argv: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name that the terminal cannot show is no crash
    try:
        status = _dispatch(sys.argv[1:] if argv is None else argv)
        sys.stdout.flush()
    except InputError as error:
        warn(error)
        return UNUSABLE
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _discard(sys.stdout)
        return FINE
    except OSError as error:
        warn(InputError(describe(error), str(error.filename or "ladderlab")))
        _discard(sys.stdout)
        return UNUSABLE
    return status


def command_parser(command: str) -> argparse.ArgumentParser:
    purpose = COMMANDS[command][1]
    return argparse.ArgumentParser(f"ladderlab {command}", description=f"{purpose[0].upper()}{purpose[1:]}.")


def add_theme_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--theme", metavar="NAME", help="dark, light, high-contrast or one of your own")


def warn(problem: object) -> None:
    """Print to standard error, after whatever standard output has been given so far."""
    with suppress(OSError):
        sys.stdout.flush()
    print(problem, file=_Patient(sys.stderr))


def _dispatch(arguments: list[str]) -> int:
    first = arguments[0] if arguments else ""
    if first in ("-h", "--help") or (arguments == ["help"] and not os.path.exists(first)):
        print(_help())
        return FINE
    if first in ("-V", "--version"):
        from importlib.metadata import version

        print(f"ladderlab {version('ladderlab')}")
        return FINE
    if first in COMMANDS:
        name, arguments = first, arguments[1:]
    elif first.isalpha() and not os.path.exists(first):
        raise InputError(f"'{first}' is neither a command nor a file{suggestion(first, COMMANDS)}")
    else:
        name = "workstation"
    command = import_module(f"{__name__}.{name}").main
    if name in _STREAMING:
        return cast(int, command(arguments))
    with redirect_stdout(cast(TextIO, _Patient(sys.stdout))):
        status: int = command(arguments)
        sys.stdout.flush()
    return status


def _help() -> str:
    rows = {
        "[FILE...]": "open the workstation; with no file, on a simulated market",
        **{f"{name} {arguments}": purpose for name, (arguments, purpose) in COMMANDS.items()},
        "--version": "print the version",
    }
    width = max(map(len, rows))
    return _HELP.format(usage="\n".join(f"  ladderlab {use:{width}}  {text}" for use, text in rows.items()))


class _Patient:
    """A stream that throws its text away once the reader has gone, as ``head`` soon does."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
        except BrokenPipeError:
            _discard(self._stream)
        return len(text)

    def writelines(self, lines: Iterable[str]) -> None:
        for line in lines:
            self.write(line)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except BrokenPipeError:
            _discard(self._stream)


def _discard(stream: TextIO) -> None:
    """Python flushes the stream as it exits, and would complain of the same failure again."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
