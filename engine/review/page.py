"""A review as one HTML page, which loads nothing and runs nothing."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import accumulate

from ladderlab.engine.files.safety import printable
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.prices import CENT
from ladderlab.engine.review.moments import costliest
from ladderlab.engine.review.review import Review, dollars
from ladderlab.engine.review.tables import MOMENTS, NO_MOMENTS, NOTHING, Table, scope, summary, tables, title

_WIDTH, _HEIGHT, _LEFT, _EDGE, _FOOT = 880, 300, 84, 16, 40
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_STYLE = """
:root { color-scheme: light dark }
:root { --line: #8884; --muted: #777; --up: #1a7f4b; --down: #d03a3a; --pnl: #2f6fde }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 880px; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.5rem } h2 { font-size: 1.1rem; margin: 2rem 0 .25rem }
p.note { color: var(--muted); margin: 0 0 .5rem }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .25rem 1.5rem } dt { color: var(--muted) }
dd { margin: 0 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .7rem; text-align: right; border-bottom: 1px solid var(--line) }
th:first-child, td:first-child { text-align: left; padding-left: 0 }
.up { color: var(--up) } .down { color: var(--down) }
svg { width: 100%; font-size: 12px } svg text { fill: var(--muted) } svg line { stroke: var(--line) }
svg .pnl { fill: none; stroke: var(--pnl); stroke-width: 2 } svg .fall { fill: var(--down); opacity: .18 }
svg circle { fill: var(--down) } svg .number { fill: #fff; font-weight: bold }
"""


def review_html(reviews: Sequence[Review], source: str = "") -> str:
    """``source`` names the session's file."""
    named = f": {source}" * bool(source)
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f"{_tag('title', f'ladderlab review{named}')}<style>{_STYLE}</style>"
    )
    body = "\n".join(part for review in reviews for part in _section(review, named)) or _tag("p", NOTHING)
    return f'<!doctype html>\n<html lang="en"><head>{head}</head><body>\n{body}\n</body></html>\n'


def _section(review: Review, named: str) -> Iterator[str]:
    yield _tag("h1", title(review) + named)
    if not review.trips:
        yield _tag("p", NOTHING)
        return
    yield _tag("p", scope(review), "note")
    yield _within("dl", (_tag("dt", label) + _tag("dd", text) for label, text in summary(review).items()))
    yield _tag("h2", "P&L") + _tag("p", "After fees. The shaded part is the drawdown.", "note")
    yield _within(f'svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="P&amp;L"', _curve(review))
    moments = [_tag("li", f"{format_time(each.place.time, 0)}: {each.text}") for each in costliest(review)]
    yield _tag("h2", MOMENTS) + (_within("ol", moments) if moments else _tag("p", NO_MOMENTS))
    yield from (_table(table) for table in tables(review) if table.rows)


def _table(table: Table) -> str:
    tones = {"+": "up", "-": "down"}
    rows = [_within("tr", (_tag("th", heading) for heading in table.headings))]
    for row in table.rows:
        rows.append(_within("tr", (_tag("td", cell, tones.get(cell[:-1][:1], "")) for cell in row)))
    return _tag("h2", table.title) + _tag("p", table.note, "note") + _within("table", rows)


def _curve(review: Review) -> Iterator[str]:
    (times, nets), moments = zip(*review.curve, strict=True), costliest(review)
    first = min((times[0], *(moment.place.time for moment in moments)))
    low, high, span = min(0, *nets), max(CENT, *nets), max(1, times[-1] - first)

    def x(time: int) -> float:
        return round(_LEFT + (_WIDTH - _LEFT - _EDGE) * (time - first) / span, 1)

    def y(net: int) -> float:
        return round(_EDGE + (_HEIGHT - _EDGE - _FOOT) * (high - net) / (high - low), 1)

    for net in (0, *(end for end in (low, high) if abs(y(end) - y(0)) > _EDGE)):
        yield f'<line x1="{_LEFT}" x2="{_WIDTH - _EDGE}" y1="{y(net)}" y2="{y(net)}"/>'
        yield f'<text x="{_LEFT - 12}" y="{y(net) + 4}" text-anchor="end">{dollars(net, True)}</text>'
    for time, anchor in ((first, "start"), (first + span // 2, "middle"), (times[-1], "end")):
        yield f'<text x="{x(time)}" y="{_HEIGHT - 8}" text-anchor="{anchor}">{format_time(time, 0)}</text>'
    curve = [f"{x(time)},{y(net)}" for time, net in zip(times, nets, strict=True)]
    highs = [f"{x(time)},{y(max(0, top))}" for time, top in zip(times, accumulate(nets, max), strict=True)]
    yield f'<polygon class="fall" points="{" ".join(curve + highs[::-1])}"/>'
    yield f'<polyline class="pnl" points="{" ".join(curve)}"/>'
    for number, moment in enumerate(moments, 1):
        across, down = x(moment.place.time), y(review.net_at(moment.place))
        yield f'<circle cx="{across}" cy="{down}" r="9"/>'
        yield f'<text class="number" x="{across}" y="{down + 4}" text-anchor="middle">{number}</text>'


def _tag(name: str, text: str, style: str = "") -> str:
    opening = f'{name} class="{style}"' if style else name
    return f"<{opening}>{escape(printable(text))}</{name}>"


def _within(opening: str, parts: Iterable[str]) -> str:
    return f"<{opening}>{''.join(parts)}</{opening.split()[0]}>"
