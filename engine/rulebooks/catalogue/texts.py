"""Which rule text a number comes from. Each filing holds only part of its year's rules.

A number written "11.8(g) of 2019" names its text. Any other is in the numbering of 2015 and after, and comes
from the first text that holds it, whether in full or among the paragraphs that it leaves unchanged.
"""

import re

from ladderlab.engine.model.events import RuleNumber
from ladderlab.engine.rulebooks.books import RULEBOOKS

_HOLDS = {
    2018: re.compile(r"11\.6\([a-n]\)|11\.8($|\([a-g]\))|11\.9\(a\)($|\([12]\))"),
    2019: re.compile(r"11\.[678]|11\.9(?!\(a\)\(8\))|11\.10|11\.16\(e\)|11\.21\(c\)"),
    2015: re.compile(r"11\.(1\(|[6-9]|1[016]|21\(e\))"),
}


def cited(written: str, rulebook: str) -> RuleNumber:
    own = RULEBOOKS[rulebook].year
    number, _, named = written.partition(" of ")
    in_turn = (own, 2019, 2015) if own > 2015 else (2015, 2019)
    year = int(named) if named else next(year for year in in_turn if _HOLDS[year].match(number))
    result = RuleNumber(number)
    result.borrowed_from = None if year == own else year
    return result
