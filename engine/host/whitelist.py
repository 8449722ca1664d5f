"""Decides what a seat may learn from an event. Nothing else turns an event into something that is sent.

An event's sentence goes out only if it is listed here. Left off are those that speak of, or occur because of,
an order that nobody can see and that did not trade. Only the fields of `Report` leave, never the event.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from ladderlab.engine.desk.broker.ledger import TOPIC as BROKER
from ladderlab.engine.host.member import Member
from ladderlab.engine.host.messages import Report
from ladderlab.engine.model.commands import CROWD
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.terms import Side
from ladderlab.engine.seat.telling import tell


def _codes(text: str) -> frozenset[str]:
    return frozenset(text.split())


OWN_KINDS = (
    Kind.ACCEPTED, Kind.REJECTED, Kind.POSTED, Kind.WAITING, Kind.REFILLED, Kind.REPLACED, Kind.ROUTED,
)  # fmt: skip
"""Unless they are `REWORDED`, these do not depend on the other side of the book."""
OWN_CODES = _codes("""
    maker-past-limit maker-no-price self-trade-cancelled cannot-queue expired cancelled-back lock-only
    no-lower-price beyond-band short-cancelled short-iso post-only-locks-book minimum-crosses-book locks-book
    cancelled replaced-to-nothing crossed-too-long ioc-unfilled routing-over cancelled-while-crossed
    sweep-beyond-band sweep-too-small market-after-opening pilot-slide-cancelled

    pegged pegged-at-limit pegged-short-of pegged-behind-lock peg-dormant maker-pegged slid slid-in-pilot
    adjusted hidden-not-slid discretion-suspended joined-iso hidden-at-lock hidden-at-midpoint
    odd-lot-at-midpoint at-band follows-band above-bid above-bid-at-midpoint short-stays off-midpoint
    back-at-limit unslid unadjusted unhidden off-band short-freed reranked restamped-at-band at-collar

    stop-triggered stop-limit-triggered session-begins first-trade-seen delay-over released-early rerouted
    rerouted-super rerouted-hidden rerouted-band reroute-called-off market-freed leaves-queue short-not-routed
""")
PUBLIC_CODES = _codes("""
    session opened reopened resumed halted paused pause-overdue contingent-open opened-at-discretion bands
    bands-off limit-state limit-state-over short-restriction short-restriction-triggered symbol pilot setting
    venue routing-table news latency round-lot circuit-breaker opened-outside-bands
""")
PRIVATE_NOTES = _codes("private-news deal")
TRADE_CODES = _codes("""
    trade trade-opening routed-fill routed-fill-midpoint routed-fill-posted filled-away filled-in-auction
""")
RESTING_TRADE_CODES = _codes("""
    swap-nds swap-super-aggressive swap-discretion trade-at-bound trade-half-tick trade-whole-tick
    trade-minimum-price trade-in-range trade-in-range-removing trade-supplemental
""")
"""These give away the resting order's instructions, so only its owner reads them."""
INCOMING_TRADE_CODES = _codes("trade-midpoint-match trade-post-only")

_MARKET_OVER = (
    "market-unfilled",
    "market",
    "{id} is a market order and does not rest, so {qty:n} are cancelled: "
    "no more could be had within its collar and the rules on price.",
)
_DISCRETION = (
    "{id} is pegged at {ranked:p}, with unseen discretion as far as the midpoint where it is allowed."
)
REWORDED = {
    "fok-unfilled": (
        "fok-unfilled",
        "fok",
        "{id} is Fill or Kill, so it is cancelled whole: it could not trade all {wanted:n}{at}{obstacle}.",
    ),
    "routed": (
        "routed",
        "routing",
        "{id} ({strategy}) sends {qty:n} to {venue}, which {sign:offers/bids} {price:p}: "
        "nothing as good here can trade with it.",
    ),
    "collared": _MARKET_OVER,
    "market-unfilled": _MARKET_OVER,
    "mdo-pegged": ("mdo-pegged", "mdo", _DISCRETION),
    "mdo-shortened": ("mdo-pegged", "mdo", _DISCRETION),
}
"""The code, topic and sentence that stand in for one which counts or prices hidden shares."""
_NO_MORE = "No more shares could be had at a price that the rules allow."
_BARE = {Kind.CANCELLED: "{id} is cancelled.", Kind.REPRICED: "{id} is re-priced."}
_PLAIN_TRADE = "{buy} buys {qty:n} from {sell} at {price:p}."
_NAMING = ("other", "incoming", "resting", "buy", "sell", "remover")
_FIELDS = ("qty", "price", "ranked", "displayed", "open", "venue", "verb")

Numbers = Mapping[str, str]
"""The rules' numbers, by topic."""


def public_report(event: Event) -> Report | None:
    """News, or a change in the state of the market, not yet numbered."""
    if event.kind not in (Kind.STATE, Kind.NOTE) or event.reason.code not in PUBLIC_CODES:
        return None
    return _report(event, event.text)


def own_reports(event: Event, member: Member, numbers: Numbers) -> Iterator[Report]:
    """What the seat is told of an event that touches it, not yet numbered."""
    seat = member.name
    if event.kind is Kind.TRADE:
        for side in (Side.BUY, Side.SELL):
            if event.figures[f"{side}er"] == seat:
                yield _fill(event, side, member, numbers)
    elif event.trader == seat and event.reason.code in PRIVATE_NOTES:
        yield _report(event, event.text)
    elif event.trader == seat and (allowed := _allowed(event, numbers)):
        id, figures = member.own_id(event.order) or "", dict(allowed.figures)
        if event.reason.topic == BROKER:
            figures |= {name: member.unprefixed(it) for name, it in figures.items() if type(it) is str}
        figures |= {name: member.own_id(event.figures[name]) or CROWD for name in _NAMING if name in figures}
        sign = figures.get("sign")
        yield _report(
            allowed,
            tell(allowed._replace(order=id, figures=figures), seat),
            order=id,
            side=figures.get("side") or (None if not sign else Side.BUY if sign > 0 else Side.SELL),
            **{name: figures[name] for name in _FIELDS if name in figures},
        )


def _allowed(event: Event, numbers: Numbers) -> Event | None:
    kind, code, figures = event.kind, event.reason.code, event.figures
    if event.reason.topic == BROKER:  # it speaks only of the trader's own orders, but may quote a trial
        quoted = "collar" in figures.get("why", "") or " available" in figures.get("why", "")
        return event._replace(figures={**figures, "why": _NO_MORE}) if quoted else event
    if "kept" in figures:  # whether any shares were left within its reach, hidden ones too
        event = event._replace(figures={**figures, "kept": True})
    if code == "market-unfilled" and ", but " in figures["obstacle"]:
        return event  # an away quote was the obstacle, whatever was hidden
    if code in REWORDED:
        return _reworded(event, *REWORDED[code], numbers)
    if kind in OWN_KINDS or code in OWN_CODES:
        return event
    return _reworded(event, kind, event.reason.topic, _BARE[kind], numbers) if kind in _BARE else None


def _fill(event: Event, side: Side, member: Member, numbers: Numbers) -> Report:
    seat, own = member.name, member.own_id
    figures, code = event.figures, event.reason.code
    real, other = figures[side], "sell" if side is Side.BUY else "buy"
    id = own(real) or real
    listed = RESTING_TRADE_CODES if figures.get("resting") == real else INCOMING_TRADE_CODES
    if code not in TRADE_CODES and code not in listed:
        event = _reworded(event, "trade", "execution", _PLAIN_TRADE, numbers)
    shown = {name: value for name, value in figures.items() if name != "tier"}
    shown |= {name: id if figures[name] == real else CROWD for name in _NAMING if name in figures}
    shown[f"{other}er"] = CROWD
    text = tell(event._replace(order=id, trader=seat, figures=shown), seat)
    if figures[f"{other}er"] == seat:
        text += f" The other side was your own order {own(figures[other])}."
    remover = figures["remover"]
    here = "auction" if remover is None else "removed" if remover == real else "added"
    return _report(
        event,
        text,
        order=id,
        side=side,
        qty=figures["qty"],
        price=figures["price"],
        venue=figures["venue"],
        fee=figures[f"{side}_fee"],
        liquidity=here if "resting" in figures else "routed",
    )


def _reworded(event: Event, code: str, topic: str, pattern: str, numbers: Numbers) -> Event:
    reason = event.reason._replace(code=str(code), topic=topic, pattern=pattern)
    return event._replace(reason=reason, rule=numbers[topic])


def _report(event: Event, text: str, **fields: Any) -> Report:
    reason = event.reason
    return Report(
        0, event.time, reason.kind, reason.code, text, event.rule, reason.topic, event.symbol, **fields
    )
