"""Reads an order's instructions from its tags. The exchange judges whether they go together."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.fix.market_time import market_time
from ladderlab.engine.fix.refusals import Refusal
from ladderlab.engine.fix.tags import Tag
from ladderlab.engine.fix.wire import Message
from ladderlab.engine.model.prices import CENT, ROUND_LOT
from ladderlab.engine.model.terms import Attribution, Peg, Reprice, Reroute, RouteStyle, Side, Stp, Terms, Tif
from ladderlab.engine.rulebooks.routes import STRATEGY_NAMES
from ladderlab.engine.script.instructions import TermsReader
from ladderlab.engine.script.words import Words

_Value = TypeVar("_Value")
_Sets = Mapping[str, Any]
"""Fields of `Terms`."""

_TIFS = {
    "0": Tif.DAY,
    "1": Tif.DAY,
    "3": Tif.IOC,
    "4": Tif.FOK,
    "5": Tif.GTX,
    "6": Tif.GTD,
    "E": Tif.PRE,
    "R": Tif.RHO,
    "T": Tif.PTD,
    "X": Tif.PTX,
}
_POST_AWAY = "A"
_ROUTING: dict[str, _Sets] = {
    "R": {},
    "B": {"book_only": True},
    "P": {"post_only": True},
    "X": {"reroute": Reroute.AGGRESSIVE},
    "S": {"reroute": Reroute.SUPER_AGGRESSIVE},
    "K": {"reroute": Reroute.SUPER_AGGRESSIVE_ODD_LOT},
    "N": {"nds": True},
    _POST_AWAY: {},
}
_NEVER_ROUTED = "BPN"
_LIT_ONLY = {"": False, "D": False, "L": True}
_STRATEGIES = {name: name for name in STRATEGY_NAMES} | {"DIRC": "DEST"}
_DESTINATIONS = {
    "A": "AMERICAN",
    "B": "BX",
    "C": "NATIONAL",
    "I": "IEX",
    "J": "EDGA",
    "K": "EDGX",
    "M": "CHX",
    "N": "NYSE",
    "P": "ARCA",
    "Q": "NASDAQ",
    "X": "PSX",
    "Y": "BYX",
    "Z": "BZX",
}
_SHOWN_PEG = "v"
_ISO = "f"
_AUCTIONS = frozenset("oca")
_EXECUTION: dict[str, _Sets] = {
    "R": {"peg": Peg.PRIMARY},
    "P": {"peg": Peg.MARKET},
    "m": {"peg": Peg.MID},
    "M": {"peg": Peg.MID, "trade_locked": True},
    "L": {"peg": Peg.MID_ALT},
    "d": {"peg": Peg.MDO},
    "U": {"peg": Peg.SUPPLEMENTAL},
    "Q": {"peg": Peg.MARKET_MAKER},
    _ISO: {"iso": True},
    **{auction: {} for auction in sorted(_AUCTIONS)},
}
_CHOICES: dict[Tag, dict[str, _Sets]] = {
    Tag.RouteDeliveryMethod: {style.upper(): {"route_style": style} for style in RouteStyle},
    Tag.DisplayIndicator: {
        "V": {},
        "S": {"reprice": Reprice.SLIDE},
        "M": {"reprice": Reprice.SLIDE_MULTIPLE},
        "L": {"reprice": Reprice.SLIDE_LOCK_ONLY},
        "P": {"reprice": Reprice.ADJUST},
        "m": {"reprice": Reprice.ADJUST_MULTIPLE},
        "R": {"reprice": Reprice.CANCEL_BACK},
        "I": {"hidden": True},
        "r": {"hidden": True, "reprice": Reprice.CANCEL_BACK},
        _SHOWN_PEG: {"hidden": False},
    },
    Tag.AttributedQuote: {
        "Y": {"attribution": Attribution.ATTRIBUTABLE},
        "N": {"attribution": Attribution.NON_ATTRIBUTABLE},
        "R": {"attribution": Attribution.RETAIL},
    },
}
"""The tags whose value alone decides."""
KEEPS_SIZE = "d"
"""Self-trade prevention that decrements what is open, and leaves OrderQty as it was."""
_STP = {
    "N": Stp.CANCEL_NEWEST,
    "O": Stp.CANCEL_OLDEST,
    "B": Stp.CANCEL_BOTH,
    "S": Stp.CANCEL_SMALLEST,
    "D": Stp.DECREMENT,
    KEEPS_SIZE: Stp.DECREMENT,
}
_STP_LEVELS = dict.fromkeys(("", "F", "M"))
_SHARES = {Tag.MaxFloor: "floor", Tag.DisplayRange: "range", Tag.MinQty: "minimum"}


def choice(tag: Tag, value: str, choices: Mapping[str, _Value]) -> _Value:
    if value not in choices:
        listed = ", ".join(filter(None, choices))
        raise Refusal(f"{tag.label} does not take '{value[:20]}' here; use {listed}.")
    return choices[value]


def read_terms(message: Message, side: Side, limit: int | None, stop: int | None) -> Terms:
    """Raises Refusal or Malformed."""
    fields: dict[str, Any] = {}
    set_by: dict[str, Tag] = {}
    for tag, sets in (*_plain(message), *_routing(message), *_figures(message, side, limit, stop)):
        for field, value in sets.items():
            if fields.setdefault(field, value) != value:
                raise Refusal(f"{tag.label} contradicts {set_by[field].label}: choose one.")
            set_by[field] = tag
    if choice(Tag.ExtendedExecInst, message.get(Tag.ExtendedExecInst, "N"), {"N": False, "R": True}):
        fields.setdefault("attribution", Attribution.RETAIL)
    terms = Terms(**fields)
    _check(message, terms)
    return terms


def _plain(message: Message) -> Iterator[tuple[Tag, _Sets]]:
    if Tag.TimeInForce in message:
        tif = choice(Tag.TimeInForce, message.get(Tag.TimeInForce), _TIFS)
        yield Tag.TimeInForce, {"tif": tif}
        if tif in (Tif.GTD, Tif.PTD):
            yield Tag.ExpireTime, {"expires": market_time(message.moment(Tag.ExpireTime))}
    for tag, choices in _CHOICES.items():
        if tag in message:
            yield tag, choice(tag, message.get(tag), choices)
    if stp := message.get(Tag.PreventMatch):
        choice(Tag.PreventMatch, stp[1:2], _STP_LEVELS)
        yield Tag.PreventMatch, {"stp": choice(Tag.PreventMatch, stp[0], _STP)}
    if Tag.Instructions in message:
        yield Tag.Instructions, _words(message.get(Tag.Instructions))


def _words(text: str) -> _Sets:
    words, reader = Words(text), TermsReader()
    try:
        while reader.accept(words):
            pass
        words.end("an instruction")
    except InputError as error:
        raise Refusal(f"{Tag.Instructions.label}: {error}") from None
    if words.relative:
        raise Refusal(f"{Tag.Instructions.label} takes prices in dollars, not from the quote.")
    return reader.fields


def _routing(message: Message) -> Iterator[tuple[Tag, _Sets]]:
    routing, execution = message.get(Tag.RoutingInst, "R"), message.get(Tag.ExecInst).split()
    yield Tag.RoutingInst, choice(Tag.RoutingInst, routing[0], _ROUTING)
    lit_only = choice(Tag.RoutingInst, routing[1:], _LIT_ONLY)
    route = None
    if Tag.RoutStrategy in message:
        route = choice(Tag.RoutStrategy, message.get(Tag.RoutStrategy), _STRATEGIES)
        if route == "DEST" and _ISO in execution:
            route, execution = "DISO", [value for value in execution if value != _ISO]
        yield Tag.RoutStrategy, {"route": route}
    elif lit_only and routing[0] not in _NEVER_ROUTED:
        yield Tag.RoutingInst, {"route": "ROUX"}
    for value in execution:
        yield Tag.ExecInst, choice(Tag.ExecInst, value, _EXECUTION)
    if route != "ROOC" and not _AUCTIONS.isdisjoint(execution):
        raise Refusal(f"{Tag.ExecInst.label} names an auction only with {Tag.RoutStrategy.label} ROOC.")
    posts_away = routing[0] == _POST_AWAY
    if posts_away or Tag.ExDestination in message:
        venue = choice(Tag.ExDestination, message.text(Tag.ExDestination), _DESTINATIONS)
        if posts_away:
            yield Tag.ExDestination, {"post_away": venue}
        if route == "DEST" or not posts_away:
            yield Tag.ExDestination, {"destinations": (venue,)}


def _figures(
    message: Message, side: Side, limit: int | None, stop: int | None
) -> Iterator[tuple[Tag, _Sets]]:
    """A figure of zero asks for nothing."""
    if stop is not None:
        yield Tag.StopPx, {"stop": stop}
    for tag, field in _SHARES.items():
        if tag in message and (shares := message.number(tag)):
            if tag is Tag.DisplayRange and shares % ROUND_LOT:
                raise Refusal(f"{tag.label} is in shares, and must be a multiple of {ROUND_LOT}.")
            yield tag, {field: shares}
    if Tag.PegDifference in message and (offset := message.dollars(Tag.PegDifference)):
        yield Tag.PegDifference, {"offset": offset}
    if Tag.DiscretionAmount in message and (amount := message.dollars(Tag.DiscretionAmount)):
        if limit is None or amount < 0 or amount % CENT:
            raise Refusal(f"{Tag.DiscretionAmount.label} is whole cents beyond a limit price, such as 0.02.")
        yield Tag.DiscretionAmount, {"discretion": limit + side.sign * amount}


def _check(message: Message, terms: Terms) -> None:
    """What Cboe's ports refuse, whatever the rulebook would say."""
    if Tag.StopPx in message and terms.tif not in (Tif.DAY, Tif.RHO):
        raise Refusal(f"A stop order takes {Tag.TimeInForce.label} 0 or R.")
    if Tag.DiscretionAmount in message and terms.discretion is not None and terms.tif is Tif.IOC:
        raise Refusal(f"{Tag.DiscretionAmount.label} is for an order that rests, not an IOC.")
    may_show = (Peg.PRIMARY, Peg.MDO, Peg.MARKET_MAKER)
    if message.get(Tag.DisplayIndicator) == _SHOWN_PEG and terms.peg not in may_show:
        raise Refusal(f"{Tag.DisplayIndicator.label} v is for a Primary Peg, an MDO or a Market Maker Peg.")
