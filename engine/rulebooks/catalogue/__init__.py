"""The rule catalogue: every rule that an event can cite, explained in plain words."""

from functools import cache

from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.rulebooks.catalogue import book, day, instructions, pricing, routing
from ladderlab.engine.rulebooks.catalogue.rule import Rule

__all__ = ["CATALOGUE", "Rule", "rule_numbers"]

CATALOGUE: dict[str, Rule] = {
    rule.key: rule._replace(section=section)
    for part in (book, pricing, instructions, day, routing)
    for section, rules in part.SECTIONS.items()
    for rule in rules
}


@cache
def rule_numbers(rulebook: str) -> dict[str, str]:
    """By catalogue key; and by each routing strategy's name, its own paragraph."""
    strategies = {name: routing.paragraph(name, rulebook) for name in RULEBOOKS[rulebook].strategies}
    return {**{key: rule.number(rulebook) for key, rule in CATALOGUE.items()}, **strategies}
