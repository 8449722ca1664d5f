"""Puts what an order or an amendment would do now into words: the outcome, then the engine's reasons."""

from ladderlab.engine.exchange.exchange import Preview
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.views import Status
from ladderlab.tui.drawing import Line, Span, wrap
from ladderlab.tui.wording import cited, condition, price

_UNSAID = (Kind.ACCEPTED, Kind.QUOTE, Kind.PRINT, Kind.FEED)


def outcome(preview: Preview, width: int) -> list[Line]:
    order = preview.order
    if order is None or any(event.kind is Kind.REJECTED for event in preview.events):
        return wrap("✗ Rejected", width, "sell bold")
    trades = [e.figures for e in preview.events if e.kind is Kind.TRADE and order.id in e.orders]
    parts = []
    if trades:
        low, high = min(trade["price"] for trade in trades), max(trade["price"] for trade in trades)
        prices = f"at {price(low)}" if low == high else f"from {price(low)} to {price(high)}"
        parts.append(f"trades {sum(trade['qty'] for trade in trades):,} {prices}")
    if order.status is Status.RESTING and order.ranked is not None:
        if order.displayed in (order.ranked, None):
            parts.append(f"rests{' unseen' * (order.displayed is None)} at {price(order.ranked)}")
        else:
            parts.append(f"ranks {price(order.ranked)}, shows {price(order.displayed)}")
    elif order.status is Status.CANCELLED:
        parts.append("the rest is cancelled" if trades else "cancelled")
    elif order.live:
        now = preview.events[-1].time if preview.events else 0
        parts.append(f"{order.status.value} ({condition(order, now)})")
    text = "; ".join(parts)
    return wrap(
        text[:1].upper() + text[1:], width, "warning bold" if order.status is Status.CANCELLED else "bold"
    )


def reasons(preview: Preview) -> list[Event]:
    return [event for event in preview.events if event.kind not in _UNSAID]


def told(preview: Preview, width: int, height: int | None = None) -> list[Line]:
    """With a ``height``, only whole sentences, and a pointer to the rest if they do not all fit."""
    lines = outcome(preview, width)
    events = reasons(preview)
    for number, event in enumerate(events):
        sentence = wrap(cited(event), width) if height is None else wrap(event.text, width)
        left = len(events) - number
        if height is not None and len(lines) + len(sentence) + (left > 1) > height:
            pointer = f"f2 reads {'why' if not number else f'{left} more'}"
            return [*lines, [Span(pointer, "accent", "read_preview")]]
        lines += sentence
    return lines
