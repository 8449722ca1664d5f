"""The released presets, default fees and random refills give what they always gave."""

import json

import pytest
from releases.presets import PRESETS, RECORD, RULEBOOKS, played

from ladderlab.engine import Exchange, price
from ladderlab.engine.feeds.simulated.dice import Dice

RECORDED = json.loads(RECORD.read_text())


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
