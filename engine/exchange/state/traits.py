"""What follows from an order's instructions alone, worked out once for each combination.

They are how an order comes to pay only for the rules that touch it: each step of the pipeline has an early
exit for the orders that it has nothing to say about.
"""

from functools import lru_cache

from ladderlab.engine.model.terms import PLAIN, Attribution, Reprice, Reroute

_NEVER_DISPLAYED = {"hidden", "peg market", "peg mid", "peg mid-alt", "peg supplemental"}
_STAYS = {"book-only", "post-only", "nds", "min", "min-each", "fok"}
_INERT = {"day", "gtx", "rho", "pre", "ptx", "book-only", *Reprice, *Attribution}
"""In regular hours these do nothing until the order meets an away quote or a band."""
_DIRECT = _INERT | {
    *("ioc", "fok", "post-only", "hidden", "nds", "floor", "range", "discretion", "min", "min-each", "stp"),
    *("peg primary", "peg market", "peg mid", "peg mid-alt", "peg mdo", "peg supplemental", "offset"),
    *("trade-locked", *Reroute),
}


class Traits:
    __slots__ = ("direct", "hidden", "immediate", "rests_plainly", "routes", "takes_plainly")

    def __init__(self, words: set[str]) -> None:
        self.hidden = not words.isdisjoint(_NEVER_DISPLAYED)
        self.immediate = "ioc" in words or "fok" in words
        kinds = {word.split()[0] for word in words}
        self.routes = "route" in kinds if kinds & {"peg", "iso"} else words.isdisjoint(_STAYS)
        """Its own terms let it leave for another venue."""
        self.direct = words <= _DIRECT
        """In a routine market it names no venue or time to check, and nothing keeps it waiting."""
        self.takes_plainly = words <= _INERT | {"ioc", "hidden", "nds", "floor", "range", *Reroute}
        """It trades with whatever its limit reaches."""
        self.rests_plainly = words <= _INERT | {"post-only", "stp"}
        """Clear of every quote and band, it is displayed whole at its limit, and nothing will move it."""


@lru_cache(maxsize=4096)
def traits_of(words: tuple[str, ...]) -> Traits:
    return Traits(set(words))


PLAIN_TRAITS = traits_of(PLAIN.words)
