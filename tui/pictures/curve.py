"""A figure over time as a line, with marks on it. Plotext places the dots, and the theme colours them."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

import plotext

from ladderlab.engine.model.clock import format_time
from ladderlab.tui.drawing import Line, Span

ROWS = 11


class Mark(NamedTuple):
    time: int
    value: int
    span: Span
    """One character, which is not a dot of the line."""


def curve(
    points: Sequence[tuple[int, int]],
    marks: Iterable[Mark],
    labels: Mapping[int, str],
    width: int,
) -> list[Line]:
    """``points`` are times and values, and ``labels`` name some values, the lowest and highest among them."""
    marks = list(marks)
    first, last = min((points[0][0], *(mark.time for mark in marks))), points[-1][0]
    span, low, high = max(1, last - first), min(labels), max(labels)

    plotext.clear_figure()
    plotext.limit_size(False, False)
    plotext.plot_size(width, ROWS)
    plotext.xaxes(True, False)
    plotext.yaxes(True, False)
    plotext.xlim(0, 1)
    plotext.ylim(low, max(high, low + 1))
    plotext.xticks([0, 0.5, 1], [format_time(first + span * half // 2, 0) for half in range(3)])
    plotext.yticks(list(labels), list(labels.values()))
    plotext.plot([(time - first) / span for time, _ in points], [value for _, value in points], marker="hd")
    for mark in marks:
        plotext.text(mark.span.text, (mark.time - first) / span, mark.value)
    spans = {mark.span.text: mark.span for mark in marks}
    margin = max(map(len, labels.values())) + 1
    *rows, axis, times = plotext.uncolorize(plotext.build()).splitlines()
    lines = [[Span(row[:margin], "muted"), *_coloured(row[margin:], spans)] for row in rows]
    return [*lines, [Span(axis, "muted")], [Span(times, "muted")]]


def _coloured(text: str, marks: Mapping[str, Span]) -> Line:
    runs = groupby(text, lambda character: marks.get(character, Span("", "accent")))
    return [like._replace(text="".join(run)) for like, run in runs]
