"""How figures, orders and market states are put on the screen."""

from collections.abc import Iterable
from typing import NamedTuple

from ladderlab.engine.model.clock import MICROSECOND, MILLISECOND, SECOND, format_time
from ladderlab.engine.model.commands import ME
from ladderlab.engine.model.events import Event
from ladderlab.engine.model.prices import CENT, DOLLAR, SUB_PENNY, format_price
from ladderlab.engine.model.terms import Side
from ladderlab.engine.model.views import IN_FLIGHT, Hold, MarketState, OrderState, Phase, Status
from ladderlab.engine.script.broker import broker_terms
from ladderlab.engine.seat.telling import tell
from ladderlab.tui.drawing import Line, Span, fit, restyled, wrap

SIDE_STYLES = {Side.BUY: "buy", Side.SELL: "sell", Side.SHORT: "short", Side.SHORT_EXEMPT: "short"}
SIGN_STYLES = {1: "buy", -1: "sell"}
_SIGNS = {"accent": "›", "good": "✓", "warning": "!"}
_STOPPED = (Phase.HALTED, Phase.PAUSED, Phase.REOPENING, Phase.CLOSED)


class Citation(NamedTuple):
    """A click target: an entry of the rule catalogue."""

    topic: str


def price(amount: int | None) -> str:
    return "–" if amount is None else format_price(amount)


def aligned_price(amount: int) -> str:
    """With four decimals under $1, so that a column of them lines up."""
    return format_price(amount).ljust(6 if amount < DOLLAR else 0, "0")


def shares(count: int, width: int = 4) -> str:
    """Exact where that fits the width, and otherwise in thousands or millions, rounded down."""
    if len(str(count)) <= width:
        return str(count)
    unit, suffix = (1000, "k") if count < 10**6 else (10**6, "M") if count < 10**9 else (10**9, "B")
    whole, tenths = divmod(count * 10 // unit, 10)
    finer = f"{whole}.{tenths}{suffix}"
    return finer if tenths and len(finer) <= width else f"{whole}{suffix}"


def money(amount: int) -> str:
    """Signed dollars, to the nearest cent."""
    dollars, cents = divmod((abs(amount) + CENT // 2) // CENT, 100)
    sign = "" if not dollars and not cents else "+" if amount > 0 else "-"
    return f"{sign}{dollars:,}.{cents:02d}"


def gain(amount: int) -> Span:
    return Span(money(amount), "good" if amount > 0 else "sell" if amount < 0 else "")


def charge(fees: int) -> str:
    """Fees, or what is left of the rebates after them."""
    return money(abs(fees)).removeprefix("+") + " rebate" * (fees <= -CENT // 2)


def average(amount: int | None) -> str:
    """An average price, to the hundredth of a cent."""
    return price(amount and round(amount / SUB_PENNY) * SUB_PENNY)


def holding(count: int) -> Span:
    return Span(f"{count:+,}", "buy" if count > 0 else "sell") if count else Span("flat")


def time_left(length: int) -> str:
    for unit, size in (("s", SECOND), ("ms", MILLISECOND)):
        if length >= size:
            return f"{length / size:.1f}{unit}"
    return f"{max(0, length) // MICROSECOND}us"


def condition(order: OrderState, now: int) -> str:
    """An order's state in a few words, with the time left where it is waiting."""
    if order.status is Status.CANCELLED and order.traded:
        return "part filled"
    if order.status is Status.RESTING or order.hold is None:
        return (order.live and order.note) or order.status.value
    if order.hold is Hold.STOP:
        return f"{'trail' if broker_terms(order.terms).trail else 'stop'} {price(order.terms.stop)}"
    if order.hold is Hold.LATENCY and order.until is not None:
        return f"due in {time_left(order.until - now)}"
    if order.hold in IN_FLIGHT and order.until is not None:
        return f"{f'→ {order.venue}' if order.venue else 'delay'} {time_left(order.until - now)}"
    if order.venue:
        return f"at {order.venue}"
    return f"until {format_time(order.until, 0)}" if order.until else f"waits: {order.hold.value}"


def state_chips(state: MarketState, brief: bool = False) -> Line:
    """Whatever is out of the ordinary, each as a label of its own."""
    chips = []
    if state.phase is not Phase.REGULAR:
        name = "Trading pause" if state.phase is Phase.PAUSED else state.phase.value
        chips.append((name.upper(), "sell" if state.phase in _STOPPED else "warning"))
    if state.limit_state:
        way = "UP" if state.limit_state > 0 else "DOWN"
        chips.append((f"LIMIT {way}" if brief else f"LIMIT STATE {way}", "sell"))
    if state.short_restricted:
        chips.append(("SSR" if brief else "SHORT-SALE RESTRICTION", "short"))
    if state.nbbo.locked or state.nbbo.crossed:
        chips.append(("LOCKED" if state.nbbo.locked else "CROSSED", "warning"))
    line = [span for text, style in chips for span in (Span(f" {text} ", f"{style} bold reverse"), Span(" "))]
    return line[:-1]


def cited(event: Event, style: str = "", trader: str = ME) -> Line:
    """The event's sentence as it concerns a trader, and its rule as a click target."""
    rule = (
        [Span(" "), Span(rule_name(event.citation), "muted", Citation(event.reason.topic))]
        if event.rule
        else []
    )
    return [Span(tell(event, trader), style), *rule]


def fills_in_words(trades: Iterable[Event], trader: str) -> str:
    """Such as "You bought 200 XYZ at 20.015.", for each symbol and side."""
    totals: dict[tuple[str, str], tuple[int, int]] = {}
    for trade in trades:
        for verb, party in (("bought", "buyer"), ("sold", "seller")):
            if trade.figures[party] == trader:
                qty, value = totals.get((verb, trade.symbol), (0, 0))
                more = trade.figures["qty"]
                totals[verb, trade.symbol] = (qty + more, value + more * trade.figures["price"])
    return " ".join(
        f"You {verb} {qty:,} {symbol} at {average(value // qty)}."
        for (verb, symbol), (qty, value) in totals.items()
    )


def message_lines(text: Line | str, tone: str, width: int) -> list[Line]:
    """A strip across the screen, or nothing if there is nothing to say."""
    lines = wrap(text, width - 1, lead=[Span(f" {_SIGNS[tone]} ", f"{tone} bold")]) if text else []
    return [restyled(fit(line, width), f"on {tone}-wash") for line in lines]


def rule_name(number: str) -> str:
    """Such as "Rule 11.6(l)", in one piece that is never wrapped."""
    return f"Rule\N{NO-BREAK SPACE}{number}"
