"""Writes the catalogue as the manual's rule reference, in Markdown."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.rulebooks.catalogue import CATALOGUE, Rule
from ladderlab.engine.rulebooks.catalogue.paragraphs import YEARS, paragraphs
from ladderlab.engine.rulebooks.catalogue.routing import paragraph
from ladderlab.engine.rulebooks.routes import STRATEGY_NAMES

_SCENARIOS = "../engine/rulebooks/catalogue/scenarios"
_OPENING = """\
<!-- Made from engine/rulebooks/catalogue by `ladderlab rules --markdown`. Change it there. -->
# Rule reference

Every event cites one of these entries. They are explanations, not the rules' own words. In the workstation
`r` searches them and plays their scenarios. `ladderlab rules KEY` prints one, and with `--scenario` only its
script.

An entry's basis is **text** when it comes from the exchanges' rule filings, **published** when they leave it
out and another public source gives it, and **assumed** when no source confirms it. A rule that a rulebook
borrows from another year keeps the number it has there, and is cited with that year: "11.8(g) of 2019".
"""


def reference_page() -> str:
    return "\n".join(_lines()) + "\n"


def _lines() -> Iterator[str]:
    yield _OPENING
    yield from ("## Rulebooks", "", "| Name | Is | In short |", "|---|---|---|")
    yield from (f"| `{name}` | {book.title} | {book.summary} |" for name, book in RULEBOOKS.items())
    for section, rules in groupby(CATALOGUE.values(), lambda rule: rule.section):
        yield from ("", f"## {section}")
        for rule in rules:
            yield from _entry(rule)
    yield from ("", "## Routing strategies", "", "| Strategy | Rule | Goes to |", "|---|---|---|")
    for strategy in STRATEGY_NAMES:
        versions: dict[str, list[str]] = {}
        for name, book in RULEBOOKS.items():
            if strategy in book.strategies:
                versions.setdefault(book.strategies[strategy].summary, []).append(name)
        for way, names in versions.items():
            numbers: dict[str, list[str]] = {}
            for name in names:
                numbers.setdefault(paragraph(strategy, name).citation, []).append(name)
            yield f"| `{strategy}` | {_listed(numbers)} | {way} |"
    yield from ("", "## The texts, paragraph by paragraph", "")
    yield "Each numbered paragraph is built, with the scenarios that show it, or left out, with the reason."
    for year in YEARS:
        yield from _text(year)


def _text(year: int) -> Iterator[str]:
    yield from ("", f"### The text of {year}", "", "| Paragraph | Built | Left out |", "|---|---|---|")
    for entry in paragraphs(year):
        if entry.printed:
            yield f"| {entry.number} | {', '.join(map(_link, entry.built))} | {entry.left_out} |"
    unchanged = ", ".join(entry.number for entry in paragraphs(year) if not entry.printed)
    yield from ("", f"The filing leaves these unchanged, and does not print them: {unchanged}.")


def _link(scenario: str) -> str:
    return f"[`{scenario}`]({'../tests/scenarios' if '/' in scenario else _SCENARIOS}/{scenario}.lab)"


def _entry(rule: Rule) -> Iterator[str]:
    yield from ("", f"### {rule.title}", "", rule.explanation, "")
    if rule.assumed:
        yield from (f"*Assumed:* {rule.assumed}", "")
    yield f"{citation(rule)} Scenario: {_link(rule.key)}."


def citation(rule: Rule) -> str:
    """Its numbers in each rulebook, and its basis."""
    return f"Rule {_listed(rule.numbers())}. Basis: {rule.basis}."


def _listed(numbers: Mapping[str, Sequence[str]]) -> str:
    return "; ".join(f"{number} in {_rulebooks(names)}" for number, names in numbers.items())


def _rulebooks(names: Sequence[str]) -> str:
    return "every rulebook" if len(names) == len(RULEBOOKS) else ", ".join(names)
