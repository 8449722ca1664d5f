"""One entry of the rule catalogue, and the groups of rulebooks that entries name."""

from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple

from ladderlab.engine.model.events import RuleNumber
from ladderlab.engine.rulebooks.books import RULEBOOKS
from ladderlab.engine.rulebooks.catalogue.texts import cited
from ladderlab.engine.rulebooks.rulebook import Rulebook


def having(feature: Callable[[Rulebook], object]) -> tuple[str, ...]:
    return tuple(name for name, book in RULEBOOKS.items() if feature(book))


def before_2015(number: str, year: int = 2013) -> dict[str, str]:
    """The number that a rule had before the chapter was renumbered, and the year of the text that has it."""
    return dict.fromkeys(("edgx-2013", "edga-2011"), f"{number} of {year}")


def in_2015_and_before(number: str) -> dict[str, str]:
    return dict.fromkeys(("edgx-2015", "edgx-2013", "edga-2011"), number)


class Rule(NamedTuple):
    key: str
    """What `Reason.topic` holds."""
    cited_as: str
    title: str
    explanation: str
    rulebooks: tuple[str, ...] = tuple(RULEBOOKS)
    basis: Literal["text", "published", "assumed"] = "text"
    """Read in the rule filings, read in another public source, or not confirmed."""
    assumed: str = ""
    """The part of the behaviour that no source confirms."""
    renumbered: Mapping[str, str] = {}
    section: str = ""

    def number(self, rulebook: str) -> RuleNumber:
        """A rule that a partial rulebook borrows keeps the number it has in the text it comes from."""
        return cited(self.renumbered.get(rulebook, self.cited_as), rulebook)

    def numbers(self) -> dict[str, list[str]]:
        """Each number that it goes by, with its year if borrowed, and the rulebooks that use it."""
        found: dict[str, list[str]] = {}
        for name in self.rulebooks:
            found.setdefault(self.number(name).citation, []).append(name)
        return found

    def scenario(self) -> str:
        """A script that shows the rule at work."""
        from importlib.resources import files  # slow to import, and seldom needed

        return (files(__package__) / "scenarios" / f"{self.key}.lab").read_text(encoding="utf-8")
