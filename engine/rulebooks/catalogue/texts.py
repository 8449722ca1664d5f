"""Which rule text a number comes from. Each filing holds only part of its year's rules.

A number written "11.8(g) of 2019" names its text. Any other is in the numbering of 2015 and after, and comes
from the nearest text that has it.
"""

from functools import cached_property

from ladderlab.engine.model.events import RuleNumber
from ladderlab.engine.rulebooks.books import RULEBOOKS


class _Cited(RuleNumber):
    own: int
    named: int | None

    @cached_property
    def borrowed_from(self) -> int | None:
        year = self.named or _source(self, self.own)
        return None if year == self.own else year


def cited(written: str, rulebook: str) -> RuleNumber:
    number, _, named = written.partition(" of ")
    result = _Cited(number)
    result.own, result.named = RULEBOOKS[rulebook].year, int(named) if named else None
    return result


def _source(number: str, own: int) -> int:
    from ladderlab.engine.rulebooks.catalogue.paragraphs import exists  # slow to import, and seldom needed

    in_turn = (own, 2019, 2015) if own > 2015 else (2015, 2019)
    year = next((year for year in in_turn if exists(year, number)), None)
    # One that the texts only imply goes with the paragraph above it.
    return year or _source(number[: number.rindex("(")], own)
