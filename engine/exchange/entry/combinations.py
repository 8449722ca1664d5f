"""The instructions that do not go together, as a table. Nothing here depends on the market."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.terms import Reprice
from ladderlab.engine.rulebooks.books import RULEBOOKS, offering
from ladderlab.engine.rulebooks.routes import DEFAULT_STRATEGY, Auction
from ladderlab.engine.rulebooks.rulebook import Rulebook

Refusal = tuple[Reason, dict[str, Any]]


def rejection(code: str, topic: str, why: str) -> Reason:
    return Reason(code, Kind.REJECTED, topic, "{id} is rejected: " + why)


class _Clash(NamedTuple):
    """Refuses an order with a trait from each group in ``has``, and none from ``lacks``."""

    topic: str
    has: str
    """Groups are parted by ``+``, and the traits within one by ``,``."""
    why: str
    lacks: str = ""
    applies: Callable[[Rulebook], bool] = lambda rules: True


_ROUTING = "route,to,rti,rtf,unfilled,post-away,aggressive,super-aggressive,super-aggressive-odd-lot"
_REROUTING = "aggressive,super-aggressive,super-aggressive-odd-lot"
_REPRICING = ",".join(Reprice)
_MID = "peg mid,peg mid-alt"
_LIMITED = "peg mdo,peg supplemental,peg market-maker"
_MINIMUM = "min,min-each"

_CLASHES = (
    _Clash("market", "market+gtx,gtd,pre,ptx,ptd", "a market order must be Day, IOC, FOK or RHO.", _MID),
    _Clash("market", "market+peg", "every peg but the midpoint one needs a limit price.", _MID),
    _Clash(
        "market",
        f"market+post-only,iso,floor,discretion,nds,post-away,{_REROUTING}",
        "'{second}' needs a limit price.",
        _MID,
    ),
    _Clash("post-only", "post-only+ioc,fok", "Post Only is for resting, and '{second}' never rests."),
    _Clash(
        "post-only", f"post-only+{_ROUTING}", "a Post Only order is never routed, so it cannot be '{second}'."
    ),
    _Clash(
        "post-only",
        "post-only+unseen",
        "here Post Only is for displayed orders and midpoint pegs.",
        _MID,
        lambda rules: not rules.post_only_hidden,
    ),
    _Clash(
        "book-only", f"book-only+{_ROUTING}", "a Book Only order is never routed, so it cannot be '{second}'."
    ),
    _Clash("fok", f"fok+{_ROUTING}", "a Fill or Kill order is never routed, so it cannot be '{second}'."),
    _Clash("iso", "iso+fok", "an ISO cannot be Fill or Kill."),
    _Clash(
        "iso",
        "iso+peg,stop,discretion",
        "an ISO vouches for a sweep made now, to a fixed price, so it cannot have '{second}'.",
    ),
    _Clash(
        "iso",
        f"iso+{_ROUTING}",
        "an ISO is never routed; to send one away, use the strategy DISO.",
        "bypasses",
    ),
    _Clash("nds", "nds", "Non-Displayed Swap is for hidden orders and midpoint pegs.", "unseen"),
    _Clash("nds", f"nds+{_ROUTING}", "an order with Non-Displayed Swap is never routed."),
    _Clash("reserve", "floor+unseen", "a reserve order displays part of itself, so it cannot be hidden."),
    _Clash("random-reserve", "range", "random replenishment needs a Max Floor.", "floor"),
    _Clash(
        "discretion",
        "discretion+post-only",
        "a Discretionary Range takes liquidity, so it cannot be Post Only.",
    ),
    _Clash(
        "discretion",
        "discretion+peg",
        "a Discretionary Range needs a fixed price; the pegged form is the MDO.",
    ),
    _Clash(
        "discretion",
        "discretion+hidden",
        "here a Discretionary Range is for displayed orders.",
        "",
        lambda rules: not rules.hidden_discretion,
    ),
    _Clash("minimum", _MINIMUM, "a minimum quantity is for hidden and IOC orders.", "unseen,ioc"),
    _Clash(
        "minimum",
        f"{_MINIMUM}+market,iso",
        "a market order or ISO may have a minimum only if it is IOC.",
        f"ioc,{_MID}",
    ),
    _Clash("minimum", f"{_MINIMUM}+{_ROUTING}", "an order with a minimum quantity is never routed."),
    _Clash("attribution", "attributable+unseen", "only a displayed order can carry its sender's name."),
    _Clash("stop", "stop+peg", "a pegged order cannot have a stop price."),
    _Clash("primary-peg", "offset", "an offset is for Primary and Market Pegs.", "peg primary,peg market"),
    _Clash("order-types", f"peg+{_ROUTING}", "a pegged order is never routed.", _MID),
    _Clash(
        "midpoint-peg",
        "trade-locked",
        "only a midpoint peg can ask to trade while the market is locked.",
        _MID,
    ),
    _Clash(
        "midpoint-peg",
        f"{_MID}+{_ROUTING}",
        "a Mid-Point Match order is never routed.",
        "",
        lambda rules: rules.midpoint_match,
    ),
    _Clash(
        "midpoint-peg",
        f"{_MID}+{_ROUTING}",
        "a midpoint peg is routed only by RMPT, RMPL or DEST.",
        "for midpoint,route DEST",
    ),
    _Clash(
        "midpoint-peg",
        f"{_MID}+post-only",
        "a Mid-Point Match order cannot be Post Only.",
        "",
        lambda rules: rules.midpoint_match,
    ),
    _Clash(
        "midpoint-peg",
        f"{_MID}+{_REPRICING},{_REROUTING},post-away,iso,discretion",
        "a midpoint peg does not take '{second}'.",
    ),
    _Clash(
        "order-types",
        f"{_LIMITED}+ioc,fok,post-only,nds,floor,{_REPRICING}",
        "'{first}' does not take '{second}'.",
    ),
    _Clash(
        "mdo",
        f"peg mdo+{_MINIMUM}",
        "this rulebook's MDO takes no minimum quantity.",
        "",
        lambda rules: rules.mdo_takes,
    ),
    _Clash(
        "maker-peg",
        "peg market-maker+hidden,gtx,pre,ptx,ptd",
        "a Market Maker Peg is displayed, and Day, RHO or GTD.",
    ),
    _Clash(
        "destination", "needs venues", "that strategy needs to be told where to go, as in 'to NYSE'.", "to"
    ),
    _Clash(
        "destination",
        "hidden+route DEST,route OPEN",
        "here an order for a named venue cannot be hidden.",
        "",
        lambda rules: not rules.hidden_destinations,
    ),
    _Clash("destination", "to", "only DEST, OPEN and DISO take a list of venues.", "needs venues"),
    _Clash("route-style", "rti,rtf", "only ROUT, ROUX, ROUE and ROOC take '{first}'.", "takes style"),
    _Clash(
        "post-away",
        "post-away",
        "only ROUT, ROUX, ROUE and DEST can post the remainder away.",
        "takes post-away",
    ),
    _Clash(
        "post-away",
        f"post-away+ioc,unfilled,floor,hidden,discretion,{_REROUTING}",
        "an order posted away cannot also be '{second}'.",
    ),
    _Clash(
        "directed-iso",
        f"bypasses+market,unfilled,stop,discretion,{_REROUTING}",
        "a Directed ISO goes straight out at a limit, so it cannot be '{second}'.",
    ),
    _Clash(
        "auctions",
        "for the opening+ioc,stop",
        "an order for another venue's opening has to wait for it, so it cannot be '{second}'.",
    ),
)

_NOT_OFFERED = rejection("not-offered", "order-types", "{rulebook} has no '{word}'. {others}")
_REASONS = tuple(rejection("combination", clash.topic, clash.why) for clash in _CLASHES)
_NEVER_SEEN = {"hidden", "peg market", "peg mid", "peg mid-alt", "peg supplemental"}


@lru_cache(maxsize=4096)
def refusal(rulebook: str, words: tuple[str, ...], at_market: bool) -> Refusal | None:
    rules = RULEBOOKS[rulebook]
    for word in words:
        if word not in rules.words:
            having = offering(word)
            others = f"It is offered by {', '.join(having)}." if having else "No rulebook has it."
            return _NOT_OFFERED, {"rulebook": rulebook, "word": word, "others": others}
    traits = _traits(rules, words, at_market)
    for clash, reason in zip(_CLASHES, _REASONS, strict=True):
        found = [next((t for t in group.split(",") if t in traits), None) for group in clash.has.split("+")]
        if all(found) and traits.isdisjoint(clash.lacks.split(",")) and clash.applies(rules):
            return reason, {"first": found[0], "second": found[-1]}
    return None


def _traits(rules: Rulebook, words: tuple[str, ...], at_market: bool) -> set[str]:
    """The order's words, their first halves ("peg", "route"), and what follows from them."""
    route = next((word.split()[1] for word in words if word.startswith("route ")), DEFAULT_STRATEGY)
    strategy = rules.strategies[route]
    derived = {
        "market": at_market,
        "unseen": not _NEVER_SEEN.isdisjoint(words),
        "needs venues": strategy.takes_destinations,
        "takes style": strategy.takes_style,
        "takes post-away": strategy.takes_post_away,
        "for midpoint": strategy.midpoint,
        "for the opening": strategy.auction is Auction.OPENING,
        "bypasses": strategy.bypasses_book,
    }
    return {
        *words,
        *(word.split()[0] for word in words),
        *(trait for trait, holds in derived.items() if holds),
    }
