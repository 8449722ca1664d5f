"""The table of paragraphs is complete against the rule texts, and what it points to exists."""

import re

import pytest

from ladderlab.engine.rulebooks.catalogue import CATALOGUE
from ladderlab.engine.rulebooks.catalogue.paragraphs import YEARS, exists, paragraphs
from support.shared import ROOT, SHARED, needs_shared

every_year = pytest.mark.parametrize("year", YEARS)
_HEADING = re.compile(r"[-#* ]*(?:Rule )?(\d+\.\d+)\.? +[A-Z]")
_LABEL = re.compile(r"[-* ]*\[?\((\w{1,4})(?:\)| –)")
_STRUCK_OUT = [
    (r"\[\(\w\)\] (?=\(\w\))", ""),  # [(q)] (r)
    (r"\(\[\d+\](?=\d)", "("),  # ([8]5)
    (r"\(\[11\)", "(11)"),
    (r"^\(b\) (?=\(1\))", ""),
    (r"^\(15\) SWPA", "(9)"),
    (r"^\(16\) SWPB", "(10)"),
    (r"\(1\[3\]2\)", "(12)"),
    (r"\(iii\)v\)", "(v)"),
    (r"\(i\)vi\)", "(vi)"),
    (r"^\[\(b\) \*Execution and Routing.*", ""),
]
_DISPLACED = {
    2019: {
        "11.6": "(d) (h) (l)(1)(A)(ii) (l)(1)(B)(ii) (l)(1)(B)(iii) (n)(2)",
        "11.7": "(e)(1)",
        "11.8": "(b)(10) (c)(5) (d) (d)(5) (f)(1)",
        "11.10": "(a)(2)",
    }
}
"""Paragraphs whose label the scan lost, or moved from the start of the line."""


def text_of(year):
    return next((SHARED / "rules").glob(f"*-{year}.txt")).read_text(encoding="utf-8")


def labels_in(text):
    """The rule and the label of each line that begins with one."""
    rule = None
    for line in text.splitlines():
        for struck, kept in _STRUCK_OUT:
            line = re.sub(struck, kept, line)
        if heading := _HEADING.match(line):
            rule = heading[1]
        elif label := _LABEL.match(line):
            yield rule, label[1]


@needs_shared
@every_year
def test_the_table_has_the_texts_paragraphs_in_order(year):
    lost = {rule + each for rule, labels in _DISPLACED.get(year, {}).items() for each in labels.split()}
    firsts = [entry.numbers()[0] for entry in paragraphs(year) if entry.number not in lost]
    listed = [(number.partition("(")[0], re.findall(r"\w+", number)[-1]) for number in firsts]
    assert listed == list(labels_in(text_of(year)))


@needs_shared
@every_year
def test_every_number_that_a_text_refers_to_exists(year):
    cited = re.findall(r"Rules? (11\.\d+(?:\(\w+\))*)(?![\[(])", text_of(year).replace("11.6(1)", "11.6(l)"))
    assert [number for number in cited if not exists(year, number)] == []


@every_year
def test_what_is_built_has_a_catalogue_entry_or_a_scenario(year):
    named = {name for entry in paragraphs(year) for name in entry.built}
    assert named
    assert [n for n in named if n not in CATALOGUE and not (ROOT / f"tests/scenarios/{n}.lab").exists()] == []


@every_year
def test_what_is_left_out_has_a_reason_in_a_sentence(year):
    assert [entry for entry in paragraphs(year) if entry.left_out and not entry.left_out.endswith(".")] == []


def test_a_number_exists_only_in_the_texts_that_have_it():
    assert exists(2018, "11.8(g)(8)") and exists(2018, "11.8(c)") and exists(2019, "11.16(e)")
    assert not exists(2018, "11.8(h)") and not exists(2011, "11.8(a)") and not exists(2013, "11.6(d)")
