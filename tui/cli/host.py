"""``ladderlab host``: runs one market that people and programs join."""

import argparse
import asyncio
import json
import re
import signal
import sys
from collections.abc import Callable
from contextlib import AsyncExitStack, suppress
from functools import partial
from pathlib import Path

from ladderlab.engine.desk.journal_format import is_journal
from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.host.opening import at_the_bell, new_journal_path, open_host
from ladderlab.engine.model.clock import format_time, time_of_day
from ladderlab.engine.model.commands import ME
from ladderlab.engine.training.cases import bots, library, referee
from ladderlab.engine.training.cases.case import Case
from ladderlab.engine.training.cases.hosting import HostedCase, referee_on
from ladderlab.themes.loader import load_theme
from ladderlab.tui.cli import FINE, UNUSABLE, add_theme_option, command_parser, warn
from ladderlab.tui.cli.recordings import add_hint_options, hints_of, option_type
from ladderlab.tui.hosting.addresses import Addresses, add_listen_options, port_number
from ladderlab.tui.hosting.collecting import collect_in_small_steps
from ladderlab.tui.hosting.listening import Listening, listen
from ladderlab.tui.hosting.resuming import resume_command, way_to_undo

_NOTICE_SECONDS = 0.5
_COUNT = re.compile(r": [0-9,]+$")


def main(argv: list[str]) -> int:
    options = _parser().parse_intermixed_args(argv)
    if not options.headless and not all(stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr)):
        raise InputError("the instructor's workstation needs a terminal; add --headless to host without one")
    addresses = Addresses.chosen(options)
    seats = [name.strip() for name in options.seats.split(",") if name.strip()]
    case = library.case_named(options.files[0]) if len(options.files) == 1 else None
    journal = options.journal or new_journal_path()
    # A case ends with a review of each seat's trading, for which the session must be able to go back.
    rewindable = not options.headless or case is not None
    theme = load_theme(options.theme) if options.theme else None
    undo, again = way_to_undo(journal), resume_command(journal, options)
    opened = open_host(journal, seats, partial(_begin, options, case, seats or [ME]), rewindable=rewindable)
    host, listening = opened.host, None

    async def serve() -> int:
        nonlocal listening
        hosted = referee_on(host, case, options.bots, unattended=options.headless)
        host.speed = options.speed
        async with AsyncExitStack() as stack:
            listening = await listen(opened, addresses, stack)
            stack.callback(asyncio.create_task(collect_in_small_steps()).cancel)
            if options.headless:
                return await _headless(listening, hosted)
            from ladderlab.tui.hosting.instructor import instruct

            return await instruct(listening, hosted, theme)

    try:
        status = asyncio.run(serve())
    finally:
        lost = host.close()
        if not listening and not opened.resumed:  # nobody has been given a key
            undo()
    warn(lost or f"The market is closed. To go on with it: {again}")
    return UNUSABLE if lost else status


def _begin(options: argparse.Namespace, case: Case | None, seats: list[str]) -> Session:
    if case:
        players = bots.seated(seats, options.bots)
        return referee.open_case(case, players, library.seed_for(case, options.seed), options.rulebook)
    if options.bots:
        raise InputError("--bots fills places in a case; 'ladderlab case' lists the cases")
    files, symbols = [Path(file) for file in options.files], options.symbols.replace(",", " ").split()
    if journal := next(filter(is_journal, files), None):
        raise InputError(f"is a journal. To go on with it: {resume_command(journal, options)}", str(journal))
    chosen = (options.rulebook, options.seed, options.market, options.start, symbols, hints_of(options))
    begin = partial(open_session, files, *chosen)
    return at_the_bell(begin) if options.start is None else begin()


async def _headless(listening: Listening, hosted: HostedCase | None) -> int:
    """Keys go to standard output alone, and once: standard error is often kept as a log."""
    host, stop = listening.opened.host, asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        with suppress(NotImplementedError):  # on Windows, Ctrl+C cancels this task instead
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
    host.running = True
    print(json.dumps(listening.summary()), flush=True)
    if sys.stdout.isatty():
        print("", *listening.invitation_lines(), "", sep="\n", flush=True)
    how = "Resumed" if listening.opened.resumed else "Hosting"
    warn(f"{how} at {format_time(host.session.time, 0)}. {' '.join(listening.remarks())} Ctrl+C stops it.")
    tell = _once(warn)
    while not stop.is_set():
        listening.check()
        for notice in (*host.session.notices(), *(hosted.notices if hosted else ())):
            tell(printable(notice))
        for problem in host.session.problems[-20:]:
            tell(problem.note)
        with suppress(TimeoutError):
            await asyncio.wait_for(stop.wait(), _NOTICE_SECONDS)
    return FINE


def _once(say: Callable[[str], None]) -> Callable[[str], None]:
    """A notice that counts a recording's odd lines is no news each time its count grows."""
    said: set[str] = set()

    def once(text: str) -> None:
        gist, counts = _COUNT.subn("", text)
        if gist not in said:
            said.add(gist)
            with suppress(OSError):  # nobody reading the log is no reason to close the market
                say(text + " so far" * counts)

    return once


def _speed(text: str) -> float:
    with suppress(ValueError):
        if 0.001 <= float(text) <= 1_000:
            return float(text)
    raise ValueError(f"'{text}' is not a speed from 0.001 to 1000")


def _parser() -> argparse.ArgumentParser:
    parser, port = command_parser("host"), option_type(port_number)
    add = parser.add_argument
    add(
        "files",
        nargs="*",
        metavar="FILE",
        help="a case, scripts or a recording; by default a simulated market",
    )
    add("--seats", default="", metavar="A,B", help="the traders' names; by default one seat, your own")
    add(
        "--headless", action="store_true", help="run without the instructor's workstation, and print the keys"
    )
    add("--journal", type=Path, metavar="FILE", help="where to keep the market; one that exists is resumed")
    add_theme_option(parser)
    add = parser.add_argument_group("network (port 0 picks a free one)").add_argument
    add("--port", type=port, metavar="N", help="for terminals and bots; by default 7001, if it is free")
    add("--fix-port", type=port, metavar="N", help="also take FIX 4.2")
    add("--web-port", type=port, metavar="N", help="also give each seat a link for a browser")
    add_listen_options(add)
    add = parser.add_argument_group("market").add_argument
    add("--rulebook", metavar="NAME", help="the rules to trade under")
    add("--seed", type=int, metavar="N", help="fixes everything random")
    add("--market", metavar="PRESET", help="the simulated market to start")
    add("--from", dest="start", type=option_type(time_of_day), metavar="TIME", help="where to start")
    add("--symbols", default="", metavar="A,B", help="the symbols to play")
    add("--speed", type=option_type(_speed), default=1.0, metavar="X", help="market seconds to each second")
    add("--bots", type=int, default=0, metavar="N", help="fill N more places in a case with bots")
    add_hint_options(parser)
    return parser
