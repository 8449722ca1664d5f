"""The catalogue, the events that cite it, and the reference made from it agree."""

import gc
import pkgutil
from importlib import import_module

import pytest

import ladderlab.engine.exchange
from ladderlab.engine.desk.broker.ledger import TOPIC as BROKERS_TOPIC
from ladderlab.engine.model.events import Reason
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.rulebooks.catalogue import CATALOGUE, rule_numbers
from ladderlab.engine.rulebooks.catalogue.paragraphs import exists
from ladderlab.engine.rulebooks.catalogue.reference import reference_page
from ladderlab.engine.script.reader import parse_script, read_script
from ladderlab.tui.cli import main
from support.scenarios import REFERENCE, SCENARIOS, played
from support.shared import ROOT


def test_every_reason_cites_an_entry_and_every_entry_has_a_reason():
    for module in pkgutil.walk_packages(ladderlab.engine.exchange.__path__, "ladderlab.engine.exchange."):
        import_module(module.name)
    reasons = [each for each in gc.get_objects() if type(each) is Reason and each.kind != "note"]
    assert {reason.topic for reason in reasons} - {BROKERS_TOPIC} == set(CATALOGUE)  # it cites no rule


@pytest.mark.parametrize("key", CATALOGUE)
def test_an_entrys_scenario_brings_about_an_event_that_cites_it(key):
    events = played(parse_script(CATALOGUE[key].scenario(), key))[1]
    assert key in {event.reason.topic for event in events}


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_every_number_is_in_the_text_that_it_is_cited_from(rulebook):
    # The texts imply these three: (C) comes before a (D) that they name, and SWPA and SWPB are renumbered.
    implied = {"11.10(a)(4)(C)", "11.11(g)(9)", "11.11(g)(10)"}
    numbers = rule_numbers(rulebook)
    in_use = (numbers[key] for key in numbers if key not in CATALOGUE or rulebook in CATALOGUE[key].rulebooks)
    own = RULEBOOKS[rulebook].year
    assert {n.citation for n in in_use if n not in implied and not exists(n.borrowed_from or own, n)} == set()


def test_no_scenario_is_without_an_entry():
    assert {path.stem for path in REFERENCE} == set(CATALOGUE)


def test_every_event_has_a_rule_and_a_whole_sentence():
    events = [event for path in SCENARIOS for event in played(read_script(path))[1] if event.kind != "note"]
    assert [event for event in events if not (event.rule and event.text.endswith("."))] == []
    assert [event.text for event in events if "None" in event.text or "{" in event.text] == []


def test_the_manuals_reference_is_current():
    page = (ROOT / "docs/rules.md").read_text(encoding="utf-8")
    assert page == reference_page(), "run: ladderlab rules --markdown > docs/rules.md"


def test_the_rules_command_finds_an_entry_by_key_or_number(capsys):
    assert main(["rules", "slide", "--scenario"]) == 0
    assert capsys.readouterr().out == CATALOGUE["slide"].scenario()
    assert main(["rules", "11.6(n)(7)"]) == 0
    assert "Non-Displayed Swap" in capsys.readouterr().out
    assert main(["rules", "11.7"]) == 0
    assert "contingent-open" in capsys.readouterr().out
    assert main(["rules", "slyde"]) == 2
    assert "did you mean 'slide'" in capsys.readouterr().err
