"""What must hold of a run, stated from the rule texts and judged from events and public views alone."""

from support.audit import book, citations, orders, prices, routing, sentences, trades
from support.audit.case import Case

_AT_EACH_EVENT = (trades, prices, routing, orders, book, sentences, citations)
_AFTER_EACH_COMMAND = (orders, prices, book, routing)


def audit(rulebook, steps):
    """Raises a `Violation`, named for the property, at the first thing that is wrong."""
    case = Case(rulebook)
    for step in steps:
        case.step, case.so_far = step, []
        for event, scene in step.moments:
            case.note(event, scene)
            for part in _AT_EACH_EVENT:
                part.judge(case, event, scene)
            case.so_far.append(event)
        for part in _AFTER_EACH_COMMAND:
            part.judge_at_rest(case, step.after)
        case.before = step.after
