"""Tells an event to one trader: "You sold 200 at 20.00", with others named by what they are.

An event's own `text` is the neutral sentence, with every id, which exports keep. This is wording only,
and keeps no secret.
"""

import re

from ladderlab.engine.model.commands import CROWD, ME
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.views import Tier
from ladderlab.engine.seat.names import spoken

_HERE = "{buy} buys {qty:n} from {sell} at {price:p}"
_AWAY = "{id} {sign:buys/sells} {qty:n} at {price:p}"
_TERMS = "{terms:i}"
_OBVIOUS = ", the price at which {resting} was ranked."
_ORDER = re.compile(r"\{(id|other|incoming|resting|buy|sell)\}")
_SENTENCE_START = re.compile(r"(^|\. )(an?|another|that|the|your) ")

_MAKER = f"{CROWD}maker"
_UNSEEN = {
    Tier.HIDDEN: "a hidden order",
    Tier.PEGGED: "a hidden peg",
    Tier.MIDPOINT: "a midpoint peg",
    Tier.RESERVE: "a reserve order",
    Tier.SUPPLEMENTAL: "a Supplemental Peg",
}


def tell(event: Event, trader: str = ME) -> str:
    """The event in a plain sentence, as it concerns ``trader``."""
    pattern = event.reason.pattern
    if event.kind is Kind.TRADE and pattern.startswith(_HERE):
        pattern = _trade_here(event, trader, pattern.removeprefix(_HERE))
    elif event.kind is Kind.TRADE and pattern.startswith(_AWAY):
        pattern = _trade_away(event, trader, pattern.removeprefix(_AWAY))
    elif event.order and event.trader == trader:
        pattern = _own(event, pattern)
    if _TERMS in pattern:
        terms = spoken(_worded(event, _TERMS))
        pattern = pattern.replace(_TERMS, terms.replace("{", "{{").replace("}", "}}"))
    pattern = _SENTENCE_START.sub(lambda match: f"{match[1]}{match[2].capitalize()} ", _named(event, pattern))
    return _worded(event, pattern)


def _worded(event: Event, pattern: str) -> str:
    return event._replace(reason=event.reason._replace(pattern=pattern)).text


def _own(event: Event, pattern: str) -> str:
    if event.kind in (Kind.ACCEPTED, Kind.REJECTED) and pattern.startswith("{id} "):
        return f"your order {pattern}"
    return pattern.replace("{id}'s {sign:bid/offer} ", "your {sign:bid/offer} {id} ", 1)


def _trade_here(event: Event, trader: str, reason: str) -> str:
    figures = event.figures
    sides = [side for side in ("buy", "sell") if figures[f"{side}er"] == trader]
    if len(sides) != 1:
        sides.append("sell" if figures.get("incoming") == figures["sell"] else "buy")
    side, other = ("buy", "sell") if sides[-1] == "buy" else ("sell", "buy")
    verb, toward = ("bought", "from") if side == "buy" else ("sold", "to")
    theirs = f" {toward} {_party(event, other, trader)}"
    if figures[f"{side}er"] != trader:
        lead = f"{_party(event, side, trader)} {verb} {{qty:n}} at {{price:p}}{theirs}"
    else:
        anyone = _is_crowd(figures[f"{other}er"]) and not _unseen(event, other)
        lead = f"You {verb} {{qty:n}} at {{price:p}} ({{{side}}}){'' if anyone else theirs}"
    if reason == _OBVIOUS:
        return f"{lead}."
    reason = reason.replace(", the midpoint", ", at the midpoint", reason.startswith(", the midpoint"))
    return lead + _ORDER.sub(lambda match: _role(event, match), reason)


def _trade_away(event: Event, trader: str, rest: str) -> str:
    deal = "{sign:bought/sold} {qty:n} at {price:p}"
    if event.trader == trader:
        return f"You {deal} ({{id}}){rest}"
    side = "buy" if event.figures["buy"] == event.order else "sell"
    return f"{_party(event, side, trader)} {deal}{rest}"


def _party(event: Event, side: str, trader: str) -> str:
    owner = event.figures[f"{side}er"]
    if owner == trader:
        return f"your own order {{{side}}}"
    if not _is_crowd(owner):
        return f"{{{side}er}} ({{{side}}})"
    return _unseen(event, side) or ("a market maker" if owner == _MAKER else "another trader")


def _unseen(event: Event, side: str) -> str:
    """What the order on that side was, if it rested where nobody could see it."""
    rested = event.figures[side] == event.figures.get("resting")
    return _UNSEEN.get(event.figures.get("tier", Tier.DISPLAYED), "") if rested else ""


def _role(event: Event, match: re.Match[str]) -> str:
    """In the reason for a trade, the market's own orders go by the part that they played."""
    id = event.figures.get(match[1], event.order)
    if not _is_crowd(id):
        return match[0]
    return "the resting order" if id == event.figures.get("resting") else "the incoming order"


def _named(event: Event, pattern: str) -> str:
    """The ids of a simulated or recorded market mean nothing to a reader."""
    met: list[str] = []

    def name(match: re.Match[str]) -> str:
        id = event.figures.get(match[1], event.order)
        if not isinstance(id, str) or not id.startswith(CROWD):
            return match[0]
        met.append(id)
        if id in met[:-1]:
            return "that order"
        if event.kind is Kind.FEED:
            return "another order" if met[:-1] else "an order"
        return "a market maker's order" if (id, event.trader) == (event.order, _MAKER) else "another order"

    return _ORDER.sub(name, pattern).replace("order's {sign:bid/offer} ", "order to {sign:buy/sell} ")


def _is_crowd(name: str) -> bool:
    return not name or name.startswith(CROWD)
