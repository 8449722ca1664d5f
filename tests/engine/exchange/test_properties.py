"""The engine's properties over every rulebook. A failure prints as the shortest script found."""

import os
import subprocess
import sys
from itertools import cycle, islice

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from ladderlab.engine.rulebooks.books import RULEBOOKS
from support.audit.record import record
from support.chaos import random_run
from support.properties import faithful, lawful, symmetric, verify
from support.shared import ROOT
from support.tour import STATES, Coverage

every_rulebook = pytest.mark.parametrize("rulebook", RULEBOOKS)
seeds = given(seed=st.integers(0, 2**32))


def examples(count):
    """`verify` shrinks the commands, which tells more than shrinking the seed would."""
    return settings(
        max_examples=count, derandomize=True, database=None, deadline=None, phases=[Phase.generate]
    )


@every_rulebook
@examples(40)
@seeds
def test_every_command_leaves_a_lawful_book(rulebook, seed):
    verify(lawful, random_run(rulebook, seed))


@pytest.mark.parametrize(("state", "rulebook"), list(zip(STATES, cycle(RULEBOOKS))))
def test_the_tour_sets_out_lawfully_in_every_state(state, rulebook):
    coverage = Coverage(rulebook, [state])
    for run in islice(coverage.tour(), 5):
        verify(lawful, run)
        coverage.count(list(record(run)))
    assert len(coverage.reached) > 300


def test_the_tour_ends_when_every_pair_is_reached():
    coverage = Coverage("edga-lp2", ["locked"])
    for run in coverage.tour():
        coverage.count(list(record(run)))
    assert coverage.reached == coverage.all


@every_rulebook
@examples(20)
@seeds
def test_the_mirror_image_gives_the_mirrored_result(rulebook, seed):
    verify(symmetric, random_run(rulebook, seed, symmetric=True))


@every_rulebook
@examples(15)
@seeds
def test_previews_and_copies_are_faithful(rulebook, seed):
    verify(faithful, random_run(rulebook, seed))


_PRINT_EVENTS = """
from ladderlab.engine import Exchange
from ladderlab.engine.rulebooks.books import RULEBOOKS
from support.audit.record import record
from support.chaos import random_run
for run in (random_run(rulebook, seed) for rulebook in RULEBOOKS for seed in range(15)):
    exchange = Exchange(run.rulebook, start=run.start)
    for command in run.commands:
        for event in exchange.apply(command):
            print(event.time, event.rule, event.text)
"""


def test_events_are_the_same_under_any_hash_seed():
    logs = {
        subprocess.check_output(
            [sys.executable, "-c", _PRINT_EVENTS],
            cwd=ROOT / "tests",
            env={**os.environ, "PYTHONHASHSEED": hash_seed},
        )
        for hash_seed in ("0", "1", "4242")
    }
    assert len(logs) == 1
    assert logs.pop().count(b"\n") > 5_000
