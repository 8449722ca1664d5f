"""Runs the engine's property checks for longer than CI can.

python tests/benchmarks/soak.py COMMANDS [FIRST_SEED]
"""

import sys
from itertools import count
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from ladderlab.engine.rulebooks.books import RULEBOOKS
from support.chaos import random_run
from support.properties import failure, faithful, lawful, symmetric, verify


def main(wanted, first_seed=0):
    """Print one script for each property that fails, and return how many did."""
    done, failed = 0, set()
    for seed in count(first_seed):
        check = (lawful, lawful, lawful, symmetric, lawful, faithful)[seed % 6]
        for rulebook in RULEBOOKS:
            run = random_run(rulebook, seed, symmetric=check is symmetric)
            done += len(run.commands)
            if (found := failure(check, run)) and found[0] not in failed:
                failed.add(found[0])
                try:
                    verify(check, run)
                except AssertionError as error:
                    print(f"# {check.__name__}, seed {seed}\n{error}\n", flush=True)
        if done >= wanted:
            break
    print(f"{done:,} commands, seeds {first_seed} to {seed}: {len(failed)} properties failed")
    return len(failed)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
