"""Lays out what the coach says at each step of a lesson or a demo."""

from collections.abc import Iterable

from ladderlab.engine.script.expectations import ExpectOrder, ExpectQueue
from ladderlab.engine.training.guide import Guide, Step
from ladderlab.engine.training.lesson import Challenge
from ladderlab.engine.training.stage import Verdict
from ladderlab.tui.drawing import Line, Span, aimed, length, wrap
from ladderlab.tui.learn.prose import prose
from ladderlab.tui.widgets.coach import ANSWER, Press
from ladderlab.tui.wording import cited

_MOST_REASONS = 3
_GAP = Span("    ")


def page_lines(guide: Guide, width: int) -> list[Line]:
    challenge, verdict = guide.challenge, guide.verdict
    if challenge is None:
        return wrap(prose(guide.page.text), width)
    if verdict is None:
        return _posed(guide, challenge, width)
    if guide.step is Step.WRONG:
        return _missed(challenge, verdict, width)
    if guide.step is Step.RIGHT:
        lead = [Span("✓ Done. " if challenge.is_task else "✓ Right. ", "good bold")]
    else:
        moves = "; ".join(line.text for line in challenge.answer)
        lead = [
            Span("Answer: ", "muted"),
            Span(moves or challenge.claims[challenge.right].text, "bold"),
            Span(". "),
        ]
    return wrap([*lead, *prose(challenge.explanation)], width)


def _posed(guide: Guide, challenge: Challenge, width: int) -> list[Line]:
    label = Span(
        "Your turn: " if challenge.is_task else "Predict: " if challenge.outcome else "Question: ",
        "warning bold",
    )
    lines = wrap([label, *prose(guide.page.text)], width)
    if not challenge.is_task:
        texts = ["✗ " * (n == guide.slip) + claim.text for n, claim in enumerate(challenge.claims)]
        lines += numbered(texts, width)
    if given := guide.hints.get(guide.number):
        slip = [Span("✗ Not that. ", "sell bold")] * (guide.slip is not None)
        lines += wrap([*slip, Span("Hint: ", "good bold"), *prose(challenge.hints[given - 1])], width)
    return lines


def numbered(texts: list[str], width: int) -> list[Line]:
    """On one line where they fit. A click on one is a press of its digit."""
    keys = [Span(f" {number} ", "accent bold reverse") for number in range(1, len(texts) + 1)]
    options = [
        aimed([key, Span(f" {text}")], Press(ANSWER + key.text.strip()))
        for key, text in zip(keys, texts, strict=True)
    ]
    together = [span for option in options for span in (*option, _GAP)][:-1]
    if length(together) <= width:
        return [together]
    return [line for key, text in options for line in wrap([text], width, lead=[key])]


def _missed(challenge: Challenge, verdict: Verdict, width: int) -> list[Line]:
    assert verdict.claim
    opening = "✗ Not yet. The goal: " if challenge.is_task else "✗ Not quite. You said: "
    lines = wrap([Span(opening, "sell bold"), Span(f"{verdict.claim.text.rstrip('.')}.")], width)
    told = [cited(event) for event in verdict.reasons[-_MOST_REASONS:]]
    figure = not isinstance(verdict.claim.fact, ExpectOrder | ExpectQueue)  # which no event states
    if verdict.standing and (figure or len(told) < 2):
        told = [*told[1 - _MOST_REASONS :], [Span(verdict.standing)]]
    return lines + reasons(told, width)


def reasons(sentences: Iterable[Line], width: int) -> list[Line]:
    return [line for sentence in sentences for line in wrap(sentence, width, lead=[Span("› ", "accent")])]
