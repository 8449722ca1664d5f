"""Shows that a change to the exchange has changed no event, on the soak's seeds and on every preset.

python tests/benchmarks/same_events.py COMMIT [SEEDS [FIRST_SEED]]

One side is this checkout. The other is this checkout with the exchange of COMMIT in place of its own.
"""

import io
import os
import shutil
import subprocess
import sys
import tarfile
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests"))

COMPARED = ("engine/exchange", "engine/market")
STREAM = 3_000


def runs(seeds, first_seed):
    """Each run's name and events."""
    from benchmarks.streams import made_streams
    from releases.presets import PRESETS, RULEBOOKS, SCRIPT

    from ladderlab.engine import Exchange
    from ladderlab.engine.script.reader import parse_script, read_script
    from support.chaos import random_run
    from support.scenarios import SCENARIOS, played, short_name

    def applied(exchange, commands):
        return [event for command in commands for event in exchange.apply(command)] + exchange.orders()

    for seed in range(first_seed, first_seed + seeds):
        for rulebook in RULEBOOKS:
            run = random_run(rulebook, seed, symmetric=seed % 6 == 3)
            yield f"{rulebook} seed {seed}", applied(Exchange(rulebook, start=run.start), run.commands)
    for path in SCENARIOS:
        yield short_name(path), played(read_script(path))[1]
    for rulebook in RULEBOOKS:
        for name, commands in made_streams(STREAM).items():
            yield f"{rulebook} stream {name}", applied(Exchange(rulebook), commands)
        for preset in PRESETS:
            end, activity = ("09:37", 1) if preset == "flash-crash" else ("09:32", 4)
            script = SCRIPT.format(preset=preset, rulebook=rulebook, end=end, activity=activity)
            yield f"{rulebook} preset {preset}", played(parse_script(script, preset))[1]


def described(event):
    """An event with all that it holds, or an order's final state."""
    if not hasattr(event, "figures"):
        return repr(event)
    return repr((*event[:2], event.citation, *event[3:6], sorted(event.figures.items())))


def tell(seeds, first_seed, only=None):
    for name, events in runs(seeds, first_seed):
        if only is None:
            digest = sha256("".join(map(described, events)).encode()).hexdigest()
            print(name, len(events), digest, sep="\t")
        elif name == only:
            print(*map(described, events), sep="\n")
            return


def side(package, *arguments):
    """What `tell` prints when ``ladderlab`` is found in the folder ``package``."""
    program = f"from benchmarks.same_events import tell; tell(*{arguments!r})"
    path = os.pathsep.join(map(str, filter(None, (package, ROOT / "tests"))))
    told = subprocess.check_output([sys.executable, "-c", program], env={**os.environ, "PYTHONPATH": path})
    return told.decode().splitlines()


def assemble(commit, folder):
    package = Path(folder, "ladderlab")
    for part in ("engine", "themes", "tui"):
        shutil.copytree(ROOT / part, package / part, ignore=shutil.ignore_patterns("__pycache__"))
    for part in COMPARED:
        shutil.rmtree(package / part)
    (package / "__init__.py").touch()
    archive = subprocess.check_output(["git", "archive", commit, *COMPARED], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(package, filter="data")


def main(commit, seeds=300, first_seed=0):
    with TemporaryDirectory() as folder:
        assemble(commit, folder)
        then, now = (side(package, seeds, first_seed) for package in (folder, None))
        differing = [old.split("\t")[0] for old, new in zip(then, now, strict=True) if old != new]
        events = sum(int(line.split("\t")[1]) for line in then)
        print(f"{len(then):,} runs, {events:,} events and final orders: {len(differing)} runs differ")
        if differing:
            then, now = (side(package, seeds, first_seed, differing[0]) for package in (folder, None))
            old, new = next(pair for pair in zip([*then, ""], [*now, ""], strict=False) if pair[0] != pair[1])
            print(f"The first is {differing[0]}.\nThen: {old}\nNow:  {new}")
    return bool(differing)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], *map(int, sys.argv[2:])))
