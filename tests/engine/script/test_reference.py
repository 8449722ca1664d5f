"""The language's reference page keeps up with the tables that the reader works from."""

import pytest

from ladderlab.engine.feeds.simulated.presets import PRESETS
from ladderlab.engine.model.events import Kind
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.rulebooks.routes import STRATEGY_NAMES
from ladderlab.engine.rulebooks.settings import SETTINGS
from ladderlab.engine.script.expectations import PHASES
from ladderlab.engine.script.instructions import BROKER_INSTRUCTIONS, INSTRUCTIONS
from ladderlab.engine.script.statements import STATEMENTS
from support.shared import ROOT


@pytest.mark.parametrize(
    "words",
    [
        STATEMENTS,
        INSTRUCTIONS | BROKER_INSTRUCTIONS,
        SETTINGS,
        PRESETS,
        RULEBOOKS,
        STRATEGY_NAMES,
        Kind,
        PHASES.values(),
    ],
)
def test_the_reference_has_every_word(words):
    page = (ROOT / "docs/language.md").read_text(encoding="utf-8")
    assert [word for word in words if not any(mark + word in page for mark in ("`", "|", "] "))] == []
