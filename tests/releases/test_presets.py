"""The released presets, default fees and random refills give what they always gave."""

import ast
import json

import pytest
from releases.presets import PRESETS, RECORD, RULEBOOKS, played

from ladderlab.engine import Exchange, price
from ladderlab.engine.feeds.simulated.dice import Dice
from support.shared import ROOT

RECORDED = json.loads(RECORD.read_text())
UNPROMISED = {
    *("randint", "randrange", "getrandbits", "randbytes", "choices", "shuffle", "sample", "uniform"),
    *("gauss", "normalvariate", "lognormvariate", "expovariate", "paretovariate", "triangular"),
}
"""Draws whose results Python may change. It promises to keep only `Random.random`."""


@pytest.mark.parametrize("rulebook", RULEBOOKS)
@pytest.mark.parametrize("preset", PRESETS)
def test_a_preset_plays_as_recorded(preset, rulebook):
    assert played(preset, rulebook) == RECORDED[f"{preset} {rulebook}"]


def test_one_more_draw_in_the_crowd_is_noticed(monkeypatch):
    monkeypatch.setattr(Dice, "sign", lambda dice: (dice.chance(0.5), 1 if dice.chance(0.5) else -1)[1])
    assert played("calm", "edgx-2018")["tape"] != RECORDED["calm edgx-2018"]["tape"]


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_the_default_fees_stand(rulebook):
    add, remove = ("0.0005", "-0.0002") if rulebook.startswith("edga") else ("-0.0020", "0.0030")
    fees = [Exchange(rulebook).setting(name) for name in ("add-fee", "remove-fee", "route-fee")]
    assert fees == [price(add), price(remove), price("0.0029")]


def test_the_engine_draws_only_as_python_promises_to_keep():
    texts = {path: path.read_text(encoding="utf-8") for path in (ROOT / "engine").rglob("*.py")}
    drawn = [
        (path.name, node.attr)
        for path, text in texts.items()
        if "import Random" in text or "import random" in text
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Attribute) and node.attr in {*UNPROMISED, "choice"}
    ]
    assert drawn == []
