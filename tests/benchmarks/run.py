"""Measures every figure of docs/performance.md, or those named, and ends with them as one line of JSON."""

import json
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path
from pkgutil import iter_modules

sys.path.insert(0, str(Path(__file__).parents[1]))


def targets():
    """Each module beside this one lists its figures in ``TARGETS``, as a bound and a number."""
    found = {}
    for module in iter_modules([str(Path(__file__).parent)]):
        listed = getattr(import_module(f"benchmarks.{module.name}"), "TARGETS", {})
        found |= {name: (module.name, *target) for name, target in listed.items()}
    return found


def measure(module, name):
    return getattr(import_module(f"benchmarks.{module}"), name)()


def main(names):
    known = targets()
    if unknown := [name for name in names if name not in known]:
        sys.exit(f"there is no figure '{unknown[0]}'; there are {', '.join(known)}")
    figures = {}
    for name in names or known:
        print(name, flush=True)
        module, bound, target = known[name]
        # A process each, so that one figure's garbage is not collected on another's time.
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            figure = pool.submit(measure, module, name).result()
        if figure is None:
            print("  not measured: it needs the recorded markets in ../shared/data")
        else:
            met = figure >= target if bound == "at least" else figure <= target
            print(f"  {figure:.3g}: {'met' if met else 'MISSED'} ({bound} {target})")
        figures[name] = figure and round(figure, 4)
    print(json.dumps(figures))


if __name__ == "__main__":
    main(sys.argv[1:])
