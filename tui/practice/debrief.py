"""The page after an exercise: the score and its reasons, a chart, and slippage, fees and rejects."""

from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.views import Phase
from ladderlab.engine.training.practice.exercises import Exercise, cents, dollars
from ladderlab.engine.training.practice.record import Record
from ladderlab.tui.drawing import Line, Span, labelled, rule, wrap
from ladderlab.tui.pictures.curve import Mark, curve
from ladderlab.tui.wording import cited, price

_REJECTS_SHOWN = 5
_BUY, _SELL, _PAUSED = Span("▲", "buy bold"), Span("▼", "sell bold"), Span("░", "line")
_NAMES = {_BUY: "bought", _SELL: "sold", _PAUSED: "paused"}


def debrief(exercise: Exercise, record: Record, note: str, width: int) -> list[Line]:
    score = Span(f"Score {exercise.score(record)} of 100", "accent bold")
    lines = wrap(
        [score, Span(f": {exercise.summary(record)}. "), Span(f"Seed {exercise.seed}.", "muted")], width
    )
    lines += wrap(note, width, "warning") * bool(note)
    for mark in exercise.marks(record):
        points = Span(f"{mark.points}/{mark.most} " if mark.most else f"{mark.points} ", "bold")
        lines += labelled(mark.label, [points, Span("· ", "muted"), Span(mark.why)], width)
    lines += [rule(width, "The midpoint, and your fills", "accent bold"), *_chart(record, width)]
    lines += [rule(width, "What it cost", "accent bold")]
    lines += labelled("Slippage", _slippage(exercise, record), width)
    lines += labelled("Fees", _fees(record), width)
    lines += labelled("Rejects", f"{len(record.rejects):,}." if record.rejects else "None.", width)
    for event in record.rejects[:_REJECTS_SHOWN]:
        lines += labelled("", [Span(f"{format_time(event.time, 0)} ", "muted"), *cited(event)], width)
    return lines + labelled("Next time", exercise.advice, width)


def _chart(record: Record, width: int) -> list[Line]:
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


def _slippage(exercise: Exercise, record: Record) -> str:
    if not record.fills:
        return "You did not trade."
    benchmark, name = exercise.benchmark(record)
    cost, spread = record.cost(benchmark), record.spread_paid
    text = (
        f"Your prices were {dollars(abs(cost))} {'worse' if cost >= 0 else 'better'} than "
        f"{price(benchmark)}, "
    )
    text += f"{name}: {cents(abs(cost) / record.volume)} a share. Against the midpoint at each fill you "
    text += f"{'paid' if spread >= 0 else 'earned'} {dollars(abs(spread))}."
    if exercise.drifts:
        luck = record.luck
        text += (
            f" The market's own drift {'cost' if luck >= 0 else 'saved'} you {dollars(abs(luck))}, which "
            "is not scored."
        )
    return text


def _fees(record: Record) -> str:
    parts = []
    for took, verb in ((True, "taken or routed"), (False, "provided")):
        if fills := [fill for fill in record.fills if fill.took == took]:
            fee, shares = sum(fill.fee for fill in fills), sum(abs(fill.shares) for fill in fills)
            parts.append(
                f"{dollars(abs(fee))} {'paid' if fee >= 0 else 'earned'} on {shares:,} shares {verb}"
            )
    return f"{'; '.join(parts) or 'None'}."
