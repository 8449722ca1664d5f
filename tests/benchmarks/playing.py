"""The cost of playing a day of TAQ quotes in a session that can be wound back."""

import gzip
import subprocess
import sys
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import process_time

from ladderlab.engine import format_time
from ladderlab.engine.desk.opening import open_session
from support.shared import SHARED

TARGETS = {"seek_vs_replay": ("at most", 0.03), "memory_10x": ("at most", 2)}

SEEKS = 200

_PEAK = """
import re, resource, sys
from pathlib import Path
from ladderlab.engine.desk.opening import open_session
session = open_session([Path(sys.argv[1])])
session.play_on()
if sys.platform == "linux":  # where ru_maxrss starts from the parent's
    peak = re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1]
else:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(session.recording.played, peak)
"""


def day():
    """The quotes and the trades; none if ../shared is not there."""
    return sorted((SHARED / "data" / "taq").glob("*.csv.gz"))


def seek_vs_replay():
    if not day():
        return None
    start = process_time()
    session = open_session(day())
    session.play_on()
    replay, end = process_time() - start, session.place
    # The times of the records themselves, so that busy stretches are tried the most.
    times = [event.time for event in session.all_events()]
    worst = (0, 0)
    for time in Random(0).sample(times, SEEKS):
        session.go_to(end)
        start = process_time()
        session.seek(time)
        worst = max(worst, (process_time() - start, time))
    session.close()
    print(f"  {worst[0] * 1e3:.0f} ms back to {format_time(worst[1], 0)}, against {replay:.1f} s")
    return worst[0] / replay


def memory_10x():
    """The day's quotes, and the same with every row ten times over, each in a process of its own."""
    if not day():
        return None
    with TemporaryDirectory() as folder, gzip.open(day()[0], "rt") as rows:
        tenfold = Path(folder, "quotes.csv.gz")
        with gzip.open(tenfold, "wt", compresslevel=1) as out:
            out.write(next(rows))
            out.writelines(row * 10 for row in rows)
        (few, once), (many, ten_times) = _peak(day()[0]), _peak(tenfold)
    unit = 2**20 if sys.platform == "darwin" else 2**10
    print(f"  {ten_times / unit:.0f} MB for {many:,} records, against {once / unit:.0f} MB for {few:,}")
    return ten_times / once


def _peak(path):
    return map(int, subprocess.check_output([sys.executable, "-c", _PEAK, path]).split())
