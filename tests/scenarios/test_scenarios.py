"""Every scenario and reference case holds, as written and in the mirror."""

import re

import pytest

from ladderlab.engine import NewOrder, price
from ladderlab.engine.rulebooks.routes import STRATEGY_NAMES
from ladderlab.engine.script.expectations import Expectation, ExpectOrder
from ladderlab.engine.script.reader import parse_script, read_script
from support.mirror import asymmetry, mirrored_script
from support.scenarios import CASES, SCENARIOS, played, short_name
from support.shared import ROOT

SCRIPTS = {path: read_script(path) for path in (*SCENARIOS, *CASES)}
PERCENTAGES = {"combinations/collar-of-five-percent"}
"""These turn on a percentage of a price, which a reflection does not keep."""
SYMMETRIC = [path for path in SCRIPTS if not asymmetry(SCRIPTS[path]) and short_name(path) not in PERCENTAGES]
_ALSO = re.compile(r"^rulebook \S+ +# also (.*)$", re.MULTILINE)
ALSO = [
    (path, name) for path in SCENARIOS for names in _ALSO.findall(path.read_text()) for name in names.split()
]


@pytest.mark.parametrize("path", SCRIPTS, ids=short_name)
def test_it_holds(path):
    assert any(isinstance(statement.action, Expectation) for statement in SCRIPTS[path])
    assert played(SCRIPTS[path])[0] == []


@pytest.mark.parametrize("path", SYMMETRIC, ids=short_name)
def test_its_mirror_image_holds(path):
    assert played(mirrored_script(SCRIPTS[path]))[0] == []


@pytest.mark.parametrize(("path", "rulebook"), ALSO, ids=lambda each: getattr(each, "stem", each))
def test_it_holds_in_the_other_rulebooks_that_it_names(path, rulebook):
    script = parse_script(_ALSO.sub(f"rulebook {rulebook}", path.read_text()), path.name)
    assert played(script)[0] == []
    assert asymmetry(script) or played(mirrored_script(script))[0] == []


def test_the_mirror_turns_a_buy_into_a_sale():
    script = mirrored_script(read_script(ROOT / "engine/rulebooks/catalogue/scenarios/slide.lab"))
    trades = [event.figures for event in played(script)[1] if event.kind == "trade"]
    assert [(trade["buy"], trade["sell"], trade["price"]) for trade in trades] == [("X", "A", price("10.04"))]


@pytest.mark.parametrize("strategy", STRATEGY_NAMES)
def test_each_strategy_shows_where_it_goes_and_what_is_left(strategy):
    statements = SCRIPTS[ROOT / f"tests/scenarios/routing/{strategy.lower()}.lab"]
    actions = [statement.action for statement in statements]
    ids = {a.id for a in actions if isinstance(a, NewOrder) and a.terms.route == strategy}
    assert any(event.kind == "routed" and event.order in ids for event in played(statements)[1])
    assert any(isinstance(a, ExpectOrder) and a.id in ids and a.status for a in actions)
