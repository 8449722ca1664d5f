"""Puts what an order or an amendment would do now into words: the outcome, then the engine's reasons."""

from ladderlab.engine.exchange.exchange import Preview
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.views import Status
from ladderlab.engine.script.broker import broker_terms
from ladderlab.engine.seat.telling import tell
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
        parts.append(f"{order.status.value} ({condition(order, now).removeprefix('waits: ')})")
    exits = {"target": broker_terms(order.terms).target, "stop-loss": broker_terms(order.terms).stop_loss}
    parts += [f"{name} {price(at)}" for name, at in exits.items() if at]
    text = "; ".join(parts)
    return wrap(
        text[:1].upper() + text[1:], width, "warning bold" if order.status is Status.CANCELLED else "bold"
    )


def gist(preview: Preview | str) -> object:
    """What kind of thing would happen, whatever the prices."""
    order = None if isinstance(preview, str) else preview.order
    return order and (order.status, order.note, order.traded > 0)


def told(preview: Preview, trader: str, width: int, height: int | None = None) -> list[Line]:
    """With a ``height``, the last whole sentences that fit, and a pointer to the rest."""
    lines = outcome(preview, width)
    events = [event for event in preview.events if event.kind not in _UNSAID]
    if height is None:
        return lines + [line for event in events for line in wrap(cited(event, trader=trader), width)]
    sentences = [wrap(tell(event, trader), width) for event in events[-max(1, height) :]]
    while sentences and len(lines) + sum(map(len, sentences)) + (len(sentences) < len(events)) > height:
        del sentences[0]
    lines += [line for sentence in sentences for line in sentence]
    if len(sentences) < len(events):
        pointer = f"f2 reads all {len(events)} steps" if sentences else "f2 reads why"
        lines.append([Span(pointer, "accent", "read_preview")])
    return lines
