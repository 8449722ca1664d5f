"""Measures every figure of docs/performance.md, or those named, and ends with them as one line of JSON."""

import json
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

TARGETS = {
    "engine_vs_peer": ("matching", "at least", 1.2),
    "quote_cost_10x": ("matching", "at most", 1.3),
    "preview_cost_10x": ("matching", "at most", 2),
    "seek_vs_replay": ("playing", "at most", 0.03),
    "memory_10x": ("playing", "at most", 2),
    "key_busy_vs_idle": ("screen", "at most", 3),
    "start_vs_textual": ("screen", "at most", 1.7),
}


def measure(name):
    return getattr(import_module(f"benchmarks.{TARGETS[name][0]}"), name)()


def main(names):
    if unknown := [name for name in names if name not in TARGETS]:
        sys.exit(f"there is no figure '{unknown[0]}'; there are {', '.join(TARGETS)}")
    figures = {}
    for name in names or TARGETS:
        print(name, flush=True)
        # A process each, so that one figure's garbage is not collected on another's time.
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            figure = pool.submit(measure, name).result()
        _, bound, target = TARGETS[name]
        if figure is None:
            print("  not measured: it needs the TAQ day in ../shared/data/taq")
        else:
            met = figure >= target if bound == "at least" else figure <= target
            print(f"  {figure:.3g}: {'met' if met else 'MISSED'} ({bound} {target})")
        figures[name] = figure and round(figure, 4)
    print(json.dumps(figures))


if __name__ == "__main__":
    main(sys.argv[1:])
