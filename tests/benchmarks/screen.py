"""Times the workstation from outside: a fresh process on a pseudo-terminal, and the bytes that it paints.

It needs a POSIX system.
"""

import fcntl
import os
import pty
import random
import re
import select
import statistics
import struct
import subprocess
import sys
import tempfile
import termios
from pathlib import Path
from time import perf_counter

TARGETS = {
    "key_busy_vs_idle": ("at most", 3),
    "key_with_charts": ("at most", 3),
    "key_orders_10x": ("at most", 1.5),
    "start_vs_textual": ("at most", 1.7),
}

COLUMNS, ROWS = 120, 36
WORKSTATION = "import sys; from ladderlab.tui.cli import main; sys.exit(main())"
WITH_ORDERS = """
from ladderlab.engine.desk.opening import open_session
from ladderlab.tui.app import Workstation
session = open_session()
session.execute("wait 1s")
for number in range({count}):
    session.execute(f"buy 100 @{{19.95 - number % 100 / 100:.2f}}")
Workstation(session).run()
"""
EMPTY_APP = "from textual.app import App; App().run()"
LAST_ROW = f"\x1b[{ROWS};1H".encode()
PATIENCE = 30.0

SIZES = {b"1": b"765,431", b"2": b"765,432"}
"""Two size presets, as keys and as the ticket then shows them. No market paints these figures."""
SETTINGS = "sizes = [765431, 765432, 500, 1000, 5000]\nhints = false\n"
_BYTECODE = tempfile.TemporaryDirectory()
_CLOCK = re.compile(rb"m(\d\d):(\d\d):(\d\d)\.\d{3}\x1b")


class Terminal:
    """A Python program running on a terminal of its own, with an empty home."""

    def __init__(self, code, *arguments, settings=""):
        self._home = tempfile.TemporaryDirectory()
        if settings:
            (folder := Path(self._home.name, "config")).mkdir()
            (folder / "settings.toml").write_text(settings)
        self._port, far_end = pty.openpty()
        fcntl.ioctl(far_end, termios.TIOCSWINSZ, struct.pack("4H", ROWS, COLUMNS, 0, 0))
        environment = {"LADDERLAB_HOME": self._home.name, "TERM": "xterm-256color", "COLORTERM": "truecolor"}
        environment |= {"COLUMNS": str(COLUMNS), "LINES": str(ROWS)}
        # As when installed, every module is compiled once, whatever the caller's environment says.
        environment |= {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": _BYTECODE.name}
        self.started = perf_counter()
        self.process = subprocess.Popen(
            [sys.executable, "-c", code, *arguments],
            stdin=far_end,
            stdout=far_end,
            stderr=far_end,
            env=os.environ | environment,
            cwd=self._home.name,
            start_new_session=True,
        )
        os.close(far_end)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self._port)
        self._home.cleanup()

    def press(self, keys):
        os.write(self._port, keys)

    def wait_for(self, *marks):
        """The moment by which all of these have been painted."""
        painted, deadline = b"", perf_counter() + PATIENCE
        while not all(mark in painted for mark in marks):
            if perf_counter() > deadline:
                raise TimeoutError(f"{marks} was never painted; the output ended with {painted[-300:]!r}")
            painted += self._read(1)
        return perf_counter()

    def watch(self, seconds):
        """Whatever is painted in that time."""
        painted, deadline = b"", perf_counter() + seconds
        while (left := deadline - perf_counter()) > 0:
            painted += self._read(left)
        return painted

    def _read(self, seconds):
        return os.read(self._port, 1 << 16) if select.select([self._port], [], [], seconds)[0] else b""


def start_vs_textual(runs: int = 11) -> float:
    """Time from launch to the first whole screen, over an empty Textual app's: medians of alternate runs."""
    ours, empty = [], []
    for _ in range(runs + 1):  # the first of each only warms the caches
        with Terminal(EMPTY_APP) as terminal:
            empty.append(terminal.wait_for(LAST_ROW) - terminal.started)
        with Terminal(WORKSTATION) as terminal:
            ours.append(terminal.wait_for(b"NBBO", b"Ladder", b"Events", b"Help") - terminal.started)
    workstation, textual = statistics.median(ours[1:]), statistics.median(empty[1:])
    print(f"  first paint: {workstation * 1000:.0f} ms; an empty Textual app: {textual * 1000:.0f} ms")
    return workstation / textual


def key_with_charts() -> float:
    """`key_busy_vs_idle`, in the layout that shows the chart, the heat map and the volume."""
    return key_busy_vs_idle(settings=f'{SETTINGS}layout = "charts"\n')


def key_busy_vs_idle(rounds: int = 4, keys: int = 50, settings: str = SETTINGS) -> float:
    """The 95th percentile from a key to its paint with a volatile market at full speed, over paused."""
    chance = random.Random(0)
    busy, idle = [], []
    with Terminal(WORKSTATION, "--market", "volatile", settings=settings) as terminal:
        terminal.wait_for(b"Playing")
        terminal.press(b"]" * 12)
        terminal.wait_for(b"max")
        played = 0
        for _ in range(rounds):
            before = _clock(terminal.watch(0.5))
            busy += _latencies(terminal, keys, chance)
            played += _clock(terminal.watch(0.5)) - before
            terminal.press(b"p")
            terminal.wait_for(b"Paused")
            idle += _latencies(terminal, keys, chance)
            terminal.press(b"p")
            terminal.wait_for(b"Playing")
    at_speed, paused = (statistics.quantiles(times, n=20)[-1] for times in (busy, idle))
    print(
        f"  key to paint, 95th percentile of {len(busy)}: {at_speed * 1000:.1f} ms at full speed "
        f"({played:,} market seconds played), {paused * 1000:.1f} ms paused; medians "
        f"{statistics.median(busy) * 1000:.1f} and {statistics.median(idle) * 1000:.1f} ms"
    )
    return at_speed / paused


def key_orders_10x(keys: int = 60) -> float:
    """The median from a key to its paint with 5,000 orders of one's own resting, over that with 500."""
    medians = []
    for count in (500, 5_000):
        with Terminal(WITH_ORDERS.format(count=count), settings=SETTINGS) as terminal:
            terminal.wait_for(b"Help")
            medians.append(statistics.median(_latencies(terminal, keys, random.Random(0))))
    print(
        f"  key to paint: {medians[1] * 1000:.1f} ms with 5,000 orders, {medians[0] * 1000:.1f} ms with 500"
    )
    return medians[1] / medians[0]


def _latencies(terminal, count, chance):
    times = []
    for key, shown in list(SIZES.items()) * (count // 2):
        terminal.watch(chance.uniform(0.02, 0.08))  # so that keys fall anywhere in the app's cycle
        pressed = perf_counter()
        terminal.press(key)
        times.append(terminal.wait_for(shown) - pressed)
    return times


def _clock(painted):
    """The latest time on the screen, in seconds. A market that has stopped paints none."""
    times = [int(h) * 3600 + int(m) * 60 + int(s) for h, m, s in _CLOCK.findall(painted)]
    if not times:
        raise RuntimeError("the market is not playing, so there is nothing to measure")
    return max(times)
