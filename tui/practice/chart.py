"""Draws an exercise's midpoint over time, with the learner's fills on it."""

import math
from itertools import pairwise

from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.prices import CENT
from ladderlab.engine.model.views import Phase
from ladderlab.engine.training.practice.record import Record
from ladderlab.tui.drawing import Line, Span, length, spread
from ladderlab.tui.wording import price

_ROWS = 9
_BUY, _SELL, _BOTH = Span("▲", "buy bold"), Span("▼", "sell bold"), Span("◆", "warning bold")
_PAUSED = Span("░", "line")


def chart(record: Record, width: int) -> list[Line]:
    samples = record.samples
    prices = [sample.midpoint for sample in samples] + [fill.price for fill in record.fills]
    low = min(prices) // CENT * CENT
    step = max(1, math.ceil((max(prices) - low) / (CENT * (_ROWS - 1)))) * CENT
    low -= (_ROWS - 1 - math.ceil((max(prices) - low) / step)) // 2 * step
    labels = [price(low + step * level) for level in range(_ROWS)]
    margin = max(map(len, labels))
    columns = max(2, width - margin - 2)
    start, span = samples[0].time, max(1, samples[-1].time - samples[0].time)

    def level_of(amount: int) -> int:
        return round((amount - low) / step)

    shown = [samples[column * (len(samples) - 1) // (columns - 1)] for column in range(columns)]
    grid = [[Span(" ") if each.phase is Phase.REGULAR else _PAUSED for each in shown] for _ in labels]
    levels = [level_of(sample.midpoint) for sample in shown]
    for column, (before, now) in enumerate(pairwise([levels[0], *levels])):
        for level in range(min(before, now), max(before, now) + 1):
            grid[level][column] = Span(_stroke(level, before, now), "muted")
    for fill in record.fills:
        cells, column = grid[level_of(fill.price)], min(columns - 1, (fill.time - start) * columns // span)
        mark, other = (_BUY, _SELL) if fill.shares > 0 else (_SELL, _BUY)
        cells[column] = _BOTH if cells[column] in (other, _BOTH) else mark
    lines = [
        [Span(f"{label:>{margin}} ┤", "muted"), *cells] for label, cells in zip(labels, grid, strict=True)
    ]
    names = {_BUY: "bought", _SELL: "sold", _BOTH: "both", _PAUSED: "paused"}
    used = (mark for mark in names if any(mark in cells for cells in grid))
    legend = [span for mark in used for span in (Span("   "), mark, Span(f" {names[mark]}", "muted"))]
    first = [Span(f"{'':{margin + 2}}{format_time(start, 0)}", "muted")]
    axis = spread(
        first + legend * (length(first + legend) < width),
        [Span(format_time(start + span, 0), "muted")],
        width,
    )
    return [*lines[::-1], axis]


def _stroke(level: int, before: int, now: int) -> str:
    if before == now:
        return "─"
    if level == before:
        return "╯" if now > before else "╮"
    if level == now:
        return "╭" if now > before else "╰"
    return "│"
