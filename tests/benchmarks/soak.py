"""Runs the engine's property checks for longer than CI can.

python tests/benchmarks/soak.py COMMANDS [FIRST_SEED]    random commands
python tests/benchmarks/soak.py pairs [SEED]             every pair of instructions, in every state
"""

import sys
from functools import partial
from itertools import count
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from ladderlab.engine.rulebooks.books import RULEBOOKS
from support.audit.record import record
from support.chaos import random_run
from support.properties import failure, faithful, lawful, symmetric, verify
from support.tour import Coverage


class Soak:
    """Prints one script for each property that fails."""

    def __init__(self):
        self.commands, self.failed = 0, set()

    def check(self, check, run, label, **known):
        self.commands += len(run.commands)
        if (found := failure(partial(check, **known), run)) and found[0] not in self.failed:
            self.failed.add(found[0])
            try:
                verify(check, run)
            except AssertionError as error:
                print(f"# {check.__name__}, {label}\n{error}\n", flush=True)

    def at_random(self, wanted, first_seed=0):
        for seed in count(first_seed):
            check = (lawful, lawful, lawful, symmetric, lawful, faithful)[seed % 6]
            for rulebook in RULEBOOKS:
                self.check(check, random_run(rulebook, seed, symmetric=check is symmetric), f"seed {seed}")
            if self.commands >= wanted:
                break
        print(f"seeds {first_seed} to {seed}")

    def by_pairs(self, seed=0):
        for rulebook in RULEBOOKS:
            coverage = Coverage(rulebook)
            for run in coverage.tour(seed):
                coverage.count(steps := list(record(run)))
                self.check(lawful, run, f"tour {seed}", steps=steps)
            reached, met, pairs = map(len, (coverage.reached, coverage.met, coverage.all))
            print(f"{rulebook}: {reached:,} of {pairs:,} reached, {met:,} with both accepted", flush=True)
            if reached < pairs:
                self.failed.add("coverage")


def main(what, *seed):
    soak = Soak()
    if what == "pairs":
        soak.by_pairs(*map(int, seed))
    else:
        soak.at_random(int(what), *map(int, seed))
    print(f"{soak.commands:,} commands: {len(soak.failed)} properties failed")
    return len(soak.failed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
