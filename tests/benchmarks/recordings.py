"""The cost of taking one symbol out of a whole-market day of ITCH."""

import subprocess
import sys
from contextlib import closing
from itertools import accumulate
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import process_time

from ladderlab.engine.feeds import formats
from ladderlab.engine.feeds.records import Reading
from support.wire import directory, itch, itch_add

TARGETS = {"itch_skipping": ("at least", 0.5), "cut_memory_10x": ("at most", 1.5)}

SYMBOLS = 8000
CHOSEN = ("S100", "S200", "S300")
"""Three busy stocks, with about one message in 500 between them."""

_PEAK = """
import re, resource, sys
from pathlib import Path
from ladderlab.tui.cli import main
assert main(sys.argv[1:]) == 0
if sys.platform == "linux":  # where ru_maxrss starts from the parent's
    print(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1])
else:
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def write_day(path, laps):
    """A lap is 200,000 adds, replaces, deletes and fills. The nth symbol is 1/n as busy as the first."""
    dice, locates = Random(0), range(1, SYMBOLS + 1)
    weights = list(accumulate(1 / locate for locate in locates))
    lap = []
    for number, locate in enumerate(dice.choices(locates, cum_weights=weights, k=90_000), 1):
        lap.append(itch_add(locate, f"S{locate}", number, "B", 100, 100_000))
        if dice.random() < 0.2:
            lap.append(itch("U", locate, "QQII", number, number := number + 10**6, 100, 100_100))
        ending = ("E", locate, "QIQ", number, 100, 1) if dice.random() < 0.05 else ("D", locate, "Q", number)
        lap.append(itch(*ending))
    with path.open("wb") as file:
        file.writelines(directory(locate, f"S{locate}") for locate in locates)
        file.writelines([b"".join(lap)] * laps)


def bare_loop(path):
    data, at = path.read_bytes(), 0
    end = len(data)
    while at < end:
        at += 2 + (data[at] << 8 | data[at + 1])


def skipping(path):
    with closing(Reading(CHOSEN)) as reading:
        assert sum(1 for _ in formats.stream(formats.gather([path]), reading)) > 1000


def itch_skipping():
    """The speed of reading three symbols, over that of a loop that only steps from length to length."""

    def seconds(work):
        start = process_time()
        work(path)
        return process_time() - start

    with TemporaryDirectory() as folder:
        path = Path(folder, "day.itch")
        write_day(path, 20)
        bare, ours = map(min, zip(*((seconds(bare_loop), seconds(skipping)) for _ in range(3)), strict=True))
        print(f"  {path.stat().st_size / 1e6:.0f} MB: {ours:.2f} s, against {bare:.2f} s")
    return bare / ours


def cut_memory_10x():
    """The peak memory of cutting out the busiest symbol, each size in a process of its own."""
    peaks = []
    with TemporaryDirectory() as folder:
        for laps in (2, 20):
            path = Path(folder, "day.itch")
            write_day(path, laps)
            command = [sys.executable, "-c", _PEAK, "cut", path, "--symbols", "S1", "-o", Path(folder, "out")]
            peaks.append(int(subprocess.check_output(command, text=True).split()[-1]))
    print(f"  {peaks[0] / 1024:.0f} MB, then {peaks[1] / 1024:.0f} MB")
    return peaks[1] / peaks[0]
