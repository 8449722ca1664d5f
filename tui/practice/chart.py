"""Draws an exercise's midpoint over time, with the learner's fills on it."""

from ladderlab.engine.model.views import Phase
from ladderlab.engine.training.practice.record import Record
from ladderlab.tui.drawing import Line, Span, wrap
from ladderlab.tui.pictures.curve import Mark, curve
from ladderlab.tui.wording import price

_BUY, _SELL, _PAUSED = Span("▲", "buy bold"), Span("▼", "sell bold"), Span("░", "line")
_NAMES = {_BUY: "bought", _SELL: "sold", _PAUSED: "paused"}


def chart(record: Record, width: int) -> list[Line]:
    points = [(sample.time, sample.midpoint) for sample in record.samples]
    marks = [
        Mark(each.time, each.midpoint, _PAUSED) for each in record.samples if each.phase is not Phase.REGULAR
    ]
    marks += [Mark(fill.time, fill.price, _BUY if fill.shares > 0 else _SELL) for fill in record.fills]
    prices = [midpoint for _, midpoint in points] + [mark.value for mark in marks]
    labels = {amount: price(amount) for amount in (min(prices), max(prices))}
    used = dict.fromkeys(mark.span for mark in marks)
    legend = [span for mark in used for span in (mark, Span(f" {_NAMES[mark]}   ", "muted"))]
    return curve(points, marks, labels, width) + wrap(legend, width) * bool(legend)
