"""``ladderlab rules``: lists the rule catalogue, or prints an entry or its scenario."""

import argparse
import shutil
import textwrap

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.rulebooks.catalogue import CATALOGUE, Rule
from ladderlab.engine.rulebooks.catalogue.reference import citation, reference_page
from ladderlab.tui.cli import FINE, command_parser


def main(argv: list[str]) -> int:
    options = _parser().parse_args(argv)
    if options.markdown:
        print(reference_page(), end="")
    elif options.key is None:
        if options.scenario:
            raise InputError("name the rule whose scenario you want: 'ladderlab rules' lists them")
        _list(list(CATALOGUE.values()))
    elif len(found := _find(options.key.lower())) > 1:
        _list(found)
    elif options.scenario:
        print(found[0].scenario(), end="")
    else:
        _explain(found[0])
    return FINE


def _parser() -> argparse.ArgumentParser:
    parser = command_parser("rules")
    parser.add_argument("key", metavar="KEY", nargs="?", help="a key from the list, or a rule's number")
    parser.add_argument("--scenario", action="store_true", help="print only its scenario, as a script")
    parser.add_argument("--markdown", action="store_true", help="print the whole reference")
    return parser


def _find(wanted: str) -> list[Rule]:
    if wanted in CATALOGUE:
        return [CATALOGUE[wanted]]
    found = [
        r for r in CATALOGUE.values() if any(number.lower().startswith(wanted) for number in r.numbers())
    ]
    if not found:
        raise InputError(f"there is no rule '{wanted}'{suggestion(wanted, CATALOGUE)}")
    return found


def _list(rules: list[Rule]) -> None:
    for rule in rules:
        print(f"{rule.key:21} {rule.cited_as:18} {rule.title}")
    print("\nRead one with: ladderlab rules KEY")


def _explain(rule: Rule) -> None:
    assumed = rule.assumed and f"Assumed: {rule.assumed}"
    width = min(100, max(40, shutil.get_terminal_size().columns - 1))
    for part in filter(None, (rule.title, rule.explanation, assumed, citation(rule))):
        print(textwrap.fill(part, width), end="\n\n")
    print(textwrap.indent(rule.scenario(), "    "), end="")
